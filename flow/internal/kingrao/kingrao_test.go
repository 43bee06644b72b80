package kingrao

import (
	"context"
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/segcut/segcut/flow/internal/bk"
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/enginetest"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/trigger"
)

func run(t *testing.T, open func(engine.Problem) (engine.Engine, error), p engine.Problem) (int64, engine.Counts) {
	t.Helper()
	e, err := open(p)
	if err == nil {
		err = e.Run(enginetest.Never())
	}
	if err != nil {
		t.Fatal(err)
	}
	return e.Cut(make([]bool, p.Graph.Nodes)), e.Counts()
}

// checkSolver holds a drained solver to the invariants on its type.
func checkSolver(t *testing.T, s *solver) {
	t.Helper()
	s.cutAll()
	for u := range s.n {
		d := s.label[u]
		if s.isActive(u) || s.surplus[u] < 0 && d > 0 {
			t.Fatalf("node %d has surplus %d at label %d", u, s.surplus[u], d)
		}
		for i, arc := range s.g.Out(u) {
			drop, a := d-s.label[arc.Head], s.g.First[u]+int32(i)
			if arc.Residual < 0 || arc.Residual > 0 && drop > 1 ||
				0 < d && d < s.n && s.layerBelow(u).alive(a) != (arc.Residual > 0 && drop == 1) {
				t.Fatalf("arc %d has room for %d and drops by %d from label %d", a, arc.Residual, drop, d)
			}
		}
	}
	for d := range min(len(s.layers), 4) {
		checkGame(t, &s.layers[d])
	}
}

// play solves a problem as solve does, and checks the invariants on the way.
func play(t *testing.T, o options, p engine.Problem) {
	t.Helper()
	s := newSolver(o, residual.NewGraph(p), enginetest.Never())
	edges, last := s.hideEdges(), int64(math.MaxInt64)
	for i, e := range edges {
		if e.forward+e.backward > last {
			t.Fatalf("edge %d is out of order", i)
		}
		last = e.forward + e.backward
		s.addEdge(e)
		s.drain()
		if (len(edges)-1-i)%97 == 0 {
			checkSolver(t, s)
		}
	}
	if want, _ := run(t, bk.Solver.Open, p); s.g.Value() != want {
		t.Fatalf("%+v: got a flow of %d, want %d", o, s.g.Value(), want)
	}
}

func TestInvariants(t *testing.T) {
	for _, p := range []engine.Problem{enginetest.Layered(1, 6, 12, 50), enginetest.Random(2, 60, 2500, 20)} {
		for _, o := range []options{{fullGame: true, trees: true}, {trees: true}, {}} {
			for o.trigger = range trigger.NodeCount + 1 {
				play(t, o, p)
			}
		}
	}
}

// A player far more nervous than the shipped one resets in the middle of a flow.
func TestResetsKeepTheFlowRight(t *testing.T) {
	for _, o := range []options{{trees: true}, {}, {trees: true, trigger: trigger.Pass}} {
		var resets int64
		for seed := range 20 {
			p := enginetest.Random(seed, 100, 800, 1000)
			s := newSolver(o, residual.NewGraph(p), enginetest.Never())
			s.strategy = strategy{few: 0, seed: 1.0 / 16}
			s.layers[0].credit = math.MaxInt32
			s.run()
			if want, _ := run(t, bk.Solver.Open, p); s.g.Value() != want {
				t.Fatalf("%+v, seed %d: got a flow of %d, want %d", o, seed, s.g.Value(), want)
			}
			resets += s.resets
		}
		if resets == 0 {
			t.Errorf("%+v: no reset", o)
		}
	}
}

func TestMachineryRuns(t *testing.T) {
	for _, row := range Solvers {
		_, counts := run(t, row.Open, enginetest.Layered(3, 10, 20, 100))
		if counts["game_points"] == 0 || counts["edge_kills"] == 0 ||
			strings.Contains(row.Name, "-d") != (counts["links"] > 0) ||
			strings.Contains(row.Name, "-gr") != (counts["global_relabels"] > 1) {
			t.Errorf("%s: %v", row.Name, counts)
		}
	}
}

// As in CRH, supply exceeds demand and the sink has the narrowest edges.
func TestTriggersFireBeforeTheSinkHasAnEdge(t *testing.T) {
	const n = 60
	var arcs []enginetest.Arc
	for u := range int64(n) {
		arcs = append(arcs, enginetest.Arc{enginetest.Source, u, 1 + u*37%100}, enginetest.Arc{u, enginetest.Sink, 1 + u*53%80})
		for v := range n {
			arcs = append(arcs, enginetest.Arc{u, int64(v), 200})
		}
	}
	for _, row := range Solvers {
		if _, counts := run(t, row.Open, enginetest.Problem(n, arcs...)); strings.Contains(row.Name, "-gr") && counts["relabels"] > n*n/4 {
			t.Errorf("%s: %v", row.Name, counts)
		}
	}
}

func allocated(f func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestMemoryIsQuadraticOnlyInTheFullGame(t *testing.T) {
	small, large := enginetest.Layered(1, 10, 20, 9), enginetest.Layered(1, 10, 80, 9)
	bytes := func(full bool, p engine.Problem) float64 {
		return allocated(func() { run(t, options{fullGame: full, trees: true}.open, p) })
	}
	if full, low := bytes(true, large)/bytes(true, small), bytes(false, large)/bytes(false, small); full < 12 || low > 5 {
		t.Errorf("four times the graph takes %.1f times the memory in the full game, and %.1f in the other", full, low)
	}
	if ratio := bytes(true, large) / fullGameBytes(large); ratio < 1 || ratio > 1.15 {
		t.Errorf("the full game takes %.2f times its stated size", ratio)
	}
}

func TestRefusal(t *testing.T) {
	p := enginetest.Layered(1, 10, 80, 9)
	size := fullGameBytes(p)
	p.Memory = int64(size) - 1
	for _, row := range Solvers {
		var err error
		bytes := allocated(func() { _, err = row.Open(p) })
		if !strings.HasPrefix(row.Name, "kr-d") {
			if err != nil {
				t.Errorf("%s: %v", row.Name, err)
			}
		} else if !errors.Is(err, engine.ErrTooLarge) || bytes > size/100 ||
			!strings.Contains(err.Error(), "kr-lm-d") || !strings.Contains(err.Error(), inUnits(size)) {
			t.Errorf("%s: got %v after allocating %.0f bytes", row.Name, err, bytes)
		}
	}
	p.Memory++
	run(t, Solvers[0].Open, p)
}

func TestFullGameStopsWhileLaidOut(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := newSolver(options{fullGame: true}, residual.NewGraph(enginetest.Layered(1, 10, 80, 9)), engine.NewStop(ctx))
	if s.run(); len(s.layers) > 1 || s.added > 0 {
		t.Errorf("made %d layers and added %d edges", len(s.layers), s.added)
	}
}
