package flow

import (
	"iter"

	"github.com/segcut/segcut/flow/internal/eibfs"
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/grid"
	"github.com/segcut/segcut/flow/internal/hpf"
	"github.com/segcut/segcut/flow/internal/ma"
	"github.com/segcut/segcut/flow/internal/residual"
)

// auto has no algorithm of its own: see choose.
var auto = engine.Solver{
	Name:    "auto",
	Paper:   "segcut",
	Bound:   "O(n²m)",
	GoodFor: "the default: picks a solver by the graph's shape, and changes if it drags on",
}

// The budgets of auto's solvers, in work for each node and arc.
const (
	// forestWork is several times what a stereo move takes, and about what a
	// pseudoflow takes on an easy graph.
	forestWork = 30
	// pseudoflowWork is more than any standard family takes but AK.
	pseudoflowWork = 500
	// orderingWork is some six rounds. An ordering is done in a few, or not worth
	// going on with.
	orderingWork = 6
)

// choose returns the solver that runs when the caller asks for wanted.
//
// No one algorithm is fast on all networks, so auto is a relay. Each solver but the
// last has a budget, linear in the graph's size, and leaves its flow to the next.
// Budgets count work and not time, so the same graph always takes the same course.
func choose(wanted *engine.Solver, g *graph.Graph) *engine.Solver {
	if wanted.Name != auto.Name && wanted.Name != grid.Solver.Name {
		return wanted
	}
	if g.Shape != nil {
		return &grid.Solver // a relay of its own
	}
	size := int64(g.Nodes + g.Arcs.Len() + 1)
	forests := engine.Leg{Solver: &eibfs.Solver, Work: forestWork * size}
	pseudoflow := engine.Leg{Solver: &hpf.Solver, Work: pseudoflowWork * size}
	ordering := engine.Leg{Solver: &ma.Preflow, Work: orderingWork * (size + int64(g.Nodes))}

	// Where many nodes touch each terminal, as in vision, or are a few steps from
	// both, as in a matching, two forests soon meet. Long paths want labels and excesses.
	fed := share(g.Nodes, func(v int) bool { return g.Terminals.At(2*v) != 0 })
	drained := share(g.Nodes, func(v int) bool { return g.Terminals.At(2*v+1) != 0 })
	if fed+drained < 0.25 || min(fed, drained) < 0.005 {
		const fewSteps = 7
		forests.Unless = residual.FarApart(fewSteps)
	}
	if misleadsByDistance(g) {
		return engine.Relay(ordering, forests, pseudoflow)
	}
	return engine.Relay(forests, pseudoflow, ordering, pseudoflow)
}

// misleadsByDistance reports whether many equally narrow arcs lie beside very wide
// ones. A search by distance then takes the short ways first, a little at a time.
// An ordering by adjacency follows the wide arcs.
func misleadsByDistance(g *graph.Graph) bool {
	width := func(e int) int64 { return max(g.Arcs.At(2*e), g.Arcs.At(2*e+1)) }
	widest := g.Arcs.Max()
	narrowest := widest
	for e := range sample(g.Edges()) {
		if width(e) > 0 {
			narrowest = min(narrowest, width(e))
		}
	}
	return 0 < widest && widest < Infinite && widest/narrowest >= max(16, int64(g.Nodes/8)) &&
		share(g.Edges(), func(e int) bool { return width(e) > 0 && width(e) < 2*narrowest }) >= 0.25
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
