package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find the maximum flow and the minimum cut of a network",
		ArgsUsage: "FILE",
		UsageText: `segcut solve network.max
segcut solve network.max.gz --solver bk --verify --json
segcut solve volume.bbk --solver kr-d --max-memory 8G
segcut solve - --cut side.txt --flows network.sol < network.max`,
		Description: "FILE is a DIMACS or .bbk maximum-flow problem, plain or compressed with gzip or bzip2.\n" +
			"The flow must equal that of a .sol file of the same name, if there is one.\n" +
			"A file named - is standard input or output.",
		Flags: []cli.Flag{
			solverFlag(),
			threadsFlag(),
			switchFlag("verify", "check that the flow is a maximum and the cut a minimum"),
			&cli.StringFlag{Name: "cut", Usage: "write the ids on the source's side to `FILE`, one a line"},
			&cli.StringFlag{Name: "flows", Usage: "write the flow on every arc to `FILE`, as a DIMACS solution"},
			countFlag("max-nodes", 0, "250 million", "refuse a file with more than `N` nodes"),
			countFlag("max-arcs", 0, "2000 million", "refuse a file with more than `N` arcs"),
			&cli.StringFlag{Name: "max-memory", DefaultText: "all there is, or 2G for kr-d", Usage: "refuse a job that would need more than `SIZE`, such as 512M or 8G"},
			jsonFlag(),
		},
		Action: runSolve,
	}
}

func runSolve(c *cli.Context) error {
	names, err := cmdline.Operands(c)
	if err != nil {
		return err
	}
	solver, errSolver := solve.Lookup(c.String("solver"))
	memory, errMemory := limit.Parse(c.String("max-memory"))
	if err := cmp.Or(errSolver, errMemory); err != nil {
		return err
	}
	plan, err := solve.NewPlan(solve.Request{
		Problem: names[0], Cut: c.String("cut"), Flows: c.String("flows"),
		Solver: solver, Threads: c.Int("threads"), Verify: c.Bool("verify"),
		MaxNodes: c.Int("max-nodes"), MaxArcs: c.Int("max-arcs"), MaxMemory: memory,
	})
	if err != nil {
		return err
	}
	if err := carryOut(c, plan.Outputs, plan.Run); err != nil {
		return err
	}
	return plan.WrongFlow
}
