package correct

import "github.com/segcut/segcut/segment/internal/pixel"

// A wide stroke trusts its depth, and takes all of like colour within it. Stored hints
// hold such strokes, with later ones that mend what they flooded, so no number here may change.

const (
	widePixels = 8000 // the most pixels of its window

	// Each weight is a gain at the stroke, which fades to nothing at its reach.
	nearWeight, nearReach   = 4, 0.9 // in depths
	alikeWeight, alikeReach = 3, 130 // in geodesic distance, beyond what is usual within one depth
	alongWeight, alongReach = 1, 40  // in barrier distance
	stayWeight              = 0.5    // for the label that a pixel has,
	farWeight               = 1      // and how much more at the window's rim

	coreShare   = 0.6 // within so many depths, pixels teach the stroke's colours,
	coreBarrier = 150 // unless a higher barrier parts them from it,
	restStart   = 2   // and beyond so many, those of the other label
)

func (h *History) wideWindow(a aim) *window {
	w := h.newWindow(a, a.surroundings(h.preview), widePixels, pricing{
		ownWeight: 0.5, kinWeight: 0.3, roughSmoothness: 8, edgeSmoothness: 12, stepped: true,
	})
	w.learnWide(w.weighWide())
	return w
}

// weighWide favours the pixels that are near the stroke, in space and along paths of
// like colour. It returns their distances in depths, for choosing whose colours to learn.
func (w *window) weighWide() (distance []float64) {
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

// learnWide fits the three colour models.
func (w *window) learnWide(distance []float64) {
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
	w.own, w.kin, w.rest = fit(own), fit(kin), fit(rest)
}
