package flow

import (
	"context"
	"errors"
	"time"

	"github.com/segcut/segcut/flow/internal/engine"
)

// Options adjusts a solve. A nil *Options and the zero value are the defaults.
type Options struct {
	// Solver is the algorithm. The default, "auto", picks one by the graph's shape.
	Solver Solver
	// Threads is the most goroutines that work at once. The default is GOMAXPROCS.
	// It never changes the cut.
	Threads int
	// Flows asks for the flow on every arc, which takes more time and memory.
	Flows bool
	// MaxMemory is the bytes above which a solver that needs more than linear
	// space refuses with [ErrTooLarge]. The default is 2 GiB. "auto" and "grid" hand
	// a hard grid to other solvers only if those take less than an eighth of it.
	MaxMemory int64
}

// A Result is a minimum cut and, on request, a maximum flow.
type Result struct {
	// Flow is the value of a maximum flow, and the capacity of the cut.
	Flow int64
	// SourceSide is true for each node on the source's side of the cut.
	SourceSide []bool
	// Flows is nil unless Options.Flows was set.
	Flows *Flows

	// Solver names the solver that finished, which "auto" and "grid" choose.
	Solver string
	// Counts holds that solver's own operation counts, such as "augmentations",
	// added to those of any that handed over to it.
	Counts map[string]int64
	// BuildTime went into the solver's own structure, and SolveTime into the rest.
	BuildTime, SolveTime time.Duration
}

// Flows is the flow on every arc. A graph's Direct capacity is always full.
type Flows struct {
	Source []int64 // from the source to each node
	Sink   []int64 // from each node to the sink
	Edge   []int64 // along each edge; negative if it runs from To to From
}

var (
	// ErrOverflow means that the maximum flow is [Infinite] or more.
	ErrOverflow = errors.New("the maximum flow does not fit 63 bits: scale the capacities down, or break the path of infinite ones")
	// ErrTooLarge is wrapped by the error of a solver that would need more than
	// Options.MaxMemory.
	ErrTooLarge = engine.ErrTooLarge
)

// Solve returns the minimum cut of g, and leaves g as it was. If ctx ends first,
// it stops promptly and returns the context's error.
func Solve(ctx context.Context, g Graph, opts *Options) (*Result, error) {
	data, err := open(g)
	if err != nil {
		return nil, err
	}
	r, err := newRun(opts)
	if err != nil {
		return nil, err
	}
	if err := r.start(ctx, data); err != nil {
		return nil, err
	}
	return r.finish(ctx)
}
