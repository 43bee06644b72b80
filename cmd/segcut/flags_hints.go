package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// This file holds the flags that say where the object is.

func hintFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "box", Usage: "the whole object lies in the box `X,Y,W,H`"},
		&cli.StringSliceFlag{Name: "fg", Usage: "the pixel `X,Y` is object"},
		&cli.StringSliceFlag{Name: "bg", Usage: "the pixel `X,Y` is background"},
		&cli.StringFlag{Name: "scribbles", Usage: "a `FILE` of strokes, alone or on the photo: green is object, red is background"},
		&cli.StringFlag{Name: "fg-color", Usage: "the object's strokes are `RRGGBB`, not green"},
		&cli.StringFlag{Name: "bg-color", Usage: "the background's strokes are `RRGGBB`, not red"},
		&cli.StringFlag{Name: "trimap", Usage: "a `FILE` that is white on the object, black on the background, else grey"},
		&cli.StringFlag{Name: "init-mask", Usage: "a `FILE` with a rough mask to start from"},
		&cli.StringFlag{Name: "hints", Usage: "a JSON `FILE` of any of these, and of strokes"},
	}
}

// readHints returns the hints of the --hints file and the flags. Points add up;
// any other flag replaces the file's value.
func readHints(c *cli.Context) (*hintfile.File, error) {
	hints := new(hintfile.File)
	others := append(c.Args().Slice(), c.String("scribbles"), c.String("trimap"), c.String("init-mask"))
	if c.String("hints") == input.Stream && slices.Contains(others, input.Stream) {
		return nil, message.Usagef("standard input can hold only one file: name the other")
	}
	if c.IsSet("hints") {
		stored, err := hintfile.Open(c.Context, c.String("hints"))
		if err != nil {
			return nil, err
		}
		hints = stored
	}
	hints.Scribbles = cmp.Or(c.String("scribbles"), hints.Scribbles)
	hints.Trimap = cmp.Or(c.String("trimap"), hints.Trimap)
	hints.InitMask = cmp.Or(c.String("init-mask"), hints.InitMask)
	err := cmp.Or(
		replace(c, "box", &hints.Box, (*hintfile.Box).UnmarshalJSON),
		replace(c, "fg-color", &hints.ForegroundColor, (*hintfile.Colour).UnmarshalText),
		replace(c, "bg-color", &hints.BackgroundColor, (*hintfile.Colour).UnmarshalText),
		addPoints(c, "fg", &hints.Foreground),
		addPoints(c, "bg", &hints.Background),
	)
	return hints, err
}

// replace sets a field to the value of a flag, if that was given.
func replace[T any](c *cli.Context, flag string, field **T, parse func(*T, []byte) error) error {
	if !c.IsSet(flag) {
		return nil
	}
	*field = new(T)
	if err := parse(*field, []byte(c.String(flag))); err != nil {
		return message.Usagef("--%s: %w", flag, err)
	}
	return nil
}

func addPoints(c *cli.Context, flag string, points *[]hintfile.Point) error {
	for _, text := range c.StringSlice(flag) {
		var p hintfile.Point
		if err := p.UnmarshalJSON([]byte(text)); err != nil {
			return message.Usagef("--%s: %w", flag, err)
		}
		*points = append(*points, p)
	}
	return nil
}
