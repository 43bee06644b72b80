package segment

import (
	"cmp"
	"context"
	"image"
	"reflect"
	"runtime"
	"slices"

	"github.com/segcut/segcut/segment/internal/claim"
	"github.com/segcut/segcut/segment/internal/correct"
	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A part is one of several objects as it was cut alone. It keeps nothing of the picture's size.
type part struct {
	hints  Hints
	claim  claim.Claim
	unsure *image.Gray // or nil
	prior  Prior
	sure   float64
	rounds int
	last   cut.Report
}

func newPart(hints Hints, res *Result, c claim.Claim) *part {
	p := &part{
		hints: hints, claim: c, prior: res.Prior, sure: res.Certainty, rounds: res.Rounds,
		last: cut.Report{Solver: res.Solver, Flow: res.Flow, Graph: res.Graph},
	}
	if res.Unsure != nil {
		p.unsure = image.NewGray((&Result{Mask: res.Unsure}).maskExtent())
		addMask(p.unsure, res.Unsure)
	}
	return p
}

// cutParts returns a part for each object, and keeps them for the next call. Of several
// faults it returns the first object's, whatever the threads.
func (s *Session) cutParts(ctx context.Context, objects []Hints) ([]*part, error) {
	parts, faults := make([]*part, len(objects)), make([]error, len(objects))
	var plain, corrected []int
	for i, h := range objects {
		switch known := slices.IndexFunc(s.parts, func(p *part) bool { return p.hints.Box == h.Box && reflect.DeepEqual(p.hints, h) }); {
		case known >= 0:
			parts[i] = s.parts[known]
		case len(h.Corrections) > 0:
			corrected = append(corrected, i)
		default:
			plain = append(plain, i)
		}
	}
	done, total := 0, len(plain)+len(corrected)
	progress := func() {
		done++
		if s.opts.Progress != nil {
			s.opts.Progress(done, total)
		}
	}
	s.inParallel(ctx, objects, plain, progress, func(i int, one *Session) { parts[i], faults[i] = one.cutPart(ctx, objects[i]) })
	for _, i := range corrected {
		parts[i], faults[i] = s.correctPart(ctx, objects[i])
		progress()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 {
		return nil, &ObjectError{i, faults[i]}
	}
	s.parts = parts
	return parts, nil
}

// inParallel works on some of the objects, and calls progress on the caller's goroutine
// after each. The largest go first, so that no thread waits for one at the end.
func (s *Session) inParallel(ctx context.Context, objects []Hints, chosen []int, progress func(), work func(i int, one *Session)) {
	size := func(i int) int { return pixel.SizeOf(s.boxOf(objects[i])).Pixels() }
	slices.SortStableFunc(chosen, func(a, b int) int { return size(b) - size(a) })
	threads := cmp.Or(s.opts.Threads, runtime.GOMAXPROCS(0))
	abreast := max(1, min(threads, len(chosen)))
	if !pixel.IsStandard(s.img) || slices.ContainsFunc(chosen, func(i int) bool { return objects[i].hasImages() }) {
		abreast = 1 // The pictures may be a caller's own types, and each such object is large.
	}
	one := s.forOne(threads / abreast)
	finished := make(chan struct{}, len(chosen))
	go func() {
		defer close(finished)
		pixel.NewWorkers(ctx, abreast).Each(len(chosen), func(k int) {
			work(chosen[k], one)
			finished <- struct{}{}
		})
	}()
	for range finished {
		progress()
	}
}

// forOne returns a session that cuts single objects of s.
func (s *Session) forOne(threads int) *Session {
	one := &Session{img: s.img, opts: s.opts, prior: s.prior, scale: s.scale, claims: true}
	one.opts.Threads, one.opts.Progress, one.opts.HardEdges = threads, nil, true
	one.corrections = correct.NewHistory(s.img, s.scale, one.opts.network())
	return one
}

// cutPart does not change s, and so may run beside others.
func (s *Session) cutPart(ctx context.Context, h Hints) (*part, error) {
	known := s.constraints(h)
	if err := h.addTo(ctx, known); err != nil {
		return nil, err
	}
	res, err := s.cutWithin(ctx, known)
	if err != nil {
		return nil, err
	}
	return newPart(h, res, res.claim), nil
}

// correctPart cuts an object that has corrections, which may lead anywhere in the picture.
// The history of the last such object stays, so that one more correction costs little.
func (s *Session) correctPart(ctx context.Context, h Hints) (*part, error) {
	if s.lone == nil {
		s.lone = s.forOne(s.opts.Threads)
	}
	res, err := s.lone.Cut(ctx, h)
	if err != nil {
		return nil, err
	}
	brushed := make([]pixel.Label, len(res.Mask.Pix))
	for _, stroke := range paintStrokes(h.Corrections) {
		if err := stroke.Paint(ctx, brushed, res.Mask.Rect); err != nil {
			return nil, err
		}
	}
	return newPart(h, res, claim.New(res.Mask, func(at image.Point) float32 {
		if brushed[res.Mask.PixOffset(at.X, at.Y)] == pixel.Object {
			return claim.Bound
		}
		return res.claim.Odds(at) // What a correction added is bound.
	})), nil
}
