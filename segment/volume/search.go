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
	// horizonGap is how much further off than the ground's seeds the horizon lies between them.
	horizonGap = 1.2
	// leastFill is the share of its shape below which an object is sought afresh.
	leastFill = 0.1

	// The ellipsoids of a box's anchors, beside the one that just fits in it.
	boxGround, boxCore = 1.3, 0.3

	// A search starts so many voxels out, and steps on by a factor until the log of the volume changes by less than steady.
	firstReach, reachStep, steady = 5, 1.6, 0.25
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
		all = append(all, bearing{d, middle.plus(d, extent), nearest - extent})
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
	var gaps []float64
	for _, b := range around {
		if !math.IsInf(b.gap, 0) {
			gaps = append(gaps, b.gap)
		}
	}
	if len(gaps) < enclosingDirections {
		return j.trySizes(anchors, around)
	}
	c, err := j.cutWithin(anchors, around, max(quantile(gaps, 0.5)*horizonGap, slices.Max(j.spacing[:])))
	if err != nil {
		return nil, err
	}
	if _, cells, _ := c.found(); cells < int(leastFill*float64(c.expected)) { // The ground's seeds are far off.
		return j.trySizes(anchors, around)
	}
	return c, nil
}

// cutWithin is for objects that the ground's seeds surround. It puts a horizon where they
// leave a gap, and moves it and the window outwards for as long as an object presses on that.
func (j *job) cutWithin(anchors []anchor, around []bearing, reach float64) (*coarse, error) {
	for window := (Box{}); ; reach *= 2 {
		all := slices.Clone(anchors)
		for _, b := range around {
			if math.IsInf(b.gap, 0) {
				all = append(all, anchor{b.edge.plus(b.direction, reach), ground})
			}
		}
		window = window.union(j.windowRound(all, true))
		c, err := j.cutCoarse(window, all)
		if err != nil {
			return nil, err
		}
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
			return c, nil
		}
	}
}

// windowRound returns the voxels round some anchors and the seeds, with or without those of the ground.
func (j *job) windowRound(anchors []anchor, withGround bool) (window Box) {
	for _, a := range anchors {
		window = window.union(boxAt([3]int{int(a.point[0] / j.spacing[0]), int(a.point[1] / j.spacing[1]), int(a.point[2] / j.spacing[2])}))
	}
	for _, r := range j.seeds {
		if withGround || r.class != ground {
			window = window.union(r.box())
		}
	}
	return j.withMargin(window, windowMargin)
}

func (j *job) withMargin(b Box, share float64) Box {
	size := b.size()
	for axis := range size {
		size[axis] = 1 + int(share*float64(size[axis]))
	}
	return b.grow(size).intersect(j.limit)
}

// cutInBox anchors the ground on an ellipsoid round the box, and the object on a small
// one: in the middle if it has no seeds, or round them if they are little more than a point.
func (j *job) cutInBox(anchors []anchor) (*coarse, error) {
	window := j.withMargin(j.box, (boxGround-1)/2)
	anchors = slices.DeleteFunc(anchors, func(a anchor) bool { return a.class == ground && !j.within(window, a.point) })
	var seeded Box
	for _, r := range j.seeds {
		if r.class != ground {
			seeded = seeded.union(r.box())
		}
	}
	middle, size, small := j.middle(j.box), j.box.size(), true
	core := middle
	if !seeded.empty() {
		core = j.middle(seeded)
	}
	for axis, length := range seeded.size() {
		small = small && float64(length-1) <= boxCore*float64(size[axis])
	}
	for _, d := range directions() {
		for axis := range d {
			d[axis] *= float64(size[axis]) * j.spacing[axis] / 2
		}
		anchors = append(anchors, anchor{middle.plus(d, boxGround), ground})
		if small {
			anchors = append(anchors, anchor{core.plus(d, boxCore), Object})
		}
	}
	return j.cutCoarse(window, anchors)
}

func (j *job) within(window Box, p point) bool {
	for axis, at := range p {
		if at /= j.spacing[axis]; at < float64(window.Min[axis]) || at > float64(window.Max[axis]) {
			return false
		}
	}
	return true
}

// trySizes moves the horizon outwards step by step. An object that is really there
// stays the same while it does, and one that is only guessed grows with it.
func (j *job) trySizes(anchors []anchor, around []bearing) (*coarse, error) {
	var best, last *coarse
	steadiest, lastVolume := math.Inf(1), 0.0
	span := 2 * j.middle(Box{Max: j.limit.size()}).distance(point{})
	for reach := firstReach * math.Cbrt(j.spacing[0]*j.spacing[1]*j.spacing[2]); ; reach *= reachStep {
		var horizon []anchor
		for _, b := range around {
			horizon = append(horizon, anchor{b.edge.plus(b.direction, min(reach, b.gap)), ground})
		}
		window := j.windowRound(horizon, false)
		all := slices.DeleteFunc(slices.Clone(anchors), func(a anchor) bool { return a.class == ground && !j.within(window, a.point) })
		for i, b := range around {
			if b.gap > reach {
				all = append(all, horizon[i])
			}
		}
		c, err := j.cutCoarse(window, all)
		if err != nil {
			return nil, err
		}
		_, cells, seeded := c.found()
		volume := float64(cells * product(c.factor))
		if change := math.Abs(math.Log(volume / lastVolume)); last != nil && change < steadiest && cells > 2*seeded {
			best, steadiest = last, change
			if volume > lastVolume {
				best = c
			}
		}
		if last, lastVolume = c, volume; steadiest < steady || reach > span/2 {
			if best == nil {
				best = c
			}
			return best, nil
		}
	}
}
