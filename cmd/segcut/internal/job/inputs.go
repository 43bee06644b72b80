package job

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/imageio"
)

// Inputs is what a job's files hold.
type Inputs struct {
	Picture *imageio.Picture
	Hints   segment.Hints
	// Objects holds the hints of each of the hints file's objects. Hints are then common to them.
	Objects []segment.Hints
	// Warnings tells what the decoders left out.
	Warnings []message.Warning

	backdrop image.Image      // nil for a transparent cut-out
	boxes    []annotation.Box // of the objects
}

// inputNames lists the files that no output may replace.
func (j *Job) inputNames() []string {
	names := append([]string{j.Image}, j.Hints.Inputs()...)
	if j.HintsFile != "" && !input.SameFile(j.HintsFile, j.SaveHints) {
		names = append(names, j.HintsFile)
	}
	if j.BoxesFile != "" {
		names = append(names, j.BoxesFile)
	}
	if j.Background.unread() {
		names = append(names, j.Background.file)
	}
	return names
}

func (j *Job) checkInputs() error {
	names := j.inputNames()
	if first := slices.Index(names, input.Stream); first >= 0 && slices.Contains(names[first+1:], input.Stream) {
		return message.Usagef("standard input can hold only one file: name the others")
	}
	return input.Check(names...)
}

// Read decodes the picture, the hints that are pictures, and the background.
func (j *Job) Read(ctx context.Context) (*Inputs, error) {
	var warnings input.Warnings
	ctx = warnings.Collect(ctx)
	picture, err := input.Photo(ctx, j.Image, j.MaxPixels, j.Channels)
	if err != nil {
		return nil, err
	}
	if err := j.Hints.Fits(picture.Image.Bounds().Size()); err != nil {
		return nil, fmt.Errorf("%s: %w", input.Name(cmp.Or(j.HintsFile, j.Image)), err)
	}
	if err := j.redraw(picture.Image.Bounds().Size()); err != nil {
		return nil, err
	}
	hints, err := j.Hints.Load(ctx, j.MaxPixels)
	if err != nil {
		return nil, err
	}
	background, err := j.Background.Load(ctx, j.MaxPixels)
	if err != nil {
		return nil, err
	}
	in := &Inputs{Picture: picture, Hints: hints, backdrop: background.image}
	if err := j.readObjects(ctx, in); err != nil {
		return nil, err
	}
	in.Warnings = warnings
	return in, nil
}
