package level

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// passes is how many sweeps find a distance along colours.
const passes = 4

// Geodesic returns the least change of colour along a path from each pixel to
// one with a label (Bai and Sapiro, 2007). Each step adds 1.
func (l *Level) Geodesic(labels []pixel.Label, source pixel.Label) []int32 {
	distance := pixel.StartAt(labels, source)
	l.Sweep(passes, func(p, from int) {
		if distance[from] < distance[p] {
			change := pixel.Difference(l.Colours[p], l.Colours[from])
			distance[p] = min(distance[p], distance[from]+1+int32(change))
		}
	})
	return distance
}

// Barrier returns the least range of colour along a path from each pixel to one
// with a label (Zhang and others, 2015). Unlike a geodesic distance, it does not
// grow across texture.
func (l *Level) Barrier(labels []pixel.Label, source pixel.Label) []int32 {
	distance := pixel.StartAt(labels, source)
	low, high := slices.Clone(l.Colours), slices.Clone(l.Colours)
	l.Sweep(passes, func(p, from int) {
		if distance[from] >= distance[p] {
			return
		}
		c, lo, hi := &l.Colours[p], &low[from], &high[from]
		r0, g0, b0 := min(lo[0], c[0]), min(lo[1], c[1]), min(lo[2], c[2])
		r1, g1, b1 := max(hi[0], c[0]), max(hi[1], c[1]), max(hi[2], c[2])
		if d := int32(r1-r0) + int32(g1-g0) + int32(b1-b0); d < distance[p] {
			distance[p], low[p], high[p] = d, pixel.RGB{r0, g0, b0}, pixel.RGB{r1, g1, b1}
		}
	})
	return distance
}

// Lean says how much shorter one distance is than another, from -1 to 1.
func Lean(one, other int32) float64 {
	return (float64(other) - float64(one)) / max(float64(other)+float64(one), 1)
}
