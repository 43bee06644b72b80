package eval

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/color"
	"slices"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/segment"
)

// Options adjusts a run.
type Options struct {
	Segment   segment.Options
	MaxPixels int64
	// Fore and Back are the colours of the strokes. If both are nil, the truth tells.
	Fore, Back color.Color
	Worst      int // how many pictures to keep for the sheet
	// Clicks has a simulated user mend each mask, with corrections or, given AsPoints, with points.
	// Given Strokes, the corrections are lines.
	Clicks, AsPoints, Strokes bool
	Progress                  func(fraction float64)
}

// A trial is one sample, read and cut.
type trial struct {
	sample
	picture     image.Image
	truth, mask *image.Gray
	hints       segment.Hints
	area        int // of which the error is a share
}

// Run cuts and scores the pictures one at a time, so that each is timed alone.
func (f *Folder) Run(ctx context.Context, opts Options) (*Report, error) {
	r := &Report{Hint: f.hint}
	for i, s := range f.samples {
		t := &trial{sample: s}
		if err := t.read(ctx, opts.MaxPixels); err != nil {
			return nil, err
		}
		if err := t.addHint(ctx, f.hint, &opts); err != nil {
			return nil, err
		}
		row, err := t.cut(ctx, &opts.Segment)
		if err != nil {
			return nil, err
		}
		if opts.Clicks {
			row.Clicks, err = t.countClicks(ctx, &opts)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", t.image, err)
			}
		}
		r.Rows = append(r.Rows, row)
		r.keepIfWorst(t, row, opts.Worst)
		if opts.Progress != nil {
			opts.Progress(float64(i+1) / float64(len(f.samples)))
		}
	}
	r.Mean, r.Good = mean(r.Rows), goodShare(r.Rows)
	return r, nil
}

func (t *trial) read(ctx context.Context, maxPixels int64) (err error) {
	t.picture, err = input.Image(ctx, t.image, maxPixels)
	if err != nil {
		return err
	}
	truth, err := t.readAlike(ctx, t.sample.truth, maxPixels)
	if err != nil {
		return err
	}
	t.truth = levels(truth)
	for p, v := range t.truth.Pix {
		if v < unscored {
			t.truth.Pix[p] = background
		} else if v > unscored {
			t.truth.Pix[p] = object
		}
	}
	if !slices.Contains(t.truth.Pix, object) {
		return fmt.Errorf("%s: no pixel is object: paint it 255, or 1 in a mask of 0 and 1", t.sample.truth)
	}
	t.area = len(t.truth.Pix)
	return nil
}

// readAlike reads an image that must have the picture's size.
func (t *trial) readAlike(ctx context.Context, path string, maxPixels int64) (image.Image, error) {
	img, err := input.Image(ctx, path, maxPixels)
	if err != nil {
		return nil, err
	}
	if got, want := img.Bounds().Size(), t.picture.Bounds().Size(); got != want {
		return nil, fmt.Errorf("%s: it has %d×%d pixels and %s has %d×%d: make it the picture's size",
			path, got.X, got.Y, t.image, want.X, want.Y)
	}
	return img, nil
}

func (t *trial) addHint(ctx context.Context, hint Hint, opts *Options) (err error) {
	switch h := &t.hints; {
	case hint == Scribbles:
		h.ForegroundColor, h.BackgroundColor = opts.Fore, opts.Back
		h.Scribbles, err = t.readAlike(ctx, t.hint, opts.MaxPixels)
		if err != nil || opts.Fore != nil || opts.Back != nil {
			return err
		}
		h.ForegroundColor, h.BackgroundColor, err = findPens(h.Scribbles, t.truth)
		if err != nil {
			return fmt.Errorf("%s: %w", t.hint, err)
		}
	case hint == InitMask && t.hint != "":
		h.InitMask, err = input.Image(ctx, t.hint, opts.MaxPixels)
	case hint == InitMask:
		h.InitMask = degrade(t.truth)
	case hint == Point:
		h.Foreground = worstMistake(image.NewGray(t.truth.Rect), t.truth).click().Points
	case hint != None:
		h.Box = t.box
		if h.Box.Empty() {
			h.Box = tightBox(t.truth)
		}
		t.area = h.Box.Dx() * h.Box.Dy()
		if hint == LooseBox {
			h.Box = loosen(h.Box, t.truth.Rect)
		}
	}
	return err
}

func (t *trial) cut(ctx context.Context, opts *segment.Options) (Row, error) {
	start := time.Now()
	res, err := segment.Cut(ctx, t.picture, t.hints, opts)
	if err != nil {
		files := hintfile.File{Scribbles: t.hint, InitMask: cmp.Or(t.hint, t.sample.truth)}
		return Row{}, files.Blame(err, t.image)
	}
	row := Row{Name: t.name, Seconds: time.Since(start).Seconds()}
	t.mask = res.Mask
	row.Score = measure(t.mask, t.truth, t.area)
	if t.hints.InitMask != nil {
		both, wrong := tally(enlarge(t.hints.InitMask, t.truth.Rect.Size()), t.truth)
		row.IoUBefore = new(share(both, both+wrong))
	}
	return row, nil
}
