package main

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/batch"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "cut every picture of a folder or a manifest",
		ArgsUsage: "DIR|MANIFEST.csv",
		UsageText: `segcut batch photos --out masks
segcut batch photos --out shop --cutout --background white --crop --format jpg
segcut batch boxes.csv --out masks --shard 0/4
segcut batch dataset --out segmented`,
		Description: `The mask of a/b.jpg is a/b.mask.png in the output folder. A second run cuts only
what changed, failed or is missing.

Hint flags apply to every picture. Beside b.jpg may lie its own hints: b.hints.json,
b.scribbles.png, b.trimap.png, b.init-mask.png. A picture without any is cut by its
boxes, if the folder has COCO, YOLO or labelme files, and its outlines are written
in the same form. With --boxes, hints add to the boxes, and pictures that have
neither are left out.

A manifest has the column image, and any of box (or x,y,w,h, or xmin,ymin,xmax,ymax),
class, score, fg, bg, scribbles, fg_color, bg_color, trimap, init_mask, hints and
output. Rows for one picture are its objects.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the outputs and the record into `DIR`"},
			countFlag("jobs", 0, "one per core", "cut `N` pictures at once"),
			&cli.StringFlag{Name: "shard", Usage: "cut only part `I/N` of the pictures; I counts from 0"},
			&cli.StringFlag{Name: "max-memory", DefaultText: "half of the machine's", Usage: "cut at once only what fits in `SIZE`, such as 2G"},
			switchFlag("force", "cut again what is already done"),
			switchFlag("cutout", "also write NAME.cutout.png, the object alone"),
			switchFlag("alpha", "also write NAME.alpha.png, the cut-out's opacity"),
			switchFlag("overlay", "also write NAME.overlay.png, the picture with the outline drawn"),
			switchFlag("unsure", "also write NAME.unsure.png, the pixels in doubt; implies --model kz2"),
			switchFlag("objects", "also write NAME.objects.png, the objects' numbers"),
			switchFlag("outline", "also write outlines, as COCO unless the boxes or --outline-format say otherwise"),
			switchFlag("no-boxes", "do not look for COCO, YOLO or labelme files in the folder"),
			&cli.StringFlag{Name: "format", Value: "png", DefaultText: "png", Usage: "the `ENDING` of cut-outs and overlays: png, jpg, webp, avif, tif or bmp"},
			countFlag("threads", 0, "1, or more if cores are idle", "use `N` threads for each picture"),
		}, hintFlags(), segmentFlags("outline-format", "outline-tolerance",
			"prior", "model", "background", "hard", "crop", "padding", "solver", "exact", "neighbours", "channels", "max-pixels", "json")),
		Action: runBatch,
	}
}

func runBatch(c *cli.Context) error {
	names, err := cmdline.Operands(c)
	if err != nil {
		return err
	}
	opts, err := batchOptions(c)
	if err != nil {
		return err
	}
	settings, err := jobSettings(c, c.Bool("unsure"))
	if err != nil {
		return err
	}
	warnings, err := opts.UseJobs(c.Context, settings)
	if err != nil {
		return err
	}
	list, err := batchList(c, names[0], opts)
	if err != nil {
		return err
	}
	log := batch.NewLog(c.App.ErrWriter)
	log.Warn(warnings...)
	for _, text := range list.Warnings {
		log.Warn(message.Warning{Text: text})
	}
	opts.Progress = log.Update
	batch.TuneCollector(opts.MaxMemory)
	summary, err := list.Run(c.Context, *opts)
	log.Wipe()
	if summary == nil {
		return err
	}
	if summary.Inherited > 0 {
		log.Warn(message.Warning{File: opts.Out, Text: fmt.Sprintf(
			"the outputs that another release of segcut made are kept (%d of %d pictures): to cut them again, add --force", summary.Inherited, summary.Pictures)})
	}
	if err == nil && summary.Failed > 0 {
		advice := "mend them and run the batch again, which keeps what is done"
		if list.FoundBoxes {
			advice += ", or add --no-boxes to ignore the folder's boxes"
		}
		err = fmt.Errorf("%d of %d pictures failed: %s", summary.Failed, summary.Pictures, advice)
	}
	return cmp.Or(err, writeReport(c, c.App.Writer, log.Report(summary)))
}

// batchList lists the pictures, finds their boxes, and names their outlines.
func batchList(c *cli.Context, source string, opts *batch.Options) (*batch.List, error) {
	outlines := batch.Outlines{Wanted: c.Bool("outline") || c.IsSet("outline-format") || c.IsSet("outline-tolerance"), Out: opts.Out}
	if c.IsSet("outline-format") {
		var err error
		outlines.Format, err = outlineFormat(c, source)
		if err != nil {
			return nil, err
		}
	}
	if c.IsSet("boxes") && (c.Bool("no-boxes") || c.IsSet("box")) {
		return nil, message.Usagef("--boxes gives each picture its own boxes: leave out --box and --no-boxes")
	}
	list, err := batch.Open(c.Context, source, opts.Out, append(opts.Hints.Inputs(), c.String("hints"), c.String("background")))
	switch {
	case err != nil:
	case c.IsSet("boxes"):
		err = list.UseBoxes(c.Context, c.String("boxes"))
	case !c.Bool("no-boxes") && !opts.Hints.Marks():
		err = list.FindBoxes(c.Context)
	}
	if err != nil {
		return nil, err
	}
	list.NameOutlines(outlines)
	return list, nil
}

func batchOptions(c *cli.Context) (*batch.Options, error) {
	out := c.String("out")
	if out == "" || out == input.Stream {
		return nil, message.Usagef("the outputs need a folder: add --out DIR")
	}
	shard, errShard := batchShard(c)
	memory, errMemory := limit.Parse(c.String("max-memory"))
	endings, errEndings := batchEndings(c)
	if err := cmp.Or(errShard, errMemory, errEndings); err != nil {
		return nil, err
	}
	hints, err := readHints(c)
	if err != nil {
		return nil, err
	}
	return &batch.Options{
		Out: out, Shard: shard, Force: c.Bool("force"), Version: version(), Hints: *hints, Endings: endings,
		Jobs: cmp.Or(c.Int("jobs"), runtime.GOMAXPROCS(0)), MaxMemory: cmp.Or(memory, limit.Memory()/2),
	}, batch.CheckReadable(c.Context, hints.Inputs())
}

func batchShard(c *cli.Context) (batch.Shard, error) {
	if !c.IsSet("shard") {
		return batch.Shard{}, nil
	}
	shard, err := batch.ParseShard(c.String("shard"))
	if err != nil {
		return shard, message.Usagef("--shard %w", err)
	}
	return shard, nil
}

// batchEndings returns how the name of each kind of output that is wanted ends.
func batchEndings(c *cli.Context) (map[string]string, error) {
	format := strings.TrimPrefix(strings.ToLower(c.String("format")), ".")
	written, err := output.Format("." + format)
	switch {
	case !slices.Contains(strings.Fields("png jpg jpeg webp avif tif tiff bmp"), format):
		return nil, message.Usagef("unknown format %q: give --format png, jpg, webp, avif, tif or bmp", format)
	case err != nil:
		return nil, message.Usagef("--format %s: %w", format, err)
	case c.IsSet("format") && !c.Bool("cutout") && !c.Bool("overlay"):
		return nil, message.Usagef("--format leaves masks as PNG: add --cutout or --overlay")
	case c.Bool("cutout") && c.String("background") == "" && !written.HasAlpha():
		return nil, message.Usagef("--format %s has no transparency: add --background white, or leave out --format", format)
	}
	endings := map[string]string{"mask": ".mask.png"}
	for kind, format := range map[string]string{"cutout": format, "overlay": format, "alpha": "png", "unsure": "png", "objects": "png"} {
		if c.Bool(kind) {
			endings[kind] = "." + kind + "." + format
		}
	}
	return endings, checkFraming(c, job.FilesByKind(endings), "")
}
