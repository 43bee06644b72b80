package main

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
	"github.com/segcut/segcut/segment"
)

// This file reads the flags that say how to cut, which batch and eval borrow from segment.

// segmentFlags returns some of the flags of segcut segment.
func segmentFlags(names ...string) []cli.Flag {
	return slices.DeleteFunc(segmentCommand().Flags, func(f cli.Flag) bool { return !slices.Contains(names, f.Names()[0]) })
}

// jobSettings reads the flags that hold for every picture. Unsure says that the
// pixels in doubt are wanted.
func jobSettings(c *cli.Context, unsure bool) (job.Settings, error) {
	options, errOptions := cutOptions(c, unsure)
	background, errBackground := job.ParseBackground(c.String("background"))
	tolerance := c.Float64("outline-tolerance")
	if !(tolerance >= 0) || math.IsInf(tolerance, 0) {
		return job.Settings{}, message.Usagef("--outline-tolerance cannot be %v: give a number of pixels, 0 or more", tolerance)
	}
	return job.Settings{
		Options: options, Background: background, MaxPixels: maxPixels(c), Channels: channels(c),
		Crop: c.Bool("crop") || c.IsSet("padding"), Padding: c.Int("padding"), Tolerance: tolerance,
	}, cmp.Or(errOptions, errBackground)
}

// cutOptions reads the flags that shape a cut. One that a command lacks is off.
func cutOptions(c *cli.Context, unsure bool) (segment.Options, error) {
	prior, errPrior := choosePrior(c)
	model, errModel := chooseModel(segment.Model(c.String("model")), unsure)
	solver, errSolver := solve.Lookup(cmp.Or(c.String("solver"), "auto"))
	opts := segment.Options{
		Prior: prior, Model: model, Solver: solver, Threads: c.Int("threads"), Exact: c.Bool("exact"), Neighbours: c.Int("neighbours"),
		KeepGraph: c.IsSet("dump-graph"), HardEdges: c.Bool("hard"),
	}
	if n := opts.Neighbours; c.IsSet("neighbours") && n != 4 && n != 8 {
		return opts, message.Usagef("--neighbours cannot be %d: give 4 or 8", n)
	}
	return opts, cmp.Or(errPrior, errModel, errSolver)
}

// choosePrior returns "" if there is no flag, so that a hints file may choose.
func choosePrior(c *cli.Context) (prior segment.Prior, err error) {
	name := strings.Replace(c.String("prior"), "color", "colour", 1) // as the flags take either spelling
	if err := prior.UnmarshalText([]byte(name)); err != nil {
		return "", message.Usagef("--prior: %w", err)
	}
	return prior, nil
}

func chooseModel(model segment.Model, unsure bool) (segment.Model, error) {
	switch {
	case model != "" && model != segment.BVZ && model != segment.KZ2:
		return "", message.Usagef("unknown model %q: give --model bvz or kz2", model)
	case unsure && model == segment.BVZ:
		return "", message.Usagef("--model bvz leaves no pixel unsure: give --model kz2, or leave out --unsure")
	case unsure:
		return segment.KZ2, nil
	default:
		return model, nil
	}
}

// checkFraming refuses a flag that shapes an output which is not written. The
// operand is what the command's output flags take.
func checkFraming(c *cli.Context, files job.Files, operand string) error {
	if c.IsSet("background") && files.Cutout == "" {
		return message.Usagef("--background goes behind the cut-out: add --cutout%s", operand)
	}
	for _, flag := range []string{"crop", "padding"} {
		if c.IsSet(flag) && !files.Framed() {
			return message.Usagef("--%s affects only the cut-out and the alpha: add --cutout%s or --alpha%[2]s", flag, operand)
		}
	}
	return nil
}
