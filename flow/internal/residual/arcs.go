// Package residual holds the residual graphs that the solvers of general
// networks share, in two forms. Graph is the textbook's, with the source and
// the sink as nodes. Folded has no terminals: each node has an excess instead.
package residual

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/memory"
)

// Capacity is a type in which residual capacities are kept.
type Capacity interface{ int32 | int64 }

// An ArcOf is one direction of an edge.
type ArcOf[C Capacity] struct {
	Head     int32 // the node that it enters
	Sister   int32 // the arc in the other direction
	Residual C     // how much more it can carry
}

// adjacency keeps the arcs of each node side by side.
type adjacency[C Capacity] struct {
	// Arcs[First[v]:First[v+1]] leave node v.
	First []int32
	Arcs  []ArcOf[C]

	problem engine.Problem
	arcOf   []int32 // each edge's forward arc, or -1; made when first needed
}

// countEdges adds to degree[v] the arcs that the edges give node v.
func countEdges(p engine.Problem, degree []int32) {
	if p.Graph.Shape == nil {
		countTails(p.Graph.Tails, degree, 0)
		return
	}
	p.Graph.EachBatch(p.Limit, func(b graph.Batch) { countTails(b.Tails, degree, 0) })
}

// countTails counts in degree, which starts at node low.
func countTails(tails, degree []int32, low int32) {
	for i := 1; i < len(tails); i += 2 {
		if u, v := tails[i-1], tails[i]; u != v {
			degree[u-low]++
			degree[v-low]++
		}
	}
}

// allocate makes room for the arcs whose degrees are in First[1:].
func (a *adjacency[C]) allocate() {
	if arcs := a.place(); a.Arcs == nil {
		a.Arcs = memory.Make[ArcOf[C]](arcs)
	} else {
		a.Arcs = memory.Untouched(a.Arcs, arcs)
	}
}

// place turns the degrees in First[1:] into the place of each node's first
// arc. First[v+1] is then v's next free place, and reaches its final value as
// link fills the places up. It returns the number of arcs.
func (a *adjacency[C]) place() int {
	var total int32
	for v, degree := range a.First[1:] {
		a.First[v+1] = total
		total += degree
	}
	return int(total)
}

// link stores the two arcs of each edge but the loops, in their next free places.
func (a *adjacency[C]) link(b graph.Batch) { a.linkAt(b, a.First[1:], 0) }

// linkAt is link for the free places in next, which starts at node low.
func (a *adjacency[C]) linkAt(b graph.Batch, next []int32, low int32) {
	arcs, tails, caps := a.Arcs, b.Tails, b.Caps[:len(b.Tails)]
	for k := 1; k < len(tails); k += 2 {
		if u, v := tails[k-1], tails[k]; u != v {
			i, j := next[u-low], next[v-low]
			next[u-low], next[v-low] = i+1, j+1
			arcs[i], arcs[j] = ArcOf[C]{v, j, C(caps[k-1])}, ArcOf[C]{u, i, C(caps[k])}
		}
	}
}

func (a *adjacency[C]) linkEdges() { a.problem.Graph.EachBatch(a.problem.Limit, a.link) }

// edgeArcs returns each edge's forward arc, or -1. It repeats the placing of
// linkEdges, so that a solve that wants only the cut need not record it. A
// node's edges are its last arcs.
func (a *adjacency[C]) edgeArcs() []int32 {
	if a.arcOf != nil {
		return a.arcOf
	}
	g := a.problem.Graph
	next := make([]int32, g.Nodes)
	countEdges(a.problem, next)
	for v, degree := range next {
		next[v] = a.First[v+1] - degree
	}
	a.arcOf = make([]int32, g.Edges())
	g.EachBatch(a.problem.Limit, func(b graph.Batch) {
		for i := 0; i < len(b.Caps); i += 2 {
			a.arcOf[b.First+i/2] = -1
			if b.Tails[i] != b.Tails[i+1] {
				a.arcOf[b.First+i/2] = next[b.Tails[i]]
				next[b.Tails[i]]++
				next[b.Tails[i+1]]++
			}
		}
	})
	return a.arcOf
}

// EdgeFlows writes the net flow on each of the problem's edges.
func (a *adjacency[C]) EdgeFlows(flows []int64) {
	for e, arc := range a.edgeArcs() {
		if arc >= 0 {
			flows[e] = a.capacity(e) - int64(a.Arcs[arc].Residual)
		}
	}
}

// capacity returns the forward capacity of edge e.
func (a *adjacency[C]) capacity(e int) int64 {
	return min(a.problem.Graph.Arcs.At(2*e), a.problem.Limit)
}

// Push sends flow along an arc.
func (a *adjacency[C]) Push(arc int32, amount C) {
	forward := &a.Arcs[arc]
	forward.Residual -= amount
	a.Arcs[forward.Sister].Residual += amount
}

// Tail returns the node that an arc leaves.
func (a *adjacency[C]) Tail(arc int32) int32 { return a.Arcs[a.Arcs[arc].Sister].Head }

// Out returns the arcs that leave v. The first of them is Arcs[First[v]].
func (a *adjacency[C]) Out(v int32) []ArcOf[C] { return a.Arcs[a.First[v]:a.First[v+1]] }

// Degree returns the number of arcs that leave v.
func (a *adjacency[C]) Degree(v int32) int { return int(a.First[v+1] - a.First[v]) }

// markStranded sets stranded[v] for the nodes with no residual path to any of
// goals, and clears it for the rest. It uses goals as its queue.
func (a *adjacency[C]) markStranded(stranded []bool, goals []int32) {
	for v := range stranded {
		stranded[v] = true
	}
	for _, v := range goals {
		stranded[v] = false
	}
	for i := 0; i < len(goals); i++ {
		for _, arc := range a.Out(goals[i]) {
			if stranded[arc.Head] && a.Arcs[arc.Sister].Residual > 0 {
				stranded[arc.Head] = false
				goals = append(goals, arc.Head)
			}
		}
	}
}
