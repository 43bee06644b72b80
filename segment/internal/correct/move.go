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

// A move is a correction that has been made on the preview.
type move struct {
	stroke paint.Stroke
	window *window    // nil if only the pixels under the brush take its label
	change *patch     // on the preview; nil likewise, or if nothing is finer
	report cut.Report // of its last cut, if there was one

	area         image.Rectangle // all that it touched
	labels, pins []pixel.Label   // that area before
}

func (m *move) undo(cv *canvas) {
	pixel.Paste(cv.labels, cv.Size, m.area, m.labels)
	pixel.Paste(cv.pins, cv.Size, m.area, m.pins)
}

// correct applies a stroke to the preview, which it leaves as it was on failure.
func (h *History) correct(ctx context.Context, stroke paint.Stroke) (*move, error) {
	cv, to := h.preview, stroke.Label()
	brush, err := cv.footprint(ctx, stroke, h.picture.Bounds().Min)
	if err != nil {
		return nil, err
	}
	m := &move{stroke: stroke, area: brush.area}
	wrong := slices.DeleteFunc(slices.Clone(brush.pixels), func(at image.Point) bool { return cv.labels[cv.Index(at)] == to })
	var rough *patch
	if len(wrong) > 0 && !stroke.Exact && (stroke.Wide || !cv.traces(brush)) {
		m.window = h.window(newAim(cv, wrong, to), stroke)
		rough, err = m.window.cut(ctx, h.network, level.ScaleSmoothness(m.window.roughSmoothness, cv.Size))
		if err != nil {
			return nil, err
		}
		m.area = m.area.Union(rough.reach(cv))
	}
	m.labels, m.pins = pixel.Crop(cv.labels, cv.Size, m.area), pixel.Crop(cv.pins, cv.Size, m.area)
	if rough == nil {
		cv.stamp(brush, to)
		return m, nil
	}
	m.change, m.report, err = h.sharpen(ctx, m, cv, rough, brush)
	if err != nil {
		m.undo(cv)
		return nil, err
	}
	return m, nil
}

// window returns the surroundings of a stroke, weighed by the rule for its kind.
func (h *History) window(a aim, stroke paint.Stroke) *window {
	switch {
	case stroke.Wide:
		return h.wideWindow(a)
	case h.start.Learned:
		return h.learnedWindow(a)
	default:
		return h.colourWindow(a)
	}
}

// enlarge repeats a move at full size, and tells of its cut.
func (h *History) enlarge(ctx context.Context, m *move, full *canvas) (cut.Report, error) {
	brush, err := full.footprint(ctx, m.stroke, h.picture.Bounds().Min)
	if err != nil || m.change == nil {
		full.stamp(brush, m.stroke.Label())
		return cut.Report{}, err
	}
	_, report, err := h.sharpen(ctx, m, full, m.change, brush)
	return report, err
}

// sharpen carries a coarser patch over to a canvas, and cuts a band round its outline.
// It returns the patch for a finer canvas, or nil if this one has full size.
func (h *History) sharpen(ctx context.Context, m *move, cv *canvas, rough *patch, brush footprint) (*patch, cut.Report, error) {
	to, area := m.stroke.Label(), rough.reach(cv)
	before := pixel.Crop(cv.labels, cv.Size, area)
	cv.stamp(brush, to)
	l := cv.Window(area)
	rough.constrain(l, cv, area, to)
	labels, report, err := h.network.Cut(ctx, l, level.ScaleSmoothness(m.window.edgeSmoothness, h.preview.Size), func(p int) float32 {
		return m.window.gainAt(area.Min.Add(l.Point(p)).Mul(cv.Factor).Div(h.scale), l.Colours[p])
	})
	if err != nil {
		return nil, cut.Report{}, err
	}
	moved, after := make([]pixel.Label, len(labels)), slices.Clone(before)
	for p, side := range labels {
		if side == pixel.Object && before[p] != to {
			moved[p], after[p] = pixel.Object, to
		}
	}
	pixel.Paste(cv.labels, cv.Size, area, after)
	if cv.Factor == 1 {
		return nil, report, nil
	}
	return &patch{area, cv.Factor, labels, moved}, report, nil
}
