package correct

import (
	"image"

	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file says how strongly a stroke draws the pixels round it to its label.

const (
	// Each weight is a gain at the stroke, which fades to nothing at its reach.
	nearWeight, nearReach   = 4, 0.9 // in depths
	alikeWeight, alikeReach = 3, 130 // in geodesic distance, beyond what is usual within one depth
	alongWeight, alongReach = 1, 40  // in barrier distance
	stayWeight              = 0.5    // for the label that a pixel has,
	farWeight               = 1      // and how much more at the window's rim

	coreShare   = 0.6 // within so many depths, pixels teach the stroke's colours,
	coreBarrier = 150 // unless a higher barrier parts them from it,
	restStart   = 2   // and beyond so many, those of the other label
	ownWeight   = 0.5 // of the odds that a colour is the stroke's
	kinWeight   = 0.3 // of the odds that it is the stroke's or its label's

	mixtureSamples = 300 // about the most pixels from which one of these mixtures is learnt
	mixtureNoise   = 20  // the least variance of its components
)

// weigh favours the pixels that are near the stroke, in space and along paths of
// like colour. It returns their distances in depths, for choosing whose colours to learn.
func (w *window) weigh() (distance []float64) {
	l := w.Opponent()
	alike, barrier := l.Geodesic(w.seeds, pixel.Object), l.Barrier(w.seeds, pixel.Object)
	distance, w.place = make([]float64, len(alike)), make([]float32, len(alike))
	usual, count := 0.0, 0.0
	for p, d := range l.Chamfer(w.seeds, pixel.Object) {
		distance[p] = float64(d) / pixel.ChamferStep / w.depth
		if distance[p] <= 1 {
			usual, count = usual+float64(alike[p]), count+1
		}
	}
	reach := alikeReach + usual/count
	fade := func(weight, d, reach float64) float32 { return float32(weight * max(1-d/reach, 0)) }
	for p, d := range distance {
		if d <= coreShare && barrier[p] > coreBarrier {
			distance[p] = 1 // The depth overstates a mistake that does not touch the label, so colour must agree too.
		}
		w.place[p] = fade(nearWeight, d, nearReach) + fade(alikeWeight, float64(alike[p]), reach) +
			fade(alongWeight, float64(barrier[p]), alongReach) + fade(farWeight, d, windowDepths) - float32(stayWeight+farWeight)
	}
	return distance
}

// learn fits the three colour models.
func (w *window) learn(distance []float64) {
	var own, kin, rest []pixel.RGB
	for p, c := range w.Colours {
		switch {
		case w.hadLabel(p):
			kin = append(kin, c)
		case distance[p] <= coreShare:
			own = append(own, c)
		case distance[p] > restStart && w.place[p] < 0:
			rest = append(rest, c)
		}
	}
	fit := func(colours []pixel.RGB) colour.Mixture {
		samples := make([]pixel.RGB, 0, mixtureSamples)
		for i := 0; i < len(colours); i += 1 + len(colours)/mixtureSamples {
			samples = append(samples, colours[i])
		}
		return colour.FitMixture(samples, mixtureNoise)
	}
	w.own, w.kin, w.rest = fit(own), fit(kin), fit(rest)
}

// gain returns how much less a colour at a pixel of the window costs with the stroke's label.
func (w *window) gain(p int, c pixel.RGB) float32 {
	own, kin, rest := w.own.Cost(c), w.kin.Cost(c), w.rest.Cost(c)
	return w.place[p] + float32(ownWeight*colour.Clamp(rest-own)) + float32(kinWeight*colour.Clamp(rest-min(kin, own)))
}

// gainAt is gain for a pixel of the preview, which may lie just beyond the window.
func (w *window) gainAt(at image.Point, c pixel.RGB) float32 {
	cell := at.Div(w.side).Sub(w.area.Min)
	return w.gain(min(max(cell.Y, 0), w.Height-1)*w.Width+min(max(cell.X, 0), w.Width-1), c)
}
