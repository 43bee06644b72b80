// Package bench measures solvers on graphs and checks their answers.
//
// The process that calls [Run] never holds a graph. One child process prepares
// each instance as files, and one more measures each row, so whatever befalls a
// solver costs no other row, and its peak memory is its own.
package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

// A Contestant is a built-in solver at a thread count, or an external program.
type Contestant struct {
	Name    string
	Threads int
	Command string // empty for a built-in solver
}

// An Instance is a member of a family, or else files whose figures are summed.
type Instance struct {
	Name  string
	Spec  *catalog.Spec
	Files []string
}

// A Heat is an instance and those who are to solve it.
type Heat struct {
	Instance
	Contestants []Contestant
}

// Options holds what is the same for every row.
type Options struct {
	Runs      int
	Timeout   time.Duration // for each solve
	MaxMemory int64         // 0 means most of the machine's
	// Progress is told the fraction of the heats that is done.
	Progress func(float64)
}

// An entry is a row, and the hash of its cuts if it has any.
type entry struct {
	report.Row
	cut string
}

// A career is one contestant on one family.
type career struct {
	Contestant
	family string
}

type runner struct {
	Options
	scratch string
	// gaveOut holds the size, as asked of the family, at which a career ended.
	gaveOut map[career]int
}

// Run runs the heats, in which each family's sizes must rise. If ctx ends or there
// is an error, it still returns the rows so far.
func Run(ctx context.Context, heats []Heat, opts Options) ([]report.Row, error) {
	r := &runner{Options: opts, gaveOut: map[career]int{}}
	var rows []report.Row
	for i := 0; i < len(heats) && ctx.Err() == nil; i++ {
		entries, err := r.heat(ctx, heats[i], func(part float64) { r.Progress((float64(i) + part) / float64(len(heats))) })
		if err != nil {
			return rows, err
		}
		for _, e := range entries {
			rows = append(rows, e.Row)
		}
	}
	return rows, ctx.Err()
}

func (r *runner) heat(ctx context.Context, heat Heat, progress func(float64)) (entries []entry, err error) {
	r.scratch, err = os.MkdirTemp("", "segcut-bench-")
	if err != nil {
		return nil, fmt.Errorf("there is no folder for temporary files (%w): set TMPDIR", err)
	}
	defer os.RemoveAll(r.scratch) //nolint:errcheck // nothing more could be done
	ready, trouble := r.prepare(ctx, heat)
	for i, c := range heat.Contestants {
		if ctx.Err() != nil {
			break
		}
		var e entry
		switch {
		case r.skips(heat.Instance, c):
			e.Status, e.Detail = report.Skipped, "it gave out at a smaller size"
		case trouble != nil:
			e.fail(trouble)
		case c.Command != "":
			e = r.external(ctx, c, ready)
		default:
			e = r.builtin(ctx, c, ready, r.Runs)
		}
		r.label(&e, heat.Instance, c, ready)
		entries = append(entries, e)
		progress(float64(i+1) / float64(len(heat.Contestants)))
	}
	judge(entries, r.truth(ctx, entries, ready), ready.Known)
	return entries, nil
}

// label says whose row it is, and notes a career that has ended.
func (r *runner) label(e *entry, in Instance, c Contestant, ready prepared) {
	e.Instance, e.Nodes, e.Arcs, e.Solver, e.Threads = in.Name, ready.Nodes, ready.Arcs, c.Name, c.Threads
	if in.Spec == nil {
		return
	}
	e.Family, e.Seed, e.Nodes = in.Spec.Family, in.Spec.Seed, cmp.Or(e.Nodes, in.Spec.Nodes)
	if c.Command == "" && e.Runs > 0 {
		e.ReadSeconds = ready.GenerateSeconds
	}
	if e.Status != report.OK && e.Status != report.Wrong && e.Status != report.Skipped {
		r.gaveOut[career{c, e.Family}] = in.Spec.Nodes
	}
}

func (r *runner) skips(in Instance, c Contestant) bool {
	if in.Spec == nil {
		return false
	}
	size, ended := r.gaveOut[career{c, in.Spec.Family}]
	return ended && in.Spec.Nodes > size
}

// prepare has a child make the instance ready, unless everyone skips it.
func (r *runner) prepare(ctx context.Context, heat Heat) (ready prepared, err error) {
	task, wanted := &preparation{Spec: heat.Spec, Scratch: r.scratch}, false
	for _, c := range heat.Contestants {
		if !r.skips(heat.Instance, c) {
			wanted, task.Plain = true, task.Plain || c.Command != ""
		}
	}
	if !wanted {
		return ready, nil
	}
	task.Files, err = spool(ctx, heat.Files, r.scratch)
	if err != nil {
		return ready, err
	}
	err = r.child(ctx, job{Prepare: task}, func(e event) {
		if e.Prepared != nil {
			ready = *e.Prepared
		}
	})
	if statusOf(err) == report.Memory {
		err = fmt.Errorf("preparing the graph: %w", err)
	}
	return ready, err
}

// builtin measures one of our solvers. The child sends the row after each stage.
// The later stages need more than the solver alone, so a row keeps what it has if
// they pass the limit on memory, or if the verifier's solve runs out of time.
func (r *runner) builtin(ctx context.Context, c Contestant, ready prepared, runs int) (e entry) {
	task := &measurement{Files: ready.Files, Solver: c.Name, Threads: c.Threads, Runs: runs, MaxMemory: r.MaxMemory}
	timed := false
	err := r.child(ctx, job{Measure: task}, func(ev event) {
		if ev.Row != nil {
			e, timed = entry{*ev.Row, ev.Cut}, ev.Timed
		}
	})
	switch status := statusOf(err); {
	case e.PeakBytes > r.memoryLimit():
		e.fail(r.overMemory())
	case err == nil:
	case e.Runs > 0 && status == report.Memory, timed && status == report.Timeout:
		e.Detail = "not verified: " + err.Error()
	default:
		e.fail(err)
	}
	return e
}

// truth returns a verified answer, if there is one. If no row has it, the default
// solver is asked for it.
func (r *runner) truth(ctx context.Context, entries []entry, ready prepared) *entry {
	needed := false
	for _, e := range entries {
		if e.Verified {
			return &e
		}
		needed = needed || e.Status == report.OK
	}
	if needed {
		if e := r.builtin(ctx, Contestant{Name: "auto"}, ready, 0); e.Verified {
			return &e
		}
	}
	return nil
}
