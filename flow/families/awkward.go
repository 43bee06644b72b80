package families

import (
	"cmp"

	"github.com/segcut/segcut/flow"
)

// The families of this file are ordinary problems on which a solver that is tuned
// for vision can take a hundred times too long.

// Corridor is a Side × Side grid, walled into one winding corridor 4 nodes wide.
// Edges run from 500 to 999, and the only terminal arcs are at the two ends.
type Corridor struct{ Side int }

func (g Corridor) arcs() (float64, error) {
	return 4*float64(g.Side)*float64(g.Side) + 2, atLeast("width", g.Side, 2)
}

func (g Corridor) generate(b *builder) {
	const lane = 4
	b.grid(g.Side, g.Side, 1, func(u, v int) int64 {
		x, turn := u%g.Side, u/g.Side/lane
		if turn%2 == 0 {
			x = g.Side - 1 - x
		}
		if v/g.Side/lane != turn && x >= lane {
			return 0
		}
		return b.between(500, 999)
	})
	last := b.Nodes - 1
	if (g.Side-1)/lane%2 == 1 {
		last -= g.Side - 1
	}
	b.arc(flow.Source, 0, flow.Infinite)
	b.arc(last, flow.Sink, flow.Infinite)
}

// Rod is a grid with 4 neighbours, or 6 if Depth is above 1, and edges from 1 to
// 1000. Its only terminal arcs are at the two ends of its longest side.
type Rod struct{ Width, Height, Depth int }

func (g Rod) arcs() (float64, error) {
	return 7 * float64(g.Width) * float64(g.Height) * float64(g.Depth),
		cmp.Or(atLeast("width", g.Width, 1), atLeast("height", g.Height, 1), atLeast("depth", g.Depth, 1),
			atLeast("the longest side", max(g.Width, g.Height, g.Depth), 2))
}

func (g Rod) generate(b *builder) {
	b.grid(g.Width, g.Height, g.Depth, func(_, _ int) int64 { return b.between(1, 1000) })
	length, stride := g.Width, 1
	if g.Height > length {
		length, stride = g.Height, g.Width
	}
	if g.Depth > length {
		length, stride = g.Depth, g.Width*g.Height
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

// Chain is a stock that can be kept for ever: an infinite arc leads from each node
// to the next. Each has a supply of 50 to 69, and a demand from 0 up to a limit
// that rises along the chain from 0 to 240.
type Chain struct{ Nodes int }

func (g Chain) arcs() (float64, error) { return 3 * float64(g.Nodes), atLeast("nodes", g.Nodes, 1) }

func (g Chain) generate(b *builder) {
	b.Nodes = g.Nodes
	for v := 0; v < g.Nodes && b.runningAt(v); v++ {
		b.arc(flow.Source, v, b.between(50, 69))
		b.arc(v, flow.Sink, b.between(0, 240*int64(v+1)/int64(g.Nodes)))
		if v > 0 {
			b.arc(v-1, v, flow.Infinite)
		}
	}
}

// Sites assigns People, a unit each, to 20 sites that can just hold them all. Each
// person has two choices, which favour the first sites.
type Sites struct{ People int }

const siteCount = 20

func (g Sites) arcs() (float64, error) {
	return 3*float64(g.People) + siteCount, atLeast("people", g.People, 1)
}

func (g Sites) generate(b *builder) {
	b.Nodes = g.People + siteCount
	for v := 0; v < g.People && b.runningAt(v); v++ {
		b.arc(flow.Source, v, 1)
		for range 2 {
			b.arc(v, g.People+min(b.below(siteCount), b.below(siteCount)), 1)
		}
	}
	for site := g.People; site < b.Nodes; site++ {
		b.arc(site, flow.Sink, int64(g.People+siteCount-1)/siteCount)
	}
}

// Hub segments a noisy disc on a Side × Side grid with 4 neighbours, and charges
// for having an object at all: an infinite arc leads from every pixel to one more
// node, whose arc to the sink is that label cost.
type Hub struct{ Side int }

func (g Hub) arcs() (float64, error) {
	return 6*float64(g.Side)*float64(g.Side) + 1, atLeast("width", g.Side, 1)
}

func (g Hub) generate(b *builder) {
	const signal, noise = 12, 40
	b.grid(g.Side, g.Side, 1, func(_, _ int) int64 { return b.between(10, 60) })
	hub := b.Nodes
	b.Width, b.Height, b.Depth, b.Nodes = 0, 0, 0, hub+1
	for v := 0; v < hub && b.runningAt(v); v++ {
		gain := b.between(-noise, noise) - signal
		if x, y := v%g.Side-g.Side/2, v/g.Side-g.Side/2; x*x+y*y < hub/8 {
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
