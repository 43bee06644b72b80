package job

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"strconv"
	"strings"
	"unicode"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment"
)

// This file holds what the editor needs of a job, and what keeps its work safe from other commands.

// HintsBeside returns where the editor saves a picture's hints unless it is told otherwise.
func HintsBeside(picture string) string { return input.Stem(picture) + ".hints.json" }

// Overlooked warns if the job passes over the hints beside its picture, and replaces a mask
// or a cut-out that may have been made from them. Call it before the job runs.
func (j *Job) Overlooked() []message.Warning {
	hints := HintsBeside(j.Image)
	if j.HintsFile != "" || j.Image == input.Stream || !isRegular(hints) {
		return nil
	}
	for _, name := range []string{j.Files.Mask, j.Files.Cutout} {
		if isRegular(name) {
			return []message.Warning{{File: name, Text: fmt.Sprintf(
				"replaced without the hints beside the picture: if it was mended in the editor, get it back with --hints %s", hints)}}
		}
	}
	return nil
}

func isRegular(name string) bool {
	info, err := input.Stat(name)
	return err == nil && name != input.Stream && info.Mode().IsRegular()
}

// Names lists the outputs that are wanted.
func (f Files) Names() (names []string) {
	for _, kind := range kinds {
		if name := *kind.file(&f); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// Colour returns the colour as it was spelt, or "" if the background is not one.
func (b Background) Colour() string { return b.colour }

// WithBackground returns the inputs with a colour, or nothing, behind the cut-out.
func (in Inputs) WithBackground(b Background) *Inputs {
	in.backdrop = b.image
	return &in
}

// Cutout returns the cut-out that Save would write, in the picture's coordinates.
func (j Job) Cutout(ctx context.Context, in *Inputs, result *segment.Result) (image.Image, error) {
	j.Files.Cutout = "shown" // It is framed even if it is not written.
	framed, err := j.frame(ctx, result)
	if err != nil {
		return nil, err
	}
	return framed.Over(in.backdrop), nil
}

// SettingsOf is the reverse of [Settings.Shaping], but for a background that is a picture.
// It passes over what it cannot read.
func SettingsOf(shaping map[string]string) (s Settings) {
	number := func(name string) int {
		n, _ := strconv.Atoi(shaping[name])
		return n
	}
	s.Options = segment.Options{
		Prior: segment.Prior(shaping["prior"]), Model: segment.Model(shaping["model"]), Neighbours: number("neighbours"),
		Exact: shaping["exact"] != "", HardEdges: shaping["hard"] != "",
	}
	for channel := range strings.FieldsFuncSeq(shaping["channels"], func(r rune) bool { return !unicode.IsDigit(r) }) {
		n, _ := strconv.Atoi(channel)
		s.Channels = append(s.Channels, n)
	}
	s.Crop, s.Padding = shaping["crop"] != "", number("padding")
	if colour := shaping["background"]; new(hintfile.Colour).UnmarshalText([]byte(colour)) == nil {
		s.Background, _ = ParseBackground(colour)
	}
	return s
}

// Under returns the settings with those that the editor's flags give laid over them.
func (s Settings) Under(flags Settings) Settings {
	s.MaxPixels, s.Options.Prior = flags.MaxPixels, cmp.Or(flags.Options.Prior, s.Options.Prior)
	s.Crop, s.Padding = s.Crop || flags.Crop, cmp.Or(flags.Padding, s.Padding)
	if flags.Channels != nil {
		s.Channels = flags.Channels
	}
	if !flags.Background.absent() {
		s.Background = flags.Background
	}
	return s
}

// hintsAsCut returns hints that give the same cut without the job's Boxes.
func (j *Job) hintsAsCut(size image.Point) (*hintfile.File, error) {
	if j.Boxes == nil {
		return j.Hints, nil
	}
	layout, err := j.layOut(j.Hints, size)
	if err != nil {
		return nil, err
	}
	hints := *j.Hints
	hints.Objects = []hintfile.File{}
	for i, drawn := range layout.Drawn() {
		object := j.Hints.Objects[i]
		if box := drawn.Box; !box.Empty() {
			object.Box = &hintfile.Box{box.Min.X, box.Min.Y, box.Dx(), box.Dy()}
		}
		object.Version, object.Size, object.Prior, object.Class = 0, nil, "", drawn.Class
		if layout.Boxes[i].Err == nil {
			hints.Objects = append(hints.Objects, object)
		}
	}
	return &hints, nil
}

// redraw makes the job's Boxes follow its hints, if those rule.
func (j *Job) redraw(size image.Point) error {
	if j.Boxes == nil || !j.HintsRule {
		return nil
	}
	if j.Hints.Objects == nil {
		object := *j.Hints
		j.Hints = &hintfile.File{Size: object.Size, Prior: object.Prior, Objects: []hintfile.File{object}}
	}
	var drawn []annotation.Drawn
	for _, object := range j.Hints.Objects {
		drawn = append(drawn, annotation.Drawn{Box: object.Box.Rectangle(), Class: object.Class})
	}
	var err error
	j.Boxes, err = j.Boxes.Redrawn(j.Image, size, drawn)
	return err
}
