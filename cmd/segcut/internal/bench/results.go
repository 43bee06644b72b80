package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

// Run measures, under a progress bar. If ctx ends or there is an error, the report
// still has the rows so far.
func (p *Plan) Run(ctx context.Context) (*report.Report, error) {
	// The children are in groups of their own, so a closed terminal would not end them.
	if !signal.Ignored(syscall.SIGHUP) {
		var stop func()
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	bar := progress.NewBar("measuring")
	defer bar.Stop()
	p.options.Progress = bar.Set
	rows, err := Run(ctx, p.heats, p.options)
	p.results.Rows = rows
	return p.results, err
}

// Save writes the CSV, calls show, and writes the plots. It does so even after
// Ctrl-C, and one of the three that fails does not cost the others.
func (p *Plan) Save(ctx context.Context, show func() error) error {
	ctx = context.WithoutCancel(ctx)
	return cmp.Or(p.rows.Commit(ctx), show(), p.plots.Commit(ctx))
}

func (p *Plan) addOutputs() error {
	r, inputs := &p.request, Inputs(p.heats)
	p.Outputs, p.rows, p.plots = output.NewSet(inputs...), output.NewSet(inputs...), output.NewSet(inputs...)
	add := func(set *output.Set, name string, write func(io.Writer) error) error {
		return cmp.Or(p.Outputs.AddIfNamed(name, write), set.AddIfNamed(name, write))
	}
	sizeFormat, errSize := plotFormat("plot", r.Plot)
	profileFormat, errProfile := plotFormat("profile", r.Profile)
	return cmp.Or(errSize, errProfile,
		add(p.rows, r.CSV, p.results.WriteCSV),
		add(p.plots, r.Plot, func(w io.Writer) error { return p.results.WriteSizePlot(w, sizeFormat) }),
		add(p.plots, r.Profile, func(w io.Writer) error { return p.results.WriteProfile(w, profileFormat) }),
	)
}

// plotFormat returns the format that the name of a plot asks for.
func plotFormat(flag, name string) (string, error) {
	format := strings.TrimPrefix(strings.ToLower(filepath.Ext(name)), ".")
	switch {
	case name == "" || name == input.Stream:
		return "png", nil
	case format != "png" && format != "svg":
		return "", message.Usagef("--%s %s: end the name in .png or .svg", flag, name)
	}
	return format, nil
}

// Verdict names each wrong answer, and returns why the run failed, if it did.
func Verdict(w io.Writer, rows []report.Row) error {
	var wrong, failed error
	for _, row := range rows {
		line := fmt.Sprintf("%s on %s: %s", row.Solver, row.Instance, row.Detail)
		switch row.Status {
		case report.Wrong:
			fmt.Fprintln(w, "WRONG ANSWER:", message.OneLine(line))
			wrong = cmp.Or(wrong, fmt.Errorf("%s gave a wrong answer on %s", row.Solver, row.Instance))
		case report.Failed:
			failed = cmp.Or(failed, fmt.Errorf("failed: %s", line))
		}
	}
	return cmp.Or(wrong, failed)
}
