package main

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
)

func segmentCommand() *cli.Command {
	return &cli.Command{
		Name:      "segment",
		Usage:     "cut an object out of a picture",
		ArgsUsage: "IMAGE",
		UsageText: `segcut segment photo.jpg --box 70,10,416,386
segcut segment photo.jpg --fg 290,150 --bg 40,300 --overlay check.jpg
segcut segment photo.jpg --scribbles strokes.png --cutout cup.jpg --background white
segcut segment photo.jpg --boxes detections.txt --objects objects.png --outline outlines.json`,
		Description: `Hints combine. With none, the object is the picture's subject. Pixels count from
0,0 at the top left. With no output flag, NAME.mask.png and NAME.cutout.png are
written beside IMAGE. A file named - is standard input or output.`,
		Flags: append(hintFlags(),
			&cli.StringFlag{Name: "mask", Usage: "write the mask to `FILE`: 255 on the object, 0 elsewhere"},
			&cli.StringFlag{Name: "cutout", Usage: "write the object alone to `FILE`"},
			&cli.StringFlag{Name: "alpha", Usage: "write the cut-out's opacity to `FILE`, as grey"},
			&cli.StringFlag{Name: "overlay", Usage: "write the picture with the outline drawn to `FILE`"},
			&cli.StringFlag{Name: "objects", Usage: "write the objects' numbers to `FILE`: 0 on the background, n on that of the nth box"},
			&cli.StringFlag{Name: "outline", Usage: "write the outlines to `FILE`: .svg, .json for COCO, or .txt for YOLO"},
			&cli.StringFlag{Name: "outline-format", Usage: "the `FORMAT` of the outlines: svg, coco, labelme or yolo"},
			&cli.Float64Flag{Name: "outline-tolerance", DefaultText: "0; in SVG 0.25", Usage: "let outlines stray by `PIXELS`, so that they have fewer points"},
			&cli.StringFlag{Name: "unsure", Usage: "write the pixels that are in doubt to `FILE`, as 255; implies --model kz2"},
			&cli.StringFlag{Name: "prior", DefaultText: "auto", Usage: "find the object by the prior `NAME`: learned (photos), plain (products, logos, green screens), colour (micrographs, maps) or auto"},
			&cli.StringFlag{Name: "model", DefaultText: "bvz", Usage: "cut the graph `NAME`: bvz, with a node for each pixel, or kz2, with two, so that a pixel may stay unsure"},
			&cli.StringFlag{Name: "background", Usage: "put the cut-out on a `COLOUR|IMAGE`, such as white, 1e90ff or beach.jpg"},
			switchFlag("hard", "give the cut-out the mask's hard edge"),
			switchFlag("crop", "crop the cut-out and the alpha to the object; other outputs keep the picture's size"),
			countFlag("padding", 0, "0", "leave `N` pixels round the object, within the picture; implies --crop"),
			&cli.StringFlag{Name: "dump-graph", Usage: "write the last cut's graph to `FILE` as DIMACS"},
			solverFlag(),
			threadsFlag(),
			switchFlag("exact", "make the last cut over all undecided pixels, not only near the outline"),
			&cli.IntFlag{Name: "neighbours", Aliases: []string{"neighbors"}, Value: job.DefaultNeighbours, Usage: "join each pixel to `N` others, 4 or 8"},
			channelsFlag(),
			maxPixelsFlag(),
			jsonFlag(),
		),
		Action: runSegment,
	}
}

func runSegment(c *cli.Context) error {
	limit.PrepareHeap()
	j, err := segmentJob(c)
	if err != nil {
		return err
	}
	defer limitThreads(c)()
	warnings, err := j.OpenBoxes(c.Context)
	if err != nil {
		return err
	}
	plan, err := j.Plan()
	if err != nil {
		return err
	}
	warnings = append(warnings, j.Overlooked(c.Context)...)
	return carryOut(c, plan.Outputs, func(ctx context.Context) (*job.Report, error) {
		bar := progress.NewBar("cutting")
		defer bar.Stop()
		report, err := plan.Run(ctx, bar.Step)
		if err == nil {
			report.Warnings = append(warnings, report.Warnings...)
		}
		return report, err
	})
}

func segmentJob(c *cli.Context) (*job.Job, error) {
	names, err := cmdline.Operands(c)
	if err != nil {
		return nil, err
	}
	if err := checkIsPicture(names[0]); err != nil {
		return nil, err
	}
	settings, err := jobSettings(c, c.IsSet("unsure"))
	if err != nil {
		return nil, err
	}
	files, err := segmentFiles(c, names[0])
	if err != nil {
		return nil, err
	}
	hints, err := readHints(c)
	if err != nil {
		return nil, err
	}
	if hints.Scribbles == "" && (c.IsSet("fg-color") || c.IsSet("bg-color")) {
		return nil, message.Usagef("--fg-color and --bg-color describe strokes: add --scribbles FILE")
	}
	format, err := outlineFormat(c, files.Outline)
	return &job.Job{
		Settings: settings, Image: names[0], Hints: hints, HintsFile: c.String("hints"), BoxesFile: c.String("boxes"),
		Files: files, OutlineFormat: format,
	}, err
}

// checkIsPicture names the command for a folder or a scan.
func checkIsPicture(name string) error {
	if info, err := input.Stat(name); err == nil && info.IsDir() {
		return fmt.Errorf("%s: this is a folder: name a picture inside it, or cut them all with segcut batch %s --out DIR", name, message.Word(name))
	}
	if input.NamesScan(name) {
		return fmt.Errorf("%s: this is a scan or an array, and no picture: cut it with segcut volume", name)
	}
	return nil
}

func outlineFormat(c *cli.Context, file string) (annotation.Format, error) {
	if file == "" {
		if c.IsSet("outline-format") || c.IsSet("outline-tolerance") {
			return "", message.Usagef("--outline-format and --outline-tolerance shape the outlines: add --outline FILE")
		}
		return "", nil
	}
	format, err := annotation.OutlineFormat(file, c.String("outline-format"))
	if err != nil {
		return "", message.Usagef("%w", err)
	}
	return format, nil
}

func segmentFiles(c *cli.Context, picture string) (job.Files, error) {
	files := job.Files{
		Mask: c.String("mask"), Cutout: c.String("cutout"), Alpha: c.String("alpha"),
		Overlay: c.String("overlay"), Unsure: c.String("unsure"), Graph: c.String("dump-graph"),
		Objects: c.String("objects"), Outline: c.String("outline"),
	}
	if files == (job.Files{}) {
		if picture == input.Stream {
			return files, message.Usagef("nothing can be written beside standard input: add --mask FILE or --cutout FILE")
		}
		files = job.Beside(picture)
	}
	return files, checkFraming(c, files, " FILE")
}
