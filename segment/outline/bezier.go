package outline

import "math"

// A bezier is the four points of a cubic curve.
type bezier [4]Point

func line(a, b Point) bezier { return bezier{a, a.towards(b, 1.0/3), a.towards(b, 2.0/3), b} }

func (c bezier) segment(straight bool) Segment { return Segment{[2]Point(c[1:]), c[3], straight} }

// at returns the curve's point and velocity at a time from 0 to 1.
func (c *bezier) at(t float64) (p, velocity Point) {
	middle := c[1].towards(c[2], t)
	early, late := c[0].towards(c[1], t).towards(middle, t), middle.towards(c[2].towards(c[3], t), t)
	return early.towards(late, t), late.sub(early).times(3)
}

// A fitter draws the curves of one ring.
type fitter struct {
	*border
	tolerance float64
	curves    []curve
	times     []float64 // at which its curve passes each step
}

// A curve is a segment of the path, with the steps that it follows.
type curve struct {
	bezier
	span
	straight bool
}

// A span is the steps that one curve is to follow, and its ends.
type span struct {
	from, to   int
	start, end knot
}

// draw adds the curves of a piece to the path.
func (f *fitter) draw(p *piece, whole span) {
	for todo := []span{whole}; len(todo) > 0; {
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if c, ok := f.follow(s, p.bend == 0); ok || s.to-s.from == 1 {
			f.curves = append(f.curves, c)
			continue
		}
		i := (s.from + s.to) / 2
		k := p.knotNear(f.steps[i].start())
		if !s.turnsFar() || !f.passes(k, i, f.tolerance) {
			k = f.knotAt(i, i-s.from, f.tolerance)
		}
		todo = append(todo, span{i, s.to, k, s.end}, span{s.from, i, s.start, k})
	}
}

// turnsFar reports whether a span bends more than one cubic can draw of a circle.
func (s span) turnsFar() bool {
	const leastCosine = 0.57 // of 55°, half the turn
	chord := s.end.at.sub(s.start.at).unit()
	return s.start.direction.dot(chord)+s.end.direction.dot(chord) < 2*leastCosine
}

// follow returns the best line or curve for a span, and whether it is close enough.
func (f *fitter) follow(s span, straight bool) (curve, bool) {
	steps := f.steps[s.from:s.to]
	for i := range steps {
		f.times[s.from+i] = (float64(i) + 0.5) / float64(len(steps))
	}
	c, chord := line(s.start.at, s.end.at), s.end.at.sub(s.start.at)
	if straight && s.start.allows(chord) && s.end.allows(chord) && f.miss(&c, s) <= f.tolerance {
		return curve{c, s, true}, true
	}
	c[1], c[2] = c[0].add(s.start.direction.times(chord.length()/3)), c[3].sub(s.end.direction.times(chord.length()/3))
	miss := f.miss(&c, s)
	if len(steps) < shortestArc || s.turnsFar() {
		return curve{c, s, false}, miss <= f.tolerance && !s.turnsFar()
	}
	const rounds = 4
	best := c
	for range rounds {
		f.adjust(&c, steps, s)
		if now := f.miss(&c, s); now < miss {
			best, miss = c, now
		}
	}
	return curve{best, s, false}, miss <= f.tolerance
}

// allows reports whether a line may leave a knot in a direction without a visible kink.
func (k knot) allows(direction Point) bool {
	const leastCosine = 0.9997 // of 1.4°
	return k.corner() || k.direction.dot(direction.unit()) >= leastCosine
}

// miss returns how far the worst of the steps' pixels lies on the wrong side of a
// curve. It first moves each step's time to the curve's nearest point.
func (f *fitter) miss(c *bezier, sp span) (worst float64) {
	const rounds, nearCorner = 2, 2
	steps := f.steps[sp.from:sp.to]
	for i := range steps {
		s, t := &steps[i], f.times[sp.from+i]
		p, velocity := c.at(t)
		for range rounds {
			if speed := velocity.dot(velocity); speed > 0 {
				t = max(0, min(t+s.middle.sub(p).dot(velocity)/speed, 1))
			}
			p, velocity = c.at(t)
		}
		f.times[sp.from+i] = t
		// A step that lies beyond the curve's end must still be near it.
		miss := max(s.miss(p, velocity.unit()), s.middle.sub(p).length()-1)
		// Beside a corner, the other side may be the one that parts its pixels.
		if i < nearCorner && sp.start.corner() {
			miss = min(miss, s.miss(sp.start.at, sp.start.other))
		}
		if i >= len(steps)-nearCorner && sp.end.corner() {
			miss = min(miss, s.miss(sp.end.at, sp.end.other))
		}
		worst = max(worst, miss)
	}
	return worst
}

// adjust moves the control points so that the squared distances of the steps from
// the curve are least. They slide along the knots' directions, and at a corner also across.
func (f *fitter) adjust(c *bezier, steps []step, s span) {
	ways := [4]Point{s.start.direction, s.end.direction}
	if s.start.corner() {
		ways[2] = s.start.direction.right()
	}
	if s.end.corner() {
		ways[3] = s.end.direction.right()
	}
	var system [4][5]float64 // the normal equations, with their right side last
	for i := range steps {
		t := f.times[s.from+i]
		p, velocity := c.at(t)
		normal, pull := velocity.unit().right(), [2]float64{3 * t * (1 - t) * (1 - t), 3 * t * t * (1 - t)}
		row := [5]float64{4: steps[i].middle.sub(p).dot(normal)}
		for k, way := range ways {
			row[k] = pull[k%2] * way.dot(normal)
		}
		for j := range system {
			for k := range row {
				system[j][k] += row[j] * row[k]
			}
		}
	}
	moved := *c
	for k, distance := range solve(&system) {
		moved[1+k%2] = moved[1+k%2].add(ways[k].times(distance))
	}
	// A short handle makes a kink, and a long one a loop.
	const shortest, longest = 0.1, 0.75
	chord := c[3].sub(c[0]).length()
	early, late := moved[1].sub(c[0]).dot(ways[0]), c[3].sub(moved[2]).dot(ways[1])
	if math.Min(early, late) >= shortest*chord && math.Max(early, late) <= longest*chord {
		*c = moved
	}
}

// solve solves normal equations by elimination. Damping holds back a move on which
// the steps have no bearing, such as that of a control point along a straight curve.
func solve(system *[4][5]float64) (x [4]float64) {
	const damping = 0.02
	for j := range system {
		system[j][j] += damping
	}
	for j := range system {
		for i := range system {
			if factor := system[i][j] / system[j][j]; i != j {
				for k := range system[i] {
					system[i][k] -= factor * system[j][k]
				}
			}
		}
	}
	for j := range x {
		x[j] = system[j][len(x)] / system[j][j]
	}
	return x
}
