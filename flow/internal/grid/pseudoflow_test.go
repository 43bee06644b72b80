package grid

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/segcut/segcut/flow/internal/augmenting"
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/enginetest"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/wave"
)

func randomGrid(rng *rand.Rand, neighbours int, most int64) engine.Problem {
	depth := 1
	if neighbours == 6 || neighbours == 26 {
		depth += rng.IntN(5)
	}
	shape, _ := graph.NewShape(1+rng.IntN(20), 1+rng.IntN(20), depth, neighbours)
	g := &graph.Graph{Nodes: shape.Nodes(), Shape: shape}
	g.Terminals.Extend(2 * g.Nodes)
	g.Arcs.Extend(neighbours * g.Nodes)
	for range 2 + rng.IntN(g.Nodes) {
		g.Terminals.Set(rng.IntN(2*g.Nodes), rng.Int64N(8*most))
	}
	for a := range g.Arcs.Len() {
		if u, v := g.Ends(a / 2); u != v && rng.IntN(5) > 0 {
			g.Arcs.Set(a, rng.Int64N(most))
		}
	}
	return engine.Problem{Graph: g, Limit: graph.Infinite, Threads: 1}
}

func cutOf(t *testing.T, e engine.Engine, nodes int) (int64, []bool) {
	t.Helper()
	if err := e.Run(enginetest.Never()); err != nil {
		t.Fatal(err)
	}
	side := make([]bool, nodes)
	return e.Cut(side), side
}

// TestScalarWavesGoOnFromAnyFlow runs the waves in plain Go, as a processor without vectors does.
func TestScalarWavesGoOnFromAnyFlow(t *testing.T) {
	finished := 0
	for seed := range 120 {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		p := randomGrid(rng, []int{4, 6, 8, 26}[seed%4], []int64{3, 600}[seed/4%2])
		var done bool
		if seed%3 == 0 {
			done = checkScalarWaves(t, p, open[int64](p, false), rng)
		} else {
			done = checkScalarWaves(t, p, open[int16](p, false), rng)
		}
		if done {
			finished++
		}
	}
	if finished < 100 {
		t.Errorf("they gave up on all but %d", finished)
	}
}

func checkScalarWaves[T wave.Lane](t *testing.T, p engine.Problem, s *solver[T], rng *rand.Rand) (done bool) {
	t.Helper()
	nodes := p.Graph.Nodes
	s.solveBands(enginetest.Never().Within(rng.Int64N(4 * int64(nodes))))
	s.scalar = wave.NewScalar(s.residual, s.excess, s.links, s.margin, s.margin+nodes, 1+rng.IntN(3))
	if !s.scalar.Solve(false, enginetest.Never()) {
		return false
	}
	plain, err := augmenting.Solvers[2].Open(p)
	if err != nil {
		t.Fatal(err)
	}
	side := make([]bool, nodes)
	if wantValue, wantSide := cutOf(t, plain, nodes); s.Cut(side) != wantValue || !slices.Equal(side, wantSide) {
		t.Fatalf("a flow of %d, want %d, or another cut", s.Cut(side), wantValue)
	}
	return true
}

// TestPseudoflowGoesOnFromAnyFlow stops the forests early or late, or never starts
// them, and compares the cut with that of augmenting paths.
func TestPseudoflowGoesOnFromAnyFlow(t *testing.T) {
	for seed := range 120 {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		p := randomGrid(rng, []int{4, 6, 8, 26}[seed%4], []int64{3, 600}[seed/4%2])
		s := open[int16](p, false)
		if seed%3 > 0 {
			s.solveBands(enginetest.Never().Within(rng.Int64N(20 * int64(p.Graph.Nodes))))
		}
		s.waves, s.last = nil, newPseudoflow(s.lattice)
		plain, err := augmenting.Solvers[2].Open(p)
		if err != nil {
			t.Fatal(err)
		}
		value, side := cutOf(t, s, p.Graph.Nodes)
		if wantValue, wantSide := cutOf(t, plain, p.Graph.Nodes); value != wantValue || !slices.Equal(side, wantSide) {
			t.Fatalf("seed %d: a flow of %d, want %d, or another cut", seed, value, wantValue)
		}
	}
}
