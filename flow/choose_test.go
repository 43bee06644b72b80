package flow_test

import (
	"testing"

	"github.com/segcut/segcut/flow"
)

// ladder is a wide path with a unit arc from each node of its first half to the second.
func ladder(nodes int) *flow.Network {
	net := path(nodes, int64(nodes))
	for v := range nodes / 2 {
		net.AddEdge(v, nodes-1-v, 1, 0)
	}
	return net
}

func TestAutoChoosesByStructure(t *testing.T) {
	rng := seeded(1)
	for want, g := range map[string]flow.Graph{
		"grid":  flow.NewGrid(9, 9, 4),
		"eibfs": randomNetwork(rng, 500, 2000, 1, upTo(rng, 50)),
		"hpf":   path(500, 9),
		"fmap":  ladder(2000),
	} {
		for _, name := range []string{"auto", "grid"} {
			if got := solveVerified(t, g, flow.Options{Solver: lookup(t, name)}).Solver; got != want {
				t.Errorf("%s chose %s, want %s", name, got, want)
			}
		}
	}
}

func TestAutoTakesForestsWhereFewTerminalsAreNear(t *testing.T) {
	rng := seeded(1)
	if res := solveVerified(t, randomNetwork(rng, 500, 2000, 50, upTo(rng, 50)), flow.Options{}); res.Solver != "eibfs" {
		t.Errorf("%s ran", res.Solver)
	}
}

func TestAutoAbandonsAnOrderingThatDragsOn(t *testing.T) {
	const width, nodes = 100, 8000
	rng, net := seeded(1), flow.NewNetwork(nodes)
	for v := range width {
		net.AddTerminals(v, 1<<20, 0)
		net.AddTerminals(nodes-1-v, 0, 1<<20)
	}
	for v := range nodes - width {
		for _, capacity := range []int64{1, 1, 1 + rng.Int64N(5000), 1 + rng.Int64N(5000), 1 + rng.Int64N(5000)} {
			net.AddEdge(v, (v/width+1)*width+rng.IntN(width), capacity, 0)
		}
	}
	session := flow.NewSession(net, &flow.Options{Flows: true})
	if res, err := session.Solve(t.Context()); err != nil || res.Solver != "hpf" || flow.Verify(t.Context(), net, res) != nil {
		t.Fatalf("the first solve: %v", err)
	}
	net.SetTerminals(3, 0, 0)
	if res, err := session.Solve(t.Context()); err != nil || flow.Verify(t.Context(), net, res) != nil {
		t.Fatalf("the second solve: %v", err)
	}
}

func TestAutoLeavesTheDeadEndsOfACombToTrees(t *testing.T) {
	const side, tooth, spine = 300, 5, 7
	rng, g := seeded(1), flow.NewGrid(side, side, 4)
	for v := range side * side {
		x, y, capacity := v%side, v/side, 50+rng.Int64N(50)
		if x+1 < side && (y < spine || x%tooth < tooth-1) {
			g.AddEdge(v, v+1, capacity, capacity)
		}
		switch {
		case y+1 < side:
			g.AddEdge(v, v+side, 150-capacity, 150-capacity)
		case x < side/2:
			g.AddTerminals(v, flow.Infinite, 0)
		default:
			g.AddTerminals(v, 0, flow.Infinite)
		}
	}
	if res := solveVerified(t, g, flow.Options{Threads: 1}); res.Counts["handovers"] > 2 {
		t.Errorf("%s finished after %d handovers", res.Solver, res.Counts["handovers"])
	}
}
