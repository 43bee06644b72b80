package eibfs

import (
	"slices"

	"github.com/segcut/segcut/flow/internal/engine"
)

const (
	// leastBlock is the fewest nodes that repay a thread.
	leastBlock = 1 << 13
	// cachedBlock is about as many nodes as a core's own cache holds, with their arcs.
	cachedBlock = 1 << 14
	// leastRows is how many times its longest arc a block must measure, for most of
	// its nodes to be far from its border.
	leastRows = 16
)

// blockSize returns the nodes in a block: at most one thread's share, and fewer if
// a sample of the arcs shows that they are all short.
func (s *solver[C]) blockSize(threads int) int {
	const samples = 509
	n, longest := len(s.nodes), int32(0)
	for a := 0; a < len(s.Arcs); a += len(s.Arcs)/samples | 1 {
		length := s.Arcs[a].Head - s.Tail(int32(a))
		longest = max(longest, length, -length)
	}
	each := max(1, int64(n/threads)/max(cachedBlock, leastRows*int64(longest)))
	blocks := threads * int(each)
	return max(1, (n+blocks-1)/blocks)
}

// solveBlocks solves each block alone, and leaves the nodes at their borders on the frontiers.
func (s *solver[C]) solveBlocks(stop *engine.Stop) {
	n := len(s.nodes)
	solved := make([]search[C], max(1, min(s.threads, n/leastBlock)))
	size := s.blockSize(len(solved))
	stop.Share(len(solved), func(thread int, stop *engine.Stop) {
		block := newSearch(s.Folded, s.nodes)
		for from := thread * size; from < n && !stop.Now(); from += len(solved) * size {
			block.solveAlone(int32(from), int32(min(from+size, n)), stop)
			solved[thread].absorb(block)
		}
	})
	for i := range solved {
		s.absorb(&solved[i])
	}
}

// solveAlone solves a block, and then puts the nodes with arcs out of it back on the frontiers.
func (s *search[C]) solveAlone(from, to int32, stop *engine.Stop) {
	s.from, s.size = from, uint32(to-from)
	s.counts = counts{augmentations: s.AugmentSingleEdges(from, to)}
	border := s.plantAll()
	s.run(stop)
	for _, v := range border {
		s.activate(v)
	}
}

// plantAll makes a root of each node of the block that has an excess or a deficit,
// and returns the nodes with arcs out of the block.
func (s *search[C]) plantAll() (border []int32) {
	for i := range s.forests {
		f := &s.forests[i]
		f.frontier, f.depth, f.work = slices.Grow(f.frontier[:0], int(s.size)), 1, 0
	}
	for v := s.from; s.inside(v); v++ {
		if s.plant(v); int(s.size) == len(s.nodes) {
			continue
		}
		var farthest uint32
		for _, arc := range s.Out(v) {
			farthest = max(farthest, uint32(arc.Head-s.from))
		}
		if farthest >= s.size {
			border = append(border, v)
		}
	}
	return border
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
