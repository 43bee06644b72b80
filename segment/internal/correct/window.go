package correct

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A depth is the stroke's distance from the label that it asks for. People aim at the
// middle of a mistake, so it tells how large the mistake is.
const (
	depthProbes = 9 // how many pixels of a stroke tell its depth
	depthShare  = 6 // it is at most one part in so many of the picture's side

	windowPixels     = 8000 // the most pixels of a window
	windowDepths     = 5    // how far it reaches from the stroke,
	windowSlack      = 0.06 // plus this share of the picture's side,
	windowMargin     = 4    // plus so many pixels of the preview
	windowSmoothness = 8
)

// A window is the surroundings of a stroke, reduced, in which its move is first cut.
type window struct {
	*level.Level                 // fixed to object where pixels have the label or are brushed
	area         image.Rectangle // within the picture, in the window's own pixels
	side         int             // how many pixels of the preview make one of those, along each side
	seeds        []pixel.Label   // object where the brush met the other label
	depth        float64         // in pixels of the window

	place          []float32      // for each pixel, how much its place speaks for the label
	own, kin, rest colour.Mixture // the colours at the stroke, of its label nearby, and of the other
}

// newWindow returns the window round the pixels at which a brush met the wrong label.
func newWindow(pyramid []*level.Level, cv *canvas, wrong []image.Point, to pixel.Label) *window {
	pictureSide := math.Sqrt(float64(cv.Pixels()))
	var area image.Rectangle
	for _, at := range wrong {
		area = area.Union(pixel.At(at))
	}
	depth, probes := 0.0, min(depthProbes, len(wrong))
	for i := range probes {
		middle := (2*i + 1) * len(wrong) / (2 * probes) // of one of so many equal stretches
		depth += cv.depth(wrong[middle], to, 1+int(pictureSide/depthShare)) / float64(probes)
	}
	area = area.Inset(-windowMargin - int(windowDepths*depth) - int(windowSlack*pictureSide)).Intersect(cv.Bounds())
	halvings, side := 0, 1
	for halvings+1 < len(pyramid) && area.Dx()*area.Dy()/(side*side) > windowPixels {
		halvings, side = halvings+1, 2*side
	}
	area = pixel.Cover(area, side)
	w := &window{Level: pyramid[halvings].Window(area), area: area, side: side, depth: max(depth/float64(side), 1)}
	w.constrain(cv, wrong, to)
	w.learn(w.weigh())
	return w
}

// constrain fixes the window's rim, its pinned pixels and those with the stroke's label.
func (w *window) constrain(cv *canvas, wrong []image.Point, to pixel.Label) {
	inner, whole := w.area.Inset(1), pixel.Cover(cv.Bounds(), w.side).Inset(1)
	for y := range w.Height {
		for x := range w.Width {
			cell := w.area.Min.Add(image.Pt(x, y))
			q := min(cell.Y*w.side+w.side/2, cv.Height-1)*cv.Width + min(cell.X*w.side+w.side/2, cv.Width-1)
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

// cut labels the window, and keeps of the pixels that moved those joined to the stroke.
func (w *window) cut(ctx context.Context, network cut.Network, smoothness float64) (*patch, error) {
	labels, _, err := network.Cut(ctx, w.Level, smoothness, func(p int) float32 { return w.gain(p, w.Colours[p]) })
	if err != nil {
		return nil, err
	}
	moved := slices.Clone(labels)
	for p := range moved {
		if w.hadLabel(p) {
			moved[p] = pixel.Background
		}
	}
	for _, p := range w.Strays(moved, w.seeds) {
		labels[p], moved[p] = pixel.Background, pixel.Background
	}
	return &patch{w.area, w.side, labels, moved}, nil
}
