package prior

import (
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// leastDetail is the difference from the mean of its square beyond which a pixel is a detail.
const leastDetail = 100

// exceptDetails returns the gains of a level, given those that were found on a coarse
// one. A detail, such as a wire, gets none: its colour is lost in the mean of its square,
// so the coarse level did not show it.
func exceptDetails(l, coarse *level.Level, gain func(p, square int) float32) func(p int) float32 {
	if l == coarse {
		return func(p int) float32 { return gain(p, p) }
	}
	columns, rows := l.Within(coarse)
	return func(p int) float32 {
		square := rows[p/l.Width] + columns[p%l.Width]
		if pixel.Difference(l.Colours[p], coarse.Colours[square]) > leastDetail {
			return 0
		}
		return gain(p, square)
	}
}
