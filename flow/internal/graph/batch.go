package graph

// BatchSize is the most edges in a Batch: few enough to stay in the first-level cache.
const BatchSize = 512

// A Batch is a run of consecutive edges, unpacked for a loop that must be fast.
type Batch struct {
	First int     // the number of the first edge
	Tails []int32 // two for each edge, as in Graph
	Caps  []int64 // two for each edge, as in Graph.Arcs
}

// EachBatch calls visit with all edges in order, their capacities cut down to
// limit. A grid's edges with no capacity, as across the border, appear as loops.
func (g *Graph) EachBatch(limit int64, visit func(Batch)) { g.EachBatchOf(0, g.Edges(), limit, visit) }

// EachBatchOf is EachBatch for the edges from from to to-1. For a grid, from must be 0.
func (g *Graph) EachBatchOf(from, to int, limit int64, visit func(Batch)) {
	var (
		tails   [2 * BatchSize]int32
		caps    [2 * BatchSize]int64
		node, d int
	)
	for first := from; first < to; first += BatchSize {
		n := 2 * min(BatchSize, to-first)
		batch := Batch{First: first, Tails: tails[:n], Caps: caps[:n]}
		Read(batch.Caps, &g.Arcs, 2*first, limit)
		if g.Shape == nil {
			batch.Tails = g.Tails[2*first:][:n]
		} else {
			for i := 0; i < n; i += 2 {
				if tails[i], tails[i+1] = int32(node), int32(node); caps[i]|caps[i+1] != 0 {
					tails[i+1] += int32(g.Shape.Offsets[d])
				}
				if d++; d == len(g.Shape.Offsets) {
					node, d = node+1, 0
				}
			}
		}
		visit(batch)
	}
}

// EachTerminals calls visit with the terminal capacities of nodes from to to-1,
// in runs: caps has the source's and the sink's for each node from first on,
// cut down to limit.
func (g *Graph) EachTerminals(from, to int, limit int64, visit func(first int, caps []int64)) {
	var caps [2 * BatchSize]int64
	for first := from; first < to; first += BatchSize {
		run := caps[:2*min(BatchSize, to-first)]
		Read(run, &g.Terminals, 2*first, limit)
		visit(first, run)
	}
}
