// Package bk is Boykov and Kolmogorov's algorithm on general networks.
//
// Two search trees grow towards each other, one from the source and one from
// the sink. Where they touch, flow is sent along the path through both. That
// saturates some tree arcs and makes orphans of the nodes below them. Each
// orphan looks for a new parent in its tree, or leaves it. The trees are thus
// repaired rather than rebuilt, which pays when paths are short and many, as
// in vision graphs. Paths need not be shortest, so the bound is O(mn²|f|).
//
// The source is "An experimental comparison of min-cut/max-flow algorithms for
// energy minimization in vision" (2004), section 3, with the marking of
// distances by time stamps from Kolmogorov's thesis. Two things are added. A
// first pass sends flow along every path of a single edge. And the trees
// survive a change of capacities, as in Kohli and Torr (2005).
package bk

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
)

// Solver is this package's row in the list of solvers.
var Solver = engine.Solver{
	Name:    "bk",
	Paper:   "Boykov and Kolmogorov 2004",
	Bound:   "O(mn²|f|)",
	GoodFor: "vision graphs; the usual baseline",
	Open:    residual.ByWidth(open[int32], open[int64]),
	Inherit: residual.Inherit(on[int32], on[int64]),
}

// A tree is the search tree that a node belongs to.
type tree uint8

const (
	free tree = iota
	sourceTree
	sinkTree
)

// What a node's parentArc holds when it has no parent among the nodes.
const (
	terminal = -1 // it is a root: its excess joins it to its tree's terminal
	orphaned = -2
)

type node struct {
	parent    int32
	parentArc int32 // the arc from this node to its parent
	// distance was the number of arcs to the terminal at time stamp. Towards
	// the root stamps never fall, and among equal stamps distances do.
	stamp    int64
	distance int32
	tree     tree
	active   bool
}

// solver keeps two invariants between augmentations: a node with an excess is
// a root, and a tree node that could grow its tree or touch the other is active.
type solver[C residual.Capacity] struct {
	*residual.Folded[C]
	nodes   []node
	active  engine.Queue
	orphans engine.Queue
	now     int64
	planted bool
	walked  int // arcs that an adoption has read

	augmentations, adoptions int64
}

func open[C residual.Capacity](p engine.Problem) *solver[C] { return on(residual.NewFolded[C](p)) }

func on[C residual.Capacity](g *residual.Folded[C]) *solver[C] {
	return &solver[C]{Folded: g, nodes: memory.Make[node](len(g.Excess))}
}

func (s *solver[C]) Run(stop *engine.Stop) error {
	s.augmentations, s.adoptions = 0, 0
	if !s.planted {
		s.augmentations = s.AugmentSingleEdges(0, int32(len(s.nodes)))
		s.plant()
	}
	s.adoptOrphans(stop)
	for s.active.Len() > 0 {
		v := s.active.Pop()
		for s.nodes[v].tree != free {
			bridge := s.grow(v)
			if stop.After(2 + s.Degree(v)) {
				return nil
			}
			if bridge < 0 {
				break
			}
			length := s.augment(bridge)
			if engine.TooDeep(length/2, len(s.nodes)) { // the depth of each tree
				stop.Falter(1)
			}
			stop.After(2 * length)
			s.adoptOrphans(stop)
		}
		s.nodes[v].active = false
	}
	return nil
}

// plant makes an active root of every node with an excess.
func (s *solver[C]) plant() {
	s.planted = true
	s.active.Reserve(len(s.nodes))
	for v, excess := range s.Excess {
		if excess != 0 {
			s.nodes[v] = node{parentArc: terminal, distance: 1, tree: treeOf(excess), active: true}
			s.active.Push(int32(v))
		}
	}
}

func treeOf(excess int64) tree {
	if excess > 0 {
		return sourceTree
	}
	return sinkTree
}

func (s *solver[C]) activate(v int32) {
	if !s.nodes[v].active {
		s.nodes[v].active = true
		s.active.Push(v)
	}
}

// downward returns whichever of arc a and its sister would carry the flow if
// a's head were a child of its tail in tree t.
func (s *solver[C]) downward(a int32, t tree) int32 {
	if t == sinkTree {
		return s.Arcs[a].Sister
	}
	return a
}

// grow adds the free neighbours of v to its tree. It stops at the first
// residual arc from the source tree to the sink tree and returns it, or returns -1.
func (s *solver[C]) grow(v int32) int32 {
	arcs, nodes := s.Arcs, s.nodes
	from := &nodes[v]
	for a, end := s.First[v], s.First[v+1]; a < end; a++ {
		down := s.downward(a, from.tree)
		if arcs[down].Residual == 0 {
			continue
		}
		arc := &arcs[a]
		switch to := &nodes[arc.Head]; {
		case to.tree == free:
			to.tree = from.tree
			s.activate(arc.Head)
			to.hang(v, from, arc.Sister)
		case to.tree != from.tree:
			return down
		case to.stamp <= from.stamp && to.distance > from.distance+1:
			to.hang(v, from, arc.Sister) // a shorter way to the terminal
		}
	}
	return -1
}

// hang makes n a child of node v, which is parent and which arc leads to.
func (n *node) hang(v int32, parent *node, arc int32) {
	n.parent, n.parentArc, n.stamp, n.distance = v, arc, parent.stamp, parent.distance+1
}

// augment sends all it can along the path through bridge, and returns the path's length.
func (s *solver[C]) augment(bridge int32) int {
	s.augmentations++
	arcs, nodes := s.Arcs, s.nodes
	tail, head := s.Tail(bridge), arcs[bridge].Head

	narrowest, length := arcs[bridge].Residual, 1
	first, last := tail, head
	for ; nodes[first].parentArc != terminal; first = nodes[first].parent {
		narrowest = min(narrowest, arcs[arcs[nodes[first].parentArc].Sister].Residual)
		length++
	}
	for ; nodes[last].parentArc != terminal; last = nodes[last].parent {
		narrowest = min(narrowest, arcs[nodes[last].parentArc].Residual)
		length++
	}
	amount := min(int64(narrowest), s.Excess[first], -s.Excess[last])

	s.Push(bridge, C(amount))
	s.pushThroughTree(tail, first, C(amount))
	s.pushThroughTree(head, last, C(amount))
	if s.Excess[first] -= amount; s.Excess[first] == 0 {
		s.orphan(first)
	}
	if s.Excess[last] += amount; s.Excess[last] == 0 {
		s.orphan(last)
	}
	return length
}

// pushThroughTree sends flow along the tree path between v and its root.
func (s *solver[C]) pushThroughTree(v, root int32, amount C) {
	t := s.nodes[root].tree
	for ; v != root; v = s.nodes[v].parent {
		a := s.downward(s.Arcs[s.nodes[v].parentArc].Sister, t)
		if s.Push(a, amount); s.Arcs[a].Residual == 0 {
			s.orphan(v)
		}
	}
}

func (s *solver[C]) Cut(sourceSide []bool) int64 {
	for v := range sourceSide {
		sourceSide[v] = s.nodes[v].tree != sinkTree
	}
	return s.Value()
}

func (s *solver[C]) Counts() engine.Counts {
	return engine.Counts{"augmentations": s.augmentations, "orphans": s.adoptions}
}
