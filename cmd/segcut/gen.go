package main

import (
	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/gen"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

func genCommand() *cli.Command {
	return &cli.Command{
		Name:      "gen",
		Usage:     "generate a network of a standard family",
		ArgsUsage: "FAMILY",
		UsageText: `segcut gen
segcut gen genrmf-long --nodes 65536 --seed 2 --output long.max
segcut gen volume --width 256 --height 256 --depth 128 --output scan.bbk
segcut gen kz2 --nodes 65536 --dump-graphs moves`,
		Description: "With no FAMILY, the families are listed. A family's own flags override --nodes.",
		Flags: append([]cli.Flag{
			countFlag("nodes", 0, "none", "pick the size nearest to `N` nodes"),
			&cli.Uint64Flag{Name: "seed", Value: 1, Base: 10, Usage: "the same `N` gives the same network"},
			&cli.StringFlag{Name: "output", Usage: "write to `FILE`: DIMACS, or .gz or .bbk by its extension"},
			&cli.StringFlag{Name: "dump-graphs", Usage: "bvz, kz2: write every move to `DIR` as DIMACS, with its .sol"},
			jsonFlag(),
		}, familyFlags()...),
		Action: runGen,
	}
}

func runGen(c *cli.Context) error {
	if !c.Args().Present() && !c.IsSet("output") && !c.IsSet("dump-graphs") {
		return writeReport(c, c.App.Writer, gen.List())
	}
	names, err := cmdline.Operands(c)
	if err != nil {
		return err
	}
	spec := catalog.Spec{Family: names[0], Nodes: c.Int("nodes"), Seed: c.Uint64("seed"), Params: familyParams(c)}
	if c.IsSet("dump-graphs") {
		return runGenMoves(c, spec)
	}
	plan, err := gen.NewPlan(spec, c.String("output"))
	if err != nil {
		return err
	}
	return carryOut(c, plan.Outputs, plan.Run)
}

func runGenMoves(c *cli.Context, spec catalog.Spec) error {
	if err := catalog.Check(spec); err != nil {
		return err
	}
	switch {
	case catalog.Moves(spec) == 0:
		return message.Usagef("%s is one network, not a sequence of moves: use --output FILE", spec.Family)
	case c.IsSet("output") || c.IsSet("move"):
		return message.Usagef("--dump-graphs writes every move: leave out --output and --move")
	}
	report, err := gen.WriteMoves(c.Context, spec, c.String("dump-graphs"))
	if err != nil {
		return err
	}
	return writeReport(c, c.App.Writer, report)
}
