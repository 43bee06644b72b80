package grid

import (
	"math"

	"github.com/segcut/segcut/flow/internal/engine"
)

// A band is the nodes from from to to-1, which one goroutine solves alone. The
// nodes from there up to seamEnd are its seam. A seam is as long as the longest
// link, so no two bands share a neighbour that either of them writes.
type band struct{ from, to, seamEnd int }

const (
	// leastBand is the fewest nodes that repay a goroutine.
	leastBand = 1 << 13
	// wall is the label of a seam's nodes while the bands are apart. It is its
	// own negative, so neither forest takes such a node for its own or for free.
	wall = math.MinInt32
)

// split divides nodes from to to-1 into at most threads bands.
func split(from, to, seam, threads int) []band {
	count := max(1, min(threads, (to-from)/max(leastBand, 8*seam)))
	bands := make([]band, count)
	size := (to - from) / count
	for i := range bands {
		bands[i] = band{from + i*size, from + (i+1)*size - seam, from + (i+1)*size}
	}
	bands[count-1].to, bands[count-1].seamEnd = to, to
	return bands
}

// solveBands solves each band alone, and returns the search that finishes the grid.
func (s *solver[T]) solveBands(stop *engine.Stop) *search[T] {
	label, parent := make([]int32, len(s.excess)), make([]uint8, len(s.excess))
	for _, b := range s.bands {
		for v := b.to; v < b.seamEnd; v++ {
			label[v] = wall
		}
	}
	searches := make([]*search[T], len(s.bands))
	stop.Share(len(s.bands), func(i int, stop *engine.Stop) {
		b := s.bands[i]
		searches[i] = newSearch(s.lattice, label, parent)
		searches[i].plant(b.from, b.to)
		searches[i].run(stop)
	})
	whole := searches[0]
	for i, b := range s.bands[:len(s.bands)-1] {
		whole.absorb(searches[i+1])
		whole.plant(b.to, b.seamEnd)
		for v := 1; v <= b.seamEnd-b.to; v++ {
			whole.activate(b.to - v)
			whole.activate(b.seamEnd - 1 + v)
		}
	}
	return whole
}

// absorb takes over the forests of another band's search.
func (s *search[T]) absorb(other *search[T]) {
	for i := range s.forests {
		f, g := &s.forests[i], &other.forests[i]
		f.depth = max(f.depth, g.depth)
		f.frontier = append(f.frontier, g.frontier...)
	}
	s.scans += other.scans
	s.augmentations += other.augmentations
	s.orphans += other.orphans
}
