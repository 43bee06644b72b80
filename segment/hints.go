package segment

import (
	"context"
	"fmt"
	"image"
	"image/color"

	"github.com/segcut/segcut/segment/internal/hint"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// Hints say where the object is. They combine, and all but InitMask are binding.
// Without any, the object is the picture's subject.
//
// Coordinates are the picture's own. A hint that is an image must have the
// picture's size, and may have any origin.
type Hints struct {
	// Box holds the whole object: all outside it is background. It is clipped to
	// the picture. The zero value is no box.
	Box image.Rectangle
	// Foreground and Background are pixels of the object and of the rest.
	Foreground, Background []image.Point
	// Strokes are painted in order, later ones over earlier ones.
	Strokes []Stroke
	// Scribbles holds strokes on black, white, transparent or a copy of the picture.
	Scribbles image.Image
	// ForegroundColor and BackgroundColor are the colours of the scribbles. The
	// defaults are any clear green for the object and any clear red for the rest.
	ForegroundColor, BackgroundColor color.Color
	// Trimap is white on the object, black on the background, and any grey or
	// transparent where that is unknown. The values 0, 1 and 2 will do.
	Trimap image.Image
	// InitMask is a rough guess, light on the object. A mask of 0 and 1 will do, and
	// greys are probabilities. Unlike the other images, it is scaled to the picture if
	// it has the same proportions or is a square of fewer pixels.
	InitMask image.Image
	// Corrections mend the cut that the other hints give, one after another. Each
	// gives its label to the pixels under it, whatever earlier corrections or other
	// hints say, and to the part that it points at. The rest stays as it was.
	Corrections []Stroke

	share *hint.Share // of the hints that several objects have in common
}

// A Stroke is a line through points, painted with a round brush. It may leave the picture.
type Stroke struct {
	Points     []image.Point
	Radius     int // 0 paints a line one pixel wide
	Background bool
	// Exact makes a correction change the pixels under it, and no others.
	Exact bool
	// Wide makes a correction take all of like colour that is about as near to it as its
	// own label is. The corrections of version 1 hints files were made so. Exact overrules it.
	Wide bool
}

// A HintError is a fault in one hint.
type HintError struct {
	Hint string // the field of Hints, such as "Scribbles"
	Err  error
}

func (e *HintError) Error() string { return fmt.Sprintf("%s: %v", e.Hint, e.Err) }

func (e *HintError) Unwrap() error { return e.Err }

// read returns what the hints say outright, leaving out the corrections.
func (h *Hints) read(ctx context.Context, img image.Image) (*hint.Constraints, error) {
	c := hint.New(img)
	return c, h.addTo(ctx, c)
}

func (h *Hints) addTo(ctx context.Context, c *hint.Constraints) error {
	for _, field := range []struct {
		name string
		add  func() error
	}{
		{"Box", func() error { return c.AddBox(h.Box) }},
		{"Trimap", func() error { return c.AddTrimap(h.Trimap) }},
		{"Scribbles", func() error { return c.AddScribbles(h.Scribbles, h.ForegroundColor, h.BackgroundColor) }},
		{"Strokes", func() error { return c.AddStrokes(ctx, paintStrokes(h.Strokes)) }},
		{"Background", func() error { return c.AddPoints(h.Background, pixel.Background) }},
		{"Foreground", func() error { return c.AddPoints(h.Foreground, pixel.Object) }},
		{"InitMask", func() error { return c.AddGuess(h.InitMask) }},
	} {
		err := field.add()
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			return &HintError{field.name, err}
		}
	}
	c.AddShare(h.share)
	return nil
}

// pins returns the labels that a correction must respect beyond its brush. The box
// is not among them: it is often what is corrected.
func (h Hints) pins(ctx context.Context, img image.Image) ([]pixel.Label, error) {
	h.Box, h.InitMask = image.Rectangle{}, nil
	c, err := h.read(ctx, img)
	if err != nil {
		return nil, err
	}
	return c.Fixed, nil
}

// clone returns hints that share no slice with h, and have nil for an empty one.
func (h Hints) clone() Hints {
	h.Foreground, h.Background = append([]image.Point(nil), h.Foreground...), append([]image.Point(nil), h.Background...)
	h.Strokes, h.Corrections = cloneStrokes(h.Strokes), cloneStrokes(h.Corrections)
	return h
}

func cloneStrokes(strokes []Stroke) (clones []Stroke) {
	for _, s := range strokes {
		clones = append(clones, Stroke(paint.Stroke(s).Clone()))
	}
	return clones
}

func paintStrokes(strokes []Stroke) []paint.Stroke {
	converted := make([]paint.Stroke, len(strokes))
	for i, s := range strokes {
		converted[i] = paint.Stroke(s)
	}
	return converted
}
