// Package hint gathers hints into constraints on each pixel, and refuses those that
// miss the picture or contradict each other.
//
// Hints are in the picture's own coordinates. One that is nil or empty adds nothing.
package hint

import (
	"fmt"
	"image"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// The window of a cut has a margin round the undecided pixels, from which to learn colours.
const (
	marginShare  = 0.1 // of their width plus height,
	marginPixels = 4   // and so many pixels more
)

// Constraints is what the hints say about each pixel of a picture.
type Constraints struct {
	pixel.Size
	Fixed []pixel.Label
	Guess []uint8 // a rough mask: the probability of object, up to pixel.Certain; or nil
	// Enclosed, which Complete sets, says that the object is known by what surrounds
	// it, more than by seeds.
	Enclosed bool
	// Adrift, which it also sets, says that no hint tells where the object is, or where it ends.
	Adrift bool
	// CutOut, which it also sets, says that the picture's own transparency has settled every pixel.
	CutOut bool

	picture           image.Image
	bounds            image.Rectangle // the picture's
	whole             image.Rectangle // those of the picture that it is a part of
	box               image.Rectangle // outside it all is background
	hasBox, hasTrimap bool
	opacities         []uint8         // or nil if no pixel is transparent
	shown             image.Rectangle // round the pixels that are not, counted from the picture's corner
}

// New returns the constraints of a picture without hints.
func New(picture image.Image) *Constraints {
	bounds := picture.Bounds()
	size := pixel.SizeOf(bounds)
	return &Constraints{Size: size, Fixed: make([]pixel.Label, size.Pixels()), picture: picture, bounds: bounds, whole: bounds, box: bounds}
}

// Complete adds what the hints imply, once all are in: transparent pixels are background.
func (c *Constraints) Complete() {
	c.Enclosed = c.hasBox && !c.hasTrimap || !pixel.Has(c.Fixed, pixel.Object)
	c.readTransparency()
	c.Adrift = c.Enclosed && c.shown.Add(c.bounds.Min).In(c.box) && c.Guess == nil && !c.hasTrimap
}

// Shown returns a picture's bounds without its transparent margin, if the constraints cover all of it.
func (c *Constraints) Shown() image.Rectangle {
	if c.bounds != c.whole {
		return c.whole
	}
	return c.shown.Add(c.bounds.Min)
}

// Box returns the box that was given, clipped and counted from the picture's corner.
// It is empty if none was.
func (c *Constraints) Box() image.Rectangle {
	if !c.hasBox {
		return image.Rectangle{}
	}
	return c.box.Sub(c.bounds.Min).Intersect(c.shown)
}

// Window returns the part of the picture that matters, counted from its corner:
// the undecided pixels and a margin.
func (c *Constraints) Window() image.Rectangle {
	open := c.Extent(c.Fixed, pixel.Undecided, c.Bounds())
	if open.Empty() {
		return pixel.At(image.Point{})
	}
	return withMargin(open).Intersect(c.shown)
}

// Level returns a window of the picture and of its constraints, at full size. If that is all of
// it, the level shares c.Fixed.
func (c *Constraints) Level(window image.Rectangle, workers *pixel.Workers) *level.Level {
	l := &level.Level{
		Size: pixel.SizeOf(window), Factor: 1, Workers: workers,
		Colours: pixel.ReadColours(c.picture, window.Add(c.bounds.Min), workers),
		Fixed:   c.Fixed,
	}
	if window != c.Bounds() {
		l.Fixed = pixel.Crop(c.Fixed, c.Size, window)
	}
	c.openTransparent(l.Fixed, window)
	if c.Guess != nil {
		l.Guess = pixel.Crop(c.Guess, c.Size, window)
	}
	return l
}

// index returns the number of the pixel at a point in the picture's coordinates.
func (c *Constraints) index(at image.Point) int { return c.Index(at.Sub(c.bounds.Min)) }

// fix binds a pixel to a label, unless another hint says otherwise.
func (c *Constraints) fix(p int, l pixel.Label) error {
	if c.Fixed[p] == pixel.Undecided || c.Fixed[p] == l {
		c.Fixed[p] = l
		return nil
	}
	at := c.Point(p).Add(c.bounds.Min)
	if !at.In(c.box) {
		return fmt.Errorf("pixel %d,%d is marked as object but lies outside the box: enlarge the box or remove the mark", at.X, at.Y)
	}
	return fmt.Errorf("pixel %d,%d is marked as both object and background: remove one of the two hints", at.X, at.Y)
}

func (c *Constraints) fixAll(layer []pixel.Label) error {
	for p, l := range layer {
		if l == pixel.Undecided {
			continue
		}
		if err := c.fix(p, l); err != nil {
			return err
		}
	}
	return nil
}
