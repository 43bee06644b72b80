package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/bench"
	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

func benchCommand() *cli.Command {
	list := func(name, usage string) cli.Flag {
		return &cli.StringSliceFlag{Name: name, Usage: usage, KeepSpace: true}
	}
	return &cli.Command{
		Name:      "bench",
		Usage:     "time solvers on files and generated graphs, and check their answers",
		ArgsUsage: "[FILE|DIR...]",
		UsageText: `segcut bench
segcut bench --family ak,genrmf-long --nodes 1024..16384 --solver hi-pr,dinic --plot sizes.png
segcut bench graphs/ --solver auto --external 'mine=./mine {}' --csv rows.csv
segcut bench --suite thesis`,
		Description: "With no files and no family, the default suite runs, for about a minute.\n" +
			"The flags from --family to --threads repeat, and take lists with commas.",
		Flags: append([]cli.Flag{
			list("family", "generate the family `NAME`, or all: "+strings.Join(catalog.Names(), ", ")),
			list("nodes", "at about `N` nodes, or doubling through LO..HI (default: "+bench.DefaultNodes+", or "+bench.DenseNodes+" if dense)"),
			list("seed", "with the seed `S`, or each of LO..HI (default: 1)"),
			list("solver", "run the solver `NAME`, or all (default: "+bench.DefaultSolvers+")"),
			list("threads", "with at most `N` threads (default: one per core)"),
			list("external", "run a program too: in `NAME=COMMAND`, it reads DIMACS on standard input or at {}, and prints s FLOW"),
			&cli.StringFlag{Name: "suite", Usage: "run the suite `NAME`: " + strings.Join(bench.SuiteNames(), ", ")},
			switchFlag("sum", "count the files of each folder as one instance"),
			countFlag("runs", 0, "5, or 3 in a suite", "time `N` runs"),
			&cli.StringFlag{Name: "timeout", Value: "1m", Usage: "stop a solve after `DURATION`"},
			&cli.StringFlag{Name: "max-memory", DefaultText: "3/4 of the machine's", Usage: "stop a process at `SIZE`, such as 500M"},
			&cli.StringFlag{Name: "csv", Usage: "write the rows to `FILE`"},
			&cli.StringFlag{Name: "plot", Usage: "plot time against size in `FILE`, .png or .svg"},
			&cli.StringFlag{Name: "profile", Usage: "plot a performance profile in `FILE`, .png or .svg"},
			jsonFlag(),
		}, familyFlags()...),
		Action: runBench,
	}
}

func runBench(c *cli.Context) error {
	if c.IsSet("sum") && !c.Args().Present() {
		return message.Usagef("--sum adds up files: name a folder")
	}
	plan, err := bench.NewPlan(bench.Request{
		Files: c.Args().Slice(), Sum: c.Bool("sum"), Suite: c.String("suite"),
		Families: c.StringSlice("family"), Nodes: c.StringSlice("nodes"), Seeds: c.StringSlice("seed"), Params: familyParams(c),
		Solvers: c.StringSlice("solver"), Threads: c.StringSlice("threads"), Externals: c.StringSlice("external"),
		Runs: c.Int("runs"), Timeout: c.String("timeout"), MaxMemory: c.String("max-memory"),
		CSV: c.String("csv"), Plot: c.String("plot"), Profile: c.String("profile"), Version: version(),
	})
	if err != nil {
		return err
	}
	out, err := reportWriter(c, plan.Outputs)
	if err != nil {
		return err
	}
	results, stopped := plan.Run(c.Context)
	if len(results.Rows) == 0 {
		return stopped
	}
	write := results.WriteTable
	if c.Bool("json") {
		write = results.WriteJSON
	}
	saving := plan.Save(c.Context, func() error { return write(out) })
	return cmp.Or(saving, bench.Verdict(c.App.ErrWriter, results.Rows), stopped)
}

// isBenchChild reports whether segcut bench started this process. Being its child
// is not a command, so that neither the help nor a suggestion ever names it.
func isBenchChild() bool { return len(os.Args) == 2 && os.Args[1] == bench.ChildCommand }

func serveBench() (status int) {
	if err := bench.Serve(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "segcut:", err)
		return cmdline.WrongUsage
	}
	return cmdline.Done
}
