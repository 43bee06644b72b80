package editor

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/png"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/segment"
)

// A cutter cuts one picture by hints as they are stored, and keeps what the next cut can use.
type cutter struct {
	job     *job.Job
	picture image.Image
	images  map[string]image.Image // the hints that are images, by path

	session *segment.Session
	prior   segment.Prior // the session's
	wide    bool          // whether it is for hints with wide corrections

	result   *segment.Result
	resultOf *step
}

// A preview is a cut at the session's scale, as PNG files.
type preview struct {
	mask   []byte
	shapes []shape // if there may be several objects
}

// A shape is the preview of one of several objects.
type shape struct {
	At   hintfile.Point `json:"at"`   // of its corner, in the preview's pixels
	Mask []byte         `json:"mask"` // nil if nothing was found
}

func newCutter(j *job.Job, in *job.Inputs) (*cutter, error) {
	c := &cutter{job: j, picture: in.Picture.Image, images: map[string]image.Image{}}
	c.remember(j.Hints, in.Hints)
	for i, loaded := range in.Objects {
		c.remember(&j.Hints.Objects[i], loaded)
	}
	return c, c.open(j.Hints)
}

func (c *cutter) remember(f *hintfile.File, loaded segment.Hints) {
	c.images[f.Scribbles], c.images[f.Trimap], c.images[f.InitMask] = loaded.Scribbles, loaded.Trimap, loaded.InitMask
}

// open starts another session, unless the last one suits these hints.
func (c *cutter) open(f *hintfile.File) error {
	if c.session != nil && f.Prior == c.prior && f.HasWide() == c.wide {
		return nil
	}
	options := c.job.Options
	options.Prior = f.Prior
	session, err := segment.NewSession(f.AsCut(c.picture), &options)
	if err == nil {
		c.session, c.prior, c.wide = session, f.Prior, f.HasWide()
	}
	return err
}

// load readies the session for a file, and returns the hints of its objects and its own.
func (c *cutter) load(ctx context.Context, f hintfile.File) (objects []segment.Hints, common segment.Hints, err error) {
	if err := cmp.Or(f.Fits(c.picture.Bounds().Size()), c.open(&f)); err != nil {
		return nil, common, err
	}
	for _, object := range f.Objects {
		hints, err := c.loadOne(ctx, object)
		if err := cmp.Or(err, c.job.CheckMemory(c.picture.Bounds(), hints.Box)); err != nil {
			return nil, common, err
		}
		objects = append(objects, hints)
	}
	common, err = c.loadOne(ctx, f)
	if err == nil && f.Objects == nil {
		err = c.job.CheckMemory(c.picture.Bounds(), common.Box)
	}
	return objects, common, err
}

// loadOne reads each image only once.
func (c *cutter) loadOne(ctx context.Context, f hintfile.File) (segment.Hints, error) {
	bare := f
	bare.Scribbles, bare.Trimap, bare.InitMask = "", "", ""
	hints, err := bare.Load(ctx, 0)
	for _, path := range []string{f.Scribbles, f.Trimap, f.InitMask} {
		if err == nil && path != "" && c.images[path] == nil {
			c.images[path], err = input.Image(ctx, path, c.job.MaxPixels)
		}
	}
	hints.Scribbles, hints.Trimap, hints.InitMask = c.images[f.Scribbles], c.images[f.Trimap], c.images[f.InitMask]
	return hints, err
}

func (c *cutter) preview(ctx context.Context, f hintfile.File) (*preview, error) {
	objects, common, err := c.load(ctx, f)
	if err != nil {
		return nil, err
	}
	if f.Objects == nil {
		mask, err := c.session.Preview(ctx, common)
		if err != nil {
			return nil, err
		}
		return &preview{mask: encodeMask(mask)}, nil
	}
	result, err := c.session.CutObjects(ctx, objects, common)
	if err != nil {
		return nil, err
	}
	p := &preview{mask: encodeMask(sample(result.Mask, c.session.Scale()))}
	for _, object := range result.Objects() {
		mask := sample(object, c.session.Scale())
		p.shapes = append(p.shapes, shape{hintfile.Point{mask.Rect.Min.X, mask.Rect.Min.Y}, encodeMask(mask)})
	}
	return p, nil
}

// warm has the session do what the first correction after a cut would wait for.
func (c *cutter) warm(ctx context.Context, f hintfile.File) {
	if c.session.Scale() == 1 || f.Objects != nil || len(f.Corrections) > 0 {
		return
	}
	if _, hints, err := c.load(ctx, f); err == nil {
		hints.Corrections = append(slices.Clip(hints.Corrections), segment.Stroke{}) // It has no points.
		_, _ = c.session.Preview(ctx, hints)                                         // A real correction meets the fault again.
	}
}

// full returns a step's cut at full size.
func (c *cutter) full(ctx context.Context, s *step) (*segment.Result, error) {
	if s == c.resultOf {
		return c.result, nil
	}
	objects, common, err := c.load(ctx, s.hints)
	if err != nil {
		return nil, err
	}
	c.result, c.resultOf = nil, nil
	if s.hints.Objects == nil {
		c.result, err = c.session.Cut(ctx, common)
	} else {
		c.result, err = c.session.CutObjects(ctx, objects, common)
	}
	if err == nil {
		c.resultOf = s
	}
	return c.result, err
}

// sample returns the pixel at the centre of each square of a mask.
func sample(mask *image.Gray, side int) *image.Gray {
	if side == 1 || mask.Rect.Empty() {
		return mask
	}
	last := mask.Rect.Max.Sub(image.Pt(1, 1))
	small := image.NewGray(image.Rectangle{mask.Rect.Min.Div(side), last.Div(side).Add(image.Pt(1, 1))})
	for y := small.Rect.Min.Y; y < small.Rect.Max.Y; y++ {
		for x := small.Rect.Min.X; x < small.Rect.Max.X; x++ {
			small.SetGray(x, y, mask.GrayAt(min(x*side+side/2, last.X), min(y*side+side/2, last.Y)))
		}
	}
	return small
}

// encodeMask returns a PNG file, or nil for a mask of no pixels.
func encodeMask(mask *image.Gray) []byte {
	var encoded bytes.Buffer
	if (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, mask) != nil {
		return nil
	}
	return encoded.Bytes()
}
