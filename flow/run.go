package flow

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/residual"
)

const defaultMemory = 2 << 30

// A run is one solver at work on one graph.
type run struct {
	opts    Options
	problem engine.Problem
	solver  *engine.Solver
	engine  engine.Engine
	began   time.Time
}

// newRun checks the options and fills in their defaults.
func newRun(opts *Options) (*run, error) {
	r := new(run)
	if opts != nil {
		r.opts = *opts
	}
	if r.opts.Threads < 0 || r.opts.MaxMemory < 0 {
		return nil, fmt.Errorf("the options ask for %d threads and %d bytes: give positive numbers, or 0 for the defaults",
			r.opts.Threads, r.opts.MaxMemory)
	}
	r.opts.Threads = cmp.Or(r.opts.Threads, runtime.GOMAXPROCS(0))
	r.opts.MaxMemory = cmp.Or(r.opts.MaxMemory, defaultMemory)
	if r.opts.Solver == nil {
		r.opts.Solver = builtin{&auto}
	}
	return r, nil
}

// prepare sets the problem and picks its solver.
func (r *run) prepare(g *graph.Graph) {
	r.began = time.Now()
	r.problem = engine.Problem{Graph: g, Limit: limitOf(g), Threads: r.opts.Threads, Memory: r.opts.MaxMemory}
	if b, ok := r.opts.Solver.(builtin); ok {
		r.solver = choose(b.row, r.problem)
	} else {
		r.solver = foreignRow(r.opts.Solver)
	}
}

// start builds the solver's structure for g, with no flow.
func (r *run) start(ctx context.Context, g *graph.Graph) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	r.prepare(g)
	r.engine, err = engine.Reopen(r.solver, r.problem, r.engine)
	return err
}

// finish runs the solver and gathers its result.
func (r *run) finish(ctx context.Context) (*Result, error) {
	built := time.Now()
	g, limit := r.problem.Graph, r.problem.Limit
	stop := engine.NewStop(ctx)
	if err := r.engine.Run(stop); err != nil || ctx.Err() != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	res := &Result{SourceSide: make([]bool, g.Nodes), Solver: engine.NameOf(r.engine, r.solver), Counts: r.engine.Counts()}
	res.Flow = r.engine.Cut(res.SourceSide)
	switch {
	case res.Flow >= limit && g.Max() > limit:
		if err := solveInStages(ctx, g, r.opts, res); err != nil {
			return nil, err
		}
	case r.opts.Flows:
		res.Flows = &Flows{Edge: r.edgeFlows()}
		res.Flows.Source, res.Flows.Sink = residual.Settle(g, res.Flows.Edge, stop)
	}
	if res.Flow = graph.Sum(res.Flow, g.Direct); res.Flow == Infinite {
		return nil, ErrOverflow
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	res.BuildTime, res.SolveTime = built.Sub(r.began), time.Since(built)
	return res, nil
}

func (r *run) edgeFlows() []int64 {
	flows := make([]int64, r.problem.Graph.Edges())
	r.engine.EdgeFlows(flows)
	return flows
}
