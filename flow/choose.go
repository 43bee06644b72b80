package flow

import (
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
	forestWork = 24
	// hubWork is less, since a forest is torn down whenever a hub changes its place.
	hubWork = 4
	// pseudoflowWork is more than any standard family takes but AK.
	pseudoflowWork = 500
	// orderingWork is some twenty rounds of fmap.
	orderingWork = 25
	// treeWork is enough for bk to finish what others have left, and twice that to fill a weak cut.
	treeWork = 8
	// fewPathsWork is enough for bk to grow its trees and send a few paths.
	fewPathsWork = 5
	// lastPathsWork is less, since another solver has sent most of them.
	lastPathsWork = 3
)

// The waste that a solver may report before it hands over.
const (
	// patience is for a pseudoflow: see hpf.Tally.Waste. A square that is seeded
	// at two sides comes to half of it.
	patience = 48
	// gridPatience is less, since it leads only to an ordering's trial and back to a pseudoflow.
	gridPatience = 32
	// trialPatience is less again, since a network has its adjacency lists already.
	trialPatience = 12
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
// last has a budget, linear in the graph's size, and as a rule leaves its flow to the next.
// Budgets count work and not time, so the same graph always takes the same course.
func choose(wanted *engine.Solver, p engine.Problem) *engine.Solver {
	if wanted.Name != auto.Name && wanted.Name != grid.Solver.Name {
		return wanted
	}
	g := p.Graph
	if g.Shape != nil {
		return chooseForGrid(p)
	}
	return chooseForNetwork(g, weaklyJoined(g))
}

func chooseForNetwork(g *graph.Graph, weakCut bool) *engine.Solver {
	return engine.Relay(append(opening(g, weakCut), laps(g, patience)...)...)
}

// chooseForGrid returns the grid's own relay. If its pseudoflow falters, an ordering and
// the laps go on from there, unless adjacency lists would take too much of the memory.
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
	weakCut := weaklyJoined(g)
	if weakCut || misleadsByDistance(g) || seeded(g) && leaks(g) {
		// If the waves fail here, the excess that they have spread is only in the way.
		first.Work = 1 // The budget is the pseudoflow's alone.
		return engine.Relay(first, engine.Leg{Solver: chooseForNetwork(g, weakCut), Afresh: true})
	}
	// The waves have left much excess in dead ends. Between seeds, a few paths may be all that is lacking.
	rest := append(trial(g), laps(g, 4*patience)...)
	if seeded(g) {
		rest = slices.Insert(rest, 0, engine.Leg{Solver: &bk.Solver, Work: lastPathsWork * size(g)})
	}
	return engine.Relay(first, engine.Leg{Solver: engine.Relay(rest...)})
}

// opening returns the legs that a network's shape suggests. Each course has an ordering:
// first where the shape calls for it, and else once the likeliest solver has faltered.
func opening(g *graph.Graph, weakCut bool) []engine.Leg {
	// Two forests soon meet where many nodes touch each terminal, as in vision, or the terminals
	// are a few steps apart, as in a matching. Long paths want labels and excesses.
	ifNear := []engine.Leg{forests(g, residual.FarApart(fewSteps(g)))}
	fed, drained := terminalShares(g)
	switch {
	case misleadsByDistance(g):
		return append([]engine.Leg{ordering(g, 2)}, ifNear...)
	case stiffness(g) >= stiffNetwork:
		return slices.Concat(pseudoflows(g, slightPatience), trial(g))
	case fed+drained >= manyTerminals && min(fed, drained) >= 0.02 && !hubbed(g):
		return slices.Concat([]engine.Leg{forests(g, nil)}, trial(g), []engine.Leg{smallerMoves(g)})
	case weakCut:
		// A pseudoflow floods all that is joined to the source, however little can pass.
		trees := engine.Leg{Solver: &bk.Solver, Work: 2 * treeWork * size(g)}
		return slices.Concat(ifNear, []engine.Leg{trees}, pseudoflows(g, trialPatience), trial(g))
	case seeded(g) && leaks(g):
		return append(ifNear, ordering(g, 2), smallerMoves(g))
	case seeded(g) && varied(g):
		// If a few paths fill the cut, bk is soon done. If not, they are in a pseudoflow's way.
		trees, rest := engine.Leg{Solver: &bk.Solver, Work: fewPathsWork * size(g), Patience: 1}, pseudoflows(g, trialPatience)
		rest[0].Afresh = true
		return slices.Concat(ifNear, []engine.Leg{trees}, rest, trial(g))
	}
	return slices.Concat(ifNear, pseudoflows(g, trialPatience), trial(g))
}

// laps gives the pseudoflow most of the time. Whenever it falters, the algorithms
// that are strong where it is weak have a turn each, which doubles with each lap.
//
// Where a few paths fill a weak cut, bk needs no labels to climb. In the mirror, small
// demands travel to a large supply, and no excess is stuck in a dead end. And an ordering
// follows wide paths in one round.
func laps(g *graph.Graph, waste int64) (legs []engine.Leg) {
	const count = 6
	for lap := range count {
		times := int64(1) << lap
		legs = append(legs,
			engine.Leg{Solver: &hpf.Solver, Work: times * pseudoflowWork * size(g), Patience: times * times * waste},
			engine.Leg{Solver: &bk.Solver, Work: times * treeWork * size(g)},
			engine.Leg{Solver: &hpf.Solver, Work: pseudoflowWork * size(g), Patience: times * slightPatience, Mirrored: true})
		if lap > 0 {
			backwards := ordering(g, times)
			backwards.Mirrored = true
			legs = append(legs, ordering(g, times), backwards)
		}
	}
	return append(legs, engine.Leg{Solver: &hpf.Solver})
}

func size(g *graph.Graph) int64 { return int64(g.Nodes + g.Arcs.Len() + 1) }

// pseudoflows returns a leg of hpf, after one in the mirror if that suits the graph.
func pseudoflows(g *graph.Graph, waste int64) []engine.Leg {
	return []engine.Leg{smallerMoves(g), {Solver: &hpf.Solver, Work: pseudoflowWork * size(g), Patience: waste}}
}

// smallerMoves returns a leg of the pseudoflow in the mirror, for where the supply is much the greater.
func smallerMoves(g *graph.Graph) engine.Leg {
	return engine.Leg{
		Solver: &hpf.Solver, Work: pseudoflowWork * size(g), Patience: patience,
		Mirrored: true, Unless: residual.NotOversupplied(),
	}
}

// trial returns an ordering's first leg, or none if no path can be wider than another.
func trial(g *graph.Graph) []engine.Leg {
	if g.Arcs.Max() == 1 {
		return nil
	}
	return []engine.Leg{ordering(g, 1)}
}

// ordering returns a leg of fmap. It ends once so many rounds have found too small a
// part of the flow to come. The last of those costs a search, and moves no flow.
func ordering(g *graph.Graph, times int64) engine.Leg {
	return engine.Leg{Solver: &ma.Preflow, Work: times * orderingWork * size(g), Patience: times * ma.BadRound}
}

// forests returns a leg of eibfs.
func forests(g *graph.Graph, unless func(engine.Engine) bool) engine.Leg {
	work := int64(forestWork)
	if hubbed(g) {
		work = hubWork
	}
	return engine.Leg{Solver: &eibfs.Solver, Work: work * size(g), Unless: unless}
}

// fewSteps returns the distance between the terminals up to which forests are the first choice.
func fewSteps(g *graph.Graph) int {
	const usual, ofUnits = 7, 24 // A path of unit arcs is walked only once.
	if g.Arcs.Max() == 1 {
		return ofUnits
	}
	return usual
}
