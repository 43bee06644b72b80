package segment

import (
	"context"
	"hash/maphash"
	"image"
	"image/color"
	"sync"

	"github.com/segcut/segcut/segment/internal/hint"
	"github.com/segcut/segcut/segment/internal/matting"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A matte is the soft edge of a result, found when it is first wanted and again if the
// mask has changed since. It keeps the hints and not the pixels that they fix, and the
// mask as runs, so that until then it costs next to nothing.
type matte struct {
	hints   Hints
	threads int
	plain   bool       // whether the plain prior cut the mask
	asCut   pixel.Runs // the mask as the cut left it

	mutex  sync.Mutex
	found  bool
	sum    uint64 // the hash of the mask for which the pixels were found
	seed   maphash.Seed
	pixels []matting.Pixel
}

// addMatte readies a result, whose mask is final, for its methods.
func (s *Session) addMatte(res *Result, hints Hints) {
	res.whole = res.Mask
	if !s.opts.HardEdges {
		res.matte = &matte{hints: hints.clone(), threads: s.opts.Threads, plain: res.Prior == Plain, asCut: pixel.RunsOf(res.Mask.Pix), seed: maphash.MakeSeed()}
	}
}

// Soften finds the soft edge, unless it is known for the mask as it stands or ctx ends
// first. Cutout, Alpha, Over and Extent do so themselves: call it before them only
// to be able to cancel.
func (r *Result) Soften(ctx context.Context) error {
	_, err := r.softPixels(ctx)
	return err
}

// softPixels returns the pixels of the whole picture at which the matte differs from the mask.
func (r *Result) softPixels(ctx context.Context) ([]matting.Pixel, error) {
	m := r.matte
	if m == nil {
		return nil, nil
	}
	mask := r.wholeMask()
	sum := maphash.Bytes(m.seed, mask.Pix)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.found && m.sum == sum {
		return m.pixels, nil
	}
	known, err := m.bound(ctx, r.source, mask)
	if err != nil {
		return nil, err
	}
	corner, colour := mask.Rect.Min, pixel.DeepReader(r.source)
	pixels, err := matting.Solve(ctx, matting.Problem{
		Mask: mask, Colour: colour, Trimap: m.hints.Trimap != nil, Plain: m.plain, Threads: m.threads,
		Fixed: func(x, y int) bool { return known.Fixed[known.Index(image.Pt(x, y).Sub(corner))] != pixel.Undecided },
	})
	if err != nil {
		return nil, err
	}
	known.EachFaint(mask.Pix, func(at image.Point) {
		pixels = append(pixels, matting.Pixel{X: int32(at.X), Y: int32(at.Y), Colour: colour(corner.X+at.X, corner.Y+at.Y)})
	})
	m.found, m.sum, m.pixels = true, sum, pixels
	return pixels, nil
}

// bound fixes the pixels that must keep their label in the mask: those that hints
// and corrections bind to it, and those that the caller has changed.
func (m *matte) bound(ctx context.Context, img image.Image, mask *image.Gray) (*hint.Constraints, error) {
	known, err := m.hints.read(ctx, img)
	if err != nil {
		return nil, err
	}
	known.Complete()
	fixed := known.Fixed
	for _, s := range m.hints.Corrections {
		if err := paint.Stroke(s).Paint(ctx, fixed, mask.Rect); err != nil {
			return nil, err
		}
	}
	if len(m.hints.Corrections) > 0 { // They may have overruled a hint beyond their brushes.
		for p, l := range fixed {
			if l != pixel.LabelOf(mask.Pix[p]) {
				fixed[p] = pixel.Undecided
			}
		}
	}
	m.asCut.EachChange(mask.Pix, func(p int) { fixed[p] = pixel.LabelOf(mask.Pix[p]) })
	return known, nil
}

// eachSoft visits the pixels in the result's bounds at which the matte differs from the mask.
func (r *Result) eachSoft(visit func(x, y int, c color.NRGBA64)) {
	pixels, err := r.softPixels(context.Background())
	if err != nil {
		return // The caller has spoilt a hint since the cut, so the edge stays hard.
	}
	corner := r.whole.Rect.Min
	for _, p := range pixels {
		if at := corner.Add(image.Pt(int(p.X), int(p.Y))); at.In(r.Mask.Rect) {
			visit(at.X, at.Y, p.Colour)
		}
	}
}
