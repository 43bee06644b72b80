package cut

import (
	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A cut charges for an outline's length and not for its turns, and next to nothing along a
// strong edge. So wherever colours waver, as along a glossy rim, it is ragged. Two things
// make it fair, and both leave alone a pixel whose colour is beyond doubt.

const (
	waryReach = 2 // from the coarse outline, in its pixels

	fairReach  = 4 // the radius, in pixels, of the neighbours that draw a pixel to their side
	fairSide   = 2*fairReach + 1
	fairWeight = 20 // in nats, if they all agree
	sureColour = 3  // the gain from which a colour begins to resist them

	// mostFaired is the most pixels of a level that is faired. On a larger one the turns are too small to show.
	mostFaired = 4 << 20
)

// isFaired reports whether colours only help the prior. One that takes them at their full
// weight has nothing better to go by, and stored hints rely on its very masks.
func (c *cutter) isFaired() bool { return c.plan.ColourWeight > 0 && c.plan.ColourWeight < 1 }

// wary returns the gains of a level, in which doubtful colours count for less near the
// outline of a coarser one. Further away they may still win whole parts.
func (c *cutter) wary(l, coarser *level.Level, before []pixel.Label) func(p int) float32 {
	gain := c.gains(l)
	if !c.isFaired() || coarser != c.plan.Coarse {
		return gain
	}
	near := coarser.OpenOutline(before, waryReach)
	columns, rows := l.Within(coarser)
	return func(p int) float32 {
		if near[rows[p/l.Width]+columns[p%l.Width]] != pixel.Undecided {
			return gain(p)
		}
		// The conversions forbid fused multiply-add.
		own := c.model.Gain(l.Colours[p])
		doubt := 1 - float32(own*own/(colour.Limit*colour.Limit))
		return gain(p) - float32(c.plan.ColourWeight*own*doubt)
	}
}

// faired returns gains that draw each pixel to the side that most of its neighbours have
// in some labels: a step of threshold dynamics (Merriman, Bence and Osher, 1992).
func (c *cutter) faired(l *level.Level, labels []pixel.Label, gain func(p int) float32) func(p int) float32 {
	return func(p int) float32 {
		own := gain(p)
		if around := sidesOf(l.Size, labels, p); around == alike || around == thin && (own > 0) == (labels[p] == pixel.Object) {
			return own
		}
		lean, against := leanAt(l.Size, labels, p), c.model.Gain(l.Colours[p])
		if lean > 0 {
			against = -against
		}
		yielding := min((colour.Limit-against)/(colour.Limit-sureColour), 1)
		return own + float32(fairWeight*lean*yielding) // The conversion forbids fused multiply-add.
	}
}

// Where a pixel lies, by the labels a little way to both its sides.
const (
	alike = iota // far from the outline
	beside
	thin // in a part or a slit that its neighbours would outvote
)

func sidesOf(size pixel.Size, labels []pixel.Label, p int) (where int) {
	const reach = fairReach - 1
	for _, stride := range [...]int{1, size.Width - 1, size.Width, size.Width + 1} {
		before, after := labels[max(p-reach*stride, 0)] != labels[p], labels[min(p+reach*stride, len(labels)-1)] != labels[p]
		if before && after {
			return thin
		}
		if before || after {
			where = beside
		}
	}
	return where
}

// leanAt runs from -1, where all round a pixel is background, to 1. Near pixels count most.
func leanAt(size pixel.Size, labels []pixel.Label, p int) float32 {
	at, object := size.Point(p), 0
	var columns [fairSide]int
	for i := range columns {
		columns[i] = min(max(at.X+i-fairReach, 0), size.Width-1)
	}
	for k := range nearness {
		row := labels[min(max(at.Y+k-fairReach, 0), size.Height-1)*size.Width:]
		for i, weight := range &nearness[k] {
			if row[columns[i]] == pixel.Object {
				object += weight
			}
		}
	}
	return float32(2*object-allNearness) / float32(allNearness)
}

// nearness weighs the pixels of the square round one.
var nearness, allNearness = func() (weights [fairSide][fairSide]int, sum int) {
	for i := range fairSide * fairSide {
		dx, dy := i%fairSide-fairReach, i/fairSide-fairReach
		weight := max(fairReach*(fairReach+1)+1-dx*dx-dy*dy, 0)
		weights[i/fairSide][i%fairSide], sum = weight, sum+weight
	}
	return weights, sum
}()
