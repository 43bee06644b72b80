// Package ma holds the maximum flow algorithms built on maximum-adjacency (MA)
// orderings: Fujishige and Isotani (2003), and Matsuoka and Fujishige (2005).
//
// An ordering grows a set W from one terminal. A node's adjacency is the
// residual capacity between it and W, and the node that joins next is one of
// the greatest adjacency, or of enough. The arcs that gave each node its
// adjacency form an acyclic graph, and a round sends flow through all of it at
// once, taking the nodes from last to first.
package ma

import (
	"math"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
)

// unbounded is greater than any adjacency or flow.
const unbounded = math.MaxInt64

type node struct {
	adjacency int64 // the papers' b; it stops growing when the node joins W
	listEnd   int32
	joined    bool
}

// An ordering is the state that every algorithm here builds afresh in each round.
type ordering struct {
	first []int32 // each node's first arc
	stop  *engine.Stop

	nodes   []node
	order   []int32 // W, in the order of joining
	touched []int32 // the nodes of positive adjacency, in W or not
	// lists holds the papers' L. A list is no longer than its node's degree, so
	// it lies at the same indices as the node's arcs.
	lists []int32

	rounds, pushes, scans int64
}

func newOrdering(first []int32, stop *engine.Stop) ordering {
	n := len(first) - 1
	o := ordering{
		first: first, stop: stop, lists: memory.Untouched[int32](nil, int(first[n])),
		nodes: memory.Make[node](n), order: memory.Reserve[int32](n), touched: memory.Reserve[int32](n),
	}
	for v := range o.nodes {
		o.nodes[v].listEnd = first[v]
	}
	return o
}

// forget empties W.
func (o *ordering) forget() {
	for _, v := range o.touched {
		o.nodes[v] = node{listEnd: o.first[v]}
	}
	o.order, o.touched = o.order[:0], o.touched[:0]
}

// begin gives v the adjacency that it has before any node joins.
func (o *ordering) begin(v int32, adjacency int64) {
	o.nodes[v].adjacency, o.touched = adjacency, append(o.touched, v)
}

// join adds v to W and returns its adjacency.
func (o *ordering) join(v int32) int64 {
	o.nodes[v].joined = true
	o.order = append(o.order, v)
	return o.nodes[v].adjacency
}

// attach lists a residual arc between W and w, which is outside W, and returns
// the new adjacency of w.
func (o *ordering) attach(w, arc int32, capacity int64) int64 {
	n := &o.nodes[w]
	if n.adjacency == 0 {
		o.touched = append(o.touched, w)
	}
	o.lists[n.listEnd] = arc
	n.listEnd++
	n.adjacency += capacity
	return n.adjacency
}

// list returns the arcs between v and the nodes before it, the earliest first.
func (o *ordering) list(v int32) []int32 { return o.lists[o.first[v]:o.nodes[v].listEnd] }

// scanned counts a scan of the arcs of v and reports whether to stop.
func (o *ordering) scanned(v int32) bool {
	o.scans++
	return o.stop.After(1 + int(o.first[v+1]-o.first[v]))
}

// A fromSource is an ordering of a graph that has its terminals as nodes, with no preflow.
type fromSource struct {
	ordering
	g    *residual.Graph
	load []int64 // the papers' β: the demand that each node has yet to pass on
}

func newFromSource(g *residual.Graph, stop *engine.Stop) fromSource {
	return fromSource{newOrdering(g.First, stop), g, make([]int64, g.Nodes())}
}

// restart begins an ordering in which the source is to join first.
func (o *fromSource) restart() {
	o.forget()
	o.begin(o.g.Source, unbounded)
}

// augment sends amount from the source to the sink, the two ends of the order.
// No adjacency in the order is below amount and no demand can exceed it, so
// each node's list meets its demand.
func (o *fromSource) augment(amount int64) {
	g := o.g
	o.rounds++
	o.load[g.Sink] = amount
	for i := len(o.order) - 1; i > 0; i-- {
		v := o.order[i]
		demand := o.load[v]
		o.load[v] = 0
		for list := o.list(v); demand > 0; list = list[1:] {
			sent := min(demand, g.Arcs[list[0]].Residual)
			g.Push(list[0], sent)
			o.load[g.Tail(list[0])] += sent
			demand -= sent
			o.pushes++
		}
	}
}

func (o *ordering) counts() engine.Counts {
	return engine.Counts{"rounds": o.rounds, "pushes": o.pushes, "scans": o.scans}
}

// An algorithm is one of this package's, at work on a graph.
type algorithm interface {
	// round makes an ordering and sends flow through it. It returns false if
	// there was none to send, or if it was stopped.
	round() bool
	counts() engine.Counts
}

func run(a algorithm) engine.Counts {
	for more := true; more; {
		more = a.round()
	}
	return a.counts()
}
