package segment

import (
	"bytes"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file follows what the caller has made of Result.Mask.

// Crop returns the part of the result within area. Its pictures keep their
// coordinates, and it shares its masks and its soft edge with r.
//
//	object := res.Crop(res.Extent().Inset(-10)).Cutout()
func (r *Result) Crop(area image.Rectangle) *Result {
	part := r.clipped()
	part.Mask = part.Mask.SubImage(area).(*image.Gray)
	if r.Unsure != nil {
		part.Unsure = r.Unsure.SubImage(area).(*image.Gray)
	}
	return part
}

// clipped returns a copy of r whose Mask lies within the picture, whatever the caller
// has put there. Nil counts as a mask of no pixels.
func (r *Result) clipped() *Result {
	c := *r
	c.Mask, c.whole = &image.Gray{}, r.wholeMask()
	if r.Mask != nil {
		c.Mask = r.Mask.SubImage(r.whole.Rect).(*image.Gray)
	}
	return &c
}

// wholeMask returns a mask of the whole picture, with no gaps between its rows, that
// agrees with Mask. The soft edge is found on that, so that cropping does not change it.
func (r *Result) wholeMask() *image.Gray {
	if r.Mask == nil || isPartOf(r.Mask, r.whole) {
		return r.whole
	}
	if r.Mask.Rect == r.whole.Rect && r.Mask.Stride == r.whole.Stride && len(r.Mask.Pix) == len(r.whole.Pix) {
		return r.Mask
	}
	whole := &image.Gray{Pix: slices.Clone(r.whole.Pix), Stride: r.whole.Stride, Rect: r.whole.Rect}
	area := r.Mask.Rect.Intersect(whole.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		copy(whole.Pix[whole.PixOffset(area.Min.X, y):], r.Mask.Pix[r.Mask.PixOffset(area.Min.X, y):][:area.Dx()])
	}
	return whole
}

// isPartOf reports whether all pixels of part are those of whole, in the same memory.
func isPartOf(part, whole *image.Gray) bool {
	if part.Rect.Empty() {
		return true
	}
	corner := part.Rect.Min
	return part.Rect.In(whole.Rect) && part.Stride == whole.Stride && &part.Pix[0] == &whole.Pix[whole.PixOffset(corner.X, corner.Y)]
}

func (r *Result) maskExtent() (extent image.Rectangle) {
	r.eachRun(func(run image.Rectangle) { extent = extent.Union(run) })
	return extent
}

// eachRun visits the unbroken stretches of object in each row of the mask.
func (r *Result) eachRun(visit func(run image.Rectangle)) {
	bounds := r.Mask.Rect
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		row := r.Mask.Pix[r.Mask.PixOffset(bounds.Min.X, y):][:bounds.Dx()]
		if bytes.Count(row, []byte{0}) == len(row) { // as most rows of a large picture are, and soon told
			continue
		}
		for x := 0; x < len(row); x++ {
			start := x
			for x < len(row) && pixel.IsObject(row[x]) {
				x++
			}
			if x > start {
				visit(image.Rect(bounds.Min.X+start, y, bounds.Min.X+x, y+1))
			}
		}
	}
}

func (r *Result) isObject(x, y int) bool { return pixel.IsObject(r.Mask.GrayAt(x, y).Y) }
