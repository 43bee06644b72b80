// Package hpf is Hochbaum's pseudoflow algorithm, from "The pseudoflow algorithm:
// a new algorithm for the maximum-flow problem" (2008). The method is the
// highest-label one of Chandran and Hochbaum, "A computational study of the
// pseudoflow and push-relabel algorithms for the maximum flow problem" (2009):
// their order of roots, their search of a tree, their gaps, and their option of
// starting from distance labels.
//
// All terminal arcs start saturated. The nodes form a forest in which only roots
// have an excess or a deficit; a tree is strong if its root has an excess, and
// else weak. The algorithm looks for a merger: a residual arc from a strong node
// to a node one label lower. It hangs the strong tree from that arc and sends
// the excess from the old root towards the new. An arc that cannot take it all
// is split off, and what is left makes a new strong tree. A strong node with no
// merger and no child of its own label is relabelled. Labels never fall on the
// way down a tree, and no residual arc falls by more than one.
//
// This is the first phase, which finds the cut; residual.Settle recovers a flow
// on request. Without dynamic trees it takes O(n²m).
//
// The forest here is only an arc from each node to its parent. A node finds its
// children among its neighbours, with a cursor that lasts as long as its label, so
// a node of any degree is read twice for each label. The search yields a route from
// the root, and one walk along it turns the tree round and carries the excess.
//
// One thing is added to the method. After a linear amount of work the trees are
// dissolved and the labels made exact again, as in global relabelling. The flow
// stays, and labels only rise, so the bound holds.
package hpf

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
)

// Solver is this package's row in the list of solvers.
var Solver = engine.Solver{
	Name:    "hpf",
	Paper:   "Hochbaum 2008",
	Bound:   "O(n²m)",
	GoodFor: "general networks with long paths",
	Open:    residual.ByWidth(open[int32], open[int64]),
	Inherit: residual.Inherit(on[int32], on[int64]),
}

// None stands for no node and no arc.
const None = -1

// A node's fields are all arcs that leave it, but for the count.
type node struct {
	up       int32 // to the parent
	children int32
	merger   int32 // no arc before it is a merger
	// No arc before child leads to a child with this node's label, except perhaps
	// formerUp: the cursor may have passed that while it led to the parent.
	child, formerUp int32
}

type solver[C residual.Capacity] struct {
	*residual.Folded[C]
	Tally
	label  []int32 // 1 at a deficit
	nodes  []node
	levels Levels
	order  []int32 // scratch with room for all nodes
	stop   *engine.Stop
}

// A Tally counts the operations of a pseudoflow algorithm.
type Tally struct{ Mergers, Pushes, Splits, Relabels, Gaps, GlobalRelabels int64 }

// Counts names the operations.
func (t *Tally) Counts() engine.Counts {
	return engine.Counts{
		"mergers": t.Mergers, "pushes": t.Pushes, "splits": t.Splits,
		"relabels": t.Relabels, "gaps": t.Gaps, "global_relabels": t.GlobalRelabels,
	}
}

func open[C residual.Capacity](p engine.Problem) *solver[C] { return on(residual.NewFolded[C](p)) }

func on[C residual.Capacity](g *residual.Folded[C]) *solver[C] {
	n := len(g.Excess)
	return &solver[C]{
		Folded: g, label: memory.Make[int32](n), nodes: memory.Make[node](n),
		levels: NewLevels(memory.Make[int32](n)), order: memory.Make[int32](n),
	}
}

// The work of each step apart from the arcs that it reads, in arcs.
const (
	VisitWork = 6
	PushWork  = 4
)

// Period returns the work after which the labels are made exact again.
func Period(nodes, arcs int) int64 {
	const visits = 4 // to each node
	return visits * (VisitWork*int64(nodes) + int64(arcs))
}

func (s *solver[C]) Run(stop *engine.Stop) error {
	s.stop, s.Tally = stop, Tally{}
	for period := Period(len(s.nodes), len(s.Arcs)); s.restart() && !stop.Now(); {
		for end := stop.Work() + period; stop.Work() < end && !stop.After(1); {
			if !s.step() {
				break
			}
		}
	}
	return nil
}

// restart makes each node a tree of its own, with an exact label. It reports
// whether any excess can still reach a deficit.
func (s *solver[C]) restart() bool {
	s.GlobalRelabels++
	s.Distances(s.label, s.order, s.stop)
	s.levels.Clear()
	for v, label := range s.label {
		if label == residual.Unreached {
			continue
		}
		s.levels.Enter(label)
		if s.Excess[v] > 0 {
			s.levels.Push(int32(v), label)
		}
	}
	if s.levels.Idle() {
		return false
	}
	for v, first := range s.First[:len(s.nodes)] {
		s.nodes[v] = node{up: None, merger: first, child: first, formerUp: None}
	}
	return true
}

// step works on the strong root of the highest label, and reports whether there was one.
func (s *solver[C]) step() bool {
	root, stranded := s.levels.Pop()
	switch {
	case root == None:
		return false
	case stranded:
		s.retire(root)
	default:
		if route := s.explore(root); len(route) > 0 {
			s.carry(root, route)
		} else {
			s.levels.Push(root, s.label[root])
		}
	}
	return true
}

func (s *solver[C]) Cut(sourceSide []bool) int64 {
	for v, label := range s.label {
		sourceSide[v] = label == residual.Unreached
	}
	return s.Value()
}

// ReviseTerminals and ReviseEdge need keep only the flow, since a run starts with no trees.
func (s *solver[C]) ReviseTerminals(v int, source, sink int64) bool {
	s.ChangeTerminals(v, source, sink)
	return true
}

func (s *solver[C]) ReviseEdge(e int, forward, backward int64) bool {
	return s.ChangeEdge(e, forward, backward) >= 0
}
