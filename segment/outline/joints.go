package outline

import "math"

// A knot is where a curve starts or ends, and its direction there.
type knot struct {
	at, direction Point
	other         Point // at a corner, the direction of the curve on its other side
}

// corner reports whether a curve is free to leave the knot in another direction.
func (k knot) corner() bool { return k.other != Point{} }

func (p *piece) knotNear(point Point) (k knot) {
	k.at, k.direction = p.nearest(point)
	return k
}

// A joint is where one piece ends and the next starts. A line bridges any gap.
type joint struct {
	step    int // the first of the next piece
	in, out knot
}

// longSide is the fewest steps of a line that is surely meant to be one.
const longSide = 12

func (p *piece) side() bool { return p.bend == 0 && p.steps() >= longSide }

// A meeting is two pieces that follow one another.
type meeting struct {
	*border
	before, after *piece
	tolerance     float64
}

// leeway returns the first and last step to which the joint may slide. Each piece
// keeps its middle.
func (m *meeting) leeway() (first, last int) {
	room := func(p *piece) int { return min((p.steps()-1)/3, overlap/2) }
	return m.after.from - room(m.before), m.after.from + room(m.after)
}

func (m *meeting) jointAt(i int) joint {
	return joint{i, m.before.knotNear(m.steps[i].start()), m.after.knotNear(m.steps[i].start())}
}

func (m *meeting) join() joint {
	j := m.jointAt(m.after.from)
	if m.steps[j.step].square {
		return m.corner(j)
	}
	if i, ok := m.touch(); ok {
		return m.blend(i)
	}
	if m.sharp(j) {
		return m.corner(j)
	}
	// A curve needs room to leave a side gently.
	first, last := m.leeway()
	room := func(curve *piece) int { return 2 + curve.steps()/8 }
	switch {
	case m.before.side() && !m.after.side():
		j.step = max(j.step-room(m.after), first)
	case m.after.side() && !m.before.side():
		j.step = min(j.step+room(m.before), last)
	}
	return m.blend(j.step)
}

// touch finds where a circle runs into its neighbour without a turn. That lies some
// way before the first pixel that shows it.
func (m *meeting) touch() (step int, ok bool) {
	const widestGap, leastCosine = 0.6, 0.99 // of 8°
	best := leastCosine
	for i, last := m.leeway(); i <= last && (m.before.bend != 0 || m.after.bend != 0); i++ {
		j := m.jointAt(i)
		if cosine := j.in.direction.dot(j.out.direction); cosine > best && j.in.at.sub(j.out.at).length() <= widestGap {
			step, best, ok = i, cosine, true
		}
	}
	return step, ok
}

// sharp reports whether the pieces make a corner. The shorter one is, the less sure
// is its direction, and the more turn it takes.
func (m *meeting) sharp(j joint) bool {
	const leastTurn, turnTimesSteps, sideTurn = 15, 300, 5 // in degrees
	turn := math.Acos(max(-1, min(j.in.direction.dot(j.out.direction), 1))) * 180 / math.Pi
	if m.before.side() && m.after.side() {
		return turn > sideTurn
	}
	return turn > leastTurn+turnTimesSteps/float64(min(m.before.steps(), m.after.steps()))
}

// blend returns a joint without a corner. A straight side keeps its line.
func (m *meeting) blend(i int) joint {
	j := m.jointAt(i)
	switch {
	case m.before.side() && m.passes(j.in, i, m.tolerance):
		return joint{i, j.in, j.in}
	case m.after.side() && m.passes(j.out, i, m.tolerance):
		return joint{i, j.out, j.out}
	}
	k := m.knotAt(i, max(min(m.before.steps(), m.after.steps())/2, shortestArc), m.tolerance)
	return joint{i, k, k}
}

// corner moves a joint to where its pieces cross, if the pixels allow a tip there.
func (m *meeting) corner(blunt joint) joint {
	const rounds, leastSine, reach, spikeReach = 3, 0.05, 1.2, 3.0
	j := blunt
	bridge := j.out.at.sub(j.in.at).unit()
	blunt.in.other, blunt.out.other = bridge, bridge
	var tip Point
	for range rounds { // Each follows the circles' tangents.
		sine := j.in.direction.cross(j.out.direction)
		if math.Abs(sine) < leastSine {
			return blunt
		}
		tip = j.in.at.add(j.in.direction.times(j.out.at.sub(j.in.at).cross(j.out.direction) / sine))
		j.in, j.out = m.before.knotNear(tip), m.after.knotNear(tip)
	}
	distance := func(i int) float64 { return m.steps[i].start().sub(tip).length() }
	for i, last := m.leeway(); i <= last; i++ {
		if distance(i) < distance(j.step) {
			j.step = i
		}
	}
	// Pixels lose more of a tip the sharper it is.
	halfAngleSine := j.in.direction.add(j.out.direction).length() / 2
	if !(distance(j.step) <= min(reach/halfAngleSine, spikeReach)+m.tolerance) {
		return blunt
	}
	return joint{j.step, knot{tip, j.in.direction, j.out.direction}, knot{tip, j.out.direction, j.in.direction}}
}

// passes reports whether a knot's line suits the two steps at the start of the i-th.
func (b *border) passes(k knot, i int, tolerance float64) bool {
	return b.steps[i-1].miss(k.at, k.direction) <= tolerance && b.steps[i].miss(k.at, k.direction) <= tolerance
}

// knotAt returns a knot by the start of the i-th step. It lies on the widest circle,
// fitted within reach, that suits the steps around it.
func (b *border) knotAt(i, reach int, tolerance float64) knot {
	for reach = min(reach, i, len(b.steps)-i); reach >= shortestArc/2; reach = reach * 2 / 3 {
		local := b.fit(i-reach, i+reach, false)
		suits := true
		for _, s := range b.steps[i-reach/2 : i+reach/2] {
			suits = suits && s.miss(local.nearest(s.middle)) <= tolerance
		}
		if suits {
			return local.knotNear(b.steps[i].start())
		}
	}
	last, next := b.steps[i-1].middle, b.steps[i].middle
	return knot{at: last.towards(next, 0.5), direction: next.sub(last).unit()}
}
