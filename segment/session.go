package segment

import (
	"context"
	"errors"
	"fmt"
	"image"
	"reflect"

	"github.com/segcut/segcut/segment/internal/correct"
	"github.com/segcut/segcut/segment/internal/hint"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/prior"
)

// previewPixels is about the most pixels of a preview.
const previewPixels = 1_200_000

// A Session cuts one picture again and again while its hints change, as an editor
// does. It compares the hints of each call with the last. Corrections that were
// added at the end cost only a cut near each, and those removed there cost none.
// Any other change starts over. The mask never depends on earlier calls, and a call
// that fails or is cancelled leaves the session usable.
//
// The picture and the hints' pictures must not change while it is in use. A Session
// is for one goroutine at a time.
type Session struct {
	img   image.Image
	opts  Options
	prior prior.Kind
	scale int

	hints       Hints   // of first, and so without corrections
	first       *Result // or nil
	corrections *correct.History

	// These serve CutObjects.
	parts  []*part
	lone   *Session // for an object with corrections
	claims bool     // The session cuts one of several objects, so its results have claims.
}

// NewSession opens a picture and checks the options. It cuts nothing yet.
func NewSession(img image.Image, opts *Options) (*Session, error) {
	if img == nil || img.Bounds().Empty() {
		return nil, errors.New("the picture has no pixels")
	}
	size := img.Bounds().Size()
	if size.X > maxPixels/size.Y {
		return nil, fmt.Errorf("the picture has %d×%d pixels, which is over %d: reduce it", size.X, size.Y, maxPixels)
	}
	s := &Session{img: img, scale: 1}
	if opts != nil {
		s.opts = *opts
	}
	if err := s.opts.check(); err != nil {
		return nil, err
	}
	kind, err := prior.Find(string(s.opts.Prior))
	if err != nil {
		return nil, err
	}
	for size.X*size.Y/s.scale/s.scale > previewPixels {
		s.scale++
	}
	s.prior, s.corrections = kind, correct.NewHistory(img, s.scale, s.opts.network())
	return s, nil
}

// Scale returns how many pixels of the picture, along each side, make one of a
// preview. It is 1 up to 1.2 megapixels.
func (s *Session) Scale() int { return s.scale }

// Preview returns a new mask, reduced by [Session.Scale] with its size rounded up.
// At scale 1 it is the mask of [Session.Cut], and otherwise it starts at 0,0.
// Hints are always in the picture's own coordinates.
func (s *Session) Preview(ctx context.Context, hints Hints) (*image.Gray, error) {
	if err := s.update(ctx, hints); err != nil {
		return nil, err
	}
	return s.shade(s.corrections.Preview(), s.scale), nil
}

// Cut returns what the function [Cut] does for these hints.
func (s *Session) Cut(ctx context.Context, hints Hints) (*Result, error) {
	if err := s.update(ctx, hints); err != nil {
		return nil, err
	}
	out, err := s.corrections.Full(ctx)
	if err != nil {
		return nil, err
	}
	res := *s.first
	res.Mask = s.shade(out.Labels, 1)
	if res.Unsure != nil {
		res.Unsure = s.stillUnsure(res.Mask, out.Pins)
	} else if out.Last.Solver != "" {
		res.tellOf(out.Last)
	}
	s.addMatte(&res, hints)
	return &res, nil
}

// stillUnsure returns the first cut's unsure pixels, less those that corrections settled.
func (s *Session) stillUnsure(mask *image.Gray, pins []pixel.Label) *image.Gray {
	unsure := image.NewGray(mask.Rect)
	for p, v := range s.first.Unsure.Pix {
		if mask.Pix[p] == s.first.Mask.Pix[p] && (pins == nil || pins[p] == pixel.Undecided) {
			unsure.Pix[p] = v
		}
	}
	return unsure
}

// update brings the first cut and the corrections into line with hints.
func (s *Session) update(ctx context.Context, hints Hints) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	corrections := paintStrokes(hints.Corrections)
	if err := hint.CheckStrokes(corrections, s.img.Bounds()); err != nil {
		return &HintError{"Corrections", err}
	}
	hints.Corrections = nil
	hints = hints.clone()
	if s.first == nil || !reflect.DeepEqual(hints, s.hints) {
		first, err := s.firstCut(ctx, hints)
		if err != nil {
			return err
		}
		s.hints, s.first = hints, first
		s.corrections.Restart(correct.Start{
			Mask: first.Mask, Learned: first.Prior == Learned,
			Pins: func(ctx context.Context) ([]pixel.Label, error) { return hints.pins(ctx, s.img) },
		})
	}
	return s.corrections.Update(ctx, corrections)
}

// shade returns the mask of the whole picture's labels at some scale.
func (s *Session) shade(labels []pixel.Label, scale int) *image.Gray {
	bounds := s.img.Bounds()
	if scale > 1 {
		bounds = pixel.Cover(bounds.Sub(bounds.Min), scale)
	}
	mask := image.NewGray(bounds)
	pixel.Shade(mask.Pix, labels)
	return mask
}
