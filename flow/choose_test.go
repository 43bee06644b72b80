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
