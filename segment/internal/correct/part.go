package correct

import (
	"image"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file finds the part that a stroke points at. Each pixel round it gets the log odds
// that it belongs to the same mistake, as a sum of a few signs. Their weights come from a
// logistic regression on the clicks and strokes of a simulated user, adjusted to need the
// fewest of them.

// A rule is the weight of each sign.
type rule struct {
	pricing
	base    float64
	dab     float64 // The stroke is a click, and so says less of its mistake's size.
	far     float64 // from 0 at the stroke to 1 at farDepths
	beside  float64 // from 1 at a line to 0 at besideDepths; a click has none
	joined  float64 // from 1 at the stroke to 0 at joinedDepths, or behind joinedBarrier
	parted  float64 // from 0 at the stroke to 1 behind partedBarrier
	lean    float64 // from -1 to 1, as less of a barrier parts it from the stroke than from what stays
	glance  float64 // the network's odds in a look at the whole object,
	closeUp float64 // and in one at the mistake
}

var (
	byColour = rule{
		pricing: pricing{kinWeight: 0.25, roughSmoothness: 2, edgeSmoothness: 4, sweeps: true},
		base:    -0.8, dab: 1, far: -3.5, beside: 0.4, joined: 2.65, lean: 1.3,
	}
	byNetwork = rule{
		pricing: pricing{kinWeight: 0.16, roughSmoothness: 0.6, edgeSmoothness: 2.5, sweeps: true, gathers: true},
		base:    -2.3, dab: 2.05, far: -0.6, beside: 0.55, joined: 0.6, parted: -0.4, lean: 1, glance: 0.24, closeUp: 0.65,
	}
)

const (
	partPixels = 16000 // the most pixels of a window

	farDepths, besideDepths     = 12, 1.2
	joinedDepths, joinedBarrier = 1.5, 120
	partedBarrier               = 200
	leanSlack                   = 10 // Barriers this low are noise, and do not lean.

	// Without the network, a pixel surely moves if it is near and behind no barrier, and
	// surely stays if it is distant and behind one.
	movesDepths, staysDepths, flatBarrier = 0.6, 3, 40
	// With it, its odds say so.
	movesOdds, staysOdds = 1, -2

	leastDepth = 0.02 // as a share of the picture's side, to which texture may reduce a depth
)

// colourWindow takes a shape whole. Otherwise it trusts a stroke's depth only as far as no edges close in on it.
func (h *History) colourWindow(a aim) *window {
	if w := h.shapeWindow(a); w != nil {
		return w
	}
	a.depth = min(a.depth, max(roomDepths*h.room(a), leastDepth*sideOf(h.preview.Bounds())))
	w := h.newWindow(a, a.surroundings(h.preview), partPixels, byColour.pricing)
	w.weigh(&byColour, a, func(_ int, depths float64, barrier int32) pixel.Label {
		return surely(depths < movesDepths && barrier < flatBarrier, depths > staysDepths && barrier >= flatBarrier)
	})
	return w
}

// learnedWindow adds what the network sees.
func (h *History) learnedWindow(a aim) *window {
	glance, closeUp, area := h.survey(a)
	w := h.newWindow(a, area, partPixels, byNetwork.pricing)
	at := func(p int) image.Point {
		return w.area.Min.Add(w.Point(p)).Mul(w.side).Add(image.Pt(w.side/2, w.side/2))
	}
	w.weigh(&byNetwork, a, func(p int, _ float64, _ int32) pixel.Label {
		odds := closeUp.at(at(p))
		return surely(odds > movesOdds, odds < staysOdds)
	})
	for p := range w.place {
		w.place[p] += float32(byNetwork.glance*glance.at(at(p))) + float32(byNetwork.closeUp*closeUp.at(at(p)))
	}
	return w
}

// surely returns object for a pixel that moves, background for one that stays, and else undecided.
func surely(moves, stays bool) pixel.Label {
	switch {
	case moves:
		return pixel.Object
	case stays:
		return pixel.Background
	default:
		return pixel.Undecided
	}
}

// weigh learns colours from the pixels that are sure to move or stay, and gives each place its gain.
func (w *window) weigh(r *rule, a aim, sure func(p int, depths float64, barrier int32) pixel.Label) {
	l := w.Opponent()
	distance, barrier := l.Chamfer(w.seeds, pixel.Object), l.Barrier(w.seeds, pixel.Object)
	depths := func(p int) float64 { return float64(distance[p]) / pixel.ChamferStep / w.depth }
	var own, kin, rest []pixel.RGB
	staying := make([]pixel.Label, w.Pixels())
	for p, c := range w.Colours {
		verdict := w.Fixed[p]
		if verdict == pixel.Undecided {
			verdict = sure(p, depths(p), barrier[p])
		}
		switch {
		case w.hadLabel(p):
			kin = append(kin, c)
		case verdict == pixel.Object:
			own = append(own, c)
		case verdict == pixel.Background:
			rest, staying[p] = append(rest, c), pixel.Object
		}
	}
	w.own, w.kin, w.rest = fit(own), fit(kin), fit(rest)

	base, beside := r.base, r.beside
	if a.isDab() {
		base, beside = base+r.dab, 0
	}
	fade := func(value, reach float64) float64 { return max(1-value/reach, 0) }
	w.place = make([]float32, w.Pixels())
	for p, toStaying := range l.Barrier(staying, pixel.Object) {
		d := depths(p)
		// The conversions forbid fused multiply-add.
		w.place[p] = float32(base) + float32(r.far*min(d/farDepths, 1)) + float32(beside*fade(d, besideDepths)) +
			float32(r.joined*fade(d, joinedDepths)*fade(float64(barrier[p]), joinedBarrier)) +
			float32(r.parted*min(float64(barrier[p])/partedBarrier, 1)) + float32(r.lean*level.Lean(barrier[p]+leanSlack, toStaying+leanSlack))
	}
}
