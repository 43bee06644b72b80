package editor

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/segment/imageio"
)

// backdrop is the Background of a frame that uses the picture which --background named.
const backdrop = "picture"

// A frame is what goes behind the cut-out, and how it is cropped.
type frame struct {
	Background string `json:"background"` // "" for none, RRGGBB, or backdrop
	Crop       bool   `json:"crop"`
	Padding    int    `json:"padding"`
}

func frameOf(s job.Settings) frame {
	f := frame{Crop: s.Crop, Padding: s.Padding}
	var colour hintfile.Colour
	switch {
	case s.Background.File() != "":
		f.Background = backdrop
	case colour.UnmarshalText([]byte(s.Background.Colour())) == nil:
		f.Background = fmt.Sprintf("%x", colour[:])
	}
	return f
}

// setFrame takes only colours, so that the page cannot name a file.
func (d *document) setFrame(f *frame) error {
	switch {
	case f == nil:
		return errors.New(`the edit has no "frame": give its background, crop and padding`)
	case f.Padding < 0:
		return fmt.Errorf("the padding cannot be %d: give 0 or more pixels", f.Padding)
	case f.Background == backdrop && d.job.Background.File() == "":
		return errors.New("there is no picture to go behind the cut-out: start the editor with --background FILE")
	case f.Background != "" && f.Background != backdrop:
		if err := new(hintfile.Colour).UnmarshalText([]byte(f.Background)); err != nil {
			return err
		}
	}
	if format, _ := imageio.OutputFormat(d.job.Files.Cutout); f.Background == "" && d.job.Files.Cutout != "" && !format.HasAlpha() {
		return fmt.Errorf("%s: %s has no transparency: choose a colour", d.job.Files.Cutout, format)
	}
	d.frame = *f
	return nil
}

// framed returns copies of the job and its inputs under a frame.
func (d *document) framed(f frame) (*job.Job, *job.Inputs) {
	j := *d.job
	j.Crop, j.Padding = f.Crop, f.Padding
	if f.Background == backdrop {
		return &j, d.in
	}
	j.Background, _ = job.ParseBackground(f.Background) // setFrame has read it as a colour.
	return &j, d.in.WithBackground(j.Background)
}

// cutoutImage returns the cut-out as saving would write it, in the picture's coordinates.
func (d *document) cutoutImage(ctx context.Context) (image.Image, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.cutout.of == d.now() {
		return d.cutout.picture, nil
	}
	result, err := d.result(ctx)
	if err != nil {
		return nil, err
	}
	j, in := d.framed(d.frame)
	picture, err := j.Cutout(ctx, in, result)
	if err == nil {
		d.cutout.of, d.cutout.picture = d.now(), picture
	}
	return picture, err
}

// maskImage returns the mask at full size.
func (d *document) maskImage(ctx context.Context) (image.Image, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	result, err := d.result(ctx)
	if err != nil {
		return nil, err
	}
	return result.Mask, nil
}
