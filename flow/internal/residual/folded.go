package residual

import (
	"math"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/memory"
)

// A Folded is a residual graph with the terminals folded into the nodes. A
// positive excess is capacity left from the source, and a negative one
// capacity left to the sink. Nearly every node of a vision graph touches a
// terminal, so this saves two arcs for each.
type Folded[C Capacity] struct {
	adjacency[C]
	Excess []int64

	supply int64 // the sum of the source's capacities
}

// narrowMax is the most that an arc may start with if it and its sister are to fit an int32.
const narrowMax = math.MaxInt32 / 2

// NewFolded returns the residual graph of the zero flow.
func NewFolded[C Capacity](p engine.Problem) *Folded[C] {
	n := p.Graph.Nodes
	g := new(Folded[C])
	if spent, ok := p.Spent().(holder[C]); ok {
		g.Excess, g.First, g.Arcs = spent.folded().Excess, spent.folded().First, spent.folded().Arcs
	}
	g.problem, g.Excess, g.First = p, memory.Zeroed(g.Excess, n), memory.Zeroed(g.First, n+1)
	p.Graph.EachTerminals(0, n, p.Limit, func(first int, caps []int64) {
		for i := 0; i < len(caps); i += 2 {
			g.Excess[first+i/2] = caps[i] - caps[i+1]
			g.supply += caps[i]
		}
	})
	if !g.linkInParallel() {
		countEdges(p, g.First[1:])
		g.allocate()
		g.linkEdges()
	}
	return g
}

// A holder is any engine that embeds a Folded.
type holder[C Capacity] interface{ folded() *Folded[C] }

func (g *Folded[C]) folded() *Folded[C] { return g }

// Mirror swaps the source with the sink and each arc with its sister. An algorithm
// that moves excesses then moves the deficits. A second call undoes the first.
func (g *Folded[C]) Mirror() {
	for v, excess := range g.Excess {
		g.Excess[v] = -excess
	}
	for a := range g.Arcs {
		if arc := &g.Arcs[a]; int32(a) < arc.Sister {
			arc.Residual, g.Arcs[arc.Sister].Residual = g.Arcs[arc.Sister].Residual, arc.Residual
		}
	}
}

// Value returns the value of a finished flow.
func (g *Folded[C]) Value() int64 {
	value := g.supply
	for _, excess := range g.Excess {
		value -= max(excess, 0)
	}
	return value
}

// ChangeTerminals gives v new terminal capacities and keeps the flow on the edges.
func (g *Folded[C]) ChangeTerminals(v int, source, sink int64) {
	old, limit := &g.problem.Graph.Terminals, g.problem.Limit
	source -= min(old.At(2*v), limit)
	sink -= min(old.At(2*v+1), limit)
	g.supply += source
	g.Excess[v] += source - sink
}

// ChangeEdge gives edge e new capacities and returns its forward arc. Flow that
// no longer fits goes back into the excesses of its ends. The arc is -1, and
// nothing changes, if the edge was left out or its capacities do not fit C.
func (g *Folded[C]) ChangeEdge(e int, forward, backward int64) int32 {
	a := g.edgeArcs()[e]
	if sum := forward + backward; a < 0 || int64(C(sum)) != sum {
		return -1
	}
	arc := &g.Arcs[a]
	sister := &g.Arcs[arc.Sister]
	flow := g.capacity(e) - int64(arc.Residual)
	kept := max(-backward, min(flow, forward))
	g.Excess[sister.Head] += flow - kept
	g.Excess[arc.Head] -= flow - kept
	arc.Residual, sister.Residual = C(forward-kept), C(backward+kept)
	return a
}

// AugmentSingleEdges sends what it can from each excess to the deficits beside
// it, among nodes from to to-1, and returns the number of augmentations.
func (g *Folded[C]) AugmentSingleEdges(from, to int32) (count int64) {
	arcs, excess := g.Arcs, g.Excess[from:to]
	for i, left := range excess {
		for a, end := g.First[int(from)+i], g.First[int(from)+i+1]; left > 0 && a < end; a++ {
			j := uint(arcs[a].Head - from)
			if j >= uint(len(excess)) {
				continue
			}
			if amount := min(left, -excess[j], int64(arcs[a].Residual)); amount > 0 {
				g.Push(a, C(amount))
				left -= amount
				excess[i] = left
				excess[j] += amount
				count++
			}
		}
	}
	return count
}

// Unreached is the distance of a node that cannot reach the sink.
const Unreached = math.MaxInt32

// Distances sets each label to the node's distance from the sink, which is 1
// at a deficit. It returns the nodes that have one, nearest first, in order,
// which must have room for all.
func (g *Folded[C]) Distances(label, order []int32, stop *engine.Stop) []int32 {
	arcs, found := g.Arcs, 0
	for v, excess := range g.Excess {
		if label[v] = Unreached; excess < 0 {
			label[v], order[found] = 1, int32(v)
			found++
		}
	}
	for i := 0; i < found; i++ {
		next, out := label[order[i]]+1, g.Out(order[i])
		if stop.After(1 + len(out)) {
			break
		}
		for _, arc := range out {
			if label[arc.Head] == Unreached && arcs[arc.Sister].Residual > 0 {
				label[arc.Head], order[found] = next, arc.Head
				found++
			}
		}
	}
	return order[:found]
}

// MarkStranded marks the nodes that cannot reach a deficit, and no others.
func (g *Folded[C]) MarkStranded(stranded []bool) {
	deficits := make([]int32, 0, len(stranded))
	for v, excess := range g.Excess {
		if excess < 0 {
			deficits = append(deficits, int32(v))
		}
	}
	g.markStranded(stranded, deficits)
}

// ByWidth makes the Open field of a row from an engine's two instances. It takes
// the narrow one wherever the residual capacities fit an int32.
func ByWidth[N, W engine.Engine](narrow func(engine.Problem) N, wide func(engine.Problem) W) func(engine.Problem) (engine.Engine, error) {
	return func(p engine.Problem) (engine.Engine, error) {
		if min(p.Graph.Arcs.Max(), p.Limit) <= narrowMax {
			return narrow(p), nil
		}
		return wide(p), nil
	}
}

// Inherit makes the Inherit field of a row from an engine's two instances.
func Inherit[N, W engine.Engine](narrow func(*Folded[int32]) N, wide func(*Folded[int64]) W) func(engine.Engine) engine.Engine {
	return func(stopped engine.Engine) engine.Engine {
		switch e := stopped.(type) {
		case holder[int32]:
			return narrow(e.folded())
		case holder[int64]:
			return wide(e.folded())
		}
		return nil
	}
}
