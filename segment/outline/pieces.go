package outline

import (
	"math"
	"slices"
)

// A piece is a stretch of steps that one line or circle explains.
type piece struct {
	from, to int
	arc
}

func (p *piece) steps() int { return p.to - p.from }

// The price of one more piece, in squared pixels of distance from the steps.
const (
	linePrice   = 1.2
	circlePrice = 1.8
	// shortestArc is the fewest steps that can show a bend.
	shortestArc = 4
)

// divide explains a ring by lines and circles. The border starts where two of them meet.
func divide(steps []step, thrift float64) (*border, []piece) {
	start := slices.IndexFunc(steps, func(s step) bool { return s.parts })
	if start < 0 {
		// Any start forces a joint there, but hardly moves those on the far side.
		trial := newBorder(steps, 0)
		pieces := trial.divide(thrift)
		start = pieces[len(pieces)/2].from - trial.from
	}
	b := newBorder(steps, start)
	return b, b.divide(thrift)
}

// A choice is the cheapest way found to explain the steps before some place.
type choice struct {
	cost     float64
	from     int // where its last piece starts
	straight bool
}

// divide finds pieces whose squared distances and prices, the latter times thrift,
// add up to little. It is dynamic programming over the ends of pieces. For each it
// tries the start that won last, that start's neighbours, and ever sparser others.
func (b *border) divide(thrift float64) (pieces []piece) {
	best := make([]choice, b.to+1)
	earliest := b.from
	for to := b.from + 1; to <= b.to; to++ {
		earliest = max(earliest, to-longestPiece)
		if b.steps[to-1].parts {
			earliest = to - 1
		}
		best[to].cost = math.Inf(1)
		try := func(from int) (cost float64) {
			if from < earliest || from >= to {
				return math.Inf(1)
			}
			cost, straight := b.price(from, to, thrift)
			cost += best[from].cost
			if cost < best[to].cost {
				best[to] = choice{cost, from, straight}
			}
			return cost
		}
		for from := best[to-1].from - 1; from <= best[to-1].from+1; from++ {
			try(from)
		}
		// A start that loses by more than a piece's price rules out all before it.
		const sparseness = 4
		for length := 1; length <= to-earliest; length += 1 + length/sparseness {
			if cost := try(to - length); cost > best[to].cost+2*circlePrice*thrift {
				break
			}
		}
	}
	for to := b.to; to > b.from; to = best[to].from {
		pieces = append(pieces, b.fit(best[to].from, to, best[to].straight))
	}
	slices.Reverse(pieces)
	return b.joinSides(pieces)
}

// price returns the cost of a stretch as a line or as a circle, whichever is less.
func (b *border) price(from, to int, thrift float64) (cost float64, straight bool) {
	s := b.spread(from, to)
	line := s.weight*s.lineError() + linePrice*thrift
	// A line fits both sides of a thin spike, but must not be taken for them.
	first, last := &b.steps[from], &b.steps[to-1]
	span := last.middle.add(last.heading.times(0.5)).sub(first.start())
	line += (float64(to-from) - math.Abs(span.X) - math.Abs(span.Y)) / 2
	if to-from < shortestArc || line <= circlePrice*thrift {
		return line, true
	}
	circle := s.weight*s.circleError() + circlePrice*thrift
	return min(line, circle), line <= circle
}

// trimmed leaves out the steps at the ends of a stretch, which may belong to a
// blunted corner, if there are enough others.
func trimmed(from, to int) (first, end int) {
	const stepsPerTrim, mostTrim = 8, 2
	trim := min((to-from)/stepsPerTrim, mostTrim)
	return from + trim, to - trim
}

// fit finds the line or circle of a stretch, directed as the ring is.
func (b *border) fit(from, to int, straight bool) piece {
	if to-from == 1 {
		return piece{from, to, arc{origin: b.steps[from].middle, normal: b.steps[from].heading.right().times(-1)}}
	}
	s := b.spread(trimmed(from, to))
	p := piece{from, to, s.line()}
	if !straight {
		p.arc = s.circle()
	}
	var forwards float64
	for _, s := range b.steps[from:to] {
		_, direction := p.nearest(s.middle)
		forwards += direction.dot(s.heading)
	}
	if forwards < 0 {
		p.arc = arc{p.origin, p.normal.times(-1), -p.bend, -p.offset}
	}
	return p
}
