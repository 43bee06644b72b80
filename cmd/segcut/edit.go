package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/editor"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

func editCommand() *cli.Command {
	return &cli.Command{
		Name:      "edit",
		Usage:     "select and mend objects in the browser",
		ArgsUsage: "IMAGE",
		UsageText: `segcut edit photo.jpg
segcut edit photo.jpg --cutout cup.jpg --background white --crop
segcut edit photos --port 8080 --no-open`,
		Description: `The editor serves one page to this machine alone, and prints its address. Save
writes NAME.mask.png, NAME.cutout.png and NAME.hints.json beside each picture, and
the next run opens those hints again, with any work that was not saved. IMAGE may
be a folder of pictures, or the output of a batch, whose least certain masks come
first and whose next run uses the saved hints. Ctrl-C ends the editor.`,
		Flags: append([]cli.Flag{
			countFlag("port", 0, "a free one", "listen on port `N` of 127.0.0.1"),
			switchFlag("no-open", "print the address, but open no browser"),
			&cli.StringFlag{Name: "hints", Usage: "start from the hints in the JSON `FILE`"},
			&cli.StringFlag{Name: "mask", Usage: "save the mask to `FILE`"},
			&cli.StringFlag{Name: "cutout", Usage: "save the object alone to `FILE`"},
			&cli.StringFlag{Name: "save-hints", Usage: "save the hints to `FILE`"},
			&cli.StringFlag{Name: "pictures", DefaultText: "where its record says", Usage: "a batch's pictures are in `DIR`"},
		}, segmentFlags("objects", "outline", "outline-format", "background", "crop", "padding", "prior", "channels", "max-pixels")...),
		Action: runEdit,
	}
}

func runEdit(c *cli.Context) error {
	const lastPort = 65535
	port := c.Int("port")
	if port > lastPort {
		return message.Usagef("--port cannot be %d: give one up to %d, or leave the flag out", port, lastPort)
	}
	names, err := cmdline.Operands(c)
	if err != nil {
		return err
	}
	settings, err := jobSettings(c, false)
	if err != nil {
		return err
	}
	request := editor.Request{
		Image: names[0], Settings: settings, Hints: c.String("hints"), SaveHints: c.String("save-hints"), Pictures: c.String("pictures"),
		Files: job.Files{Mask: c.String("mask"), Cutout: c.String("cutout"), Objects: c.String("objects"), Outline: c.String("outline")},
	}
	if file, named := c.String("outline"), c.String("outline-format"); cmp.Or(file, named) != "" {
		request.OutlineFormat, err = annotation.OutlineFormat(file, named)
		if err != nil {
			return message.Usagef("%w", err)
		}
	}
	launch := editor.Launch{Port: port, OpenBrowser: !c.Bool("no-open"), Stdout: c.App.Writer, Stderr: c.App.ErrWriter}
	return editor.Run(c.Context, request, launch)
}
