package ma

import (
	"slices"
	"testing"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/enginetest"
	"github.com/segcut/segcut/flow/internal/residual"
)

const source, sink = enginetest.Source, enginetest.Sink

// eachAlgorithm visits the five algorithms without preflows, each on a graph of its own. A round
// must gain 1/(slack·n) of the flow that remains.
func eachAlgorithm(p engine.Problem, visit func(name string, slack int64, a algorithm, o *fromSource)) {
	plain := newFMA(residual.NewGraph(p), enginetest.Never())
	visit("fma", 1, plain, &plain.fromSource)
	for _, c := range []struct {
		name  string
		slack int64
		lower rule
	}{{"fs", 2, halve}, {"fs-1-2", 3, fraction(1, 2)}, {"fs-4-5", 2, fraction(4, 5)}, {"fs1", 1, fraction(1, 1)}} {
		a := newScaling(residual.NewGraph(p), enginetest.Never(), c.lower)
		visit(c.name, c.slack, a, &a.fromSource)
	}
}

func problem(seed int) engine.Problem {
	if seed%2 == 0 {
		return enginetest.Layered(seed, 6, 7, 1000)
	}
	return enginetest.Random(seed, 40, 200, 1000)
}

// maximumFlow is the plain reference: one depth-first path at a time.
func maximumFlow(p engine.Problem) int64 {
	g := residual.NewGraph(p)
	var send func(v int32, most int64, seen []bool) int64
	send = func(v int32, most int64, seen []bool) int64 {
		if v == g.Sink {
			return most
		}
		seen[v] = true
		for i, arc := range g.Out(v) {
			if arc.Residual == 0 || seen[arc.Head] {
				continue
			}
			if sent := send(arc.Head, min(most, arc.Residual), seen); sent > 0 {
				g.Push(g.First[v]+int32(i), sent)
				return sent
			}
		}
		return 0
	}
	for sent := int64(1); sent > 0; {
		sent = send(g.Source, unbounded, make([]bool, g.Nodes()))
	}
	return g.Value()
}

func TestEachRoundMeetsTheLemmaOnProgress(t *testing.T) {
	for seed := range 40 {
		p := problem(seed)
		want := maximumFlow(p)
		eachAlgorithm(p, func(name string, slack int64, a algorithm, o *fromSource) {
			var before int64
			for a.round() {
				gain := o.g.Value() - before
				if gain <= 0 || gain*slack*int64(o.g.Nodes()) < want-before {
					t.Fatalf("%s, seed %d: a round gained %d of %d", name, seed, gain, want-before)
				}
				before += gain
			}
			if before != want {
				t.Fatalf("%s, seed %d: got %d, want %d", name, seed, before, want)
			}
		})
	}
}

// checkOrder works out the adjacencies afresh, from the arcs as they were before the round.
func checkOrder(t *testing.T, o *fromSource, arcs []residual.Arc) {
	t.Helper()
	g := o.g
	adjacency := make([]int64, g.Nodes())
	for i, v := range o.order {
		if (i == 0 || v != g.Sink) && adjacency[v] != slices.Max(adjacency) {
			t.Fatalf("node %d joined with %d, beside %d", v, adjacency[v], slices.Max(adjacency))
		}
		adjacency[v] = -unbounded
		for _, arc := range arcs[g.First[v]:g.First[v+1]] {
			adjacency[arc.Head] += arc.Residual
		}
	}
}

func TestOrderingsAreByMaximumAdjacency(t *testing.T) {
	for seed := range 20 {
		eachAlgorithm(problem(seed), func(_ string, _ int64, a algorithm, o *fromSource) {
			if _, relaxed := a.(*scaling); relaxed {
				return
			}
			for arcs := slices.Clone(o.g.Arcs); a.round(); copy(arcs, o.g.Arcs) {
				checkOrder(t, o, arcs)
			}
		})
	}
}

// TestPreflowRounds holds fmap to the same lemma and the same order, from the sink.
func TestPreflowRounds(t *testing.T) {
	for seed := range 40 {
		p := problem(seed)
		want, a := maximumFlow(p), openFMAP[int64](p)
		a.start(enginetest.Never())
		for {
			before, arcs, adjacency := a.Value(), slices.Clone(a.Arcs), slices.Clone(a.Excess)
			if !a.round() {
				break
			}
			if gain := a.Value() - before; gain <= 0 || gain*int64(len(adjacency)+2) < want-before {
				t.Fatalf("seed %d: a round gained %d of %d", seed, gain, want-before)
			}
			for v, excess := range adjacency {
				adjacency[v] = max(-excess, 0)
			}
			for _, v := range a.order {
				if adjacency[v] != slices.Max(adjacency) {
					t.Fatalf("seed %d: node %d joined with %d, beside %d", seed, v, adjacency[v], slices.Max(adjacency))
				}
				adjacency[v] = -unbounded
				for _, arc := range a.Out(v) {
					adjacency[arc.Head] += arcs[arc.Sister].Residual
				}
			}
		}
		if a.Value() != want {
			t.Fatalf("seed %d: got %d, want %d", seed, a.Value(), want)
		}
	}
}

func TestEachRuleLowersTheThresholdItsOwnWay(t *testing.T) {
	// The threshold starts at 1000, and the ordering sticks at an adjacency of 90.
	p := enginetest.Problem(2, []enginetest.Arc{{source, 0, 1000}, {0, 1, 90}, {1, sink, 1000}}...)
	want := map[string][2]int64{"fs": {62, 5}, "fs-1-2": {45, 2}, "fs-4-5": {72, 2}, "fs1": {90, 2}}
	eachAlgorithm(p, func(name string, _ int64, a algorithm, _ *fromSource) {
		if s, ok := a.(*scaling); ok {
			s.round()
			if got := [2]int64{s.threshold, s.phases}; got != want[name] || s.g.Value() != 90 || s.scans != 3 {
				t.Errorf("%s: threshold and phases %v, want %v; flow %d, scans %d", name, got, want[name], s.g.Value(), s.scans)
			}
		}
	})
	if got := fraction(4, 5)(0, 5<<59); got != 4<<59 {
		t.Errorf("4/5 of 5<<59 is not %d", got)
	}
}

func TestRowsDoDifferentWork(t *testing.T) {
	seen := map[[3]int64]string{}
	for _, row := range Solvers {
		e, err := row.Open(enginetest.Layered(1, 20, 20, 1000))
		if err != nil || e.Run(enginetest.Never()) != nil {
			t.Fatalf("%s failed", row.Name)
		}
		c := e.Counts()
		work := [3]int64{c["rounds"], c["phases"], c["scans"]}
		if other, same := seen[work]; same {
			t.Errorf("%s and %s both count %v", row.Name, other, c)
		}
		seen[work] = row.Name
	}
}

func TestTheSinkIsChosenEarly(t *testing.T) {
	// Once node 1 has joined, node 2 has the greater adjacency and the longer wait.
	p := enginetest.Problem(3, []enginetest.Arc{{source, 0, 5}, {0, 1, 9}, {0, 2, 8}, {1, sink, 5}}...)
	eachAlgorithm(p, func(name string, _ int64, a algorithm, o *fromSource) {
		if a.round(); !slices.Equal(o.order, []int32{o.g.Source, 0, 1, o.g.Sink}) {
			t.Errorf("%s ordered %v", name, o.order)
		}
	})
}
