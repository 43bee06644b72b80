package correct

import (
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A shape is of one colour, with a sharp edge all round, as a letter or a hole in a logo is.
// A stroke on one takes all of it, however far it runs.

const (
	shapeSlack    = 36  // the most by which its pixels differ from the stroke's colour
	shapeContrast = 100 // the least by which some pixel does that lies
	shapeRim      = 3   // within so many steps outside it,
	shapeShare    = 0.9 // along this share of its outline
	shapeGain     = 0.5 // of a pixel in that rim, whose colour is a blend
)

// shapeWindow returns nil unless the stroke lies on a shape. Only the shape's rim is left to cut.
func (h *History) shapeWindow(a aim) *window {
	shape := h.preview.shapeAt(a)
	if shape == nil {
		return nil
	}
	a.wrong = append(shape, a.wrong...)
	for _, at := range shape {
		a.bounds = a.bounds.Union(pixel.At(at))
	}
	prices := byColour.pricing
	prices.kinWeight = 1
	w := h.newWindow(a, a.bounds.Inset(-2*shapeRim).Intersect(h.preview.Bounds()), math.MaxInt, prices)
	w.place = make([]float32, w.Pixels())
	var own, kin, rest []pixel.RGB
	for p, steps := range w.Steps(w.seeds, pixel.Object) {
		switch {
		case steps == 0:
			own, w.place[p] = append(own, w.Colours[p]), shapeGain
		case w.hadLabel(p):
			kin = append(kin, w.Colours[p])
		case steps < shapeRim:
			w.place[p] = shapeGain
		default:
			rest, w.Fixed[p] = append(rest, w.Colours[p]), pixel.Background
		}
	}
	w.own, w.kin, w.rest = fit(own), fit(kin), fit(rest)
	return w
}

// shapeAt returns the pixels of the shape under the middle of a stroke, or nil if most
// of the stroke lies on none.
func (cv *canvas) shapeAt(a aim) (shape []image.Point) {
	start := a.wrong[len(a.wrong)/2]
	differs := func(at image.Point) int {
		return pixel.Difference(cv.Colours[cv.Index(at)], cv.Colours[cv.Index(start)])
	}
	inside := make([]bool, cv.Pixels())
	shape, inside[cv.Index(start)] = append(shape, start), true
	outline, sharp := 0, 0
	for i := 0; i < len(shape); i++ {
		for _, step := range [...]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			at := shape[i].Add(step)
			if p := cv.Index(at); at.In(cv.Bounds()) && cv.labels[p] != a.to && cv.pins[p] == pixel.Undecided && differs(at) <= shapeSlack {
				if !inside[p] {
					shape, inside[p] = append(shape, at), true
				}
				continue
			}
			outline++
			for k := 0; k < shapeRim && at.In(cv.Bounds()); k, at = k+1, at.Add(step) {
				if differs(at) >= shapeContrast {
					sharp++
					break
				}
			}
		}
	}
	covered := 0
	for _, at := range a.wrong {
		if inside[cv.Index(at)] {
			covered++
		}
	}
	if float64(sharp) < shapeShare*float64(outline) || 2*covered < len(a.wrong) {
		return nil
	}
	return shape
}
