package hint

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// AddBox makes all outside a box background. It must come before the other hints.
func (c *Constraints) AddBox(box image.Rectangle) error {
	if box == (image.Rectangle{}) {
		return nil
	}
	if box.Empty() {
		return fmt.Errorf("the box is %d×%d pixels: give it a positive width and height", box.Dx(), box.Dy())
	}
	c.box, c.hasBox = box.Intersect(c.bounds), true
	if c.box.Empty() {
		return fmt.Errorf("the box at %d,%d lies outside %s: move it onto the object", box.Min.X, box.Min.Y, describe(c.whole))
	}
	outside := bytes.Repeat([]pixel.Label{pixel.Background}, c.Width)
	for y := range c.Height {
		copy(c.Fixed[y*c.Width:], outside)
	}
	for y := c.box.Min.Y; y < c.box.Max.Y; y++ {
		clear(c.Fixed[c.index(image.Pt(c.box.Min.X, y)):][:c.box.Dx()])
	}
	return nil
}

// AddPoints binds single pixels to a label.
func (c *Constraints) AddPoints(points []image.Point, l pixel.Label) error {
	for _, at := range points {
		if !at.In(c.bounds) {
			return fmt.Errorf("the point %d,%d lies outside %s: move it inside", at.X, at.Y, describe(c.whole))
		}
		if _, _, _, alpha := c.picture.At(at.X, at.Y).RGBA(); alpha == 0 && l == pixel.Object {
			return fmt.Errorf("the point %d,%d is transparent, and so background: move it onto the object", at.X, at.Y)
		}
		if err := c.fix(c.index(at), l); err != nil {
			return err
		}
	}
	return nil
}

// AddStrokes binds the pixels under some strokes, of which later ones cover earlier ones.
func (c *Constraints) AddStrokes(ctx context.Context, strokes []paint.Stroke) error {
	if err := CheckStrokes(strokes, c.whole); err != nil || len(strokes) == 0 {
		return err
	}
	layer := make([]pixel.Label, len(c.Fixed))
	for _, s := range strokes {
		if err := s.Paint(ctx, layer, c.bounds); err != nil {
			return err
		}
	}
	if !pixel.Has(layer, pixel.Object) && !pixel.Has(layer, pixel.Background) {
		return fmt.Errorf("no stroke touches %s: move them inside", describe(c.whole))
	}
	return c.fixAll(layer)
}

// AddTrimap binds the pixels that a trimap is sure of.
func (c *Constraints) AddTrimap(trimap image.Image) error {
	c.hasTrimap = trimap != nil
	return c.addImage(trimap, paint.ReadTrimap)
}

// AddScribbles binds the pixels under painted strokes of two colours.
func (c *Constraints) AddScribbles(scribbles image.Image, fore, back color.Color) error {
	return c.addImage(scribbles, func(scribbles image.Image) ([]pixel.Label, error) {
		return paint.ReadScribbles(c.picture, scribbles, fore, back)
	})
}

func (c *Constraints) addImage(hint image.Image, read func(image.Image) ([]pixel.Label, error)) error {
	if hint == nil {
		return nil
	}
	if err := CheckSize(hint, c.bounds); err != nil {
		return err
	}
	layer, err := read(hint)
	if err != nil {
		return err
	}
	return c.fixAll(layer)
}

// AddGuess takes a rough mask, which binds nothing. It must come after the other hints.
func (c *Constraints) AddGuess(mask image.Image) error {
	if mask == nil {
		return nil
	}
	guess, err := paint.ReadMask(mask, c.bounds.Size())
	if err != nil {
		return err
	}
	c.Guess = guess
	for p, probability := range c.Guess {
		if pixel.IsObject(probability) && c.Fixed[p] != pixel.Background {
			return nil
		}
	}
	return errors.New("the other hints make all of its object background: remove it or them")
}

// CheckSize refuses a painted hint that has not the size of the picture.
func CheckSize(hint image.Image, bounds image.Rectangle) error {
	if got, want := hint.Bounds().Size(), bounds.Size(); got != want {
		return fmt.Errorf("it has %d×%d pixels and the picture %d×%d: make it the picture's size", got.X, got.Y, want.X, want.Y)
	}
	return nil
}

// CheckStrokes refuses strokes that could not be painted on a picture with some bounds.
func CheckStrokes(strokes []paint.Stroke, bounds image.Rectangle) error {
	reach := image.Rect(0, 0, 1, 1).Inset(-paint.Farthest)
	for i, s := range strokes {
		if s.Radius < 0 || s.Radius > reach.Max.X {
			return fmt.Errorf("stroke %d has the radius %d: give one from 0 to the picture's size", i+1, s.Radius)
		}
		if slices.ContainsFunc(s.Points, func(at image.Point) bool { return !at.Sub(bounds.Min).In(reach) }) {
			return fmt.Errorf("stroke %d runs far outside %s: move it inside", i+1, describe(bounds))
		}
	}
	return nil
}

// describe names the picture in an error.
func describe(b image.Rectangle) string {
	return fmt.Sprintf("the picture, which runs from %d,%d to %d,%d", b.Min.X, b.Min.Y, b.Max.X-1, b.Max.Y-1)
}
