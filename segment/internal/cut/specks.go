package cut

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A speck is a piece of either side that a coarser level knew nothing of. It is
// forbidden: a thin part or a slit counts only if it is attached.

// certainGain settles a pixel's label, whatever its neighbours are.
const certainGain = 1000

// flagSpecks flags, in labels, each piece that lies wholly in a band, and has no pixel which
// had its label before, at the coarser level. It reports whether there is one.
func flagSpecks(labels []pixel.Label, l *level.Level, band []int32, coarser *level.Level, before []pixel.Label) bool {
	columns, rows := l.Within(coarser)
	var changed []int32
	for _, p := range band {
		if at := l.Point(int(p)); labels[p] != before[rows[at.Y]+columns[at.X]] {
			labels[p], changed = pixel.Flagged(labels[p]), append(changed, p)
		}
	}
	var flood pixel.Flood
	for _, p := range changed {
		side := pixel.Unflagged(labels[p])
		if labels[p] == side || !l.AnyNear(int(p), 1, func(q int) bool { return labels[q] == side }) {
			continue
		}
		labels[p] = side
		flood.Add(int(p))
		for q := range flood.Spread(l.Size, 1) {
			if labels[q] == pixel.Flagged(side) {
				labels[q] = side
				flood.Add(q)
			}
		}
	}
	return slices.ContainsFunc(changed, func(p int32) bool { return pixel.IsFlagged(labels[p]) })
}

// withoutSpecks returns gains that deny each flagged pixel its label.
func withoutSpecks(flagged []pixel.Label, gain func(p int) float32) func(p int) float32 {
	return func(p int) float32 {
		switch flagged[p] {
		case pixel.Flagged(pixel.Object):
			return -certainGain
		case pixel.Flagged(pixel.Background):
			return certainGain
		}
		return gain(p)
	}
}
