package volume

import (
	"math"
	"slices"
)

// This file finds the object that fills a box.

// cutInBox anchors the ground round the box. An object whose seeds are little more
// than a point is also anchored halfway from there to the box's middle.
func (j *job) cutInBox(anchors []anchor) (*coarse, error) {
	const margin, small, rounds = 0.15, 0.3, 4 // the first two are shares of the box
	window, middle, size := j.withMargin(j.box, margin), j.middle(j.box), j.box.size()
	anchors = j.anchorsIn(window, anchors)
	for _, d := range directions() {
		out := boxGround / math.Pow(max(slices.Max(d[:]), -slices.Min(d[:])), boxCorners)
		for axis := range d {
			d[axis] *= float64(size[axis]) * j.spacing[axis] / 2
		}
		anchors = append(anchors, anchor{middle.plus(d, out), ground})
	}
	seeded := j.seeded(false)
	for axis, length := range seeded.size() {
		if float64(length-1) > small*float64(size[axis]) {
			return j.cutCoarse(window, anchors, painted(), 0)
		}
	}
	core := j.middle(seeded)
	if seeded.empty() {
		core = j.standsOut(window)
		anchors = append(anchors, anchor{core, Object})
	}
	anchors = append(anchors, anchor{core.plus(middle.plus(core, -1), 0.5), Object})
	c, err := j.cutCoarse(window, anchors, trust{rounds, boxHeight, boxWeight, guessedCore}, 0)
	if err == nil {
		c.guessed = c.alike > clearLikeness
	}
	return c, err
}

// standsOut returns the place in the box whose intensities are least like those in
// the rest of a window. It prefers the middle, where a ring or a bent object is not.
func (j *job) standsOut(window Box) (best point) {
	const cells = 8000
	l := j.reduced(window, cells)
	values := j.read(&l, l.all())
	replaceNaN(values, lowest(values))
	var meter noiseMeter
	meter.add(values, l.size, noiseSamples)
	model, inside := newIntensityModel(values, make([]uint8, len(values)), 2), l.cells(j.box)
	for p, v := range values {
		if inside.holds(boxAt(position(l.size, p))) {
			model.add(Object, v)
		} else {
			model.add(ground, v)
		}
	}
	inner, outer := model.surprise(Object, meter.noise()), model.surprise(ground, meter.noise())
	odds := make([]float32, len(values))
	for p, v := range values {
		odds[p] = float32(outer[model.bin(v)] - inner[model.bin(v)])
	}
	smooth(odds, l.size)
	smooth(odds, l.size)
	middle, size, most := j.middle(j.box), j.box.size(), math.Inf(-1)
	for p := range odds {
		cell := position(l.size, p)
		at := l.centre(cell)
		off := at.plus(middle, -1)
		for axis := range off {
			off[axis] /= float64(size[axis]) * j.spacing[axis] / 2
		}
		if score := float64(odds[p]) - offCentreOdds*off.dot(off); score > most && inside.holds(boxAt(cell)) {
			best, most = at, score
		}
	}
	return best
}

// smooth blurs values with the binomial kernel of three taps along each axis.
func smooth(values []float32, size [3]int) {
	for axis, stride := range strides(size) {
		before := slices.Clone(values)
		for first, span := 0, stride*size[axis]; first < len(values); first += span {
			for p := first + stride; p < first+span; p++ {
				flux := (before[p] - before[p-stride]) / 4
				values[p-stride] += flux
				values[p] -= flux
			}
		}
	}
}

// span returns what share of a box's sides the objects reach across, as a geometric mean.
func (c *coarse) span(box Box) float64 {
	bounds, _, _ := c.found()
	return math.Cbrt(float64(product(bounds.size())) / float64(product(c.cells(box).size())))
}
