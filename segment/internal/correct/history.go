// Package correct mends a mask with strokes, one after another, and can take them back.
//
// A correction is an expansion move (Boykov, Veksler and Zabih, 2001) in a window
// round its stroke: pixels may take the stroke's label, and none may lose it. In the
// networks of a move, object stands for that label, whichever it is.
//
// What draws a pixel to that label is weighed in part.go, with the network's help under
// the learned prior. An exact stroke draws none, nor does one that traces a thin line.
// A wide one follows wide.go.
//
// Each move is cut roughly in its window, and then sharpened along its new outline:
// at once on a preview, and at full size only when that is asked for.
package correct

import (
	"context"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A History is a mask and the corrections that have been made to it. A call that
// fails leaves it usable. It is for one goroutine at a time.
type History struct {
	picture image.Image
	scale   int // how many pixels of the picture, along each side, make one of the preview
	network cut.Network
	colours []pixel.RGB // at full size, read at the first correction

	start Start

	// These are nil until a correction needs them.
	pins    []pixel.Label  // at full size, before any correction
	pyramid []*level.Level // the preview's colours, halved again and again
	preview *canvas        // after the moves
	moves   []*move        // one for each correction
}

// NewHistory opens a picture, whose preview is smaller by scale. It has no mask until Restart.
func NewHistory(picture image.Image, scale int, network cut.Network) *History {
	return &History{picture: picture, scale: scale, network: network}
}

// A Start is a cut before any correction.
type Start struct {
	Mask *image.Gray // It is never changed.
	// Learned says that the network made the mask, and so is to guide its corrections.
	Learned bool
	// Pins returns a new array of the labels that only a brush may override. It is
	// called if a correction needs them.
	Pins func(context.Context) ([]pixel.Label, error)
}

// Restart begins again from another cut.
func (h *History) Restart(start Start) {
	h.start = start
	h.pins, h.pyramid, h.preview, h.moves = nil, nil, nil, nil
}

// Update makes strokes the corrections. It keeps those that both lists start with,
// undoes its others and makes the new ones.
func (h *History) Update(ctx context.Context, strokes []paint.Stroke) error {
	kept := 0
	for kept < min(len(h.moves), len(strokes)) && h.moves[kept].stroke.Equal(strokes[kept]) {
		kept++
	}
	for _, m := range slices.Backward(h.moves[kept:]) {
		m.undo(h.preview)
	}
	h.moves = slices.Delete(h.moves, kept, len(h.moves))
	for _, stroke := range strokes[kept:] {
		if err := h.prepare(ctx); err != nil {
			return err
		}
		m, err := h.correct(ctx, stroke.Clone())
		if err != nil {
			return err
		}
		h.moves = append(h.moves, m)
	}
	return nil
}

// prepare makes what corrections need, unless it is there.
func (h *History) prepare(ctx context.Context) error {
	if h.preview != nil {
		return ctx.Err()
	}
	pins, err := h.start.Pins(ctx)
	if err != nil {
		return err
	}
	pixel.EachTransparent(h.picture, func(p int) { pins[p] = pixel.Flagged(pixel.Background) })
	colours, workers := h.colours, pixel.NewWorkers(ctx, h.network.Threads)
	if colours == nil {
		colours = pixel.ReadColours(h.picture, h.picture.Bounds(), workers)
	}
	full := &level.Level{Size: pixel.SizeOf(h.picture.Bounds()), Factor: 1, Colours: colours, Fixed: pins, Workers: workers}
	l := full.Reduce(h.scale)
	pyramid := []*level.Level{l}
	for l.Pixels() > widePixels {
		l = l.Reduce(2)
		pyramid = append(pyramid, l)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	h.colours, h.pyramid, h.pins = colours, pyramid, pins
	h.preview = newCanvas(pyramid[0], h.start.Mask)
	return nil
}

// Preview returns the labels of the preview. They belong to h: do not change them.
func (h *History) Preview() []pixel.Label {
	if h.preview == nil {
		return pixel.SampleMask(h.start.Mask, h.scale)
	}
	return h.preview.labels
}

// An Outcome is the corrected picture at full size. Its slices may belong to the History.
type Outcome struct {
	Labels []pixel.Label
	// Pins is undecided where neither a hint nor a brush binds a pixel. It may be nil
	// if there is no correction.
	Pins []pixel.Label
	// Last tells of the last cut that a correction made.
	Last cut.Report
}

// Full returns the outcome at full size, where it repeats the moves if the preview is smaller.
func (h *History) Full(ctx context.Context) (Outcome, error) {
	if h.preview == nil {
		return Outcome{Labels: pixel.SampleMask(h.start.Mask, 1)}, nil
	}
	full := h.preview
	if h.scale > 1 {
		full = newCanvas(&level.Level{Size: pixel.SizeOf(h.picture.Bounds()), Factor: 1, Colours: h.colours, Fixed: h.pins}, h.start.Mask)
	}
	out := Outcome{Labels: full.labels, Pins: full.pins}
	for _, m := range h.moves {
		report := m.report
		if h.scale > 1 {
			var err error
			report, err = h.enlarge(ctx, m, full)
			if err != nil {
				return Outcome{}, err
			}
		}
		if report.Solver != "" {
			out.Last = report
		}
	}
	return out, nil
}
