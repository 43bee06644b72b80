package flow

import (
	"iter"
	"slices"

	"github.com/segcut/segcut/flow/internal/graph"
)

// This file holds what auto learns of a graph before it starts, mostly from a sample.

// terminalShares estimates what part of the nodes the source feeds, and what part the sink drains.
func terminalShares(g *graph.Graph) (fed, drained float64) {
	return share(g.Nodes, func(v int) bool { return g.Terminals.At(2*v) != 0 }),
		share(g.Nodes, func(v int) bool { return g.Terminals.At(2*v+1) != 0 })
}

// seeded reports whether few nodes touch a terminal, and nearly all edges can carry flow
// either way or neither, as when a picture is cut between scribbles.
func seeded(g *graph.Graph) bool {
	fed, drained := terminalShares(g)
	return fed+drained < manyTerminals &&
		share(g.Edges(), func(e int) bool { return (g.Arcs.At(2*e) == 0) == (g.Arcs.At(2*e+1) == 0) }) >= 0.9
}

// manyTerminals is the share of nodes with a terminal from which a graph is like those of vision.
const manyTerminals = 0.25

// varied reports whether the edges differ much in width.
func varied(g *graph.Graph) bool {
	widths := finiteWidths(g)
	return len(widths) > 0 && widths[0] < widths[len(widths)-1]/2
}

// leaks reports whether most edges are about as wide as each other, and many are far narrower.
func leaks(g *graph.Graph) bool {
	const far = 32
	widths := finiteWidths(g)
	n := len(widths)
	return n > 0 && widths[n/20] < widths[n/2]/far && widths[n/3] > widths[n/2]/2
}

// weaklyJoined reports whether a graph is seeded, and every path between its seeds has an edge much
// narrower than most. Such edges may be too few to show in a sample, so this reads them all.
func weaklyJoined(g *graph.Graph) bool {
	const much = 8
	if !seeded(g) {
		return false
	}
	widths := finiteWidths(g)
	if len(widths) == 0 || widths[len(widths)/2] < much {
		return false
	}
	weak, parts := widths[len(widths)/2]/much, make([]int32, g.Nodes)
	for v := range parts {
		parts[v] = int32(v)
	}
	find := func(v int32) int32 {
		for parts[v] != v {
			parts[v] = parts[parts[v]]
			v = parts[v]
		}
		return v
	}
	g.EachBatch(Infinite, func(b graph.Batch) {
		for i := 0; i < len(b.Caps); i += 2 {
			if max(b.Caps[i], b.Caps[i+1]) > weak && parts[b.Tails[i]] != parts[b.Tails[i+1]] {
				u, v := find(b.Tails[i]), find(b.Tails[i+1])
				parts[max(u, v)] = min(u, v)
			}
		}
	})
	touches := make([]uint8, g.Nodes) // for each part, a bit for each terminal
	for i := range g.Terminals.Len() {
		if g.Terminals.At(i) > 0 {
			touches[find(int32(i/2))] |= 1 << (i % 2)
		}
	}
	return !slices.Contains(touches, 0b11)
}

// hubbed reports whether most edges end at a few of many nodes.
func hubbed(g *graph.Graph) bool {
	const often = 4
	if g.Nodes < samples*samples/often {
		return false // any node may be met often
	}
	met := map[int]int{}
	for e := range sample(g.Edges()) {
		from, to := g.Ends(e)
		met[from]++
		met[to]++
	}
	return share(g.Edges(), func(e int) bool {
		from, to := g.Ends(e)
		return max(met[from], met[to]) >= often
	}) >= 0.6
}

// stiffness estimates how many nodes' supply or demand a narrowish edge can carry.
// It is 0 if most nodes have neither.
func stiffness(g *graph.Graph) int64 {
	var loads []int64
	for v := range sample(g.Nodes) {
		net := g.Terminals.At(2*v) - g.Terminals.At(2*v+1)
		loads = append(loads, max(net, -net))
	}
	slices.Sort(loads)
	widths := finiteWidths(g)
	if len(widths) == 0 || loads[len(loads)/2] == 0 {
		return 0
	}
	return widths[len(widths)/4] / loads[len(loads)/2]
}

// misleadsByDistance reports whether many equally narrow arcs lie beside very wide
// ones. A search by distance then takes the short ways first, a little at a time.
// An ordering by adjacency follows the wide arcs.
func misleadsByDistance(g *graph.Graph) bool {
	widths := finiteWidths(g)
	if len(widths) == 0 {
		return false
	}
	narrowest, widest := widths[0], g.Arcs.Max()
	if widest == Infinite {
		widest = widths[len(widths)-1]
	}
	return widest/narrowest >= max(16, int64(g.Nodes/8)) && widths[len(widths)/4]/2 < narrowest
}

// finiteWidths returns the greater capacity of some edges, in order, but for 0 and Infinite.
func finiteWidths(g *graph.Graph) (widths []int64) {
	for e := range sample(g.Edges()) {
		if width := max(g.Arcs.At(2*e), g.Arcs.At(2*e+1)); 0 < width && width < Infinite {
			widths = append(widths, width)
		}
	}
	slices.Sort(widths)
	return widths
}

const samples = 256

// sample yields some of the numbers from 0 to n-1. They are spread by the golden
// ratio, so that no period in the graph aligns with them.
func sample(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := uint32(0); i < samples && n > 0; i++ {
			if !yield(int(uint64(i*0x9E3779B1) * uint64(n) >> 32)) {
				return
			}
		}
	}
}

// share estimates for what part of the numbers from 0 to n-1 a test holds.
func share(n int, holds func(int) bool) float64 {
	count := 0
	for i := range sample(n) {
		if holds(i) {
			count++
		}
	}
	return float64(count) / samples
}
