package prior

import (
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	borderShare = 0.8 // of the border's mean distance from the object, beyond which it is background
	sureLean    = 0.2 // how much nearer to one kind of seed a pixel must be to teach its colour
)

// A seeded is the colour prior of an object of which every piece holds a seed.
type seeded struct{ *field }

// followSeeds favours, at each pixel, the kind of seed that is nearer, both
// geodesically and by barrier.
func followSeeds(coarse *level.Level) seeded {
	f, l := newField(coarse), coarse.Opponent()
	toObject := l.Geodesic(l.Fixed, pixel.Object)
	// The border is likely background, except where the object reaches it.
	sum, count := 0.0, 0.0
	l.EachBorder(func(p int) { sum, count = sum+float64(toObject[p]), count+1 })
	l.EachBorder(func(p int) {
		if f.labels[p] == pixel.Undecided && float64(toObject[p]) >= borderShare*sum/count {
			f.labels[p] = pixel.Background
		}
	})
	overObject, overBackground := l.Barrier(l.Fixed, pixel.Object), l.Barrier(sources(l), pixel.Background)
	for p, d := range l.Geodesic(f.labels, pixel.Background) {
		nearer := level.Lean(toObject[p], d)
		f.gain[p] = float32(seedWeight / 2 * (nearer + level.Lean(overObject[p], overBackground[p])))
		switch {
		case f.labels[p] != pixel.Undecided:
		case nearer > sureLean:
			f.labels[p] = pixel.Object
		case nearer < -sureLean:
			f.labels[p] = pixel.Background
		}
	}
	return seeded{f}
}

// Revise rules out each piece that holds no seed.
func (s seeded) Revise(labels []pixel.Label, _ bool) bool {
	s.ruleOut(labels, s.coarse.Strays(labels, s.coarse.Fixed))
	return true
}
