// Package claim settles which of several objects gets a pixel that more than one was cut with.
//
// The pixel goes to the likelier: by each object's odds there, and by its size, since a
// large object spreads its belief more thinly, and tends to swallow what lies before it.
// A minimum cut makes the line between two objects smooth, and lays it along the
// picture's edges.
package claim

import (
	"bytes"
	"context"
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A claim's strength at a pixel is 0 for none, bound where a hint gave the pixel, and
// else its log odds in steps of a fraction of a nat.
const (
	even, bound = 128, math.MaxUint8
	stepsPerNat = 8

	// These two were chosen on 377 objects of the COCO set.
	smoothness = 24 // of the line between two objects, in nats; less where they overlap little
	sizeWeight = 3  // multiplies the log of an object's size
)

// Bound is the odds of a pixel that a hint gave to the object. No others can outweigh them.
const Bound = 1000

// A Claim is the pixels that an object was cut with, and how strongly it holds each.
type Claim struct{ strength *image.Gray }

// New returns the claim of the object pixels of a mask, which may be far larger than
// they are. Odds gives the log odds of one, or Bound.
func New(mask *image.Gray, odds func(at image.Point) float32) Claim {
	var tight image.Rectangle
	for y := mask.Rect.Min.Y; y < mask.Rect.Max.Y; y++ {
		row := rowOf(mask, mask.Rect, y)
		if first := bytes.IndexByte(row, pixel.Certain); first >= 0 {
			tight = tight.Union(image.Rect(first, y, bytes.LastIndexByte(row, pixel.Certain)+1, y+1).Add(image.Pt(mask.Rect.Min.X, 0)))
		}
	}
	c := Claim{image.NewGray(tight)}
	for y := tight.Min.Y; y < tight.Max.Y; y++ {
		strengths := rowOf(c.strength, tight, y)
		for x, shade := range rowOf(mask, tight, y) {
			if pixel.IsObject(shade) {
				strengths[x] = strengthOf(odds(image.Pt(tight.Min.X+x, y)))
			}
		}
	}
	return c
}

// OfCut is New for a mask that was cut on a level, which starts at corner.
func OfCut(mask *image.Gray, l *level.Level, corner image.Point, odds func(p int) float32) Claim {
	window := l.Bounds().Add(corner)
	return New(mask, func(at image.Point) float32 {
		if p := l.Index(at.Sub(corner)); at.In(window) && l.Fixed[p] == pixel.Undecided {
			return odds(p)
		}
		return Bound
	})
}

func strengthOf(odds float32) uint8 {
	if odds >= Bound {
		return bound
	}
	return uint8(min(max(even+float32(odds*stepsPerNat), 1), bound-1))
}

// Odds is the reverse of what New was given. It is Bound for a pixel that is not claimed.
func (c Claim) Odds(at image.Point) float32 {
	s := c.strength.GrayAt(at.X, at.Y).Y
	if s == 0 || s == bound {
		return Bound
	}
	return (float32(s) - even) / stepsPerNat
}

func rowOf(img *image.Gray, area image.Rectangle, y int) []uint8 {
	return img.Pix[img.PixOffset(area.Min.X, y):][:area.Dx()]
}

// A party is a claim, and what is left of it.
type party struct {
	Claim
	mask     *image.Gray
	thinness float32 // the log of its size
}

func (c Claim) party() *party {
	p, size := &party{Claim: c, mask: image.NewGray(c.strength.Rect)}, 1
	for i, s := range c.strength.Pix {
		if s != 0 {
			p.mask.Pix[i], size = pixel.Certain, size+1
		}
	}
	// Rounding hides the last bit of the logarithm, in which processors may differ.
	p.thinness = float32(math.Round(math.Log(float64(size))*stepsPerNat) / stepsPerNat)
	return p
}

func (p *party) holds(at image.Point) bool { return p.mask.GrayAt(at.X, at.Y).Y != 0 }

func (p *party) likelihood(at image.Point) float32 { return p.Odds(at) - sizeWeight*p.thinness }

// Settle returns a new mask for each claim, within the least rectangle round the claim.
// No two share a pixel, and every pixel that was claimed is in one.
func Settle(ctx context.Context, picture image.Image, claims []Claim, network cut.Network) ([]*image.Gray, error) {
	parties, masks := make([]*party, len(claims)), make([]*image.Gray, len(claims))
	for i, c := range claims {
		parties[i] = c.party()
		masks[i] = parties[i].mask
		for _, earlier := range parties[:i] {
			if area := disputed(earlier, parties[i]); !area.Empty() {
				view := pixel.View(picture, area.Inset(-1).Intersect(picture.Bounds()))
				if err := divide(ctx, view, earlier, parties[i], network); err != nil {
					return nil, err
				}
			}
		}
	}
	return masks, ctx.Err()
}

// disputed returns the least rectangle round the pixels that both parties hold.
func disputed(a, b *party) (area image.Rectangle) {
	common := a.mask.Rect.Intersect(b.mask.Rect)
	for y := common.Min.Y; y < common.Max.Y; y++ {
		other := rowOf(b.mask, common, y)
		for x, shade := range rowOf(a.mask, common, y) {
			if shade&other[x] != 0 {
				area = area.Union(pixel.At(image.Pt(common.Min.X+x, y)))
			}
		}
	}
	return area
}

// divide takes each pixel of a view that both parties hold from one of them. In its
// cut, object stands for a, which so wins a tie.
func divide(ctx context.Context, view image.Image, a, b *party, network cut.Network) error {
	area := view.Bounds()
	l := &level.Level{Size: pixel.SizeOf(area), Factor: 1, Colours: pixel.ReadColours(view, area, nil)}
	place := func(p int) image.Point { return l.Point(p).Add(area.Min) }
	// Pixels of neither side with the smaller party, which so pays nothing for its free outline.
	neither := pixel.Object
	if a.thinness > b.thinness {
		neither = pixel.Background
	}
	l.Fixed = make([]pixel.Label, l.Pixels())
	for p := range l.Fixed {
		switch inA, inB := a.holds(place(p)), b.holds(place(p)); {
		case inA && inB:
		case inA:
			l.Fixed[p] = pixel.Object
		case inB:
			l.Fixed[p] = pixel.Background
		default:
			l.Fixed[p] = neither
		}
	}
	weight := level.ScaleSmoothness(smoothness, pixel.SizeOf(a.mask.Rect.Intersect(b.mask.Rect)))
	labels, _, err := network.Cut(ctx, l, weight, func(p int) float32 { return a.likelihood(place(p)) - b.likelihood(place(p)) })
	for p, label := range labels {
		if l.Fixed[p] == pixel.Undecided {
			loser, at := a, place(p)
			if label == pixel.Object {
				loser = b
			}
			loser.mask.Pix[loser.mask.PixOffset(at.X, at.Y)] = 0
		}
	}
	return err
}
