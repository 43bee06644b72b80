package hint

import (
	"fmt"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// Within returns the constraints, without hints, of the part of a picture that a cut
// inside reach can look at. They cost memory and time for that part alone. No hint
// that is an image may be added, unless that part is the whole.
func Within(picture image.Image, reach image.Rectangle) *Constraints {
	c := New(pixel.View(picture, withMargin(reach).Intersect(picture.Bounds())))
	c.whole = picture.Bounds()
	return c
}

func withMargin(area image.Rectangle) image.Rectangle {
	return area.Inset(-marginPixels - int(float64(area.Dx()+area.Dy())*marginShare))
}

// Area returns the part of the picture that the constraints cover.
func (c *Constraints) Area() image.Rectangle { return c.bounds }

// A Share is what one of several objects takes from the hints that they have in common:
// all the background, and the object pixels for which its box is the smallest.
type Share struct {
	common  *Constraints // of the whole picture
	box     image.Rectangle
	smaller []image.Rectangle // the boxes that overlap it and go before it
}

// Shares deals the constraints of a whole picture out to some boxes. It is an error if
// no box holds an object pixel.
func (c *Constraints) Shares(boxes []image.Rectangle) ([]*Share, error) {
	area := func(box image.Rectangle) int { return box.Dx() * box.Dy() }
	shares, strays := make([]*Share, len(boxes)), slices.Clone(c.Fixed)
	for i, box := range boxes {
		shares[i] = &Share{common: c, box: box}
		for k, other := range boxes {
			if other.Overlaps(box) && (area(other) < area(box) || area(other) == area(box) && k < i) {
				shares[i].smaller = append(shares[i].smaller, other)
			}
		}
		for y := box.Min.Y; y < box.Max.Y; y++ {
			clear(strays[c.index(image.Pt(box.Min.X, y)):][:box.Dx()])
		}
	}
	if p := slices.Index(strays, pixel.Object); p >= 0 {
		at := c.Point(p).Add(c.bounds.Min)
		return nil, fmt.Errorf("pixel %d,%d is marked as object but lies in no box: add a box or remove the mark", at.X, at.Y)
	}
	return shares, nil
}

// AddShare binds the pixels that an object's own hints leave open. It must come after those.
func (c *Constraints) AddShare(s *Share) {
	if s == nil {
		return
	}
	window := c.bounds.Sub(s.common.bounds.Min)
	for p, l := range pixel.Crop(s.common.Fixed, s.common.Size, window) {
		if c.Fixed[p] == pixel.Undecided && (l != pixel.Object || s.owns(c.Point(p).Add(c.bounds.Min))) {
			c.Fixed[p] = l
		}
	}
	if c.Guess == nil && s.common.Guess != nil {
		c.Guess = pixel.Crop(s.common.Guess, s.common.Size, window)
	}
	c.hasTrimap = c.hasTrimap || s.common.hasTrimap
}

func (s *Share) owns(at image.Point) bool {
	return at.In(s.box) && !slices.ContainsFunc(s.smaller, at.In)
}
