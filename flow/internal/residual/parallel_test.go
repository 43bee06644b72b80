package residual

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/segcut/segcut/flow/internal/enginetest"
)

func TestThreadsBuildTheSameGraph(t *testing.T) {
	const nodes, edges = 30_000, 3*leastRun + 7
	rng := rand.New(rand.NewPCG(1, 0))
	for _, reach := range []int64{40, nodes} {
		var arcs []enginetest.Arc
		for e := range int64(edges) {
			u := e * nodes / edges
			arcs = append(arcs, enginetest.Arc{u, max(u-rng.Int64N(reach), 0), rng.Int64N(1000)})
		}
		p := enginetest.Problem(nodes+5, arcs...)
		want := NewFolded[int32](p)
		for p.Threads = 2; p.Threads < 5; p.Threads++ {
			if got := NewFolded[int32](p); !slices.Equal(got.First, want.First) || !slices.Equal(got.Arcs, want.Arcs) {
				t.Errorf("reach %d: %d threads build another graph", reach, p.Threads)
			}
		}
		if a := (adjacency[int32]{problem: p, First: make([]int32, nodes+6)}); a.linkInParallel() != (reach < nodes) {
			t.Errorf("reach %d: threads were used: %t", reach, reach == nodes)
		}
	}
}
