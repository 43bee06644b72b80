package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/eval"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

func evalCommand() *cli.Command {
	return &cli.Command{
		Name:      "eval",
		Usage:     "score the masks on a folder of labelled pictures",
		ArgsUsage: "DIR",
		UsageText: `segcut eval photos --hint box
segcut eval photos --clicks
segcut eval photos --hint scribbles --csv scores.csv --sheet worst.png`,
		Description: `DIR holds images/NAME.jpg and truth/NAME.png: 255 or 1 object, 0 background, 128
not scored. Hints come from boxes.csv (name,x,y,w,h), scribbles/NAME.png or
masks/NAME.png. Without boxes.csv or masks/, they are made from the truth.`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "hint", Value: string(eval.Box), DefaultText: string(eval.Box), Usage: "the `KIND` of hint: box, loose-box, point, scribbles, init-mask or none"},
			switchFlag("clicks", "count the corrections with which a simulated user reaches IoU 0.90 and 0.95"),
			switchFlag("strokes", "as --clicks, with a stroke along each mistake"),
			switchFlag("as-points", "make those clicks points, as --fg and --bg of segment are, and cut afresh"),
			&cli.StringFlag{Name: "fg-color", DefaultText: "told from the truth", Usage: "the object's strokes are `RRGGBB`"},
			&cli.StringFlag{Name: "bg-color", DefaultText: "told from the truth", Usage: "the background's strokes are `RRGGBB`"},
			&cli.StringFlag{Name: "csv", Usage: "write a row for each picture to `FILE`"},
			&cli.StringFlag{Name: "sheet", Usage: "draw the worst pictures, with their mistakes coloured, to `FILE`"},
			countFlag("worst", defaultWorst, "", "put the `N` pictures of lowest IoU on the sheet"),
		}, segmentFlags("prior", "model", "solver", "threads", "exact", "neighbours", "max-pixels", "json")...),
		Action: runEval,
	}
}

const defaultWorst = 12

func runEval(c *cli.Context) error {
	names, err := cmdline.Operands(c)
	if err != nil {
		return err
	}
	hint := eval.Hint(c.String("hint"))
	opts, err := evalOptions(c, hint)
	if err != nil {
		return err
	}
	folder, err := eval.Open(c.Context, names[0], hint)
	if err != nil {
		return err
	}
	plan, err := folder.Plan(eval.Files{Sheet: c.String("sheet"), CSV: c.String("csv")})
	if err != nil {
		return err
	}
	return carryOut(c, plan.Outputs, func(ctx context.Context) (*eval.Report, error) { return plan.Run(ctx, opts) })
}

func evalOptions(c *cli.Context, hint eval.Hint) (opts eval.Options, err error) {
	switch {
	case !slices.Contains([]eval.Hint{eval.Box, eval.LooseBox, eval.Point, eval.Scribbles, eval.InitMask, eval.None}, hint):
		return opts, message.Usagef("unknown hint %q: give --hint box, loose-box, point, scribbles, init-mask or none", hint)
	case c.Bool("as-points") && c.Bool("strokes"):
		return opts, message.Usagef("a stroke cannot be a point: give --strokes or --as-points")
	case c.Bool("as-points") && !c.Bool("clicks"):
		return opts, message.Usagef("--as-points describes clicks: add --clicks")
	case hint != eval.Scribbles && (c.IsSet("fg-color") || c.IsSet("bg-color")):
		return opts, message.Usagef("--fg-color and --bg-color describe strokes: add --hint scribbles")
	case c.IsSet("sheet"):
		opts.Worst = cmp.Or(c.Int("worst"), defaultWorst)
	case c.IsSet("worst"):
		return opts, message.Usagef("--worst counts the pictures on the sheet: add --sheet FILE")
	}
	var fore, back *hintfile.Colour
	if err := cmp.Or(
		replace(c, "fg-color", &fore, (*hintfile.Colour).UnmarshalText),
		replace(c, "bg-color", &back, (*hintfile.Colour).UnmarshalText),
	); err != nil {
		return opts, err
	}
	opts.Fore, opts.Back, opts.MaxPixels = fore.Color(), back.Color(), maxPixels(c)
	opts.AsPoints, opts.Strokes = c.Bool("as-points"), c.Bool("strokes")
	opts.Clicks = c.Bool("clicks") || opts.Strokes
	opts.Segment, err = cutOptions(c, false)
	return opts, err
}
