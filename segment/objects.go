package segment

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/claim"
	"github.com/segcut/segcut/segment/internal/hint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// maxObjects is what a picture of 16 bits can number.
const maxObjects = math.MaxUint16

// An ObjectError is a fault in the hints of one of several objects.
type ObjectError struct {
	Index int // of the object, from 0; the text counts from 1
	Err   error
}

func (e *ObjectError) Error() string { return fmt.Sprintf("object %d: %v", e.Index+1, e.Err) }

func (e *ObjectError) Unwrap() error { return e.Err }

// CutObjects cuts any number of objects out of one picture, each as [Cut] would by its
// own hints, and several at a time. A pixel that two claim goes to the likelier. The
// result's Mask is their union, and [Result.Objects] returns each one.
//
// The common hints, which may be the zero value, hold for all. What they mark as object
// belongs to the smallest box that it lies in. Corrections must be an object's own.
//
// An object with a box costs time and memory for that box alone, unless it has
// corrections or hints that are images. A fault in its hints is an [*ObjectError].
func CutObjects(ctx context.Context, img image.Image, objects []Hints, common Hints, opts *Options) (*Result, error) {
	s, err := NewSession(img, opts)
	if err != nil {
		return nil, err
	}
	return s.CutObjects(ctx, objects, common)
}

// CutObjects returns what the function [CutObjects] does. It cuts again only the objects
// whose hints have changed since its last call.
func (s *Session) CutObjects(ctx context.Context, objects []Hints, common Hints) (*Result, error) {
	if len(objects) > maxObjects {
		return nil, fmt.Errorf("there are %d objects: give at most %d", len(objects), maxObjects)
	}
	objects, err := s.share(ctx, objects, common)
	if err != nil {
		return nil, err
	}
	parts, err := s.cutParts(ctx, objects)
	if err != nil {
		return nil, err
	}
	claims := make([]claim.Claim, len(parts))
	for i, p := range parts {
		claims[i] = p.claim
	}
	masks, err := claim.Settle(ctx, s.img, claims, s.opts.network())
	if err != nil {
		return nil, err
	}
	res := s.unite(parts, masks)
	s.addMatte(res, s.flatten(objects, common))
	return res, nil
}

// share returns copies of the objects' hints, each with its share of the common ones.
func (s *Session) share(ctx context.Context, given []Hints, common Hints) ([]Hints, error) {
	objects, boxes := make([]Hints, len(given)), make([]image.Rectangle, len(given))
	for i, h := range given {
		objects[i], boxes[i] = h.clone(), s.boxOf(h)
	}
	if len(objects) == 1 {
		objects[0].Corrections = append(objects[0].Corrections, cloneStrokes(common.Corrections)...)
	} else if len(common.Corrections) > 0 {
		return nil, &HintError{"Corrections", fmt.Errorf("a correction mends one object, and there are %d: give it to one", len(objects))}
	}
	if common.Box == (image.Rectangle{}) && len(common.marks()) == 0 && !common.hasImages() {
		return objects, ctx.Err()
	}
	known, err := common.read(ctx, s.img)
	if err != nil {
		return nil, err
	}
	shares, err := known.Shares(boxes)
	if err != nil {
		return nil, &HintError{"Box", err}
	}
	for i := range objects {
		objects[i].share = shares[i]
	}
	return objects, nil
}

// boxOf returns the part of the picture in which an object may lie.
func (s *Session) boxOf(h Hints) image.Rectangle {
	if h.Box == (image.Rectangle{}) {
		return s.img.Bounds()
	}
	return h.Box.Intersect(s.img.Bounds())
}

func (h *Hints) hasImages() bool { return h.Scribbles != nil || h.Trimap != nil || h.InitMask != nil }

// marks returns the strokes, and each point as a stroke.
func (h *Hints) marks() []Stroke {
	marks := slices.Clone(h.Strokes)
	for i, at := range slices.Concat(h.Foreground, h.Background) {
		marks = append(marks, Stroke{Points: []image.Point{at}, Background: i >= len(h.Foreground)})
	}
	return marks
}

// constraints returns those, without hints yet, of as little of the picture as an object needs.
func (s *Session) constraints(h Hints) *hint.Constraints {
	reach := s.boxOf(h)
	if reach.Empty() || h.hasImages() || hint.CheckStrokes(paintStrokes(h.Strokes), s.img.Bounds()) != nil {
		return hint.New(s.img)
	}
	for _, mark := range h.marks() {
		for _, at := range mark.Points {
			reach = reach.Union(pixel.At(at).Inset(-mark.Radius))
		}
	}
	return hint.Within(s.img, reach.Intersect(s.img.Bounds()))
}

// unite makes one result of the objects' masks.
func (s *Session) unite(parts []*part, masks []*image.Gray) *Result {
	res := &Result{Mask: image.NewGray(s.img.Bounds()), objects: &masks, Prior: Auto, Certainty: 1, source: s.img}
	if s.opts.Model == KZ2 {
		res.Unsure = image.NewGray(s.img.Bounds())
	}
	for i, p := range parts {
		addMask(res.Mask, masks[i])
		if p.unsure != nil {
			addMask(res.Unsure, p.unsure)
		}
		if i == 0 {
			res.Prior = p.prior
		} else if res.Prior != p.prior {
			res.Prior = Auto
		}
		res.Rounds, res.Certainty = max(res.Rounds, p.rounds), min(res.Certainty, p.sure)
		res.tellOf(p.last)
	}
	return res
}

func addMask(whole, part *image.Gray) {
	(&Result{Mask: part}).eachRun(func(run image.Rectangle) {
		copy(whole.Pix[whole.PixOffset(run.Min.X, run.Min.Y):], part.Pix[part.PixOffset(run.Min.X, run.Min.Y):][:run.Dx()])
	})
}

// flatten returns hints under which the union's edge can be softened. The objects' own
// marks become corrections, which bind only where the union agrees.
func (s *Session) flatten(objects []Hints, common Hints) Hints {
	var boxes image.Rectangle
	common.InitMask, common.Corrections = nil, nil
	for _, h := range objects {
		boxes = boxes.Union(s.boxOf(h))
		common.Corrections = append(append(common.Corrections, h.marks()...), h.Corrections...)
	}
	if common.Box == (image.Rectangle{}) {
		common.Box = boxes
	}
	return common
}

// Objects returns a mask for each object of [CutObjects], and nil after [Cut]. The bounds of one hold
// little more than its object, and are empty if none was found. No two share a pixel.
func (r *Result) Objects() []*image.Gray {
	if r.objects == nil {
		return nil
	}
	return *r.objects
}

// WithObjects returns a copy of r that numbers and outlines other masks, such as its own in another order.
func (r *Result) WithObjects(masks []*image.Gray) *Result {
	other := *r
	other.objects = &masks
	return &other
}

// Numbered returns a picture that is 0 on the background and n on the nth object, or 1
// on Mask after [Cut]. It is an *image.Paletted, or an *image.Gray16 for over 255 objects.
func (r *Result) Numbered() image.Image {
	r = r.clipped()
	objects := r.Objects()
	if objects == nil {
		objects = []*image.Gray{r.Mask}
	}
	if len(objects) <= math.MaxUint8 {
		out := image.NewPaletted(r.Mask.Rect, pixel.Palette(1+len(objects)))
		eachPixel(objects, func(object, x, y int) { out.SetColorIndex(x, y, uint8(1+object)) })
		return out
	}
	out := image.NewGray16(r.Mask.Rect)
	eachPixel(objects, func(object, x, y int) { out.SetGray16(x, y, color.Gray16{Y: uint16(1 + object)}) })
	return out
}

// eachPixel visits the object pixels of some masks, of which any may be nil.
func eachPixel(masks []*image.Gray, visit func(mask, x, y int)) {
	for i, mask := range masks {
		if mask == nil {
			continue
		}
		(&Result{Mask: mask}).eachRun(func(run image.Rectangle) {
			for x := run.Min.X; x < run.Max.X; x++ {
				visit(i, x, run.Min.Y)
			}
		})
	}
}
