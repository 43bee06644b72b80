package grid

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/wave"
)

// What lattice.parent holds for a forest node that has no parent.
const (
	root   = 0xfe
	orphan = 0xff
)

// A forest is the trees rooted at the excesses, or those rooted at the deficits.
// The code is written for the first. For the second, sign mirrors the labels
// and excesses, and each link has its arcs swapped.
type forest struct {
	sign int32
	// links lead away from the root: each Arc carries flow from a node to the
	// neighbour as its child, and each Sister from the neighbour as its parent.
	links []wave.Link
	// depth bounds the labels. The nodes that have it are all on the frontier.
	depth    int32
	frontier []int32 // nodes to scan in the next pass; some may have left
	scanning []int32 // those of the pass under way

	loaded  []int32 // nodes that owe flow to their root
	orphans []int32
	work    int64 // orphans so far
}

type counts struct{ scans, augmentations, orphans int64 }

// A search grows the two forests. Between augmentations, the roots are exactly
// the nodes with an excess or a deficit, and a forest node that is not on the
// frontier has no residual arc out of its forest. So when the sink forest has no
// frontier, it is the sink's side of the cut.
type search[T wave.Lane] struct {
	lattice[T]
	// label is positive in the source forest, negative in the sink forest and 0
	// in neither. Its magnitude falls on the way to the root.
	label []int32
	// parent is the direction of a forest node's parent, or root, or orphan.
	parent []uint8

	counts
	forests [2]forest
	stop    *engine.Stop
}

func newSearch[T wave.Lane](l lattice[T], label []int32, parent []uint8) *search[T] {
	// The first roots have label 1, and not all of them are on the frontier.
	return &search[T]{lattice: l, label: label, parent: parent, forests: [2]forest{
		{sign: 1, links: l.links, depth: 2}, {sign: -1, links: mirrored(l.links), depth: 2},
	}}
}

// forestOf returns the forest of a label that is not 0.
func (s *search[T]) forestOf(label int32) *forest { return &s.forests[uint32(label)>>31] }

// activate puts v on the frontier of its forest, if it has one.
func (s *search[T]) activate(v int) {
	if label := s.label[v]; label != 0 {
		f := s.forestOf(label)
		f.frontier = append(f.frontier, int32(v))
	}
}

// plant makes roots of the nodes from to to-1 that have an excess or a deficit.
// Only those with a different neighbour need a scan.
func (s *search[T]) plant(from, to int) {
	label, parent := s.label[from:to], s.parent[from:to]
	for v, excess := range s.excess[from:to] {
		label[v], parent[v] = int32(max(-1, min(excess, 1))), root
	}
	for v := from; v < to; v++ {
		own := s.label[v]
		if own == 0 {
			continue
		}
		var differs int32
		for _, l := range s.links {
			differs |= own ^ s.label[v+l.Node]
		}
		if differs != 0 {
			s.activate(v)
		}
	}
}

// run grows the forests until the sink's is complete.
func (s *search[T]) run(stop *engine.Stop) {
	s.stop = stop
	source, sink := &s.forests[0], &s.forests[1]
	s.repair(source, sink)
	s.repair(sink, source)
	for len(sink.frontier) > 0 && !stop.After(1) {
		// A deeper forest costs more to repair, so grow the one that has cost less.
		if len(source.frontier) > 0 && source.work <= sink.work {
			s.grow(source, sink)
		} else {
			s.grow(sink, source)
		}
	}
}

// grow scans the frontier of f once.
func (s *search[T]) grow(f, other *forest) {
	f.scanning, f.frontier = f.frontier, f.scanning[:0]
	s.scans += int64(len(f.scanning))
	for _, v := range f.scanning {
		if s.label[v]*f.sign == f.depth {
			f.depth++
			break
		}
	}
	if engine.TooDeep(int(f.depth), len(s.label)) {
		s.stop.Concede()
	}
	for _, v := range f.scanning {
		if s.stop.After(len(s.links)) {
			return
		}
		s.scan(int(v), f, other)
	}
}

// scan adopts the free nodes that v can reach, and augments into the other forest.
func (s *search[T]) scan(v int, f, other *forest) {
	label, residual, links := s.label, s.residual, f.links
	own := label[v] * f.sign
	if own <= 0 || own == f.depth {
		return
	}
	for d := 0; d < len(links); d++ {
		u := v + links[d].Node
		if label[u]*f.sign > 0 || residual[v+links[d].Arc] == 0 {
			continue
		}
		if label[u] == 0 {
			label[u], s.parent[u] = (own+1)*f.sign, uint8(d^1)
			f.frontier = append(f.frontier, int32(u))
		} else if label[u] != wall {
			s.augment(v, links[d], f, other)
			if own = label[v] * f.sign; own <= 0 || own == f.depth || s.stop.After(1) {
				return
			}
			d-- // the arc may carry more
		}
	}
}

// augment sends flow from v in f over a link to the other forest.
// It sends as much as the wider of the two tree paths can take. What the
// narrower one cannot take stays behind and finds another way, or becomes a new
// root. Small roots are thus gathered into large ones instead of being served
// one by one. Some excess always meets some deficit, so the search ends.
func (s *search[T]) augment(v int, l wave.Link, f, other *forest) {
	s.augmentations++
	u, most := v+l.Node, s.residual[v+l.Arc]
	amount := s.bottleneck(v, f, most)
	if amount < most {
		amount = max(amount, s.bottleneck(u, other, most))
	}
	s.residual[v+l.Arc] -= amount
	s.residual[v+l.Sister] += amount
	s.excess[v] -= amount * T(f.sign)
	s.excess[u] += amount * T(f.sign)
	s.drain(v, f)
	s.drain(u, other)
	s.repair(f, other)
	s.repair(other, f)
}

// bottleneck returns how much, up to most, the root of v can send to v.
func (s *search[T]) bottleneck(v int, f *forest, most T) T {
	links, steps := f.links, 0
	for d := int(s.parent[v]); d < len(links); d = int(s.parent[v]) {
		most = min(most, s.residual[v+links[d].Sister])
		v += links[d].Node
		steps++
	}
	s.stop.After(steps)
	return min(most, s.excess[v]*T(f.sign))
}
