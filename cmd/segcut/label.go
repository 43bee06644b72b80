package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/label"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

func labelCommand() *cli.Command {
	return &cli.Command{
		Name:      "label",
		Usage:     "split a picture into regions, by strokes or by a neural network's output",
		ArgsUsage: "[IMAGE]",
		UsageText: `segcut label photo.jpg --scribbles strokes.png --output regions.png
segcut label photo.jpg --probabilities softmax.npy --overlay check.jpg
segcut label --costs costs.npy --smoothness 0.5 --output labels.png`,
		Description: `Draw on each region in a colour of its own, in an image of the picture's size
that is otherwise black, white or transparent. Or give a NumPy array of
height × width × labels, which is smoothed along the edges of IMAGE if there is one.
With no output flag, NAME.labels.png is written beside IMAGE, or beside the array
if there is no IMAGE. A file named - is standard input or output.`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "scribbles", Usage: "a `FILE` of strokes in 2 to 32 colours"},
			&cli.StringFlag{Name: "costs", Usage: "a .npy `FILE` of what each label costs each pixel"},
			&cli.StringFlag{Name: "probabilities", Usage: "a .npy `FILE` of probabilities, which cost -ln p"},
			switchFlag("labels-first", "the array is labels × height × width"),
			&cli.Float64Flag{Name: "smoothness", DefaultText: "chosen from the array", Usage: "two neighbours pay `S` for differing, in the costs' units"},
			&cli.IntFlag{Name: "neighbours", Aliases: []string{"neighbors"}, Value: 4, Usage: "join each pixel of an array to `N` others, 4 or 8"},
			&cli.StringFlag{Name: "output", Usage: "write the regions to `FILE`; a pixel's palette index is its label"},
			&cli.StringFlag{Name: "overlay", Usage: "write the picture with the regions tinted to `FILE`"},
			solverFlag(),
			threadsFlag(),
			channelsFlag(),
			maxPixelsFlag(),
			jsonFlag(),
		},
		Action: runLabel,
	}
}

func runLabel(c *cli.Context) error {
	j, err := labelJob(c)
	if err != nil {
		return err
	}
	defer limitThreads(c)()
	plan, err := j.Plan()
	if err != nil {
		return err
	}
	return carryOut(c, plan.Outputs, plan.Run)
}

func labelJob(c *cli.Context) (*label.Job, error) {
	if _, err := cmdline.Operands(c); err != nil {
		return nil, err
	}
	j := &label.Job{
		Image: c.Args().First(), Scribbles: c.String("scribbles"), Array: cmp.Or(c.String("costs"), c.String("probabilities")),
		Probabilities: c.IsSet("probabilities"), LabelsFirst: c.Bool("labels-first"), MaxPixels: maxPixels(c), Channels: channels(c),
		Files: label.Files{Output: c.String("output"), Overlay: c.String("overlay")},
	}
	if err := checkLabelFlags(c); err != nil {
		return nil, err
	}
	if j.Files == (label.Files{}) {
		beside := cmp.Or(j.Image, j.Array)
		if beside == input.Stream {
			return nil, message.Usagef("nothing can be written beside standard input: add --output FILE")
		}
		j.Files.Output = input.Stem(beside) + ".labels.png"
	}
	if c.IsSet("smoothness") {
		j.Options.Smoothness = new(c.Float64("smoothness"))
	}
	solver, err := solve.Lookup(c.String("solver"))
	j.Options.Solver, j.Options.Threads, j.Options.Neighbours = solver, c.Int("threads"), c.Int("neighbours")
	return j, err
}

func checkLabelFlags(c *cli.Context) error {
	given := func(flags ...string) []string {
		return slices.DeleteFunc(flags, func(flag string) bool { return !c.IsSet(flag) })
	}
	sources, forArrays := given("scribbles", "costs", "probabilities"), given("smoothness", "neighbours", "labels-first")
	switch smoothness, neighbours := c.Float64("smoothness"), c.Int("neighbours"); {
	case len(sources) == 0:
		return message.Usagef("nothing says what the regions are: add --scribbles FILE, --costs FILE or --probabilities FILE")
	case len(sources) > 1:
		return message.Usagef("--%s and --%s both say what the regions are: give one", sources[0], sources[1])
	case c.IsSet("scribbles") && len(forArrays) > 0:
		return message.Usagef("--%s goes with --costs or --probabilities: leave it out", forArrays[0])
	case !c.Args().Present() && len(given("scribbles", "overlay", "channels")) > 0:
		return message.Usagef("missing IMAGE: --%s needs the picture", given("scribbles", "overlay", "channels")[0])
	case c.Args().First() == input.Stream && c.String(sources[0]) == input.Stream:
		return message.Usagef("standard input can hold only one file: name the other")
	case !(smoothness >= 0) || math.IsInf(smoothness, 0):
		return message.Usagef("--smoothness cannot be %v: give a number, 0 or more", smoothness)
	case neighbours != 4 && neighbours != 8:
		return message.Usagef("--neighbours cannot be %d: give 4 or 8", neighbours)
	}
	return nil
}
