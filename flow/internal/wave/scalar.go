package wave

import (
	"math/bits"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
)

// A scalar stands in for the kernels where there are no vectors. It works on one
// node at a time, and only on those that have work: its lanes count as one byte, so
// that hops are in nodes and a chunk's mark has a bit for each of its nodes.
//
// A node's step costs about what a whole chunk's does in vectors, so it takes fewer
// of them. Global relabelling is one exact search, and a discharge goes on until
// the excess is gone, starting at the arc that served last.
type scalar[T Lane] struct {
	queue   []int32
	current []uint8 // a hop for each node
}

const (
	// A chunk of a scalar field has 1<<chunkShift nodes.
	chunkShift = 5
	inChunk    = 1<<chunkShift - 1
	// So many discharges, or nodes of a search, count as one step of a kernel.
	dischargesInStep = 8
	searchedInStep   = 12
	// mostRaises ends a discharge that has relabelled its node so often.
	mostRaises = 3
)

// NewScalar is New for any processor and any T.
func NewScalar[T Lane](residual, excess []T, links []Link, from, to, threads int) *Field[T] {
	s := &scalar[T]{queue: memory.Untouched[int32](nil, len(excess)), current: memory.Make[uint8](len(excess))}
	f := newField(kernels[T]{laneBytes: 1, seed: s.seed, push: s.push}, residual, excess, links, from, to, threads, nil)
	f.scalar = s
	return f
}

// seed labels the deficits, and marks them.
func (*scalar[T]) seed(_, excess, label []T, s *sweep) {
	far := T(s.far)
	for c := s.next; c < s.end; c++ {
		labels, mark := label[c<<chunkShift:][:inChunk+1], uint32(0)
		for i, own := range excess[c<<chunkShift:][:inChunk+1] {
			deficit := int64(own) >> 63
			labels[i] = far &^ T(deficit)
			mark |= uint32(deficit&1) << (i & inChunk)
		}
		s.marks[c] = mark
	}
}

// search labels each node with its distance from the deficits, and marks the excesses that have one.
func (f *Field[T]) search(stop *engine.Stop) tally {
	f.seed()
	residual, label, hops, current := f.residual, f.label, f.hops, f.scalar.current
	queue := f.outerMarks(f.scalar.queue[:0])
	for i := 0; i < len(queue); i++ {
		if stop.After(len(hops)) {
			return tally{}
		}
		v := int(queue[i])
		next := label[v] + 1
		for d := range hops {
			if u := v + hops[d].node; label[u] > next && residual[v+hops[d].sister] > 0 {
				label[u], current[u], queue = next, uint8(d^1), append(queue, int32(u))
			}
		}
	}
	far := far[T]()
	for c := f.all.from; c < f.all.to; c++ {
		labels, mark := label[c<<chunkShift:][:inChunk+1], uint32(0)
		for i, own := range f.excess[c<<chunkShift:][:inChunk+1] {
			mark |= uint32(bothNegative(labels[i]-far, -own)) << (i & inChunk)
		}
		f.marks[c] = mark
	}
	work := len(queue) / searchedInStep
	return tally{work: work, cost: work + (f.all.to-f.all.from)/4, finished: true}
}

// bothNegative returns 1 or 0, with no branch to foretell.
func bothNegative[T Lane](a, b T) uint64 { return uint64(a&b) >> 63 }

// outerMarks appends the marked nodes that have an unmarked neighbour. It tests a chunk at once.
func (f *Field[T]) outerMarks(nodes []int32) []int32 {
	for c := f.all.from; c < f.all.to; c++ {
		inner := f.marks[c]
		for d := 0; d < len(f.hops) && inner != 0; d++ {
			h := &f.hops[d]
			inner &= uint32((uint64(f.marks[c+h.chunk+1])<<32 | uint64(f.marks[c+h.chunk])) >> h.shift)
		}
		for outer := f.marks[c] &^ inner; outer != 0; outer &= outer - 1 {
			nodes = append(nodes, int32(c<<chunkShift+bits.TrailingZeros32(outer)))
		}
	}
	return nodes
}

// push discharges each marked node of a sweep, those that it marks on its way too.
func (k *scalar[T]) push(residual, excess, label []T, s *sweep) {
	far, hops, marks, discharges := T(s.far), s.hops, s.marks, 0
	for c := s.next; c != s.end; c += s.step {
		before := discharges
		for ahead := ^uint32(0); marks[c]&ahead != 0; {
			var bit int
			if s.step > 0 {
				bit = bits.TrailingZeros32(marks[c]&ahead) & inChunk
				ahead = ^uint32(1) << bit
			} else {
				bit = (bits.Len32(marks[c]&ahead) - 1) & inChunk
				ahead = 1<<bit - 1
			}
			marks[c] &^= 1 << bit
			v := c<<chunkShift + bit
			left, own, d := excess[v], label[v], k.current[v]
			if left <= 0 || own == far {
				continue
			}
			for raises := 0; raises < mostRaises && own < far; {
				h := &hops[d]
				if u, room := v+h.node, residual[v+h.arc]; bothNegative(label[u]-own, -room) != 0 {
					amount := T(min(int64(left), int64(room)))
					residual[v+h.arc] = room - amount
					residual[v+h.sister] += amount
					excess[u] += amount
					marks[u>>chunkShift] |= 1 << (u & inChunk)
					if left -= amount; left == 0 {
						break
					}
				}
				lowest := lowestArc(residual, label, hops, v)
				if d = uint8(lowest); lowest>>8 >= int64(own) {
					own = T(min(lowest>>8+1, int64(far)))
					raises++
				}
			}
			if left > 0 {
				marks[c] |= 1 << bit
			}
			excess[v], label[v], k.current[v] = left, own, d
			discharges++
		}
		if discharges > before {
			if s.last = c; s.first < 0 {
				s.first = c
			}
		}
	}
	s.work += (discharges + dischargesInStep - 1) / dischargesInStep
}

// lowestArc returns the lowest label over a residual arc from v, and below it in the last
// byte that arc's hop. With no such arc the label is above all. Inlined, it runs out of registers.
//
//go:noinline
func lowestArc[T Lane](residual, label []T, hops []hop, v int) int64 {
	lowest := int64(1 << 62)
	for d := range hops {
		saturated := uint64(int64(residual[v+hops[d].arc])-1) >> 63
		lowest = min(lowest, int64(label[v+hops[d].node])<<8|int64(d)|int64(saturated)<<61)
	}
	return lowest
}
