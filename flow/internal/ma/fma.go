package ma

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/heap"
	"github.com/segcut/segcut/flow/internal/residual"
)

// fma is Fujishige's algorithm (Fujishige and Isotani, section 3). A round
// orders the nodes from the source until the sink joins, and augments by the
// least adjacency in the order. That is at least 1/n of the flow that remains
// (lemma 3.2), so there are O(n log nU) rounds.
//
// Departures. A 4-ary heap stands in for the Fibonacci heap, so a round takes
// O(m log n) time, not O(m + n log n), and the whole O(nm log n log nU). The
// sink is chosen early, as the end of section 4 advises, which leaves the amount
// of the round as it was.
type fma struct {
	fromSource
	heap *heap.Max
}

func newFMA(g *residual.Graph, stop *engine.Stop) *fma {
	return &fma{newFromSource(g, stop), heap.NewMax(g.Nodes())}
}

func (a *fma) round() bool {
	g := a.g
	a.restart()
	a.heap.Clear()
	a.heap.Raise(g.Source, unbounded)
	for least := int64(unbounded); a.heap.Len() > 0; {
		v := g.Sink
		if a.nodes[v].adjacency < least {
			v = a.heap.Pop()
		}
		least = min(least, a.join(v))
		if v == g.Sink {
			a.augment(least)
			return true
		}
		if a.scanned(v) {
			break
		}
		first := g.First[v]
		for i, arc := range g.Out(v) {
			if arc.Residual > 0 && !a.nodes[arc.Head].joined {
				a.heap.Raise(arc.Head, a.attach(arc.Head, first+int32(i), arc.Residual))
			}
		}
	}
	return false
}
