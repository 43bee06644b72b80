// Package segment cuts an object out of a picture, given a few hints.
//
//	res, err := segment.Cut(ctx, img, segment.Hints{Box: image.Rect(40, 20, 400, 280)}, nil)
//
// A [Prior], by default a small built-in network, gives each pixel its odds of being
// object. Colour models add theirs, and a minimum cut decides. It does so on a
// reduced picture, and then cuts a band round the outline and along thin parts at
// full size, which is approximate unless Options.Exact is set. The mask is the same
// for every solver, thread count and processor.
package segment

import (
	"context"
	"image"
	"slices"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/claim"
	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/hint"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/prior"
)

// A Result is a picture split into object and background.
type Result struct {
	// Mask has the picture's bounds: 255 is object and 0 background.
	//
	// The caller may change or replace it between calls of the methods, which follow
	// it. Shades from 128 count as object. A pixel that was moved to the other
	// side stays wholly there, with no soft edge.
	Mask *image.Gray
	// Unsure is nil unless the model is KZ2. It has the picture's bounds, and is
	// 255 where a pixel took neither label, so that a further cut settled it.
	Unsure *image.Gray
	// Prior is the one that guided the cut. It is Auto only if several objects had different ones, or there were none.
	Prior Prior
	// Certainty, from 0 to 1, is the IoU that the prior expected of the mask before any
	// correction, or the least of several objects'. It ranks masks, and promises nothing.
	Certainty float64
	// Rounds is how often the colour models were fitted.
	Rounds int
	// Solver names the solver of the last cut, and Flow is that cut's capacity.
	// With KZ2, these and Graph tell of the cut that gave Unsure.
	Solver string
	Flow   int64
	// Graph is the network of the last cut, if Options.KeepGraph was set.
	Graph flow.Graph

	source  image.Image
	objects *[]*image.Gray // or nil. Behind a pointer, it leaves a Result comparable.
	matte   *matte
	claim   claim.Claim // of one of several objects, before its corrections
	whole   *image.Gray // a mask of the whole picture, of which Mask is a part unless it was replaced
}

// Cut finds the object that the hints point to. A fault in a hint is a
// [*HintError]. If ctx ends first, Cut returns its error. The result refers to
// img and the hints' pictures, which must not change while its methods are in
// use. Those may be called at the same time.
func Cut(ctx context.Context, img image.Image, hints Hints, opts *Options) (*Result, error) {
	s, err := NewSession(img, opts)
	if err != nil {
		return nil, err
	}
	if len(hints.Corrections) > 0 {
		return s.Cut(ctx, hints)
	}
	res, err := s.firstCut(ctx, hints)
	if err != nil {
		return nil, err
	}
	s.addMatte(res, hints)
	return res, nil
}

// firstCut is the cut before any correction.
func (s *Session) firstCut(ctx context.Context, hints Hints) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	known, err := hints.read(ctx, s.img)
	if err != nil {
		return nil, err
	}
	return s.cutWithin(ctx, known)
}

// cutWithin returns a result for the area that the constraints cover, and uses them up.
func (s *Session) cutWithin(ctx context.Context, known *hint.Constraints) (*Result, error) {
	known.Complete()
	bounds, window := known.Area(), known.Window()
	corner := bounds.Min.Add(window.Min)
	full := known.Level(window, pixel.NewWorkers(ctx, s.opts.Threads))
	guide, err := s.prior.New(ctx, prior.Input{
		Full: full, Picture: known.Shown().Sub(corner), Box: known.Box().Intersect(window).Sub(window.Min),
		Enclosed: known.Enclosed, Adrift: known.Adrift,
	})
	if err != nil {
		return nil, err
	}
	out, err := cut.Run(ctx, full, guide, cut.Options{
		Network: s.opts.network(), Abstain: s.opts.Model == KZ2, Exact: s.opts.Exact, Progress: s.opts.Progress,
	})
	if err != nil {
		return nil, err
	}
	known.CloseTransparent(out.Labels, window)
	known.CloseTransparent(out.Doubted, window)
	res := &Result{Prior: Prior(out.Prior), Rounds: out.Rounds, Certainty: certainty(full, out.Labels, guide.Gains(full)), source: s.img}
	res.tellOf(out.Last)
	// The constraints become the mask in place, which spares an array of the picture's size.
	// The levels may share them, and a claim has yet to read those.
	shades := known.Fixed
	if s.claims {
		shades = slices.Clone(shades)
	}
	pixel.Paste(shades, known.Size, window, out.Labels)
	pixel.Shade(shades, shades)
	res.Mask = &image.Gray{Pix: shades, Stride: known.Width, Rect: bounds}
	if s.claims {
		res.claim = claim.OfCut(res.Mask, full, corner, cut.Odds(full, guide, out.Labels))
	}
	if out.Doubted != nil {
		res.Unsure = unsureMask(out.Doubted, window.Add(bounds.Min), bounds)
	}
	return res, nil
}

func (r *Result) tellOf(last cut.Report) {
	r.Solver, r.Flow, r.Graph = last.Solver, last.Flow, last.Graph
}

// unsureMask returns a picture that is 255 on the undecided pixels of a window.
func unsureMask(labels []pixel.Label, window, bounds image.Rectangle) *image.Gray {
	mask := image.NewGray(bounds)
	for y := range window.Dy() {
		row := mask.Pix[mask.PixOffset(window.Min.X, window.Min.Y+y):]
		for x, l := range labels[y*window.Dx():][:window.Dx()] {
			if l == pixel.Undecided {
				row[x] = pixel.Certain
			}
		}
	}
	return mask
}

// maxPixels keeps the number of every pixel within 31 bits.
const maxPixels = 1 << 30
