package main

import (
	"context"
	"encoding/json"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// This file holds how the commands end: with warnings, and a report as text or JSON.

// A printer is a report that can be read as text.
type printer interface{ Print(io.Writer) error }

// A warner is a report that embeds [message.Warnings].
type warner interface {
	printer
	Warn(io.Writer)
}

// carryOut runs a command's plan, and writes the warnings and the report.
func carryOut[Report warner](c *cli.Context, outputs *output.Set, run func(context.Context) (Report, error)) error {
	out, err := reportWriter(c, outputs)
	if err != nil {
		return err
	}
	report, err := run(c.Context)
	if err != nil {
		return err
	}
	report.Warn(c.App.ErrWriter)
	return writeReport(c, out, report)
}

// reportWriter returns where a command's report goes: to standard output, unless
// one of the outputs goes there.
func reportWriter(c *cli.Context, outputs *output.Set) (io.Writer, error) {
	if !outputs.UsesStdout() {
		return c.App.Writer, nil
	}
	if c.Bool("json") {
		return nil, message.Usagef("--json and an output both need standard output: replace %s with a file name", input.Stream)
	}
	return c.App.ErrWriter, nil
}

// writeReport writes a report as text or, with --json, as JSON.
func writeReport(c *cli.Context, w io.Writer, report printer) error {
	if c.Bool("json") {
		return writeJSON(w, report)
	}
	return report.Print(w)
}

func writeJSON(w io.Writer, report any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(report)
}
