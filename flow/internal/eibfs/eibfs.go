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
// One thing is added. Each thread first solves a block of consecutive nodes
// alone, and the forests are then joined. Where the numbering follows a picture,
// that is most of the work.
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

// leastBlock is the fewest nodes that repay a thread.
const leastBlock = 1 << 13

type solver[C residual.Capacity] struct {
	*search[C] // over all nodes; it has none until the first run
	threads    int
}

func open[C residual.Capacity](p engine.Problem) *solver[C] {
	return &solver[C]{search: newSearch(residual.NewFolded[C](p), nil, 0, p.Graph.Nodes), threads: p.Threads}
}

func (s *solver[C]) Run(stop *engine.Stop) error {
	if s.counts = (counts{}); s.nodes == nil {
		s.nodes = memory.Make[node](len(s.Excess))
		s.solveBlocks(stop)
	}
	s.run(stop)
	return nil
}

// solveBlocks solves each block alone, and leaves the nodes at their borders on the frontiers.
func (s *solver[C]) solveBlocks(stop *engine.Stop) {
	n := len(s.nodes)
	blocks := make([]*search[C], max(1, min(s.threads, n/leastBlock)))
	size := (n + len(blocks) - 1) / len(blocks)
	stop.Share(len(blocks), func(i int, stop *engine.Stop) {
		blocks[i] = newSearch(s.Folded, s.nodes, min(i*size, n), min((i+1)*size, n))
		blocks[i].solveAlone(stop)
	})
	for _, block := range blocks {
		s.absorb(block)
	}
}

// solveAlone solves a block, and then puts the nodes with arcs out of it back on the frontiers.
func (s *search[C]) solveAlone(stop *engine.Stop) {
	from, to := s.from, s.from+int32(s.size)
	s.augmentations = s.AugmentSingleEdges(from, to)
	var border []int32
	for v := from; v < to; v++ {
		if s.plant(v); int(s.size) == len(s.nodes) {
			continue
		}
		var farthest uint32
		for _, arc := range s.Out(v) {
			farthest = max(farthest, uint32(arc.Head-from))
		}
		if farthest >= s.size {
			border = append(border, v)
		}
	}
	s.run(stop)
	for _, v := range border {
		s.activate(v)
	}
}

// absorb takes over the forests of a block.
func (s *search[C]) absorb(block *search[C]) {
	for i := range s.forests {
		f, g := &s.forests[i], &block.forests[i]
		f.depth, f.frontier = max(f.depth, g.depth), append(f.frontier, g.frontier...)
	}
	s.passes += block.passes
	s.augmentations += block.augmentations
	s.adoptions += block.adoptions
	s.rebuilds += block.rebuilds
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
