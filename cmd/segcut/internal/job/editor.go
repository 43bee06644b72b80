package job

import (
	"context"
	"fmt"
	"image"
	"reflect"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment"
)

// This file holds what the editor needs of a job, and what keeps its work safe from other commands.

// HintsBeside returns where the editor saves a picture's hints unless it is told otherwise.
func HintsBeside(picture string) string { return input.Stem(picture) + ".hints.json" }

// Overlooked warns if the job passes over the hints beside its picture, and replaces a file
// that the editor may have made from them. Call it before the job runs.
func (j *Job) Overlooked(ctx context.Context) []message.Warning {
	hints := HintsBeside(j.Image)
	if j.HintsFile != "" || j.Image == input.Stream || !isRegular(hints) {
		return nil
	}
	for _, name := range []string{j.Files.Mask, j.Files.Cutout, j.Files.Objects, j.Files.Outline} {
		if isRegular(name) && !j.repeats(ctx, hints) {
			return []message.Warning{{File: name, Text: fmt.Sprintf(
				"replaced without the hints beside the picture: if it was mended in the editor, get it back with --hints %s", message.Word(hints))}}
		}
	}
	return nil
}

// repeats reports whether the job's hints are those of a file anyway.
func (j *Job) repeats(ctx context.Context, file string) bool {
	stored, err := hintfile.Open(ctx, file)
	if err != nil || j.Boxes != nil {
		return false
	}
	given := *j.Hints
	given.Version, given.Size, given.Prior = stored.Version, stored.Size, j.Options.Prior
	return reflect.DeepEqual(given, *stored)
}

func isRegular(name string) bool {
	info, err := input.Stat(name)
	return err == nil && name != input.Stream && info.Mode().IsRegular()
}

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
