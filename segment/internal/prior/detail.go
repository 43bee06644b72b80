package prior

import (
	"image"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	leastDetail = 100 // how much a detail differs from the mean of its square, and from its two sides
	likeSides   = 3   // Those differ from each other by one part in so many of that at most.
)

// exceptDetails returns the gains of a level, given those that were found on a coarse
// one. A detail, such as a wire, gets none: its colour is lost in the mean of its square,
// so the coarse level did not show it.
func exceptDetails(l, coarse *level.Level, gain func(p, square int) float32) func(p int) float32 {
	if l == coarse {
		return func(p int) float32 { return gain(p, p) }
	}
	columns, rows := l.Within(coarse)
	far := coarse.Factor/l.Factor + 1
	return func(p int) float32 {
		square := rows[p/l.Width] + columns[p%l.Width]
		if pixel.Difference(l.Colours[p], coarse.Colours[square]) > leastDetail && isLine(l, p, far) {
			return 0
		}
		return gain(p, square)
	}
}

// isLine reports whether a pixel lies across one ground, which shows within some distance on both
// sides. The side of an edge does not, nor does a highlight along a rim.
func isLine(l *level.Level, p, far int) bool {
	at, own := l.Point(p), l.Colours[p]
	for distance := 1; distance <= far; distance *= 2 {
		for _, across := range [...]image.Point{{1, 0}, {0, 1}, {1, 1}, {1, -1}} {
			before, after := at.Sub(across.Mul(distance)), at.Add(across.Mul(distance))
			if !before.In(l.Bounds()) || !after.In(l.Bounds()) {
				continue
			}
			one, other := l.Colours[l.Index(before)], l.Colours[l.Index(after)]
			contrast := min(pixel.Difference(own, one), pixel.Difference(own, other))
			if contrast > leastDetail && likeSides*pixel.Difference(one, other) <= contrast {
				return true
			}
		}
	}
	return false
}
