// Package twostage is Cherkassky and Goldberg's two push-relabel codes, from "On
// implementing the push-relabel method for the maximum flow problem" (1997).
//
// Each node has a label, a lower bound on its distance to the sink. A node with
// excess pushes it to neighbours one label lower, and raises its own label when
// there are none. Two heuristics keep the labels near the true distances. Global
// relabelling recomputes them by a search backwards from the sink. Gap relabelling
// sees that when no node has some label, all nodes above it are cut off.
//
// q-prf takes the nodes with excess first in, first out, in O(n³). hi-pr takes
// the one with the highest label, in O(n²√m). The constants that time global
// relabelling are those of their program hi_pr.
//
// This is the first stage, which ends with a maximum preflow and the cut. The
// second, which returns the stranded excess to the source, is residual.Settle
// and runs only when flows are wanted. There are two departures. Terminal arcs
// are folded into the nodes, so a push to the sink is not counted. And each
// label's list holds all its nodes, with the active ones on a stack beside it,
// so that a push never has to unlink a node.
package twostage

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/residual"
)

// Solvers is this package's rows in the list of solvers.
var Solvers = []engine.Solver{
	{
		Name: "q-prf", Paper: "Cherkassky and Goldberg 1997", Bound: "O(n³)",
		GoodFor: "general networks; the FIFO baseline of the literature",
		Open:    opener(false),
	},
	{
		Name: "hi-pr", Paper: "Cherkassky and Goldberg 1997", Bound: "O(n²√m)",
		GoodFor: "general networks; the usual baseline",
		Open:    opener(true),
	},
}

func opener(highest bool) func(engine.Problem) (engine.Engine, error) {
	return residual.ByWidth(
		func(p engine.Problem) *solver[int32] { return open[int32](p, highest) },
		func(p engine.Problem) *solver[int64] { return open[int64](p, highest) })
}
