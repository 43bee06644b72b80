// Package solve finds the maximum flow of a network in a file, checks it and
// writes the answer. It also finds solvers by the names that users type.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/flow/graphio"
)

// A Request names a problem, and says what to do with it.
type Request struct {
	Problem    string
	Cut, Flows string // the outputs; an empty name is not written

	Solver  flow.Solver
	Threads int
	Verify  bool

	// A limit of 0 is the default.
	MaxNodes, MaxArcs int
	MaxMemory         int64
}

// A Plan is a request whose outputs can be written. It serves once.
type Plan struct {
	Outputs *output.Set
	// WrongFlow says, after Run, that the flow is not that of the .sol file beside the problem.
	WrongFlow error

	request Request
	// The outputs are planned first, and read these when they are written.
	file   *graphio.File
	result *flow.Result
}

// NewPlan checks the destinations, so that a bad name costs no work.
func NewPlan(request Request) (*Plan, error) {
	p := &Plan{request: request, Outputs: output.NewSet(request.Problem)}
	return p, cmp.Or(p.Outputs.AddIfNamed(request.Cut, p.writeCut), p.Outputs.AddIfNamed(request.Flows, p.writeFlows))
}

// Run solves the problem and writes the outputs. Of a wrong flow it only reports.
func (p *Plan) Run(ctx context.Context) (*Report, error) {
	if err := p.find(ctx); err != nil {
		return nil, err
	}
	report := p.report()
	if err := p.compareKnown(ctx, report); err != nil || p.WrongFlow != nil {
		return report, err
	}
	return report, p.Outputs.Commit(ctx)
}

// find reads, solves and, if asked, verifies.
func (p *Plan) find(ctx context.Context) error {
	defer progress.Start("solving", nil)()
	r, name := &p.request, input.Name(p.request.Problem)
	file, err := r.read(ctx)
	if err != nil {
		return err
	}
	result, err := flow.Solve(ctx, file.Graph, &flow.Options{Solver: r.Solver, Threads: r.Threads, Flows: r.needsFlows(), MaxMemory: r.MaxMemory})
	switch {
	case errors.Is(err, flow.ErrTooLarge):
		return fmt.Errorf("%s: %w (--max-memory raises the limit)", name, err)
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	}
	p.file, p.result = file, result
	if !r.Verify {
		return nil
	}
	if err := flow.Verify(ctx, file.Graph, result); err != nil && ctx.Err() == nil {
		return fmt.Errorf("%s: the answer of %s is wrong (%w): try another --solver, and report this", name, result.Solver, err)
	}
	return ctx.Err()
}

// needsFlows reports whether the flow on every arc is wanted, and not only the cut.
func (r *Request) needsFlows() bool { return r.Verify || r.Flows != "" }

func (r *Request) read(ctx context.Context) (*graphio.File, error) {
	const flowsCost = 4 // Flows on arcs are taken to need this many times the memory of the cut alone.
	limits := &graphio.Options{KeepArcs: r.Flows != "", MaxNodes: r.MaxNodes, MaxArcs: r.MaxArcs, MaxMemory: cmp.Or(r.MaxMemory, limit.Memory())}
	if r.needsFlows() {
		limits.MaxMemory /= flowsCost
	}
	file, err := input.Read(ctx, r.Problem, func(content io.Reader) (*graphio.File, error) { return graphio.Read(ctx, content, limits) })
	if errors.Is(err, graphio.ErrLimit) {
		return nil, fmt.Errorf("%w (--max-nodes, --max-arcs and --max-memory raise the limits)", err)
	}
	return file, err
}

// writeCut lists the source's id, and then the others on its side in rising order.
func (p *Plan) writeCut(w io.Writer) error {
	var line []byte
	write := func(node int) error {
		line = append(strconv.AppendInt(line[:0], int64(p.file.ID(node)), 10), '\n')
		_, err := w.Write(line)
		return err
	}
	err := write(flow.Source)
	for node := 0; node < len(p.result.SourceSide) && err == nil; node++ {
		if p.result.SourceSide[node] {
			err = write(node)
		}
	}
	return err
}

func (p *Plan) writeFlows(w io.Writer) error {
	arcFlows, err := p.file.ArcFlows(p.file.Graph, p.result.Flows)
	if err != nil {
		return err
	}
	return p.file.WriteSolution(w, p.result.Flow, arcFlows)
}
