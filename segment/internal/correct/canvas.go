package correct

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A canvas is the whole picture at one size, as corrections have left it.
type canvas struct {
	*level.Level
	labels []pixel.Label
	// pins is what hints and brushes have bound; only a later brush overrides it. The
	// pin of a transparent pixel is flagged, and no brush touches that.
	pins []pixel.Label
}

// newCanvas returns a level with the labels of a full-size mask, and its fixed pixels pinned.
func newCanvas(l *level.Level, mask *image.Gray) *canvas {
	return &canvas{Level: l, labels: pixel.SampleMask(mask, l.Factor), pins: slices.Clone(l.Fixed)}
}

// centre returns the pixel in the middle of a square of some side.
func (cv *canvas) centre(square image.Point, side int) int {
	return min(square.Y*side+side/2, cv.Height-1)*cv.Width + min(square.X*side+side/2, cv.Width-1)
}

// A footprint is the pixels of a canvas that a brush covers.
type footprint struct {
	area   image.Rectangle
	pixels []image.Point
	path   []image.Point // of the brush's centre
	radius int
}

// footprint paints a stroke whose coordinates start at origin.
func (cv *canvas) footprint(ctx context.Context, s paint.Stroke, origin image.Point) (f footprint, err error) {
	s = s.Clone()
	s.Radius /= cv.Factor
	// The shift makes division round down left of the picture and above it too.
	shift := image.Pt(1, 1).Mul(paint.Farthest/cv.Factor + 1)
	for i, at := range s.Points {
		s.Points[i] = at.Sub(origin).Add(shift.Mul(cv.Factor)).Div(cv.Factor).Sub(shift)
		f.area = f.area.Union(pixel.At(s.Points[i]).Inset(-s.Radius))
	}
	f.area, f.path, f.radius = f.area.Intersect(cv.Bounds()), s.Points, s.Radius
	size := pixel.SizeOf(f.area)
	layer := make([]pixel.Label, size.Pixels())
	if err := s.Paint(ctx, layer, f.area); err != nil {
		return f, err
	}
	for p, l := range layer {
		if l == pixel.Undecided {
			continue
		}
		if at := f.area.Min.Add(size.Point(p)); !pixel.IsFlagged(cv.pins[cv.Index(at)]) {
			f.pixels = append(f.pixels, at)
		}
	}
	return f, nil
}

// stamp gives a footprint a label, and binds it.
func (cv *canvas) stamp(f footprint, l pixel.Label) {
	for _, at := range f.pixels {
		cv.labels[cv.Index(at)], cv.pins[cv.Index(at)] = l, l
	}
}

// depth returns the distance from a pixel to the nearest with a label, up to a limit.
func (cv *canvas) depth(at image.Point, to pixel.Label, limit int) float64 {
	least := limit * limit
	for dy := 0; dy*dy < least; dy++ {
		for _, y := range [2]int{at.Y - dy, at.Y + dy} {
			if y < 0 || y >= cv.Height {
				continue
			}
			row := cv.labels[y*cv.Width:][:cv.Width]
			for dx := 0; dx*dx+dy*dy < least; dx++ {
				if row[max(at.X-dx, 0)] == to || row[min(at.X+dx, cv.Width-1)] == to {
					least = dx*dx + dy*dy
				}
			}
		}
	}
	return math.Sqrt(float64(least))
}
