package main

import (
	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

func solversCommand() *cli.Command {
	return &cli.Command{
		Name:        "solvers",
		Usage:       "list the maximum-flow algorithms",
		UsageText:   "segcut solvers\nsegcut solvers --json",
		Description: "Bounds are for n nodes, m arcs, capacities up to U and a flow of |f|.",
		Flags:       []cli.Flag{jsonFlag()},
		Action:      runSolvers,
	}
}

func runSolvers(c *cli.Context) error {
	if _, err := cmdline.Operands(c); err != nil {
		return err
	}
	return writeReport(c, c.App.Writer, solve.List())
}
