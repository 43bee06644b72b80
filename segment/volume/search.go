package volume

import (
	"math"
	"slices"
)

// This file decides how large the object can be where no seed says so. It does that
// with a horizon: guessed anchors of the ground, some way beyond the other seeds.

const (
	// windowMargin is the share of its size by which a window reaches beyond its anchors.
	windowMargin = 0.03
	// enclosingDirections is in how many of 26 the ground needs seeds to enclose the objects. One loop has 8 or more.
	enclosingDirections = 8
	// looseDirections is in how many the scan must go on without any, for the objects to count as open.
	looseDirections = 6
	// leastFill is the share of its shape below which an object is sought afresh.
	leastFill = 0.1
)

// directions are the 26 from a cube's centre to its neighbours.
func directions() (all []point) {
	for i := range 27 {
		if d := (point{float64(i%3 - 1), float64(i/3%3 - 1), float64(i/9 - 1)}); d != (point{}) {
			all = append(all, point{}.plus(d, 1/math.Sqrt(d.dot(d))))
		}
	}
	return all
}

// A bearing is what lies in one direction from the middle of the objects' seeds.
type bearing struct {
	direction point
	edge      point   // as far as the objects' seeds reach
	extent    float64 // from the middle to there
	gap       float64 // from there to the nearest seed of the ground; infinite if it has none this way
}

func bearings(anchors []anchor) (all []bearing) {
	const cone = 0.75 // the cosine of the angle within which a seed lies in a direction
	var middle point
	count := 0.0
	for _, a := range anchors {
		if a.class != ground {
			count++
			middle = middle.plus(a.plus(middle, -1), 1/count)
		}
	}
	for _, d := range directions() {
		extent, nearest := 0.0, math.Inf(1)
		for _, a := range anchors {
			along, distance := a.plus(middle, -1).dot(d), a.distance(middle)
			if a.class != ground {
				extent = max(extent, along)
			} else if along >= cone*distance {
				nearest = min(nearest, distance)
			}
		}
		all = append(all, bearing{d, middle.plus(d, extent), extent, nearest - extent})
	}
	return all
}

// search returns the coarse cut to go on from.
func (j *job) search() (*coarse, error) {
	anchors := j.anchors()
	if !j.box.empty() {
		return j.cutInBox(anchors)
	}
	around := bearings(anchors)
	var gaps, radii []float64
	for _, b := range around {
		if !math.IsInf(b.gap, 0) {
			gaps, radii = append(gaps, b.gap), append(radii, b.extent+b.gap)
		}
	}
	if len(gaps) < enclosingDirections {
		return j.trySizes(anchors, around)
	}
	reach, radius := max(quantile(gaps, 0.5)*horizonGap, slices.Max(j.spacing[:])), quantile(radii, 0.5)*horizonRadius
	for thinner := 0; ; thinner++ {
		c, err := j.cutWithin(anchors, around, reach, radius, thinner)
		if err != nil {
			return nil, err
		}
		if c.thin() && !c.full() && thinner < mostThinner {
			continue
		}
		if _, cells, _ := c.found(); cells < int(leastFill*float64(c.expected)) { // The ground's seeds are far off.
			return j.trySizes(anchors, around)
		}
		return c, nil
	}
}

// cutWithin is for objects that the ground's seeds surround. It puts a horizon where they
// leave a gap, and moves it and the window outwards for as long as an object presses on that.
func (j *job) cutWithin(anchors []anchor, around []bearing, reach, radius float64, thinner int) (*coarse, error) {
	open := 0
	for _, b := range around {
		if math.IsInf(b.gap, 0) && j.inside(j.limit, b.edge.plus(b.direction, reach/2)) {
			open++
		}
	}
	loose, t := open >= looseDirections, painted()
	if loose {
		t.mostWeight, t.core = sliceWeight, guessedCore
	}
	var last *coarse
	for window := (Box{}); ; reach, radius = 2*reach, 2*radius {
		all := slices.Clone(anchors)
		for _, b := range around {
			if math.IsInf(b.gap, 0) {
				all = append(all, anchor{b.edge.plus(b.direction, max(reach, radius-b.extent)), ground})
			}
		}
		window = window.union(j.windowRound(all, true))
		c, err := j.cutCoarse(window, all, t, thinner)
		if err != nil {
			return nil, err
		}
		if last != nil && c.volume() > mostGrowth*last.volume() { // It has leaked into its surroundings.
			last.guessed = loose
			return last, nil
		}
		last = c
		bounds, _, _ := c.found()
		for axis, length := range window.size() {
			if !bounds.empty() && bounds.Min[axis] == 0 {
				window.Min[axis] -= (length + 1) / 2
			}
			if bounds.Max[axis] == c.size[axis] {
				window.Max[axis] += (length + 1) / 2
			}
		}
		if window = window.intersect(j.limit); window == c.window {
			c.guessed = loose && c.alike > clearLikeness
			return c, nil
		}
	}
}

// windowRound returns the voxels round some anchors and the seeds, with or without those of the ground.
func (j *job) windowRound(anchors []anchor, withGround bool) (window Box) {
	for _, a := range anchors {
		window = window.union(boxAt([3]int{int(a.point[0] / j.spacing[0]), int(a.point[1] / j.spacing[1]), int(a.point[2] / j.spacing[2])}))
	}
	return j.withMargin(window.union(j.seeded(withGround)), windowMargin)
}

// seeded returns the bounds of the seeds, with or without those of the ground.
func (j *job) seeded(withGround bool) (bounds Box) {
	for _, r := range j.seeds {
		if withGround || r.class != ground {
			bounds = bounds.union(r.box())
		}
	}
	return bounds
}

func (j *job) withMargin(b Box, share float64) Box {
	size := b.size()
	for axis := range size {
		size[axis] = 1 + int(share*float64(size[axis]))
	}
	return b.grow(size).intersect(j.limit)
}

// anchorsIn returns the anchors without those of the ground that lie outside a window.
func (j *job) anchorsIn(window Box, anchors []anchor) []anchor {
	return slices.DeleteFunc(slices.Clone(anchors), func(a anchor) bool { return a.class == ground && !j.inside(window, a.point) })
}

func (j *job) inside(window Box, p point) bool {
	for axis, at := range p {
		if at /= j.spacing[axis]; at < float64(window.Min[axis]) || at > float64(window.Max[axis]) {
			return false
		}
	}
	return true
}
