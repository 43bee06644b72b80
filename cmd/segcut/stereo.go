package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
	"github.com/segcut/segcut/cmd/segcut/internal/stereo"
	"github.com/segcut/segcut/cvgraphs"
)

func stereoCommand() *cli.Command {
	return &cli.Command{
		Name:      "stereo",
		Usage:     "find the disparities of a rectified pair",
		ArgsUsage: "LEFT RIGHT",
		UsageText: `segcut stereo left.png right.png --max-disparity 63 --colour depth.png
segcut stereo left.png right.png --model kz2 --max-disparity 63 --output disparity.pfm --mark-occlusions
segcut stereo left.png right.png --model bvz --max-disparity 15 --preset uwo --dump-graphs moves`,
		Description: "Pixel x,y of LEFT has the disparity d if it shows what x-d,y of RIGHT does.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "model", DefaultText: "bvz", Usage: "the `NAME` of the energy: bvz, or kz2, which finds occlusions"},
			&cli.IntFlag{Name: "max-disparity", Base: 10, DefaultText: "none", Usage: "the nearest point shifts by at most `N` pixels"},
			&cli.IntFlag{Name: "min-disparity", Base: 10, Usage: "the furthest point shifts by at least `N` pixels"},
			&cli.StringFlag{Name: "output", Usage: "write the disparities to `FILE`: .png or .tif times --scale, or .pfm"},
			&cli.IntFlag{Name: "scale", Value: 1, Base: 10, Usage: "a grey level is the disparity times `K`"},
			&cli.StringFlag{Name: "colour", Aliases: []string{"color"}, Usage: "write a picture to `FILE`: red is near, blue is far"},
			switchFlag("mark-occlusions", "write occluded pixels as black, or infinity in PFM, and do not fill them"),
			countFlag("sweeps", 0, "2, or 1 with --preset", "try every disparity at most `N` times"),
			&cli.StringFlag{Name: "preset", Usage: "use the settings called `NAME`: uwo gives the published benchmark graphs"},
			&cli.StringFlag{Name: "dump-graphs", Usage: "write each move to `DIR` as DIMACS, with its .sol"},
			solverFlag(),
			threadsFlag(),
			maxPixelsFlag(),
			jsonFlag(),
		},
		Action: runStereo,
	}
}

func runStereo(c *cli.Context) error {
	request, err := stereoRequest(c)
	if err != nil {
		return err
	}
	plan, err := stereo.NewPlan(*request)
	if err != nil {
		return err
	}
	defer plan.Close()
	return carryOut(c, plan.Outputs, plan.Run)
}

func stereoRequest(c *cli.Context) (*stereo.Request, error) {
	names, err := cmdline.Operands(c)
	if err != nil {
		return nil, err
	}
	model := cmp.Or(c.String("model"), "bvz")
	solver, errSolver := solve.Lookup(c.String("solver"))
	r := &stereo.Request{
		Left: names[0], Right: names[1], MaxPixels: maxPixels(c),
		Options: cvgraphs.StereoOptions{
			Model: cvgraphs.StereoModel(model), MinDisparity: c.Int("min-disparity"), MaxDisparity: c.Int("max-disparity"),
			Preset: c.String("preset"), Sweeps: c.Int("sweeps"), Solver: solver, Threads: c.Int("threads"),
		},
		Files: stereo.Files{Output: c.String("output"), Colour: c.String("colour"), Graphs: c.String("dump-graphs")},
		Scale: c.Int("scale"), MarkOcclusions: c.Bool("mark-occlusions"), ListMoves: c.Bool("json"),
	}
	switch o := &r.Options; {
	case r.Left == input.Stream && r.Right == input.Stream:
		return nil, message.Usagef("standard input can hold only one file: name the other")
	case o.Model != cvgraphs.StereoBVZ && o.Model != cvgraphs.StereoKZ2:
		return nil, message.Usagef("unknown model %q: give --model bvz or kz2", model)
	case o.Preset != "" && o.Preset != "uwo":
		return nil, message.Usagef("unknown preset %q: give --preset uwo, or leave the flag out", o.Preset)
	case !c.IsSet("max-disparity"):
		return nil, message.Usagef("missing --max-disparity: give the most pixels by which anything shifts between the pictures")
	case o.MaxDisparity <= o.MinDisparity:
		return nil, message.Usagef("disparities from %d to %d leave no choice: give a --max-disparity above --min-disparity", o.MinDisparity, o.MaxDisparity)
	case r.Scale < 1:
		return nil, message.Usagef("--scale cannot be %d: give a positive number", r.Scale)
	case r.Files == stereo.Files{} && !r.ListMoves:
		return nil, message.Usagef("nothing would be written: add --output FILE, --colour FILE or --dump-graphs DIR")
	}
	return r, errSolver
}
