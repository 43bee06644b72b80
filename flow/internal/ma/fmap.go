package ma

import (
	"math"
	"slices"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/heap"
	"github.com/segcut/segcut/flow/internal/residual"
)

// fmap is the algorithm with preflows (Matsuoka and Fujishige, section 3). It
// saturates the source's arcs. A round then orders the nodes backwards from the
// sink, and each, from last to first, pushes what excess it can to those before
// it. The sink gains at least 1/n of the flow that remains (lemma 3.2), so there
// are O(n log nU) rounds.
//
// Departures. The heap and the bound are those of fma. The terminals are folded into
// the nodes, so a deficit is a node's first adjacency, and a push to the sink is not
// counted. An ordering ends once it holds every active node, since later nodes would
// push nothing. The paper's step 2, which returns excess by orderings from the
// source, is left out: the cut does not need it, and package flow derives the flows.
//
// In auto a round first reports its waste, and pushes nothing if that ends its turn:
// excess that is drawn down narrow paths makes much work for the next solver.
type fmap[C residual.Capacity] struct {
	*residual.Folded[C]
	ordering
	heap *heap.Max
	// active counts the nodes with excess, less those that an ordering has
	// failed to reach: they can never reach the sink again.
	active   int
	deficits []int32 // those of the last round; none is ever added
	// leastCut is the least that the last ordering met, and so bounds the flow to come.
	leastCut int64
}

func openFMAP[C residual.Capacity](p engine.Problem) *fmap[C] {
	return newFMAP(residual.NewFolded[C](p))
}

func newFMAP[C residual.Capacity](g *residual.Folded[C]) *fmap[C] {
	return &fmap[C]{Folded: g, ordering: newOrdering(g.First, nil), heap: heap.NewMax(len(g.Excess))}
}

func (a *fmap[C]) start(stop *engine.Stop) {
	a.stop, a.active, a.deficits = stop, 0, a.deficits[:0]
	for v, excess := range a.Excess {
		if excess > 0 {
			a.active++
		} else if excess < 0 {
			a.deficits = append(a.deficits, int32(v))
		}
	}
}

func (a *fmap[C]) Run(stop *engine.Stop) error {
	a.start(stop)
	run(a)
	return nil
}

func (a *fmap[C]) Counts() engine.Counts { return a.counts() }

func (a *fmap[C]) Cut(sourceSide []bool) int64 {
	a.MarkStranded(sourceSide)
	return a.Value()
}

func (a *fmap[C]) round() bool {
	if !a.orderFromSink() {
		return false
	}
	if a.stop.Impatient() {
		if a.stop.Falter(a.waste()); a.stop.Now() {
			return false
		}
	}
	a.rounds++
	a.active = 0
	for i := len(a.order) - 1; i >= 0; i-- {
		if v := a.order[i]; a.Excess[v] > 0 {
			a.discharge(v)
		}
	}
	return true
}

// BadRound is the most waste that one round reports: the next may gain all that it did not.
const BadRound = 5

// waste returns how many orderings of the whole graph, beyond a few, the flow to come may
// take at this round's pace. It tries the pushes in the adjacencies, which the ordering is done with.
func (a *fmap[C]) waste() int64 {
	const few = 4
	for _, v := range a.order {
		a.nodes[v].adjacency = a.Excess[v]
	}
	var gain int64
	for _, v := range slices.Backward(a.order) {
		left := a.nodes[v].adjacency
		gain += min(left, 0) - min(a.Excess[v], 0)
		for list := a.list(v); left > 0 && len(list) > 0; list = list[1:] {
			arc := a.Arcs[list[0]]
			sent := min(left, int64(arc.Residual))
			a.nodes[arc.Head].adjacency += sent
			left -= sent
		}
	}
	rounds := min(a.leastCut/max(gain, 1), math.MaxInt32)
	return max(0, min(rounds*int64(len(a.order))/int64(len(a.nodes))-few, BadRound))
}

// orderFromSink makes the ordering and reports whether it holds an active node.
func (a *fmap[C]) orderFromSink() bool {
	a.forget()
	a.heap.Clear()
	a.deficits = slices.DeleteFunc(a.deficits, func(v int32) bool { return a.Excess[v] >= 0 })
	// The cut round W crosses the supply within it and the adjacencies outside it.
	var supply, adjacencies int64
	for _, v := range a.deficits {
		adjacencies -= a.Excess[v]
		a.begin(v, -a.Excess[v])
		a.heap.Raise(v, -a.Excess[v])
	}
	a.stop.After(len(a.deficits))
	found, leastCut := 0, adjacencies
	for found < a.active && a.heap.Len() > 0 {
		v := a.heap.Pop()
		adjacencies -= a.join(v)
		if a.Excess[v] > 0 {
			found, supply = found+1, supply+a.Excess[v]
		}
		if a.scanned(v) {
			return false
		}
		for _, arc := range a.Out(v) {
			if a.nodes[arc.Head].joined {
				continue
			}
			if capacity := int64(a.Arcs[arc.Sister].Residual); capacity > 0 {
				a.heap.Raise(arc.Head, a.attach(arc.Head, arc.Sister, capacity))
				adjacencies += capacity
			}
		}
		leastCut = min(leastCut, supply+adjacencies)
	}
	a.leastCut = min(leastCut, supply)
	return found > 0
}

// discharge pushes the excess of v along its list, and counts v as active if some stays.
func (a *fmap[C]) discharge(v int32) {
	for _, arc := range a.list(v) {
		out := a.Arcs[arc]
		sent := min(a.Excess[v], int64(out.Residual))
		a.Push(arc, C(sent))
		a.pushes++
		a.Excess[out.Head] += sent
		a.Excess[v] -= sent
		if a.Excess[v] == 0 {
			return
		}
	}
	a.active++
}
