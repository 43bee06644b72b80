package outline

import "math"

// joinSides makes one line of the pieces that a line could have left in pixels.
// Near a simple slope such as 1 or ½, the steps stray from their line in a slow
// sawtooth, which least squares takes for several pieces.
func (b *border) joinSides(pieces []piece) (joined []piece) {
	for i := 0; i < len(pieces); i++ {
		p := pieces[i]
		for last := i; last < len(pieces); last++ {
			next := &pieces[last]
			if next.steps() < longSide || next.to-p.from > longestPiece || next.from > p.from && b.steps[next.from].parts {
				break
			}
			side, ok := b.ruler(p.from, next.to)
			if !ok {
				break
			}
			p, i = side, last
		}
		joined = append(joined, p)
	}
	return joined
}

// ruler returns a line that passes between the pixels of every step, if there is one.
func (b *border) ruler(from, to int) (side piece, ok bool) {
	side = b.fit(from, to, true)
	from, to = trimmed(from, to)
	along := side.normal.right()
	// gap returns the offsets between which the line passes, once it is tilted.
	gap := func(tilt float64) (low, high float64) {
		low, high = math.Inf(-1), math.Inf(1)
		for _, s := range b.steps[from:to] {
			p := s.middle.sub(side.origin)
			offset, half := p.dot(side.normal)-tilt*p.dot(along), along.dot(s.heading)/2
			low, high = max(low, offset-half), min(high, offset+half)
		}
		return low, high
	}
	width := func(tilt float64) float64 {
		low, high := gap(tilt)
		return high - low
	}
	const hopeless, rounds = -0.7, 20
	if low, high := gap(0); low < 0 && high > 0 || high-low < hopeless {
		return side, high > low
	}
	// The width is concave in the tilt, so a third of the range can go each round.
	least, most := -2/float64(to-from), 2/float64(to-from)
	for range rounds {
		if third := (most - least) / 3; width(least+third) < width(most-third) {
			least += third
		} else {
			most -= third
		}
	}
	low, high := gap(least)
	side.origin, side.normal = side.origin.add(side.normal.times((low+high)/2)), side.normal.sub(along.times(least)).unit()
	return side, high > low
}
