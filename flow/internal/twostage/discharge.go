package twostage

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
)

// none ends a list of nodes.
const none = -1

// cutOff is the label of nodes that cannot reach the sink.
const cutOff = residual.Unreached

type node struct {
	currentArc     int32 // no arc before it is admissible
	next, previous int32 // in the list of the nodes with its label
	nextActive     int32
}

// A level holds the nodes of one label.
type level struct{ first, firstActive int32 }

// solver keeps the labels valid: no residual arc falls by more than one label,
// and a node with a deficit has label 1. The sink itself has label 0.
type solver[C residual.Capacity] struct {
	*residual.Folded[C]
	label  []int32 // apart from the nodes, because every scan reads it at random
	nodes  []node
	levels []level // by label; none is empty but the first

	highest   bool  // which rule picks the next node
	topActive int32 // for hi-pr: no level above it has an active node
	queue     engine.Queue
	order     []int32 // scratch for global relabelling

	relabelWork                            int64 // since the last global relabelling
	pushes, relabels, globalRelabels, gaps int64
}

func open[C residual.Capacity](p engine.Problem, highest bool) *solver[C] {
	n := p.Graph.Nodes
	return &solver[C]{
		Folded: residual.NewFolded[C](p), highest: highest,
		label: memory.Make[int32](n), nodes: memory.Make[node](n), levels: make([]level, 1, n+2), order: memory.Make[int32](n),
	}
}

// relabelCost is the work of a relabel apart from its arcs, in arcs. This way of
// counting, the 12, and the period of global relabelling in Run are those of
// Cherkassky and Goldberg's program hi_pr.
const relabelCost = 12

func (s *solver[C]) Run(stop *engine.Stop) error {
	// Global relabelling comes after about n relabels in q-prf, and 2n in hi-pr.
	period := int64(relabelCost*len(s.nodes) + len(s.Arcs))
	if s.highest {
		period *= 2
	}
	s.relabelGlobally(stop)
	for v := s.nextActive(); v != none; v = s.nextActive() {
		if s.discharge(v, stop); stop.After(8) {
			return nil
		}
		if s.relabelWork > period {
			s.relabelGlobally(stop)
		}
	}
	s.Distances(s.label, s.order, stop) // exact labels tell the sides of the cut
	return nil
}

func (s *solver[C]) activate(v, label int32) {
	if !s.highest {
		s.queue.Push(v)
		return
	}
	s.nodes[v].nextActive, s.levels[label].firstActive = s.levels[label].firstActive, v
	s.topActive = max(s.topActive, label)
}

// nextActive returns the node to discharge next, or none.
func (s *solver[C]) nextActive() int32 {
	for ; s.topActive > 0; s.topActive-- {
		if l := &s.levels[s.topActive]; l.firstActive != none {
			v := l.firstActive
			l.firstActive = s.nodes[v].nextActive
			return v
		}
	}
	for s.queue.Len() > 0 {
		if v := s.queue.Pop(); s.label[v] != cutOff {
			return v
		}
	}
	return none
}

// discharge pushes and relabels until v has no excess or is cut off.
func (s *solver[C]) discharge(v int32, stop *engine.Stop) {
	arcs, label, excess := s.Arcs, s.label, s.Excess
	for label[v] != cutOff {
		below, left := label[v]-1, excess[v]
		for a, end := s.nodes[v].currentArc, s.First[v+1]; a < end; a++ {
			arc := &arcs[a]
			if arc.Residual == 0 || label[arc.Head] != below {
				continue
			}
			s.pushes++
			amount := min(left, int64(arc.Residual))
			arc.Residual -= C(amount)
			arcs[arc.Sister].Residual += C(amount)
			had := excess[arc.Head]
			if excess[arc.Head] = had + amount; had <= 0 && had+amount > 0 {
				s.activate(arc.Head, below)
			}
			if left -= amount; left == 0 {
				excess[v], s.nodes[v].currentArc = 0, a
				return
			}
		}
		excess[v] = left
		if stop.After(s.relabel(v)) {
			return
		}
	}
}

func (s *solver[C]) Cut(sourceSide []bool) int64 {
	for v, label := range s.label {
		sourceSide[v] = label == cutOff
	}
	return s.Value()
}

func (s *solver[C]) Counts() engine.Counts {
	return engine.Counts{"pushes": s.pushes, "relabels": s.relabels, "global_relabels": s.globalRelabels, "gaps": s.gaps}
}
