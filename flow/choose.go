package flow

import (
	"iter"
	"slices"

	"github.com/segcut/segcut/flow/internal/bk"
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
	// fewRounds is for an ordering, which is done by then or not worth going on with.
	fewRounds = 6
	// treeWork is enough for bk where the cut is much weaker than all else.
	treeWork = 8
	// patience is the waste that a pseudoflow may report: see hpf.Tally.Waste.
	// A square that is seeded at two sides comes to half of it.
	patience = 48
	// gridPatience is greater, since a grid has its adjacency lists to build, and
	// the waves leave much excess in dead ends.
	gridPatience = 1000
	// slightPatience is for a pseudoflow that is less likely to be the right choice.
	slightPatience = 6
)

// The stiffness from which flow has so far to go that a pseudoflow is the first choice.
// Stereo moves have about 1, and photographs up to 30.
const (
	stiffNetwork = 100
	stiffGrid    = 500
)

// choose returns the solver that runs when the caller asks for wanted.
//
// No one algorithm is fast on all networks, so auto is a relay. Each solver but the
// last has a budget, linear in the graph's size, and leaves its flow to the next.
// Budgets count work and not time, so the same graph always takes the same course.
func choose(wanted *engine.Solver, p engine.Problem) *engine.Solver {
	if wanted.Name != auto.Name && wanted.Name != grid.Solver.Name {
		return wanted
	}
	g := p.Graph
	if g.Shape != nil {
		return chooseForGrid(p)
	}
	if misleadsByDistance(g) {
		return relay([]engine.Leg{ordering(g, fewRounds), forests(g)}, laps(g, patience))
	}
	if stiffness(g) >= stiffNetwork {
		return relay([]engine.Leg{smallerMoves(g)}, laps(g, slightPatience))
	}
	return relay([]engine.Leg{forests(g), smallerMoves(g)}, laps(g, patience))
}

func relay(parts ...[]engine.Leg) *engine.Solver { return engine.Relay(slices.Concat(parts...)...) }

// chooseForGrid returns the grid's own relay. If its pseudoflow falters, the laps
// go on from there, unless adjacency lists would take too much of the memory.
func chooseForGrid(p engine.Problem) *engine.Solver {
	const bytesInArc, bytesInNode, shareOfMemory = 32, 100, 8
	g := p.Graph
	first := engine.Leg{Solver: &grid.Solver, Work: 2 * pseudoflowWork * size(g), Patience: gridPatience}
	if stiffness(g) >= stiffGrid {
		first.Solver, first.Patience = &grid.Pseudoflow, slightPatience
	}
	if bytesInArc*int64(g.Arcs.Len())+bytesInNode*int64(g.Nodes) > p.Memory/shareOfMemory {
		return first.Solver
	}
	rest := laps(g, patience)[1:]
	if misleadsByDistance(g) {
		first.Work, rest[0] = 1, ordering(g, fewRounds) // The budget is the pseudoflow's alone.
	}
	return engine.Relay(first, engine.Leg{Solver: relay(rest)})
}

func size(g *graph.Graph) int64 { return int64(g.Nodes + g.Arcs.Len() + 1) }

// laps gives the pseudoflow most of the time. Whenever it falters, the algorithms
// that are strong where it is weak have a turn each, which doubles with each lap.
//
// An ordering follows wide paths in one round. In the mirror, small demands travel to
// a large supply, and no excess is stuck in a dead end. And bk needs no labels to
// climb where a few paths fill a weak cut.
func laps(g *graph.Graph, firstPatience int64) (legs []engine.Leg) {
	const count = 6
	pseudoflowPatience := firstPatience
	for lap := range count {
		times := int64(1) << lap
		backwards := ordering(g, times)
		backwards.Mirrored = true
		legs = append(legs,
			engine.Leg{Solver: &hpf.Solver, Work: times * pseudoflowWork * size(g), Patience: pseudoflowPatience},
			ordering(g, times),
			engine.Leg{Solver: &hpf.Solver, Work: pseudoflowWork * size(g), Patience: times * slightPatience, Mirrored: true},
			engine.Leg{Solver: &bk.Solver, Work: times * treeWork * size(g)})
		if lap > 0 {
			legs = append(legs, backwards)
		}
		pseudoflowPatience = times * (patience + firstPatience) * 2
	}
	return append(legs, engine.Leg{Solver: &hpf.Solver})
}

// smallerMoves returns a leg of the pseudoflow in the mirror, for where the supply is much the greater.
func smallerMoves(g *graph.Graph) engine.Leg {
	return engine.Leg{
		Solver: &hpf.Solver, Work: pseudoflowWork * size(g), Patience: patience,
		Mirrored: true, Unless: residual.NotOversupplied,
	}
}

// ordering returns a leg of about so many rounds of fmap.
func ordering(g *graph.Graph, rounds int64) engine.Leg {
	return engine.Leg{Solver: &ma.Preflow, Work: rounds * (size(g) + int64(g.Nodes))}
}

// forests returns the leg of eibfs. Where many nodes touch each terminal, as in vision,
// or are a few steps from both, as in a matching, two forests soon meet. Long paths want
// labels and excesses, so there the leg is passed over.
func forests(g *graph.Graph) engine.Leg {
	const fewSteps, fewUnitSteps = 7, 24 // A path of unit arcs is walked only once.
	leg := engine.Leg{Solver: &eibfs.Solver, Work: forestWork * size(g)}
	fed := share(g.Nodes, func(v int) bool { return g.Terminals.At(2*v) != 0 })
	drained := share(g.Nodes, func(v int) bool { return g.Terminals.At(2*v+1) != 0 })
	switch {
	case fed+drained >= 0.25 && min(fed, drained) >= 0.02:
	case g.Arcs.Max() == 1:
		leg.Unless = residual.FarApart(fewUnitSteps)
	default:
		leg.Unless = residual.FarApart(fewSteps)
	}
	return leg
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
