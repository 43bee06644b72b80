package families

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/flow/graphio"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solve(t *testing.T, p *graphio.Problem, solver string) *flow.Result {
	return must(flow.Solve(t.Context(), must(p.Build()), &flow.Options{Solver: must(flow.Lookup(solver))}))
}

func TestStreamIsSplitMix64(t *testing.T) {
	var s stream
	if got := [2]uint64{s.next(), s.next()}; got != [2]uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4} {
		t.Errorf("the first draws are %x", got)
	}
}

func TestAKHasIgraphsArcs(t *testing.T) {
	root := os.Getenv("SEGCUT_TESTDATA")
	if root == "" {
		t.Skip("set SEGCUT_TESTDATA to compare with igraph's file")
	}
	file := must(os.Open(filepath.Join(root, "dimacs", "igraph", "ak-4102.max")))
	defer func() { _ = file.Close() }()
	want := must(graphio.Read(t.Context(), file, &graphio.Options{KeepArcs: true}))
	if got := must(Generate(t.Context(), AK{4102}, 0)); got.Nodes != want.Nodes || !slices.Equal(got.Arcs, want.Arcs) {
		t.Error("the arcs differ")
	}
}

func TestGenrmfFlowIsSmallestFrameSum(t *testing.T) {
	for seed := range 30 {
		g := Genrmf{A: 1 + seed%6, B: 2 + seed%5, C1: 1, C2: 100}
		p := must(Generate(t.Context(), g, uint64(seed)))
		frame := func(node int32) int { return (p.ID(int(node)) - 1) / (g.A * g.A) }
		sums, entered := make([]int64, g.B-1), map[int32]bool{}
		for _, arc := range p.Arcs {
			if frame(arc.From) != frame(arc.To) {
				sums[frame(arc.From)] += arc.Capacity
				entered[arc.To] = true
			}
		}
		if len(entered) != g.A*g.A*(g.B-1) {
			t.Errorf("%+v: the frames are not joined by permutations", g)
		}
		if got := solve(t, p, "dinic").Flow; got != slices.Min(sums) {
			t.Errorf("%+v: flow %d, frame sums %v", g, got, sums)
		}
	}
}

func TestWashingtonHeadsAreDistinctAndInTheNextLevel(t *testing.T) {
	seen := map[[2]int32]bool{}
	for _, arc := range must(Generate(t.Context(), Washington{4, 50, 9}, 1)).Arcs {
		ends := [2]int32{arc.From, arc.To}
		fits := arc.Capacity == 27
		if min(arc.From, arc.To) >= 0 {
			fits = arc.To/4 == arc.From/4+1 && arc.Capacity >= 1 && arc.Capacity <= 9
		}
		if !fits || seen[ends] {
			t.Fatalf("arc %+v", arc)
		}
		seen[ends] = true
	}
}

func TestCDJoinsAllPairsAndGivesDinicAboutNPhases(t *testing.T) {
	for _, n := range []int{4, 6, 18, 66, 258} {
		p := must(Generate(t.Context(), CD{n}, 0))
		pairs := map[[2]int32]bool{}
		for _, arc := range p.Arcs {
			pairs[[2]int32{min(arc.From, arc.To), max(arc.From, arc.To)}] = true
		}
		if len(pairs) != n*(n-1)/2 || len(p.Arcs) > must(countArcs(CD{n})) {
			t.Errorf("n = %d: %d arcs join %d pairs", n, len(p.Arcs), len(pairs))
		}
		if phases := solve(t, p, "dinic").Counts["phases"]; phases < int64(n-2)*9/10 {
			t.Errorf("n = %d: only %d phases", n, phases)
		}
	}
}

func TestOnlyHardCRSendsFlowBack(t *testing.T) {
	const n = 60
	for seed := range uint64(20) {
		hard := seed%2 == 0
		p := must(Generate(t.Context(), CR{n, 10000, hard}, seed))
		var supply int64
		for _, arc := range p.Arcs {
			if arc.From == flow.Source {
				supply += arc.Capacity
			}
		}
		if dinic := solve(t, p, "dinic"); (dinic.Flow < supply) != hard || dinic.Counts["phases"] > 2 {
			t.Errorf("hard %t: flow %d of %d, counts %v", hard, dinic.Flow, supply, dinic.Counts)
		}
		if relabels := solve(t, p, "gt").Counts["relabels"]; hard && relabels < n*n/4 || !hard && relabels > 2*n {
			t.Errorf("hard %t: %d relabels", hard, relabels)
		}
	}
}

func TestCorridorIsOneLongWay(t *testing.T) {
	for _, side := range []int{16, 20, 22} {
		// One push for each step of a shortest path, at the least.
		res := solve(t, must(Generate(t.Context(), Awkward{"corridor", side * side}, 1)), "hi-pr")
		if res.Flow < 500 || res.Counts["pushes"] < int64((side-8)*(side/4)) {
			t.Errorf("side %d: a flow of %d, after %v", side, res.Flow, res.Counts)
		}
	}
}

func TestChainFlowIsThatOfKeepingStock(t *testing.T) {
	p := must(Generate(t.Context(), Awkward{"chain", 500}, 1))
	var stock, sold int64
	for _, arc := range p.Arcs {
		if arc.From == flow.Source {
			stock += arc.Capacity
		} else if arc.To == flow.Sink {
			sale := min(stock, arc.Capacity)
			stock, sold = stock-sale, sold+sale
		}
	}
	if got := solve(t, p, "auto").Flow; got != sold {
		t.Errorf("a flow of %d, want %d", got, sold)
	}
}

func TestBadRequests(t *testing.T) {
	const huge = math.MaxInt
	for _, g := range []Generator{
		nil, Genrmf{}, Genrmf{2, 1, 1, 9}, Genrmf{2, 2, 9, 1}, Genrmf{huge, huge, 1, 9}, Genrmf{2, 2, 1, math.MaxInt64},
		Washington{2, 2, 9}, Washington{huge, huge, 9}, AK{}, AK{huge}, AC{1, 9}, AC{huge, 9}, AC{9, 0},
		CR{9, 1, true}, CR{huge, 9, false}, CD{7}, CD{2}, CD{1<<20 + 2}, Volume{1, -1, -1}, Volume{huge, huge, 4},
		Awkward{}, Awkward{"maze", 9}, Awkward{"rod", 0}, Awkward{"hub", -1}, Awkward{"strip", huge},
	} {
		if _, err := Generate(t.Context(), g, 1); err == nil || Check(g) == nil {
			t.Errorf("%#v was accepted", g)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, g := range []Generator{Genrmf{2, 2, 1, 9}, Washington{3, 3, 9}, AK{3}, AC{9, 9}, CR{9, 9, true}, CD{6}, Volume{3, 3, 3}} {
		if _, err := Generate(ctx, g, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("%#v: %v", g, err)
		}
	}
}
