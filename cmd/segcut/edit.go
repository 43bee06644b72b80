package main

import (
	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/editor"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

func editCommand() *cli.Command {
	return &cli.Command{
		Name:      "edit",
		Usage:     "draw hints in the browser, and see the cut at once",
		ArgsUsage: "IMAGE",
		UsageText: `segcut edit photo.jpg
segcut edit photo.jpg --cutout cup.png --port 8080 --no-open`,
		Description: `The editor serves one page to this machine alone, and prints its address. Save
writes NAME.mask.png, NAME.cutout.png and NAME.hints.json beside IMAGE, and the
next run opens those hints again. Ctrl-C ends it.`,
		Flags: append([]cli.Flag{
			countFlag("port", 0, "a free one", "listen on port `N` of 127.0.0.1"),
			switchFlag("no-open", "print the address, but open no browser"),
			&cli.StringFlag{Name: "hints", Usage: "start from the hints in the JSON `FILE`"},
			&cli.StringFlag{Name: "mask", Usage: "save the mask to `FILE`"},
			&cli.StringFlag{Name: "cutout", Usage: "save the object alone to `FILE`"},
			&cli.StringFlag{Name: "save-hints", Usage: "save the hints to `FILE`"},
		}, segmentFlags("prior", "channels", "max-pixels")...),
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
	prior, err := choosePrior(c)
	if err != nil {
		return err
	}
	request := editor.Request{
		Image: names[0], Prior: prior, Hints: c.String("hints"), MaxPixels: maxPixels(c), Channels: channels(c),
		Mask: c.String("mask"), Cutout: c.String("cutout"), SaveHints: c.String("save-hints"),
	}
	launch := editor.Launch{Port: port, OpenBrowser: !c.Bool("no-open"), Stdout: c.App.Writer, Stderr: c.App.ErrWriter}
	return editor.Run(c.Context, request, launch)
}
