package main

import (
	"context"
	"image"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
	"github.com/segcut/segcut/flow"
)

// A pictureJob turns a picture into files and a report.
type pictureJob interface {
	plan() (*output.Set, error)
	run(context.Context, *output.Set) error
	summary(warnings io.Writer) printer
}

// A printer is a report that can be text as well as JSON.
type printer interface{ print(io.Writer) error }

func carryOut(c *cli.Context, job pictureJob) error {
	outputs, err := job.plan()
	if err != nil {
		return err
	}
	out, err := reportWriter(c, outputs)
	if err != nil {
		return err
	}
	if err := job.run(c.Context, outputs); err != nil {
		return err
	}
	report := job.summary(c.App.ErrWriter)
	if c.Bool("json") {
		return writeJSON(out, report)
	}
	return report.print(out)
}

// showProgress starts a bar, and sets the callback that moves it.
func showProgress(verb string, callback *func(done, total int)) (stop func()) {
	bar := progress.NewBar(verb)
	*callback = bar.Step
	return bar.Stop
}

// A pictureOutput is an [output.Picture].
type pictureOutput struct {
	name    string
	render  func() image.Image
	exact   bool
	profile *[]byte
}

func (p pictureOutput) addTo(outputs *output.Set) error {
	return outputs.AddPicture(output.Picture{Name: p.name, Render: p.render, Exact: p.exact, Profile: p.profile})
}

// listFiles is [message.ListFile] for pairs of a kind of output and a name.
func listFiles(text *strings.Builder, files [][2]string) {
	for _, file := range files {
		message.ListFile(text, file[0], file[1])
	}
}

func lookupSolver(name string) (flow.Solver, error) { return solve.Lookup(name) }
