package eval

import (
	"cmp"
	"context"
	"image"
	"io"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
)

// Files names the outputs of a run. An empty name is not written.
type Files struct{ Sheet, CSV string }

// A Plan is a folder to score, and outputs that can be written. It serves once.
type Plan struct {
	Outputs *output.Set

	folder *Folder
	report *Report // The outputs are planned first, and read this when they are written.
}

// Plan checks the destinations, so that a bad name costs no work.
func (f *Folder) Plan(files Files) (*Plan, error) {
	p := &Plan{Outputs: output.NewSet(f.Inputs()...), folder: f}
	return p, cmp.Or(
		p.Outputs.AddPicture(output.Picture{Name: files.Sheet, Render: func() image.Image { return p.report.Sheet() }}),
		p.Outputs.AddIfNamed(files.CSV, func(w io.Writer) error { return p.report.WriteCSV(w) }),
	)
}

// Run scores the folder under a progress bar, and writes the outputs.
func (p *Plan) Run(ctx context.Context, opts Options) (*Report, error) {
	var warnings input.Warnings
	bar := progress.NewBar("scoring")
	opts.Progress = bar.Set
	report, err := p.folder.Run(warnings.Collect(ctx), opts)
	bar.Stop()
	if err != nil {
		return nil, err
	}
	slices.SortFunc(warnings, func(a, b message.Warning) int { return cmp.Compare(a.String(), b.String()) })
	report.Warnings, p.report = message.Warnings(warnings), report
	return report, p.Outputs.Commit(ctx)
}
