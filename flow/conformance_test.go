package flow_test

import (
	"context"
	"errors"
	"math/big"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/segcut/segcut/flow"
)

// thorough asks for every case of the slow tests, and not a sample.
var thorough = os.Getenv("SEGCUT_THOROUGH") != ""

func TestMain(m *testing.M) {
	debug.SetMaxStack(512 << 10) // so that recursion along a long path fails
	os.Exit(m.Run())
}

// TestConformance holds every listed solver to the same checks.
// Run one with: go test ./flow -run 'Conformance/^NAME$'
func TestConformance(t *testing.T) {
	solvers := []flow.Solver{plainSolver{}}
	for _, info := range flow.Solvers() {
		solvers = append(solvers, lookup(t, info.Name))
	}
	for _, solver := range solvers {
		t.Run(solver.Name(), func(t *testing.T) {
			t.Parallel()
			for _, check := range []struct {
				name string
				run  func(*testing.T, flow.Options)
			}{
				{"known answers", checkKnownAnswers},
				{"brute force", checkBruteForce},
				{"overflow", checkOverflow},
				{"random networks", checkRandomNetworks},
				{"random grids", checkRandomGrids},
				{"solving again", checkSolvingAgain},
				{"long path", checkLongPath},
				{"cancellation", checkCancellation},
			} {
				t.Run(check.name, func(t *testing.T) { check.run(t, flow.Options{Solver: solver}) })
			}
		})
	}
}

func checkKnownAnswers(t *testing.T, opts flow.Options) {
	const s, sink, huge = flow.Source, flow.Sink, flow.Infinite
	for _, c := range []struct {
		name       string
		arcs       [][3]int64
		flow       int64
		sourceSide []bool
	}{
		{"no nodes", nil, 0, nil},
		{"no arcs", nil, 0, []bool{true, true}},
		{"no path", [][3]int64{{s, 0, 4}, {1, 0, 9}, {1, sink, 4}}, 0, []bool{true, false}},
		{"only a source", [][3]int64{{s, 0, 4}, {0, 1, 2}}, 0, []bool{true, true}},
		{"only a sink", [][3]int64{{0, 1, 2}, {1, sink, 4}}, 0, []bool{false, false}},
		{"direct arcs", [][3]int64{{s, sink, 3}, {s, sink, 4}, {sink, s, 9}}, 7, []bool{true}},
		{"arcs that carry nothing", [][3]int64{{s, 0, 5}, {0, s, 9}, {0, 0, 9}, {sink, 0, 9}, {0, sink, 2}}, 2, []bool{true}},
		{"parallel and zero arcs", [][3]int64{{s, 0, 9}, {0, 1, 2}, {0, 1, 0}, {0, 1, 3}, {1, 0, 1}, {1, sink, 9}}, 5, []bool{true, false}},
		{"ties go to the source", [][3]int64{{s, 0, 1}, {0, 1, 1}, {1, sink, 1}}, 1, []bool{true, true}},
		{"Cormen et al., figure 26.1", [][3]int64{
			{s, 0, 16}, {s, 1, 13}, {1, 0, 4}, {0, 2, 12}, {2, 1, 9}, {1, 3, 14}, {3, 2, 7}, {2, sink, 20}, {3, sink, 4},
		}, 23, []bool{true, true, false, true}},
		{"infinite on both sides", [][3]int64{
			{s, 0, huge}, {s, 0, huge}, {s, 1, huge}, {0, 1, huge}, {1, 0, huge}, {0, 2, 5}, {1, 2, 7}, {2, sink, huge},
		}, 12, []bool{true, true, false}},
		{"the largest flow", [][3]int64{{s, 0, huge}, {0, 1, 1 << 62}, {0, 1, 1<<62 - 2}, {1, sink, huge}}, huge - 1, []bool{true, false}},
	} {
		net := flow.NewNetwork(len(c.sourceSide))
		for _, arc := range c.arcs {
			net.AddArcs([]flow.Arc{{From: int32(arc[0]), To: int32(arc[1]), Capacity: arc[2]}})
		}
		if res := solveVerified(t, net, opts); res.Flow != c.flow || !slices.Equal(res.SourceSide, c.sourceSide) {
			t.Errorf("%s: got %d %v, want %d %v", c.name, res.Flow, res.SourceSide, c.flow, c.sourceSide)
		}
	}
}

// agreeWithBruteForce checks the cut alone, and then the verified flows.
func agreeWithBruteForce(t *testing.T, seed int, g flow.Graph, opts flow.Options) {
	t.Helper()
	value, sourceSide := bruteForce(g)
	res, err := flow.Solve(context.Background(), g, &opts)
	if value.Cmp(big.NewInt(flow.Infinite)) >= 0 {
		if !errors.Is(err, flow.ErrOverflow) {
			t.Fatalf("seed %d: a flow of %v gave %+v, %v", seed, value, res, err)
		}
		return
	}
	want := &flow.Result{Flow: value.Int64(), SourceSide: sourceSide}
	if err != nil || !sameCut(res, want) || !sameCut(solveVerified(t, g, opts), want) {
		t.Fatalf("seed %d: got %+v, %v; want %v %v", seed, res, err, value, sourceSide)
	}
}

func checkBruteForce(t *testing.T, opts flow.Options) {
	for seed := range 200 {
		rng := seeded(seed)
		capacity := upTo(rng, []int64{1, 3, 100}[seed%3])
		agreeWithBruteForce(t, seed, randomNetwork(rng, 1+rng.IntN(7), rng.IntN(20), 2, capacity), opts)
	}
	for seed := range 40 {
		rng := seeded(seed)
		grid := newGrid(1+rng.IntN(2), 1+rng.IntN(2), 1+rng.IntN(2), neighbourhoods[seed%4])
		agreeWithBruteForce(t, seed, randomise(rng, grid, 1, upTo(rng, 9), upTo(rng, 3)), opts)
	}
}

// checkOverflow draws capacities from both sides of every width that a solver may use.
func checkOverflow(t *testing.T, opts flow.Options) {
	for seed := range 140 {
		rng := seeded(seed)
		edge := []int64{1 << 7, 1 << 8, 1 << 15, 1 << 16, 1 << 30, 1 << 31, 1 << 32, 1 << 55, 1 << 61, 1 << 62}[seed%10]
		capacity := oneOf(rng, 0, 1, edge-2, edge-1, edge-1, edge-int64(seed/10%2))
		terminal := oneOf(rng, 0, 0, 0, 1, edge-1, edge, flow.Infinite-1, flow.Infinite)
		agreeWithBruteForce(t, seed, randomise(rng, newGrid(2, 2, 1, 8), 1, terminal, capacity), opts)
		agreeWithBruteForce(t, seed, randomNetwork(rng, 4, 8, 2, terminal), opts)
	}
	net := path(3, flow.Infinite-1)
	net.AddArcs([]flow.Arc{{From: flow.Source, To: flow.Sink, Capacity: 1}})
	agreeWithBruteForce(t, 0, net, opts)
	agreeWithBruteForce(t, 0, path(3, flow.Infinite), opts)
}

func checkRandomNetworks(t *testing.T, opts flow.Options) {
	for seed := range 60 {
		rng := seeded(seed)
		nodes := 10 + rng.IntN(70)
		capacity := upTo(rng, []int64{1, 10, 10000}[seed%3])
		net := randomNetwork(rng, nodes, nodes*(1+rng.IntN(8)), 1+seed%5*3, capacity)
		if seed%2 == 0 { // terminals so wide that the cut lies inside
			net.AddTerminals(0, 1<<20, 0)
			net.AddTerminals(1, 0, 1<<20)
		}
		solveVerified(t, net, opts)
	}
}

func checkRandomGrids(t *testing.T, opts flow.Options) {
	for seed := range 16 {
		rng := seeded(seed)
		grid := newGrid(1+rng.IntN(8), 1+rng.IntN(5), 1+rng.IntN(4), neighbourhoods[seed%4])
		randomise(rng, grid, 1+seed%3*2, upTo(rng, 60), upTo(rng, 12))
		if a, b := solveVerified(t, grid, opts), solveVerified(t, grid.Network(), opts); !sameCut(a, b) {
			t.Fatalf("seed %d: the grid and its network have different cuts", seed)
		}
	}
}

func checkSolvingAgain(t *testing.T, opts flow.Options) {
	opts.Flows = true
	for seed := range 16 {
		rng := seeded(seed)
		var g editable = randomNetwork(rng, 30, 90, 2, upTo(rng, 20))
		if seed%2 == 1 {
			g = randomise(rng, newGrid(4, 3, 3, neighbourhoods[seed/2%4]), 1, upTo(rng, 40), upTo(rng, 9))
		}
		session := flow.NewSession(g, &opts)
		for round := range 8 {
			res, err := session.Solve(context.Background())
			if err == nil {
				err = flow.Verify(t.Context(), g, res)
			}
			if err != nil {
				t.Fatalf("seed %d, round %d: %v", seed, round, err)
			}
			if round == 5 {
				session.Reset()
			}
			capacity := upTo(rng, []int64{20, 20, 1000, 1 << 40}[rng.IntN(4)])
			for range rng.IntN(6) {
				g.SetTerminals(rng.IntN(g.Nodes()), capacity(), capacity())
				g.SetTerminals(rng.IntN(g.Nodes()), oneOf(rng, 0, flow.Infinite)(), 0)
				if e := rng.IntN(g.Edges()); round%2 == 1 && g.Edge(e).From != g.Edge(e).To {
					g.SetEdge(e, capacity(), capacity())
				}
			}
		}
	}
}

// checkLongPath would overflow the stack that TestMain allows, if a solver recursed.
func checkLongPath(t *testing.T, opts flow.Options) {
	nodes := 20_000
	if !thorough && strings.HasSuffix(opts.Solver.Name(), "-grp") { // Some take quadratic time.
		nodes = 2_000
	}
	net := path(nodes, 3)
	opts.Flows = true
	res, err := flow.Solve(t.Context(), net, &opts)
	if errors.Is(err, flow.ErrTooLarge) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	if err := flow.Verify(t.Context(), net, res); err != nil || res.Flow != 3 {
		t.Errorf("got a flow of %d, want 3: %v", res.Flow, err)
	}
}

// countdown is a context that ends when it has been asked a number of times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// checkCancellation ends the context at each of the first looks that a solve
// takes at it. On a graph this large, the solver must look while it runs.
func checkCancellation(t *testing.T, opts flow.Options) {
	rng := seeded(1)
	grid := randomise(rng, flow.NewGrid(70, 70, 8), 1, upTo(rng, 60), upTo(rng, 30))
	for looks := range int64(5) {
		ctx := &countdown{Context: context.Background()}
		ctx.left.Store(looks)
		if _, err := flow.Solve(ctx, grid, &opts); errors.Is(err, flow.ErrTooLarge) {
			t.Skip(err)
		} else if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d looks: got %v", looks, err)
		}
	}
}
