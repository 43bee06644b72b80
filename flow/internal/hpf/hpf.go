// Package hpf is Hochbaum's pseudoflow algorithm, from "The pseudoflow algorithm:
// a new algorithm for the maximum-flow problem" (2008). The method is the
// highest-label one of Chandran and Hochbaum, "A computational study of the
// pseudoflow and push-relabel algorithms for the maximum flow problem" (2009):
// their order of roots, their gaps, and their option of starting from distance labels.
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
// The forest here is only an arc from each node to its parent. A node reads its
// arcs once for each label, and takes mergers and children in the order in which it
// meets them. The search yields a route from the root, whose arcs become their
// tails' ways up. At a gap, all nodes above it are cut off at once (history.go).
//
// Two things are added to the method. A first pass fills the deficits from the excesses
// beside them, where mergers would overfill one after another. And after a linear amount
// of work the trees are dissolved and the labels made exact again, as in global
// relabelling. The flow stays, and labels only rise, so the bound holds.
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

// A node's fields are all arcs that leave it.
type node struct {
	up int32 // to the parent
	// No arc before cursor is a merger or leads to a child with this node's label,
	// except perhaps formerUp: the cursor may have passed that while it led to the parent.
	cursor, formerUp int32
}

type solver[C residual.Capacity] struct {
	*residual.Folded[C]
	Tally
	label   []int32 // 1 at a deficit
	nodes   []node
	levels  Levels
	history history
	route   []int32 // scratch for explore
	stop    *engine.Stop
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

// Waste returns how many more relabels each merger has taken since before than it
// does on the standard families. It is high where excess climbs to and fro in a dead
// end, or along a wide path with narrow ways out. Long walks count for a little.
func (t *Tally) Waste(before Tally) int64 {
	const usual, pushesInRelabel = 4, 8
	work := t.Relabels - before.Relabels + (t.Pushes-before.Pushes)/pushesInRelabel
	return max(work/(t.Mergers-before.Mergers+1)-usual, 0)
}

func open[C residual.Capacity](p engine.Problem) *solver[C] { return on(residual.NewFolded[C](p)) }

func on[C residual.Capacity](g *residual.Folded[C]) *solver[C] {
	n := len(g.Excess)
	return &solver[C]{
		Folded: g, label: memory.Make[int32](n), nodes: memory.Make[node](n),
		levels: NewLevels(memory.Make[int32](n)), history: newHistory(n),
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
	s.stop, s.Tally = stop, Tally{Pushes: s.AugmentSingleEdges(0, int32(len(s.nodes)))}
	for period := Period(len(s.nodes), len(s.Arcs)); !stop.Now() && s.restart(); {
		before, more := s.Tally, true
		for end := stop.Work() + period; more && stop.Work() < end && !stop.After(1); {
			more = s.step()
		}
		if more {
			stop.Falter(s.Waste(before))
		}
	}
	return nil
}

// restart makes each node a tree of its own, with an exact label. It reports
// whether any excess can still reach a deficit.
func (s *solver[C]) restart() bool {
	s.GlobalRelabels++
	s.levels.Count(s.Distances(s.label, s.history.order, s.stop), s.label)
	if s.stop.Now() {
		return false
	}
	for v, excess := range s.Excess {
		if excess > 0 && s.label[v] != residual.Unreached {
			s.levels.Push(int32(v), s.label[v])
		}
	}
	if s.levels.Idle() {
		return false
	}
	s.history.begin(&s.levels)
	for v, first := range s.First[:len(s.nodes)] {
		s.nodes[v] = node{up: None, cursor: first, formerUp: None}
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
		s.Gaps++
		s.levels.dropFrom(s.label[root])
		s.history.cutOff(int(s.label[root]), s.label)
	case s.mergeAtOnce(root):
	case s.explore(root):
		s.carry(root)
	default:
		s.levels.Push(root, s.label[root])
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
