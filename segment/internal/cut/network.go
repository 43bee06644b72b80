package cut

import (
	"context"
	"math"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	heaviestEdge = 500 // as a capacity

	// fourNeighbours makes a straight outline cost as much with four neighbours as with eight.
	fourNeighbours = 1 + math.Sqrt2
)

// Network says how networks are built and solved. The zero value is the default.
type Network struct {
	Solver     flow.Solver
	Threads    int
	Neighbours int
	KeepGraph  bool // asks for Report.Graph
}

// A Report tells of one cut. The zero value stands for no cut.
type Report struct {
	Solver string
	Flow   int64
	Graph  flow.Graph
}

// Cut labels the undecided pixels of a level by a single cut, given how much less each
// costs as object.
func (n Network) Cut(ctx context.Context, l *level.Level, smoothness float64, gain func(p int) float32) ([]pixel.Label, Report, error) {
	net, err := cvgraphs.NewBinary(l.Width, l.Height, n.options(l, l.Fixed, smoothness))
	if err != nil {
		return nil, Report{}, err
	}
	labels, solved, err := solve(ctx, net, gain)
	if err != nil {
		return nil, Report{}, err
	}
	return labels, n.report(solved, net.Graph()), nil
}

func (n Network) options(l *level.Level, fixed []pixel.Label, smoothness float64) *cvgraphs.BinaryOptions {
	if n.Neighbours == 4 {
		smoothness *= fourNeighbours
	}
	return &cvgraphs.BinaryOptions{
		Fixed:      fixed,
		Neighbours: n.Neighbours,
		Smoothness: l.Contrast(smoothness),
		Scale:      heaviestEdge / smoothness,
		Solver:     n.Solver,
		Threads:    n.Threads,
	}
}

func (n Network) report(solved *flow.Result, graph flow.Graph) Report {
	if !n.KeepGraph {
		graph = nil
	}
	return Report{Solver: solved.Solver, Flow: solved.Flow, Graph: graph}
}

// solve gives a network new gains, and cuts it.
func solve(ctx context.Context, net *cvgraphs.Binary, gain func(p int) float32) ([]pixel.Label, *flow.Result, error) {
	if err := net.SetCosts(func(p int) (float64, float64) { return 0, float64(gain(p)) }); err != nil {
		return nil, nil, err
	}
	return net.Solve(ctx)
}
