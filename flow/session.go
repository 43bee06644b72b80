package flow

import (
	"context"
	"time"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
)

// A Session solves one graph again and again while its capacities change. Each
// solve starts from the flow of the last, so a small change takes little work.
// That holds for every solver; the tuned ones also keep their search trees.
//
// Change the graph through its own methods between solves. The session finds
// the changes by comparing it with a copy. After a change to the nodes or edges
// themselves, or a solve that failed, it starts afresh.
//
// A Session is for one goroutine at a time.
type Session struct {
	graph Graph
	opts  Options

	solved graph.Graph // the graph as it was last solved
	run    *run        // that solve, or nil
	afresh bool
}

// NewSession returns a session on g. It does no work until the first Solve.
func NewSession(g Graph, opts *Options) *Session {
	s := &Session{graph: g}
	if opts != nil {
		s.opts = *opts
	}
	return s
}

// Reset makes the next Solve start from no flow, in the memory of the last. That
// is faster when the graph has been refilled with an unrelated problem.
func (s *Session) Reset() { s.afresh = true }

// Solve returns the flow and the cut that [Solve] would for the graph as it is now.
func (s *Session) Solve(ctx context.Context) (*Result, error) {
	g, err := open(s.graph)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r, afresh := s.run, s.afresh
	s.run, s.afresh = nil, false // until this solve has succeeded
	if r == nil {
		if r, err = newRun(&s.opts); err != nil {
			return nil, err
		}
	}
	if r.engine != nil && !afresh && g.SameLinks(&s.solved) {
		err = s.resume(r, g)
	} else {
		s.solved.CopyFrom(g)
		err = r.start(ctx, &s.solved)
	}
	if err != nil {
		return nil, err
	}
	res, err := r.finish(ctx)
	if err == nil {
		s.run = r
	}
	return res, err
}

// resume brings r up to date with g and keeps its flow.
func (s *Session) resume(r *run, g *graph.Graph) (err error) {
	r.began = time.Now()
	reviser, revises := engine.Runner(r.engine).(engine.Reviser)
	if !revises {
		flows := r.edgeFlows()
		s.solved.CopyFrom(g)
		r.engine, err = engine.Resume(r.solver, r.problem, flows)
	} else if !s.revise(reviser, g, r.problem.Limit) {
		// The capacities have outgrown this engine. A new one will take later
		// changes in place, which is worth more than the flow.
		s.solved.CopyFrom(g)
		r.engine, err = r.solver.Open(r.problem)
	}
	return err
}

// revise hands each change to the engine, and reports whether it took them all.
func (s *Session) revise(reviser engine.Reviser, g *graph.Graph, limit int64) bool {
	s.solved.Direct = g.Direct
	apply := func(now, old *graph.Caps, tell func(int, int64, int64) bool) bool {
		for k := range now.ChangedPairs(old) {
			a, b := now.At(2*k), now.At(2*k+1)
			if !tell(k, min(a, limit), min(b, limit)) {
				return false
			}
			old.Set(2*k, a)
			old.Set(2*k+1, b)
		}
		return true
	}
	return apply(&g.Arcs, &s.solved.Arcs, reviser.ReviseEdge) &&
		apply(&g.Terminals, &s.solved.Terminals, reviser.ReviseTerminals)
}
