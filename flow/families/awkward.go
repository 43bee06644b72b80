package families

import (
	"fmt"
	"math"

	"github.com/segcut/segcut/flow"
)

// Awkward is an ordinary problem on which a solver that is tuned for vision can take
// a hundred times too long. It has about so many Nodes, in one of these shapes:
//
//   - "corridor": a square grid, walled into one winding way and seeded at its ends
//   - "strip": a grid 16 high, seeded at its ends
//   - "rod": a volume 12 by 12, seeded at its ends
//   - "chain": steady supplies and rising demands along one path
//   - "sites": people with two choices among 20 sites
//   - "hub": a picture with a label cost, which joins one node to every pixel
type Awkward struct {
	Shape string
	Nodes int
}

// shape returns the function that generates g, or nil.
func (g Awkward) shape() func(*builder) {
	const stripHeight, rodSide = 16, 12
	side := max(int(math.Round(math.Sqrt(float64(g.Nodes)))), 2)
	length := func(section int) int { return max((g.Nodes+section/2)/section, 2) }
	return map[string]func(*builder){
		"corridor": func(b *builder) { b.corridor(side) },
		"strip":    func(b *builder) { b.rod(length(stripHeight), stripHeight, 1, 1) },
		"rod":      func(b *builder) { b.rod(rodSide, rodSide, length(rodSide*rodSide), rodSide*rodSide) },
		"chain":    func(b *builder) { b.chain(g.Nodes) },
		"sites":    func(b *builder) { b.sites(g.Nodes) },
		"hub":      func(b *builder) { b.hub(side) },
	}[g.Shape]
}

func (g Awkward) arcs() (float64, error) {
	const mostForNode, forRounding = 6, 2000
	if g.shape() == nil {
		return 0, fmt.Errorf("there is no shape %q: give corridor, strip, rod, chain, sites or hub", g.Shape)
	}
	return mostForNode*float64(g.Nodes) + forRounding, atLeast("nodes", g.Nodes, 1)
}

func (g Awkward) generate(b *builder) { g.shape()(b) }

// corridor is 4 nodes wide, with edges from 500 to 999.
func (b *builder) corridor(side int) {
	const lane = 4
	b.grid(side, side, 1, func(u, v int) int64 {
		x, turn := u%side, u/side/lane
		if turn%2 == 0 {
			x = side - 1 - x
		}
		if v/side/lane != turn && x >= lane {
			return 0
		}
		return b.between(500, 999)
	})
	last := b.Nodes - 1
	if (side-1)/lane%2 == 1 {
		last -= side - 1
	}
	b.arc(flow.Source, 0, flow.Infinite)
	b.arc(last, flow.Sink, flow.Infinite)
}

// rod has edges from 1 to 1000, and terminal arcs only at the ends of one axis,
// which is the width if the stride is 1 and else the depth.
func (b *builder) rod(width, height, depth, stride int) {
	b.grid(width, height, depth, func(_, _ int) int64 { return b.between(1, 1000) })
	length := depth
	if stride == 1 {
		length = width
	}
	for v := range b.Nodes {
		switch v / stride % length {
		case 0:
			b.arc(flow.Source, v, flow.Infinite)
		case length - 1:
			b.arc(v, flow.Sink, flow.Infinite)
		}
	}
}

// chain is a stock that can be kept for ever: an infinite arc leads from each node
// to the next. Each has a supply of 50 to 69, and a demand from 0 up to a limit
// that rises along the chain from 0 to 240.
func (b *builder) chain(nodes int) {
	b.Nodes = nodes
	for v := 0; v < nodes && b.runningAt(v); v++ {
		b.arc(flow.Source, v, b.between(50, 69))
		b.arc(v, flow.Sink, b.between(0, 240*int64(v+1)/int64(nodes)))
		if v > 0 {
			b.arc(v-1, v, flow.Infinite)
		}
	}
}

// sites assigns people, a unit each, to 20 sites that can just hold them all. Each
// person has two choices, which favour the first sites.
func (b *builder) sites(people int) {
	const siteCount = 20
	b.Nodes = people + siteCount
	for v := 0; v < people && b.runningAt(v); v++ {
		b.arc(flow.Source, v, 1)
		for range 2 {
			b.arc(v, people+min(b.below(siteCount), b.below(siteCount)), 1)
		}
	}
	for site := people; site < b.Nodes; site++ {
		b.arc(site, flow.Sink, int64(people+siteCount-1)/siteCount)
	}
}

// hub segments a noisy disc on a square grid with 4 neighbours, and charges
// for having an object at all: an infinite arc leads from every pixel to one more
// node, whose arc to the sink is that label cost.
func (b *builder) hub(side int) {
	const signal, noise = 12, 40
	b.grid(side, side, 1, func(_, _ int) int64 { return b.between(10, 60) })
	hub := b.Nodes
	b.Width, b.Height, b.Depth, b.Nodes = 0, 0, 0, hub+1
	for v := 0; v < hub && b.runningAt(v); v++ {
		gain := b.between(-noise, noise) - signal
		if x, y := v%side-side/2, v/side-side/2; x*x+y*y < hub/8 {
			gain += 2 * signal
		}
		if gain > 0 {
			b.arc(flow.Source, v, gain)
		} else if gain < 0 {
			b.arc(v, flow.Sink, -gain)
		}
		b.arc(v, hub, flow.Infinite)
	}
	b.arc(hub, flow.Sink, 2*int64(hub))
}

// grid declares a grid without diagonals, and joins each pair of neighbours both
// ways unless their capacity is 0.
func (b *builder) grid(width, height, depth int, capacity func(u, v int) int64) {
	b.Width, b.Height, b.Depth, b.Nodes = width, height, depth, width*height*depth
	axes := [...]struct{ stride, length int }{{1, width}, {width, height}, {width * height, depth}}
	for u := 0; u < b.Nodes && b.runningAt(u); u++ {
		for _, axis := range axes {
			if u/axis.stride%axis.length == axis.length-1 {
				continue
			}
			if c := capacity(u, u+axis.stride); c > 0 {
				b.arc(u, u+axis.stride, c)
				b.arc(u+axis.stride, u, c)
			}
		}
	}
}
