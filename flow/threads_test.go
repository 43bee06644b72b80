package flow_test

import (
	"testing"

	"github.com/segcut/segcut/flow"
)

// TestThreadsGiveOneCut uses grids large enough to be split among threads, with
// strong and weak terminals and each width of capacity, and then revises them.
func TestThreadsGiveOneCut(t *testing.T) {
	for seed := range 16 {
		if !thorough && seed%5 != 0 {
			continue
		}
		rng := seeded(seed)
		most := []int64{9, 1000, 1 << 20, 1 << 35}[seed/4]
		grid := newGrid(20+rng.IntN(9), 20+rng.IntN(9), 64, neighbourhoods[seed%4])
		terminal := upTo(rng, most*int64(1+seed%3*2))
		randomise(rng, grid, 1+seed%2*2, terminal, upTo(rng, most))
		want := solveVerified(t, grid, flow.Options{Threads: 1})
		for _, threads := range []int{2, 3, 64} {
			if res, err := flow.Solve(t.Context(), grid, &flow.Options{Threads: threads}); err != nil || !sameCut(res, want) {
				t.Fatalf("seed %d: %d threads give another cut (%v)", seed, threads, err)
			}
		}
		session := flow.NewSession(grid, &flow.Options{Threads: 3, Flows: true})
		for range 2 {
			res, err := session.Solve(t.Context())
			if err == nil {
				err = flow.Verify(t.Context(), grid, res)
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			for range 200 {
				grid.SetTerminals(rng.IntN(grid.Nodes()), terminal(), terminal())
				grid.SetEdge(rng.IntN(grid.Edges()), 0, 0)
			}
		}
	}
}

// TestGridWithPathLongerThanItsLabels has a path of more nodes than 16 bits count.
func TestGridWithPathLongerThanItsLabels(t *testing.T) {
	const width, height = 200, 200
	for _, threads := range []int{1, 2} {
		grid := flow.NewGrid(width, height, 4)
		node := func(i int) int { // down one column and up the next
			x, y := i/height, i%height
			return x + width*(y+x%2*(height-1-2*y))
		}
		for i := range width*height - 1 {
			grid.AddEdge(node(i), node(i+1), 7, 7)
		}
		grid.AddTerminals(node(0), 5, 0)
		grid.AddTerminals(node(width*height-1), 0, 6)
		if res := solveVerified(t, grid, flow.Options{Threads: threads}); res.Flow != 5 {
			t.Errorf("%d threads: a flow of %d", threads, res.Flow)
		}
	}
}

// TestStrokesOnALargeGrid revises a few neighbouring nodes and edges at a time,
// which the tuned solvers take without looking at the rest.
func TestStrokesOnALargeGrid(t *testing.T) {
	const size = 150
	for _, name := range []string{"grid", "eibfs"} {
		rng, grid := seeded(3), noisyDisc(size)
		session := flow.NewSession(grid, &flow.Options{Solver: lookup(t, name), Threads: 2, Flows: true})
		for stroke := range 16 {
			res, err := session.Solve(t.Context())
			if err == nil {
				err = flow.Verify(t.Context(), grid, res)
			}
			if err != nil {
				t.Fatalf("%s, stroke %d: %v", name, stroke, err)
			}
			first, object := rng.IntN(grid.Nodes()-2*size), rng.Int64N(2)
			for v := first; v < first+30; v++ {
				if stroke%3 > 0 {
					grid.SetTerminals(v, object*flow.Infinite, (1-object)*flow.Infinite)
				} else {
					grid.SetEdge(4*v+1, 2000*object, 2000*object)
				}
			}
		}
	}
}

func TestThreadsOnANetwork(t *testing.T) {
	rng := seeded(1)
	for _, net := range []*flow.Network{noisyDisc(160).Network(), randomNetwork(rng, 25_000, 60_000, 2, upTo(rng, 50))} {
		solveVerified(t, net, flow.Options{Solver: lookup(t, "eibfs"), Threads: 3})
	}
}
