package outline

import (
	"image"
	"slices"
)

// straighten replaces stairs by the fewest sides that move no pixel's centre across
// the ring. They meet at the stairs' corners and middles.
func straighten(stairs []image.Point) (ring []image.Point) {
	points := withMiddles(stairs)
	// For each point, the fewest sides that lead to it, and where the last starts.
	routes := make([]struct{ sides, from int }, len(points)+1)
	for from := range points {
		eachSide(points, from, func(to int) {
			if r := &routes[to]; r.sides == 0 || routes[from].sides+1 < r.sides {
				r.sides, r.from = routes[from].sides+1, from
			}
		})
	}
	for to := len(points); to > 0; to = routes[to].from {
		ring = append(ring, points[routes[to].from])
	}
	slices.Reverse(ring)
	return ring
}

// withMiddles adds the pixel corners nearest to the middle of each stair. A slanting
// line passes close to those, and half a pixel from the stair's ends.
func withMiddles(stairs []image.Point) (points []image.Point) {
	for i, a := range stairs {
		b := stairs[(i+1)%len(stairs)]
		points = append(points, a)
		if half := b.Sub(a).Div(2); half != (image.Point{}) {
			points = append(points, a.Add(half), b.Sub(half))
		}
	}
	return slices.Compact(points)
}

// mostReplaced is how many points one side may replace. It keeps the time linear.
const mostReplaced = 256

// eachSide visits the points to which a side may lead from points[from].
//
// The side must pass between the two pixels of every step that it replaces. Seen
// from its start, their centres narrow a cone, until none is left or the stairs
// turn back. Lengths are doubled, so that centres are whole numbers.
func eachSide(points []image.Point, from int, visit func(to int)) {
	var left, right image.Point // the cone's bounds, which are not part of it
	for i := from; i < min(len(points), from+mostReplaced); i++ {
		a, b := points[i].Sub(points[from]).Mul(2), points[(i+1)%len(points)].Sub(points[from]).Mul(2)
		step := heading(a, b)
		if step.X*a.X+step.Y*a.Y < 0 {
			break
		}
		inwards := image.Pt(-step.Y, step.X)
		for _, middle := range [2]image.Point{a.Add(step), b.Sub(step)} { // The steps between bind less.
			if outside := middle.Sub(inwards); left == (image.Point{}) || clockwise(left, outside) {
				left = outside
			}
			if inside := middle.Add(inwards); right == (image.Point{}) || clockwise(inside, right) {
				right = inside
			}
		}
		if !clockwise(left, right) {
			break
		}
		if clockwise(left, b) && clockwise(b, right) {
			visit(i + 1)
		}
	}
}

func clockwise(a, b image.Point) bool { return int64(a.X)*int64(b.Y) > int64(a.Y)*int64(b.X) }

// longestStretch is the most points that simplify tries to replace by one side. It
// bounds the method's quadratic worst case.
const longestStretch = 1024

// simplify drops the points that lie within tolerance of the side that replaces
// them (Douglas and Peucker, 1973). A ring that would lose its area stays as it is.
func simplify(ring []image.Point, tolerance float64) []image.Point {
	if tolerance == 0 {
		return ring
	}
	var kept []image.Point
	ends := []int{len(ring)} // of the stretches still to do, the nearest last
	for from := 0; len(ends) > 0; {
		to := ends[len(ends)-1]
		worst, squared := furthestFromSide(ring, from, to)
		switch {
		case to-from > longestStretch:
			ends = append(ends, (from+to)/2)
		case squared > tolerance*tolerance:
			ends = append(ends, worst)
		default:
			kept, from, ends = append(kept, ring[from]), to, ends[:len(ends)-1]
		}
	}
	if doubleArea(kept)*doubleArea(ring) <= 0 {
		return ring
	}
	return kept
}

// furthestFromSide returns the point between two others that is furthest from the
// side that joins them, and its squared distance.
func furthestFromSide(ring []image.Point, from, to int) (worst int, squared float64) {
	side := pointAt(ring[to%len(ring)].Sub(ring[from]))
	for i := from + 1; i < to; i++ {
		p := pointAt(ring[i].Sub(ring[from]))
		var d float64
		switch along := p.dot(side); {
		case along <= 0:
			d = p.dot(p)
		case along >= side.dot(side):
			d = p.sub(side).dot(p.sub(side))
		default:
			d = p.cross(side) * p.cross(side) / side.dot(side)
		}
		if d > squared {
			worst, squared = i, d
		}
	}
	return worst, squared
}

// doubleArea is positive for a clockwise ring.
func doubleArea(ring []image.Point) (sum float64) {
	for i := 2; i < len(ring); i++ {
		sum += pointAt(ring[i-1].Sub(ring[0])).cross(pointAt(ring[i].Sub(ring[0])))
	}
	return sum
}
