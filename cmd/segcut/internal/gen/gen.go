// Package gen writes members of the families in [catalog] to files.
package gen

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/flow/graphio"
)

// A Plan is one network that can be generated, and a file that can hold it. It serves once.
type Plan struct {
	Outputs *output.Set

	spec    catalog.Spec
	report  Report
	problem *graphio.Problem // The output is planned first, and reads this when it is written.
}

// NewPlan checks the network that is asked for, and its destination. Of a sequence
// of moves it takes the middle one, unless the spec names another: that one is
// typical, while the first starts from nothing, and has little or no flow.
func NewPlan(spec catalog.Spec, name string) (*Plan, error) {
	p := &Plan{Outputs: output.NewSet(), spec: spec, report: Report{Moves: catalog.Moves(spec), title: spec.Family}}
	if r := &p.report; r.Moves > 0 {
		r.Move = cmp.Or(int(spec.Params["move"]), r.Moves/2+1)
		r.title = fmt.Sprintf("%s, move %d of %d", spec.Family, r.Move, r.Moves)
		p.spec.Params = map[string]int64{}
		maps.Copy(p.spec.Params, spec.Params)
		p.spec.Params["move"] = int64(r.Move)
	}
	if err := catalog.Check(p.spec); err != nil {
		return nil, err
	}
	if name == "" {
		return nil, message.Usagef("missing --output: give a file name, or - for standard output")
	}
	format, err := problemFormat(name)
	if err != nil {
		return nil, err
	}
	return p, p.Outputs.Add(name, func(w io.Writer) error { return format(p.problem, w) })
}

// Run generates the network and writes it.
func (p *Plan) Run(ctx context.Context) (*Report, error) {
	const terminals = 2 // the source and the sink
	stop := progress.Start("generating", nil)
	problems, err := catalog.Generate(ctx, p.spec)
	stop()
	if err != nil {
		return nil, err
	}
	p.problem = problems[0]
	p.report.Nodes, p.report.Arcs = p.problem.Nodes+terminals, len(p.problem.Arcs)
	return &p.report, p.Outputs.Commit(ctx)
}

// problemFormat returns the writer that a file's extension asks for.
func problemFormat(name string) (func(*graphio.Problem, io.Writer) error, error) {
	switch extension := filepath.Ext(name); strings.ToLower(extension) {
	case ".bbk":
		return func(p *graphio.Problem, w io.Writer) error { return p.WriteBBK(w, false) }, nil
	case ".gz":
		inner, err := problemFormat(strings.TrimSuffix(name, extension))
		return func(p *graphio.Problem, w io.Writer) error {
			compressed := gzip.NewWriter(w)
			if err := inner(p, compressed); err != nil {
				return err
			}
			return compressed.Close()
		}, err
	case ".bz2", ".xz", ".zst", ".zip":
		return nil, message.Usagef("%s: cannot write %s files: use .gz or .bbk", name, extension)
	}
	return (*graphio.Problem).WriteDIMACS, nil
}
