package flow_test

import (
	"maps"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/flow/families"
)

func generated(t *testing.T, family families.Generator) editable {
	t.Helper()
	problem, err := families.Generate(t.Context(), family, 1)
	if err != nil {
		t.Fatal(err)
	}
	g, err := problem.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g.(editable)
}

// comb is a wide path from the source, with a tooth to both terminals at each node.
func comb(teeth int) *flow.Network {
	net := flow.NewNetwork(2 * teeth)
	net.AddTerminals(0, flow.Infinite, 0)
	for v := range teeth {
		net.AddTerminals(teeth+v, 1, 0)
		net.AddEdge(v, teeth+v, int64(2+v%7), 0)
		net.AddTerminals(teeth+v, 0, int64(2+v%5))
		net.AddEdge(v, (v+1)%teeth, flow.Infinite, 0)
	}
	return net
}

// halves has small supplies on its left and small demands on its right.
func halves(side int) *flow.Grid {
	rng := seeded(1)
	grid := randomise(rng, flow.NewGrid(side, side, 4), 1, oneOf(rng, 0), func() int64 { return 200 + rng.Int64N(800) })
	for v := range grid.Nodes() {
		right := int64(2 * (v % side) / side)
		grid.SetTerminals(v, (1-right)*rng.Int64N(7), right*rng.Int64N(7))
	}
	return grid
}

// hiddenLadder is a ladder that no sample of its capacities gives away.
func hiddenLadder(nodes int) *flow.Network {
	rng, net := seeded(1), ladder(nodes)
	for first := net.AddNodes(nodes); net.Edges() < 8*nodes; {
		net.AddEdge(first+rng.IntN(nodes), first+rng.IntN(nodes), 2+rng.Int64N(900), 0)
	}
	return net
}

// line has edges that could carry all its small supplies and demands.
func line(nodes int) *flow.Grid {
	rng := seeded(1)
	return randomise(rng, flow.NewGrid(nodes, 1, 4), 1, upTo(rng, 50), func() int64 { return 50000 + rng.Int64N(50000) })
}

// deadEnds is a grid cut into upright lanes, fed from one corner, with small demands at their ends.
func deadEnds(side int) *flow.Grid {
	rng, grid := seeded(1), flow.NewGrid(side, side, 4)
	for e := range grid.Edges() {
		if edge := grid.Edge(e); edge.From != edge.To && (edge.From < 4*side || edge.From%side/2 == edge.To%side/2) {
			grid.SetEdge(e, 500+rng.Int64N(500), 500+rng.Int64N(500))
		}
	}
	grid.SetTerminals(0, flow.Infinite, 0)
	for x := range side {
		grid.SetTerminals(side*(side-1)+x, 0, 1+rng.Int64N(12))
	}
	return grid
}

// rails is a grid two nodes high, with wide rails and unit rungs, seeded at opposite corners.
func rails(length int) *flow.Grid {
	grid := flow.NewGrid(length, 2, 4)
	for x := range length {
		grid.AddEdge(x, length+x, 1, 1)
		if x > 0 {
			grid.AddEdge(x-1, x, 100000, 100000)
			grid.AddEdge(length+x-1, length+x, 100000, 100000)
		}
	}
	grid.SetTerminals(0, flow.Infinite, 0)
	grid.SetTerminals(2*length-1, 0, flow.Infinite)
	return grid
}

// walled is a square of wide edges, seeded at opposite corners. Where wall says so, they are narrow.
func walled(side int, wall func(from, to int) bool) *flow.Grid {
	rng, grid := seeded(1), flow.NewGrid(side, side, 4)
	for e := range grid.Edges() {
		edge, width := grid.Edge(e), 500+rng.Int64N(500)
		if wall(edge.From, edge.To) {
			width = rng.Int64N(4)
		}
		if edge.From != edge.To {
			grid.SetEdge(e, width, width)
		}
	}
	grid.SetTerminals(0, flow.Infinite, 0)
	grid.SetTerminals(side*side-1, 0, flow.Infinite)
	return grid
}

// leaky is a winding corridor whose walls let a little through.
func leaky(side int) *flow.Grid {
	const lane = 4
	return walled(side, func(from, to int) bool {
		upper, lower, x := min(from, to)/side/lane, max(from, to)/side/lane, from%side
		return upper != lower && []int{side - 1 - x, x}[upper%2] >= lane
	})
}

// dumbbell is two rooms, seeded at their far walls, and a passage that a few paths fill.
func dumbbell(side int) *flow.Network {
	rng := seeded(1)
	grid := randomise(rng, flow.NewGrid(3*side, side, 4), 1, oneOf(rng, 0), func() int64 { return 100 + rng.Int64N(900) })
	for e := range grid.Edges() {
		if edge := grid.Edge(e); edge.From%(3*side)/side == 1 && edge.From != edge.To && max(edge.From, edge.To) >= 4*3*side {
			grid.SetEdge(e, 0, 0)
		}
	}
	for y := range side {
		grid.SetTerminals(3*side*y, flow.Infinite, 0)
		grid.SetTerminals(3*side*(y+1)-1, 0, flow.Infinite)
	}
	return grid.Network()
}

// ring is a wide one-way cycle with narrow short cuts, and a small supply or demand at each node.
func ring(nodes int) *flow.Network {
	rng, net := seeded(1), flow.NewNetwork(nodes)
	for v := range nodes {
		net.AddTerminals(v, rng.Int64N(100), rng.Int64N(100))
		net.AddEdge(v, (v+1)%nodes, 3000+rng.Int64N(6000), 0)
		net.AddEdge(v, (v+2+rng.IntN(5))%nodes, 1+rng.Int64N(50), 0)
	}
	return net
}

// star joins small supplies and demands through one node.
func star(nodes int) *flow.Network {
	rng, net := seeded(1), flow.NewNetwork(nodes)
	for v := 1; v < nodes; v++ {
		net.AddTerminals(v, rng.Int64N(50), rng.Int64N(50))
		net.AddEdge(0, v, 1+rng.Int64N(100), 1+rng.Int64N(100))
	}
	return net
}

// shuffled numbers the nodes and the edges of a network anew.
func shuffled(g flow.Graph) *flow.Network {
	rng, net := seeded(1), flow.NewNetwork(g.Nodes())
	number := rng.Perm(g.Nodes())
	for v, u := range number {
		source, sink := g.Terminals(v)
		net.AddTerminals(u, source, sink)
	}
	for _, e := range rng.Perm(g.Edges()) {
		edge := g.Edge(e)
		net.AddEdge(number[edge.From], number[edge.To], edge.Capacity, edge.Reverse)
	}
	return net
}

func operations(res *flow.Result) (total int64) {
	for _, count := range res.Counts {
		total += count
	}
	return total
}

// TestAutoFindsTheSolverThatSuits has graphs on which the likeliest solver is slow, though
// not quadratic. The one that suits must finish, after few operations of the others.
func TestAutoFindsTheSolverThatSuits(t *testing.T) {
	const side = 120
	neck := walled(side, func(from, to int) bool { return (from%side < side/2) != (to%side < side/2) })
	for name, c := range map[string]struct {
		g           flow.Graph
		solver      string
		forEachNode int64
	}{
		"leaky grid":    {leaky(side), "fmap", 25},
		"leaky network": {leaky(side).Network(), "fmap", 8},
		"ring":          {ring(20000), "fmap", 18},
		"weak cut":      {neck.Network(), "bk", 1},
		"dumbbell":      {dumbbell(side), "bk", 1},
		"star":          {star(20000), "hpf", 4},
	} {
		res := solveVerified(t, c.g, flow.Options{Threads: 1})
		if res.Solver != c.solver || operations(res) > c.forEachNode*int64(c.g.Nodes()) {
			t.Errorf("%s: %s finished, after %v", name, res.Solver, res.Counts)
		}
	}
}

// TestAFailedTrialMovesNothing has a square on which an ordering is far too slow.
func TestAFailedTrialMovesNothing(t *testing.T) {
	const side = 150
	rng := seeded(1)
	grid := randomise(rng, flow.NewGrid(side, side, 4), 1, oneOf(rng, 0), upTo(rng, 1000))
	for y := range side {
		grid.SetTerminals(y*side, flow.Infinite, 0)
		grid.SetTerminals(y*side+side-1, 0, flow.Infinite)
	}
	res := solveVerified(t, grid.Network(), flow.Options{})
	if res.Counts["scans"] == 0 || res.Counts["rounds"] != 0 {
		t.Errorf("%s finished, after %v", res.Solver, res.Counts)
	}
}

// TestAutoHasNoCliffs bounds the operations, of all kinds, on graphs where the
// first choice of solver alone takes quadratic time. It then revises each graph,
// for the solver that took over to go on with.
func TestAutoHasNoCliffs(t *testing.T) {
	const mostForEachNode = 200
	for name, g := range map[string]editable{
		"corridor":               generated(t, families.Awkward{Shape: "corridor", Nodes: 10000}),
		"strip":                  generated(t, families.Awkward{Shape: "strip", Nodes: 24000}),
		"rod":                    generated(t, families.Awkward{Shape: "rod", Nodes: 36000}),
		"chain":                  generated(t, families.Awkward{Shape: "chain", Nodes: 10000}),
		"comb":                   comb(5000),
		"halves":                 halves(120).Network(),
		"ladder":                 hiddenLadder(6000),
		"line":                   line(20000),
		"dead ends":              deadEnds(120),
		"dead ends as a network": deadEnds(120).Network(),
		"rails":                  rails(4000),
		"shuffled AK":            shuffled(generated(t, families.AK{K: 2000})),
	} {
		for _, threads := range []int{1, 2} {
			session := flow.NewSession(g, &flow.Options{Threads: threads, Flows: true})
			for round := range 3 {
				res, err := session.Solve(t.Context())
				if err == nil {
					err = flow.Verify(t.Context(), g, res)
				}
				if err != nil {
					t.Fatalf("%s, round %d: %v", name, round, err)
				}
				if operations(res) > mostForEachNode*int64(g.Nodes()) {
					t.Errorf("%s, %d threads, round %d: %v", name, threads, round, res.Counts)
				}
				g.AddTerminals(g.Nodes()/3+round, 300, 0)
				g.SetEdge(6*round, 40, 40)
			}
		}
	}
}

func TestOneFarTerminalGoesStraightToThePseudoflow(t *testing.T) {
	for _, mirrored := range []int64{0, 1} {
		net := halves(40).Network()
		for v := range net.Nodes() {
			net.SetTerminals(v, 1-mirrored, mirrored)
		}
		net.SetTerminals(0, mirrored*flow.Infinite, (1-mirrored)*flow.Infinite)
		if res := solveVerified(t, net, flow.Options{}); res.Solver != "hpf" || res.Counts["handovers"] != 0 {
			t.Errorf("%s finished, after %v", res.Solver, res.Counts)
		}
	}
}

// TestStiffGraphsGoStraightToThePseudoflow has supplies that are tiny beside the edges.
func TestStiffGraphsGoStraightToThePseudoflow(t *testing.T) {
	grid := randomise(seeded(1), flow.NewGrid(60, 60, 4), 1, func() int64 { return 0 }, func() int64 { return 4000 })
	for v := range grid.Nodes() {
		right := int64(v % 60 / 30)
		grid.SetTerminals(v, 1-right, 2*right)
	}
	for _, g := range []flow.Graph{grid, grid.Network()} {
		if res := solveVerified(t, g, flow.Options{}); res.Counts["mergers"] == 0 || res.Counts["handovers"] != 0 {
			t.Errorf("%s finished, after %v", res.Solver, res.Counts)
		}
	}
}

func TestBudgetsGiveOneCourse(t *testing.T) {
	g := hiddenLadder(6000)
	first, second := solveVerified(t, g, flow.Options{Threads: 2}), solveVerified(t, g, flow.Options{Threads: 2})
	if first.Counts["handovers"] == 0 || first.Solver != second.Solver || !maps.Equal(first.Counts, second.Counts) {
		t.Errorf("%s %v, and then %s %v", first.Solver, first.Counts, second.Solver, second.Counts)
	}
}

// TestHubsStayWithinTheBudget fails if a hub reads its arcs anew for each parent.
func TestHubsStayWithinTheBudget(t *testing.T) {
	for _, family := range []families.Awkward{{Shape: "sites", Nodes: 20000}, {Shape: "hub", Nodes: 14400}} {
		if res := solveVerified(t, generated(t, family), flow.Options{Threads: 1}); res.Solver != "eibfs" {
			t.Errorf("%+v: %s finished, after %v", family, res.Solver, res.Counts)
		}
	}
}
