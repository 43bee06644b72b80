package residual

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/memory"
)

// leastRun is the fewest edges that repay a thread.
const leastRun = 1 << 15

// A run is the consecutive edges that one thread links.
type run struct {
	from, to  int
	low, high int32 // the least and the greatest of their nodes
	// next has, from node low on, the count of the run's arcs, and later the next place for one.
	next []int32
}

// linkInParallel does what countEdges, allocate and linkEdges do, with the same
// result. It declines unless runs of edges keep to runs of nodes, as in a picture:
// otherwise the threads would need much memory, and share every line of the cache.
func (a *adjacency[C]) linkInParallel() bool {
	g := a.problem.Graph
	runs := make([]run, min(a.problem.Threads, g.Edges()/leastRun))
	if g.Shape != nil || len(runs) < 2 {
		return false
	}
	engine.InParallel(len(runs), func(i int) {
		size, rest := g.Edges()/len(runs), g.Edges()%len(runs)
		from, to := i*size+min(i, rest), (i+1)*size+min(i+1, rest)
		low, high := g.Tails[2*from], g.Tails[2*from]
		for _, v := range g.Tails[2*from : 2*to] {
			low, high = min(low, v), max(high, v)
		}
		runs[i] = run{from: from, to: to, low: low, high: high}
	})
	var spanned int64
	for _, r := range runs {
		spanned += int64(r.high - r.low)
	}
	if spanned > int64(g.Nodes)*3/2 {
		return false
	}
	engine.InParallel(len(runs), func(i int) {
		r := &runs[i]
		r.next = memory.Make[int32](int(r.high-r.low) + 1)
		countTails(g.Tails[2*r.from:2*r.to], r.next, r.low)
	})
	for _, r := range runs {
		degrees := a.First[1+r.low:]
		for v, count := range r.next {
			degrees[v] += count
		}
	}
	a.Arcs = memory.Untouched(a.Arcs, a.place()) // so that each thread pays for its own pages
	for _, r := range runs {
		free := a.First[1+r.low:]
		for v, count := range r.next {
			r.next[v], free[v] = free[v], free[v]+count
		}
	}
	engine.InParallel(len(runs), func(i int) {
		r := runs[i]
		g.EachBatchOf(r.from, r.to, a.problem.Limit, func(b graph.Batch) { a.linkAt(b, r.next, r.low) })
	})
	return true
}
