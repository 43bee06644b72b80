package eibfs

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/residual"
)

// What a node's parentArc holds when it has no parent.
const (
	root     = -1
	waiting  = -2 // detached, until the third pass of an adoption reaches it
	orphaned = -3 // or less: see lostArc
)

// lostArc turns the arc to a lost parent into an orphan's parentArc, and back.
func lostArc(a int32) int32 { return orphaned - a }

type node struct {
	// label is positive in the source forest, negative in the sink forest and 0 in neither.
	label     int32
	parentArc int32 // the arc from this node to its parent
}

// A forest is the trees rooted at the excesses, or those rooted at the deficits.
// The code is written for the first; for the second, sign mirrors the labels
// and excesses, and flow runs the other way.
type forest struct {
	sign int32
	// depth bounds the labels. The nodes that have it are all on the frontier.
	depth    int32
	frontier []int32 // nodes to scan in the next pass; some may have left
	scanning []int32 // those of the pass under way

	orphans engine.Queue
	loaded  []int32 // nodes that owe flow to their root
	work    int64   // orphans so far
}

type counts struct{ passes, augmentations, adoptions, rebuilds int64 }

// A search grows the forests within a block of nodes, and ignores the arcs that
// leave it. Between augmentations, the roots are exactly the nodes with an
// excess or a deficit, and a forest node that is not on the frontier has no
// residual arc out of its forest.
type search[C residual.Capacity] struct {
	*residual.Folded[C]
	nodes   []node
	from    int32  // the block's first node
	size    uint32 // and how many it has
	forests [2]forest
	stop    *engine.Stop
	counts

	fetched  int32     // only so that the compiler keeps fetch
	detached []int32   // scratch for the three passes
	buckets  [][]int32 // likewise, by label
}

// newSearch returns a search whose block is all the nodes.
func newSearch[C residual.Capacity](g *residual.Folded[C], nodes []node) *search[C] {
	return &search[C]{
		Folded: g, nodes: nodes, size: uint32(len(g.Excess)),
		forests: [2]forest{{sign: 1, depth: 1}, {sign: -1, depth: 1}},
	}
}

func (s *search[C]) inside(v int32) bool { return uint32(v-s.from) < s.size }

// activate puts v on the frontier of its forest, if it has one.
func (s *search[C]) activate(v int32) {
	if label := s.nodes[v].label; label != 0 {
		f := s.forestOf(int64(label))
		f.frontier = append(f.frontier, v)
	}
}

// run grows the forests until the sink's is complete.
func (s *search[C]) run(stop *engine.Stop) {
	s.stop = stop
	source, sink := &s.forests[0], &s.forests[1]
	s.repair(source)
	s.repair(sink)
	for len(sink.frontier) > 0 && !stop.After(1) {
		// A deeper forest costs more to repair, so grow the one that has cost less.
		if len(source.frontier) > 0 && source.work <= sink.work {
			s.grow(source, sink)
		} else {
			s.grow(sink, source)
		}
	}
}

// forestOf returns the forest of a label or an excess that is not 0.
func (s *search[C]) forestOf(signed int64) *forest { return &s.forests[uint64(signed)>>63] }

// plant makes the free node v a root on a frontier, if it has an excess or a deficit.
func (s *search[C]) plant(v int32) {
	if excess := s.Excess[v]; excess != 0 {
		f := s.forestOf(excess)
		s.nodes[v] = node{f.depth * f.sign, root}
		f.frontier = append(f.frontier, v)
	}
}

// downward returns whichever of arc a and its sister carries flow from a's tail
// as a parent in f to its head as a child.
func (s *search[C]) downward(a int32, f *forest) int32 {
	if f.sign < 0 {
		return s.Arcs[a].Sister
	}
	return a
}

// upward is downward for an arc from the child to the parent.
func (s *search[C]) upward(a int32, f *forest) int32 {
	if f.sign > 0 {
		return s.Arcs[a].Sister
	}
	return a
}

// grow scans the frontier of f once.
func (s *search[C]) grow(f, other *forest) {
	s.passes++
	f.scanning, f.frontier = f.frontier, f.scanning[:0]
	for _, v := range f.scanning {
		if s.nodes[v].label*f.sign == f.depth {
			f.depth++
			break
		}
	}
	if engine.TooDeep(int(f.depth), s.breadth()) {
		s.stop.Concede()
	}
	for i, v := range f.scanning {
		if i%fewNodes == 0 {
			s.fetch(f.scanning[i:min(i+fewNodes, len(f.scanning))])
		}
		if s.scan(v, f, other); s.stop.After(1 + s.Degree(v)) {
			return
		}
	}
}

// breadth returns the nodes, or fewer for a dense graph, whose paths should be shorter.
func (s *search[C]) breadth() int {
	const usualDegree = 16
	n := len(s.nodes)
	return n / max(1, len(s.Arcs)/usualDegree/n)
}

// fewNodes is how many nodes of a frontier are fetched at once.
const fewNodes = 32

// fetch brings the arcs of some nodes into the cache. A frontier is scattered, and
// here the waits for memory overlap, which in scan they cannot.
func (s *search[C]) fetch(nodes []int32) {
	arcs, last, sum := s.Arcs, int32(len(s.Arcs)-1), int32(0)
	if last < 0 {
		return
	}
	for _, v := range nodes {
		sum += arcs[min(s.First[v], last)].Head + arcs[max(s.First[v+1]-1, 0)].Head + s.nodes[v].label
	}
	s.fetched = sum
}

// scan adopts the free nodes that v can reach, and augments into the other forest.
func (s *search[C]) scan(v int32, f, other *forest) {
	arcs, nodes, sign := s.Arcs, s.nodes, f.sign
	own := nodes[v].label * sign
	for a, end := s.First[v], s.First[v+1]; a < end && own > 0 && own < f.depth; {
		arc := &arcs[a]
		switch next := &nodes[arc.Head]; {
		case !s.inside(arc.Head) || next.label*sign > 0 || arcs[s.downward(a, f)].Residual == 0:
			a++
		case next.label == 0:
			*next = node{(own + 1) * sign, arc.Sister}
			f.frontier = append(f.frontier, arc.Head)
			a++
		default:
			if s.augment(v, a, f, other); s.stop.After(8) {
				return
			}
			own = nodes[v].label * sign
		}
	}
}

// augment sends flow over arc a, from v in f to the other forest.
func (s *search[C]) augment(v, a int32, f, other *forest) {
	s.augmentations++
	u, bridge := s.Arcs[a].Head, s.downward(a, f)
	most := int64(s.Arcs[bridge].Residual)
	amount := s.bottleneck(v, f, most)
	if amount < most {
		amount = max(amount, s.bottleneck(u, other, most))
	}
	s.Push(bridge, C(amount))
	s.Excess[v] -= amount * int64(f.sign)
	s.Excess[u] += amount * int64(f.sign)
	s.drain(v, f)
	s.drain(u, other)
	s.repair(f)
	s.repair(other)
}

// bottleneck returns how much, up to most, the root of v can send to v.
func (s *search[C]) bottleneck(v int32, f *forest, most int64) int64 {
	steps := 0
	for a := s.nodes[v].parentArc; a >= 0; a = s.nodes[v].parentArc {
		most, v = min(most, int64(s.Arcs[s.upward(a, f)].Residual)), s.Arcs[a].Head
		steps++
	}
	s.stop.After(steps)
	return min(most, s.Excess[v]*int64(f.sign))
}

// drain pays what v owes with flow from its root, as far as the tree allows.
// A node below a saturated arc becomes an orphan, and so does a spent root.
func (s *search[C]) drain(v int32, f *forest) {
	for sign := int64(f.sign); !s.stop.After(2); {
		a, owed := s.nodes[v].parentArc, -s.Excess[v]*sign
		if a == root && owed >= 0 {
			s.orphan(v, f)
		}
		if a < 0 || owed <= 0 {
			return
		}
		carrier := s.upward(a, f)
		amount := min(owed, int64(s.Arcs[carrier].Residual))
		if s.Push(carrier, C(amount)); s.Arcs[carrier].Residual == 0 {
			s.orphan(v, f)
		}
		s.Excess[v] += amount * sign
		v = s.Arcs[a].Head
		s.Excess[v] -= amount * sign
	}
}
