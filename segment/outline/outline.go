// Package outline turns masks into polygons and smooth curves.
//
// A pixel belongs to the object if it is at least half white, once laid on black.
// So a mask may be grey, an alpha channel, or any other image.
//
// Coordinates are those of pixel corners, in the mask's own space: the pixel
// (x, y) spans x to x+1 and y to y+1. To trace one object of a large picture,
// pass a sub-image. Time then follows that area, and memory the outline's length.
//
// Pixels that touch at a corner are one piece. With y downwards, the outside of a
// piece runs clockwise and its holes anticlockwise, so either fill rule will do.
package outline

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
)

// Options adjusts [Trace] and [Smooth]. Nil and the zero value are the defaults.
type Options struct {
	// Tolerance is how far the centre of a pixel may lie on the wrong side of the
	// outline, in pixels. More gives fewer points. The default is 0 for Trace, which
	// so loses no pixel, and for Smooth 0.25, or less around thin objects.
	Tolerance float64
}

// A Polygon is one piece of a mask. Its rings are closed: the last point leads
// to the first. An island within a hole is a polygon of its own.
type Polygon struct {
	Outer []image.Point
	Holes [][]image.Point
}

// Trace returns the pieces of a mask, in the order of their first pixels.
//
// Stairs of pixels become slanting sides. With no tolerance, the pixels whose
// centres lie inside the polygons are exactly those of the mask, and rings never
// cross, though they may touch where pixels meet at a corner.
func Trace(ctx context.Context, mask image.Image, opts *Options) ([]Polygon, error) {
	tolerance, err := check(mask, opts)
	if err != nil {
		return nil, err
	}
	var polygons []Polygon
	err = eachRing(ctx, mask, func(piece int, stairs []image.Point) {
		ring := simplify(straighten(stairs), tolerance)
		if piece == len(polygons) {
			polygons = append(polygons, Polygon{Outer: ring})
		} else {
			polygons[piece].Holes = append(polygons[piece].Holes, ring)
		}
	})
	if err != nil {
		return nil, err
	}
	return polygons, nil
}

// Smooth returns the rings of a mask as lines and cubic Bézier curves. Straight
// sides stay straight and corners sharp; elsewhere the direction never jumps.
// A hole comes before the ring around it, which is the order to cut them in.
func Smooth(ctx context.Context, mask image.Image, opts *Options) ([]Path, error) {
	tolerance, err := check(mask, opts)
	if err != nil {
		return nil, err
	}
	var paths []Path
	err = eachRing(ctx, mask, func(_ int, stairs []image.Point) {
		paths = append(paths, smooth(stairs, tolerance))
	})
	if err != nil {
		return nil, err
	}
	slices.Reverse(paths)
	return paths, nil
}

func check(mask image.Image, opts *Options) (tolerance float64, err error) {
	if opts != nil {
		tolerance = opts.Tolerance
	}
	switch {
	case mask == nil:
		return 0, errors.New("the mask is nil: give an image")
	case mask.Bounds().Dx() > maxSide || mask.Bounds().Dy() > maxSide:
		return 0, fmt.Errorf("the mask spans %v: give one of at most %d pixels a side", mask.Bounds(), maxSide)
	case !(tolerance >= 0) || math.IsInf(tolerance, 0):
		return 0, fmt.Errorf("the tolerance is %v: give a number of pixels, 0 or more", tolerance)
	}
	return tolerance, nil
}

// maxSide keeps products of coordinates exact.
const maxSide = 1 << 24
