package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// This file holds the flags that say where the object is.

func hintFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "box", KeepSpace: true, Usage: "a whole object lies in the box `X,Y,W,H`; give one for each object"},
		&cli.StringFlag{Name: "boxes", Usage: "a `FILE` with a box for each object: YOLO text, COCO or labelme JSON, or CSV"},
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

// readHints returns the hints of the --hints file and the flags. Points and objects
// add up; any other flag replaces the file's value.
func readHints(c *cli.Context) (*hintfile.File, error) {
	hints := new(hintfile.File)
	names := append(c.Args().Slice(), c.String("scribbles"), c.String("trimap"), c.String("init-mask"), c.String("boxes"), c.String("hints"))
	if len(slices.DeleteFunc(names, func(name string) bool { return name != input.Stream })) > 1 {
		return nil, message.Usagef("standard input can hold only one file: name the other")
	}
	if err := checkLookAlikes(c); err != nil {
		return nil, err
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
	var boxes []hintfile.Box
	err := cmp.Or(
		add(c, "box", &boxes, (*hintfile.Box).UnmarshalJSON),
		replace(c, "fg-color", &hints.ForegroundColor, (*hintfile.Colour).UnmarshalText),
		replace(c, "bg-color", &hints.BackgroundColor, (*hintfile.Colour).UnmarshalText),
		add(c, "fg", &hints.Foreground, (*hintfile.Point).UnmarshalJSON),
		add(c, "bg", &hints.Background, (*hintfile.Point).UnmarshalJSON),
	)
	return new(hints.WithBoxes(boxes)), err
}

// checkLookAlikes answers a value that was meant for a flag of a similar name.
func checkLookAlikes(c *cli.Context) error {
	isBox := func(text string) bool { return new(hintfile.Box).UnmarshalJSON([]byte(text)) == nil }
	isFile := func(text string) bool { return input.Check(text) == nil }
	box, boxes, point := cmp.Or(c.StringSlice("box")...), c.String("boxes"), cmp.Or(c.StringSlice("bg")...)
	switch {
	case isFile(box) && !isBox(box):
		return message.Usagef("--box takes X,Y,W,H: for a file of boxes, give --boxes %s", message.Word(box))
	case isBox(boxes) && !isFile(boxes):
		return message.Usagef("--boxes takes a file: for one box, give --box %s", message.Word(boxes))
	case point != "" && !strings.Contains(point, ",") && (isFile(point) || new(hintfile.Colour).UnmarshalText([]byte(point)) == nil):
		return message.Usagef("--bg takes the X,Y of a background pixel: to put the cut-out on something, give --background %s", message.Word(point))
	}
	return nil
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

// add appends to a list the values of a flag that repeats.
func add[T any](c *cli.Context, flag string, list *[]T, parse func(*T, []byte) error) error {
	for _, text := range c.StringSlice(flag) {
		var value T
		if err := parse(&value, []byte(text)); err != nil {
			return message.Usagef("--%s: %w", flag, err)
		}
		*list = append(*list, value)
	}
	return nil
}
