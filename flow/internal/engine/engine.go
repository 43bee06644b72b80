// Package engine is the contract between package flow and the algorithms.
//
// An engine ends with a flow on the edges that need not be conserved. Call
//
//	excess(v) = source capacity - sink capacity - net flow out of v along edges.
//
// The engine's one duty is to leave no residual path from a node of positive
// excess to one of negative excess. A maximum flow, a maximum preflow and a
// finished pseudoflow all do. The sink's side of the cut is then every node
// with a residual path to a negative excess, and the value is the sum of the
// source's capacities less the sum of the positive excesses. Package flow
// turns that state into a true flow when its caller wants one.
package engine

import (
	"errors"

	"github.com/segcut/segcut/flow/internal/graph"
)

// A Solver is one row of the list of solvers.
type Solver struct {
	Name    string
	Paper   string // authors and year
	Bound   string // the worst-case time of this implementation
	GoodFor string // a few words on when to choose it
	// Open builds the algorithm's own structure and does none of the solving.
	Open func(Problem) (Engine, error)
	// Inherit, if not nil, returns an engine that goes on in the residual graph
	// of one that was stopped, or nil if that graph is not of its kind.
	Inherit func(stopped Engine) Engine
}

// A Problem is what an engine is asked to solve.
type Problem struct {
	// Graph is read, never written. Its Direct capacity is not the engine's concern.
	Graph *graph.Graph
	// Limit stands in for every capacity above it. With that, all capacities
	// together come to less than 1<<62, so no engine checks for overflow.
	Limit int64
	// Threads is how many goroutines may run at once, at least 1.
	Threads int
	// Memory is the bytes beyond which an engine that needs more than linear
	// space refuses, with ErrTooLarge.
	Memory int64

	spent *Engine // see Reopen
}

// Reopen opens an engine that may take over the memory of spent, which may be nil.
// Engines keep their problem, so the offer is withdrawn afterwards: otherwise each
// would keep all those before it alive.
func Reopen(solver *Solver, p Problem, spent Engine) (Engine, error) {
	p.spent = &spent
	defer func() { spent = nil }()
	return solver.Open(p)
}

// Spent returns an engine that is done with and whose memory Open may take, or nil.
func (p Problem) Spent() Engine {
	if p.spent == nil {
		return nil
	}
	return Runner(*p.spent)
}

// ErrTooLarge is wrapped by the error of a solver that refuses a problem for its size.
var ErrTooLarge = errors.New("not enough memory")

// An Engine is one algorithm at work on one problem.
type Engine interface {
	// Run solves the problem. Once stop says so it returns, with or without an
	// error. It is then not run again, and its flow is within the capacities.
	Run(stop *Stop) error
	// Cut marks the nodes that cannot reach the sink and returns the flow's value.
	Cut(sourceSide []bool) int64
	// EdgeFlows writes the net flow on each edge into flows, which holds zeros.
	EdgeFlows(flows []int64)
	// Counts returns the operations of the last Run.
	Counts() Counts
}

// Counts maps the name of an operation, plural and in snake case, to how often it ran.
type Counts = map[string]int64

// A Reviser is an engine that can Run again after capacities change, keeping
// its flow and its search state. It hears of each change, already cut down to
// the limit, just before the problem's graph takes it. It returns false for a
// change that its structure cannot hold, and is then not used again.
type Reviser interface {
	Engine
	ReviseTerminals(v int, source, sink int64) bool
	ReviseEdge(e int, forward, backward int64) bool
}
