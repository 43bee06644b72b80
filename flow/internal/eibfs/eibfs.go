// Package eibfs is excesses incremental breadth-first search, after Goldberg,
// Hed, Kaplan, Kohli, Tarjan and Werneck, "Faster and more dynamic maximum flow
// by incremental breadth-first search" (2015).
//
// It keeps a pseudoflow and two forests, one rooted at the excesses and one at
// the deficits. As in Boykov and Kolmogorov's algorithm they grow until they
// touch, and are repaired after each augmentation. But they grow a level at a
// time, and a node's label is one more than its parent's and never falls, so
// paths stay short. And an augmentation need not fit the whole path. What gets
// stuck stays in the forest as an excess and looks for another way to a root. If
// there is none, it becomes a root of the other forest.
//
// An augmentation here sends what the wider of its two tree paths can take, and
// stuck excesses are drained in the order in which they find parents, not by
// label. The paper's O(n²m) is therefore not claimed. Some excess meets some
// deficit every time, which gives O(mn²|f|). Orphans are relabelled one by one,
// and by the paper's three passes once that has gone on too long.
//
// One thing is added. Blocks of consecutive nodes are first solved alone, on all
// threads, and the forests are then joined. Where the numbering follows a picture,
// that is most of the work, and it is done within the cache.
//
// Under a budget, as in auto, it gives up as soon as a forest grows deep: each
// augmentation walks a whole path, so on a chain the time is quadratic.
package eibfs

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
)

// Solver is this package's row in the list of solvers.
var Solver = engine.Solver{
	Name:    "eibfs",
	Paper:   "Goldberg et al. 2015",
	Bound:   "O(mn²|f|)",
	GoodFor: "vision graphs that are not grids",
	Open:    residual.ByWidth(open[int32], open[int64]),
}

type solver[C residual.Capacity] struct {
	*search[C] // over all nodes; it has none until the first run
	threads    int
}

func open[C residual.Capacity](p engine.Problem) *solver[C] {
	return &solver[C]{search: newSearch(residual.NewFolded[C](p), nil), threads: p.Threads}
}

func (s *solver[C]) Run(stop *engine.Stop) error {
	if s.counts = (counts{}); s.nodes == nil {
		s.nodes = memory.Make[node](len(s.Excess))
		s.solveBlocks(stop)
	}
	s.run(stop)
	return nil
}

func (s *solver[C]) Cut(sourceSide []bool) int64 {
	for v := range sourceSide {
		sourceSide[v] = s.nodes[v].label >= 0
	}
	return s.Value()
}

func (s *solver[C]) Counts() engine.Counts {
	return engine.Counts{"passes": s.passes, "augmentations": s.augmentations, "orphans": s.adoptions, "three_pass_adoptions": s.rebuilds}
}
