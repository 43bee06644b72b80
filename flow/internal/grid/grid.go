// Package grid is the tuned solver for grids.
//
// It stores no adjacency: a neighbour is a fixed offset away, and so is the arc
// to it. Capacities and excesses take two bytes where they can, so that a
// photograph's working set stays in the cache (lattice.go). Three algorithms work
// on that one residual graph.
//
// Waves of push-relabel on vectors (package wave) are about three times as fast
// as the forests on photographs, and level on stereo moves. They run where the
// processor has the instructions.
//
// Elsewhere two forests, rooted at the excesses and at the deficits, grow breadth
// first until they can no longer meet (forest.go, repair.go). They are plain Go, and
// work first along straight lines (lines.go), then on a band of the grid for each
// thread, and then across the seams (bands.go). They are quickest on an easy graph.
// A hard one goes on to the waves in plain Go, which are then twice as fast.
//
// Both keep their labels across a small revision, and then work only near it. And
// both are slow where flow has far to go. So they have a budget of work, and
// when that is spent, or their labels grow deep, a pseudoflow goes on from their
// flow (pseudoflow.go). It is slow on photographs, but long paths suit it.
//
// The forests are after Goldberg, Hed, Kaplan, Kohli, Tarjan and Werneck,
// "Faster and more dynamic maximum flow by incremental breadth-first search"
// (2015), and the bands after Liu and Sun, "Parallel graph-cuts by adaptive
// bottom-up merging" (2010).
package grid

import (
	"math"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/wave"
)

// Solver is this package's row in the list of solvers. It opens grids only.
var Solver = engine.Solver{
	Name:    "grid",
	Paper:   "segcut",
	Bound:   "O(n²m)",
	GoodFor: "grids, on all cores; hands any other graph to auto",
	Open:    opener(false),
}

// Pseudoflow is Solver without the waves and the forests.
var Pseudoflow = engine.Solver{Name: Solver.Name, Open: opener(true)}

func opener(pseudoflow bool) func(engine.Problem) (engine.Engine, error) {
	return func(p engine.Problem) (engine.Engine, error) {
		switch widest, degree := min(p.Graph.Arcs.Max(), p.Limit), 2*len(p.Graph.Shape.Steps); {
		case fits[int16](widest, degree):
			return open[int16](p, pseudoflow), nil
		case fits[int32](widest, degree):
			return open[int32](p, pseudoflow), nil
		default:
			return open[int64](p, pseudoflow), nil
		}
	}
}

type solver[T wave.Lane] struct {
	lattice[T]
	problem engine.Problem
	bands   []band
	// supply is the flow's value plus all positive excess, at any time.
	supply int64

	waves   *wave.Field[T] // nil if the processor cannot run them, or they gave up
	scalar  *wave.Field[T] // nil unless the last run ended with waves in plain Go
	search  *search[T]     // nil unless the forests are up to date and hold the cut
	last    *pseudoflow[T] // nil until the others have given up; it then holds the cut
	revised int            // excesses changed since the last run
	counts  engine.Counts
}

func open[T wave.Lane](p engine.Problem, pseudoflow bool) *solver[T] {
	spent, ok := p.Spent().(*solver[T])
	if !ok {
		spent = new(solver[T])
	}
	s := &solver[T]{lattice: newLattice(p.Graph.Shape, spent.lattice), problem: p, revised: math.MaxInt}
	from, to := s.margin, s.margin+p.Graph.Nodes
	s.bands = split(from, to, longestLink(p.Graph.Shape), p.Threads)
	if pseudoflow {
		s.last = newPseudoflow(s.lattice)
	} else {
		s.waves = wave.New(s.residual, s.excess, s.links, from, to, p.Threads, spent.waves)
	}
	supplies := make([]int64, len(s.bands))
	engine.InParallel(len(s.bands), func(i int) { supplies[i] = s.load(p, s.bands[i].from, s.bands[i].seamEnd) })
	for _, supply := range supplies {
		s.supply += supply
	}
	return s
}

func (s *solver[T]) Run(stop *engine.Stop) error {
	s.counts = engine.Counts{}
	quiet := s.revised <= s.fewRevisions()
	s.revised, s.scalar = 0, nil
	if s.last == nil {
		var done bool
		if s.waves != nil {
			done = s.runWaves(s.waves, quiet, stop)
		} else {
			done = s.runPortably(quiet, stop)
		}
		if done || stop.Now() {
			return nil
		}
		s.counts["handovers"]++
		s.waves, s.scalar = nil, nil // they do not suit this graph
		s.last = newPseudoflow(s.lattice)
	}
	s.last.run(quiet, stop)
	for name, count := range s.last.Counts() {
		s.counts[name] += count
	}
	return nil
}

// runWaves reports whether the waves finished.
func (s *solver[T]) runWaves(w *wave.Field[T], quiet bool, stop *engine.Stop) bool {
	w.Rounds, w.Relaxations, w.Pushes = 0, 0, 0
	done := w.Solve(quiet, stop.Fork()) // They keep a budget of their own.
	s.counts["global_relabels"], s.counts["vector_relaxations"], s.counts["vector_pushes"] = w.Rounds, w.Relaxations, w.Pushes
	return done
}

// The work that the forests may do for each node and arc.
const (
	// The cuts of a segmentation take up to 6, and the waves as long as 6 to 12.
	usualBudget = 8
	// A hard photograph takes up to 35, so the forests do only its easy part.
	hardBudget = 2
	// From seeds alone they are done at once, or far too slow. So are the waves, without diagonals.
	seededBudget = 5
	// After a small revision they work only near it, and the waves cannot.
	revisionBudget = 20
)

// runPortably reports whether the forests finished, or else the waves in plain Go.
func (s *solver[T]) runPortably(quiet bool, stop *engine.Stop) bool {
	if s.search == nil {
		stop.Share(len(s.bands), func(i int, stop *engine.Stop) { s.solveLines(s.bands[i].from, s.bands[i].to, stop) })
	}
	budget, seeded := int64(usualBudget), s.seeded()
	switch {
	case seeded:
		budget = seededBudget
	case quiet:
		budget = revisionBudget
	case len(s.links) > 6 && s.looksHard(): // Without diagonals they hold their own for longer.
		budget = hardBudget
	}
	if s.runForests(stop.Within(budget * int64(len(s.excess)+len(s.residual)))) {
		return true
	}
	s.search = nil
	if seeded && len(s.links) <= 6 || stop.Now() {
		return false
	}
	s.counts["handovers"]++
	s.scalar = wave.NewScalar(s.residual, s.excess, s.links, s.margin, s.margin+s.problem.Graph.Nodes, s.problem.Threads)
	return s.runWaves(s.scalar, false, stop)
}

// seeded judges from a sample whether most nodes are without terminals.
func (s *solver[T]) seeded() bool {
	const every = 61
	terminals, loaded := &s.problem.Graph.Terminals, 0
	for i := 0; i < terminals.Len(); i += 2 * every {
		if terminals.At(i) != terminals.At(i+1) {
			loaded++
		}
	}
	return 8*loaded*every < s.problem.Graph.Nodes
}

// looksHard judges from a sample whether the lines have left many nodes with neither
// excess nor deficit. The forests then grow deep: their work rises steeply with that share.
func (s *solver[T]) looksHard() bool {
	const every, many = 61, 0.375
	nodes, level := s.problem.Graph.Nodes, 0
	for v := 0; v < nodes; v += every {
		if s.excess[s.margin+v] == 0 {
			level++
		}
	}
	return float64(level*every) > many*float64(nodes)
}

// runForests reports whether the forests finished within the budget of stop.
func (s *solver[T]) runForests(stop *engine.Stop) bool {
	if s.search == nil {
		s.search = s.solveBands(stop)
	}
	s.search.run(stop)
	s.counts = engine.Counts{"scans": s.search.scans, "augmentations": s.search.augmentations, "orphans": s.search.orphans}
	s.search.counts = counts{}
	return !stop.OverBudget()
}

func (s *solver[T]) Cut(sourceSide []bool) int64 {
	switch {
	case s.last != nil:
		for v, label := range s.last.label[s.margin:][:len(sourceSide)] {
			sourceSide[v] = label == residual.Unreached
		}
	case s.scalar != nil:
		s.scalar.Cut(sourceSide, s.margin)
	case s.waves != nil:
		s.waves.Cut(sourceSide, s.margin)
	default:
		for v, label := range s.search.label[s.margin:][:len(sourceSide)] {
			sourceSide[v] = label >= 0
		}
	}
	value := s.supply
	for _, excess := range s.excess {
		value -= max(int64(excess), 0)
	}
	return value
}

func (s *solver[T]) EdgeFlows(flows []int64) {
	v, d := s.margin, 0
	s.problem.Graph.EachBatch(s.problem.Limit, func(b graph.Batch) {
		for i := 0; i < len(b.Caps); i += 2 {
			flows[b.First+i/2] = b.Caps[i] - int64(s.residual[v+s.links[d].Arc])
			if d += 2; d == len(s.links) {
				v, d = v+1, 0
			}
		}
	})
}

func (s *solver[T]) Counts() engine.Counts { return s.counts }
