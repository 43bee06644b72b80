package correct

import (
	"context"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	mixtureSamples = 300 // about the most pixels from which a mixture is learnt
	mixtureNoise   = 20  // the least variance of its components
)

// A window is the surroundings of a stroke, reduced, in which its move is first cut.
type window struct {
	*level.Level                 // fixed to object where pixels have the label or are brushed
	area         image.Rectangle // within the picture, in the window's own pixels
	side         int             // how many pixels of the preview make one of those, along each side
	seeds        []pixel.Label   // object where the brush met the other label
	depth        float64         // in pixels of the window

	pricing
	place          []float32      // for each pixel, how much all but its colour speaks for the label
	own, kin, rest colour.Mixture // the colours at the stroke, of its label nearby, and of the other
}

// A pricing is what a window's cuts charge, beside the gains of its places.
type pricing struct {
	ownWeight float64 // of the odds that a colour is the stroke's
	kinWeight float64 // of the odds that it is the stroke's or its label's

	roughSmoothness float64 // in the window
	edgeSmoothness  float64 // in a band round the move's outline
	stepped         bool    // Finer pixels take the gain of their place as it is, and do not interpolate.
	sweeps          bool    // The crumbs of a part go with it.
	gathers         bool    // So do its scraps.
}

// newWindow returns an area of the preview, halved until it has at most so many pixels.
func (h *History) newWindow(a aim, area image.Rectangle, pixels int, prices pricing) *window {
	l, side := h.reduced(area, pixels)
	area = pixel.Cover(area, side)
	w := &window{Level: l.Window(area), area: area, side: side, depth: max(a.depth/float64(side), 1), pricing: prices}
	w.constrain(h.preview, a.wrong, a.to)
	return w
}

// reduced returns the finest level on which an area of the preview has at most so many
// pixels, and how many of the preview's make one of its own, along each side.
func (h *History) reduced(area image.Rectangle, pixels int) (l *level.Level, side int) {
	halvings, side := 0, 1
	for halvings+1 < len(h.pyramid) && area.Dx()*area.Dy()/(side*side) > pixels {
		halvings, side = halvings+1, 2*side
	}
	return h.pyramid[halvings], side
}

// constrain fixes the window's rim, its pinned pixels and those with the stroke's label.
func (w *window) constrain(cv *canvas, wrong []image.Point, to pixel.Label) {
	inner, whole := w.area.Inset(1), pixel.Cover(cv.Bounds(), w.side).Inset(1)
	for y := range w.Height {
		for x := range w.Width {
			cell := w.area.Min.Add(image.Pt(x, y))
			q := cv.centre(cell, w.side)
			if cv.labels[q] == to {
				w.Fixed[y*w.Width+x] = pixel.Object
			} else if cv.pins[q] != pixel.Undecided || !cell.In(inner) && cell.In(whole) {
				w.Fixed[y*w.Width+x] = pixel.Background
			}
		}
	}
	w.seeds = make([]pixel.Label, w.Pixels())
	for _, at := range wrong {
		p := w.Index(at.Div(w.side).Sub(w.area.Min))
		w.seeds[p], w.Fixed[p] = pixel.Object, pixel.Object
	}
}

// hadLabel reports whether a pixel had the stroke's label before the stroke.
func (w *window) hadLabel(p int) bool {
	return w.Fixed[p] == pixel.Object && w.seeds[p] != pixel.Object
}

// fit learns a mixture from some of a list of colours.
func fit(colours []pixel.RGB) colour.Mixture {
	samples := make([]pixel.RGB, 0, mixtureSamples)
	for i := 0; i < len(colours); i += 1 + len(colours)/mixtureSamples {
		samples = append(samples, colours[i])
	}
	return colour.FitMixture(samples, mixtureNoise)
}

// gain returns how much less a colour costs with the stroke's label, given the gain of its place.
func (w *window) gain(place float32, c pixel.RGB) float32 {
	own, kin, rest := w.own.Cost(c), w.kin.Cost(c), w.rest.Cost(c)
	return place + float32(w.ownWeight*colour.Clamp(rest-own)) + float32(w.kinWeight*colour.Clamp(rest-min(kin, own)))
}

// gainAt is gain for a pixel of the preview, which may lie just beyond the window.
func (w *window) gainAt(at image.Point, c pixel.RGB) float32 {
	place := func(x, y int) float32 {
		return w.place[min(max(y-w.area.Min.Y, 0), w.Height-1)*w.Width+min(max(x-w.area.Min.X, 0), w.Width-1)]
	}
	if w.stepped || w.side == 1 {
		return w.gain(place(at.X/w.side, at.Y/w.side), c)
	}
	// between returns the cell whose centre is next after a pixel's, and that cell's share.
	between := func(at int) (cell int, share float32) {
		halves := 2*at + 1 + w.side
		return halves / (2 * w.side), float32(halves%(2*w.side)) / float32(2*w.side)
	}
	// The conversion forbids fused multiply-add.
	mix := func(a, b, share float32) float32 { return a + float32(share*(b-a)) }
	x, across := between(at.X)
	y, down := between(at.Y)
	return w.gain(mix(mix(place(x-1, y-1), place(x, y-1), across), mix(place(x-1, y), place(x, y), across), down), c)
}

// cut labels the window, and keeps of the pixels that moved those of the stroke's part.
func (w *window) cut(ctx context.Context, network cut.Network, smoothness float64) (*patch, error) {
	labels, _, err := network.Cut(ctx, w.Level, smoothness, func(p int) float32 { return w.gain(w.place[p], w.Colours[p]) })
	if err != nil {
		return nil, err
	}
	moved := slices.Clone(labels)
	for p := range moved {
		if w.hadLabel(p) {
			moved[p] = pixel.Background
		}
	}
	for _, p := range w.strays(moved) {
		labels[p], moved[p] = pixel.Background, pixel.Background
	}
	if w.sweeps {
		w.sweep(labels, moved)
	}
	return &patch{w.area, w.side, labels, moved}, nil
}
