package outline

import "math"

// A gate is the gap between the centres of a step's pixels, seen from its curve.
type gate struct {
	normal        Point      // of the curve
	offset, width float64    // of the gap's middle along that, and from there to either end
	pull          [4]float64 // how much the curve follows each of its points here
}

// A nudge is a way to move the points of two curves that meet.
type nudge [2]bezier

// polish moves knots and control points by small amounts while that brings the
// curves into their gates. Lines stay straight, and smooth joints smooth.
func (f *fitter) polish() {
	gates := make([]gate, len(f.steps))
	for i := range f.curves {
		c := &f.curves[i]
		f.miss(&c.bezier, c.span)
		for j := c.from; j < c.to; j++ {
			t, u := f.times[j], 1-f.times[j]
			p, velocity := c.at(t)
			normal := velocity.unit().right()
			gates[j] = gate{normal, f.steps[j].middle.sub(p).dot(normal), velocity.unit().dot(f.steps[j].heading) / 2,
				[4]float64{u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t}}
		}
	}
	var nudges []nudge
	for _, size := range [...]float64{0.2, 0.1, 0.1, 0.05, 0.05, 0.03} { // in pixels
		for i := range f.curves {
			pair := [2]*curve{&f.curves[i], &f.curves[(i+1)%len(f.curves)]}
			nudges = appendNudges(nudges[:0], pair[0], pair[1])
			for k := range nudges {
				f.try(gates, pair, &nudges[k], size)
			}
		}
	}
}

// appendNudges lists the moves, of about a pixel, at the knot between two curves.
func appendNudges(nudges []nudge, a, b *curve) []nudge {
	early, late := a.bezier[3].sub(a.bezier[2]), b.bezier[1].sub(b.bezier[0])
	if min(early.length(), late.length()) < 0.5 { // There is no room.
		return nudges
	}
	in, out, corner := early.unit(), late.unit(), a.end.corner() || b.start.corner()
	ways := []Point{in, out}
	if !corner {
		ways[1] = in.right()
	}
	if !corner && !a.straight && !b.straight {
		turn := 2 / max(early.length(), late.length())
		nudges = append(nudges, nudge{{2: early.right().times(-turn)}, {1: late.right().times(turn)}})
	}
	for _, way := range ways {
		n := nudge{{2: way, 3: way}, {0: way, 1: way}}
		if a.straight {
			n[0] = line(Point{}, way)
		}
		if b.straight {
			n[1] = line(way, Point{})
		}
		if !a.tilts(way) && !b.tilts(way) {
			nudges = append(nudges, n)
		}
	}
	if !a.straight {
		nudges = append(nudges, nudge{{2: early.times(0.5)}})
	}
	if !b.straight {
		nudges = append(nudges, nudge{1: {1: late.times(0.5)}})
	}
	if corner && !a.straight {
		nudges = append(nudges, nudge{{2: in.right()}})
	}
	if corner && !b.straight {
		nudges = append(nudges, nudge{1: {1: out.right()}})
	}
	return nudges
}

// tilts reports whether moving an end of c would tilt a level or upright line.
func (c *curve) tilts(way Point) bool {
	const nothing = 1e-6
	along := c.bezier[3].sub(c.bezier[0])
	return c.straight && math.Abs(along.X*along.Y) < nothing && math.Abs(along.cross(way)) > nothing
}

// try makes a nudge, forwards or backwards, if that is a gain.
func (f *fitter) try(gates []gate, pair [2]*curve, n *nudge, size float64) {
	shift := func(g *gate, move *bezier) (sum float64) {
		for k, pull := range g.pull {
			sum += pull * move[k].dot(g.normal)
		}
		return sum
	}
	var stay, forwards, backwards float64
	for side, c := range pair {
		for j := c.from; j < c.to; j++ {
			g := &gates[j]
			distance := size * shift(g, &n[side])
			stay, forwards, backwards = stay+f.loss(g, 0), forwards+f.loss(g, distance), backwards+f.loss(g, -distance)
		}
	}
	const leastGain = 0.005
	if !(min(forwards, backwards) < stay-leastGain) {
		return
	}
	if backwards < forwards {
		size = -size
	}
	for side, c := range pair {
		for j := c.from; j < c.to; j++ {
			gates[j].offset -= size * shift(&gates[j], &n[side])
		}
		for k := range c.bezier {
			c.bezier[k] = c.bezier[k].add(n[side][k].times(size))
		}
	}
}

// loss prices a gate once its curve has moved. It rises steeply around a pixel's
// centre, gently beyond, and as a wall at the tolerance.
func (f *fitter) loss(g *gate, moved float64) float64 {
	const margin, beyond, wall = 0.05, 0.3, 100
	miss := math.Abs(g.offset-moved) - g.width
	if miss < -margin {
		return 0
	}
	return min(miss+margin, 2*margin+beyond*(miss-margin)) + wall*max(miss-f.tolerance, 0)
}
