package hint

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// Transparency means one of two things. Either the picture is a cut-out already, and its
// solid parts are the object, or it is a photo in a margin or frame, and is cut as if that were not there.

// mostCrossed is the share of a box's sides that may run through a cut-out. A box that crosses more asks for a part of it.
const mostCrossed = 0.25

// readTransparency finds the part of the picture that shows, and settles a cut-out.
func (c *Constraints) readTransparency() {
	c.shown, c.opacities = c.Bounds(), pixel.Opacities(c.picture, c.bounds)
	if !slices.Contains(c.opacities, 0) {
		c.opacities = nil
		return
	}
	solid := slices.Max(c.opacities)/2 + 1
	outline := silhouetteOf(c.Size, c.opacities, solid)
	c.shown = silhouetteOf(c.Size, c.opacities, 1).extent
	drawn, blank := c.content(outline.extent)
	c.CutOut = !c.asksForAPart(solid) && (blank && outline.border < erasedBorder || !outline.isFrame(drawn))
	for p, alpha := range c.opacities {
		switch {
		case alpha == 0:
			c.Fixed[p] = pixel.Background
		case !c.CutOut || c.Fixed[p] != pixel.Undecided:
		case alpha >= solid:
			c.Fixed[p] = pixel.Object
		default:
			c.Fixed[p] = pixel.Background
		}
	}
}

// asksForAPart reports whether the hints want less than the solid pixels in the box.
func (c *Constraints) asksForAPart(solid uint8) bool {
	box := c.box.Sub(c.bounds.Min)
	crossed := 0
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for p := y*c.Width + box.Min.X; p < y*c.Width+box.Max.X; p++ {
			if c.opacities[p] >= solid && c.Fixed[p] == pixel.Background {
				return true
			}
		}
	}
	around := box.Inset(-1)
	pixel.SizeOf(around).EachBorder(func(p int) {
		if at := pixel.SizeOf(around).Point(p).Add(around.Min); at.In(c.Bounds()) && c.opacities[c.Index(at)] >= solid {
			crossed++
		}
	})
	return c.Guess != nil || float64(crossed) > mostCrossed*float64(2*(box.Dx()+box.Dy()))
}

// content reports whether an area is mostly flat colour, as a logo is and a photo is not,
// and whether it is all one colour.
func (c *Constraints) content(area image.Rectangle) (drawn, blank bool) {
	const samples, flatShare = 64, 0.7 // along each side, and of those
	at, flat, seen := pixel.DeepReader(c.picture), 0.0, 0.0
	colours := map[[3]uint16]bool{}
	for y := area.Min.Y; y < area.Max.Y-1; y += area.Dy()/samples + 1 {
		for x := area.Min.X; x < area.Max.X-1; x += area.Dx()/samples + 1 {
			here, next := at(c.bounds.Min.X+x, c.bounds.Min.Y+y), at(c.bounds.Min.X+x+1, c.bounds.Min.Y+y+1)
			if here.A == 0 || next.A == 0 {
				continue
			}
			seen, colours[[3]uint16{here.R, here.G, here.B}] = seen+1, true
			if here == next {
				flat++
			}
		}
	}
	return flat >= flatShare*seen, len(colours) <= 1
}

// openTransparent frees the transparent pixels of a window that lie in the box. They have
// the colours beside them, so a cut sees a photo that goes on under its frame.
func (c *Constraints) openTransparent(fixed []pixel.Label, window image.Rectangle) {
	if c.opacities == nil || c.CutOut {
		return
	}
	area := window.Intersect(c.box.Sub(c.bounds.Min))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := fixed[(y-window.Min.Y)*window.Dx()+area.Min.X-window.Min.X:]
		for x, alpha := range c.opacities[y*c.Width:][area.Min.X:area.Max.X] {
			if alpha == 0 {
				row[x] = pixel.Undecided
			}
		}
	}
}

// CloseTransparent makes background of the transparent pixels among the labels of a window, which may be nil.
func (c *Constraints) CloseTransparent(labels []pixel.Label, window image.Rectangle) {
	if c.opacities == nil || labels == nil {
		return
	}
	for p, alpha := range pixel.Crop(c.opacities, c.Size, window) {
		if alpha == 0 {
			labels[p] = pixel.Background
		}
	}
}

// EachFaint visits the pixels in the box that belong to a cut-out but are too faint for its
// mask, such as its soft edge. It skips those beside a solid pixel that the mask has lost.
func (c *Constraints) EachFaint(mask []uint8, visit func(at image.Point)) {
	const edgeWidth = 2
	if !c.CutOut {
		return
	}
	solid := slices.Max(c.opacities)/2 + 1
	lost := func(q int) bool { return c.opacities[q] >= solid && !pixel.IsObject(mask[q]) }
	for p, alpha := range c.opacities {
		if alpha > 0 && !pixel.IsObject(mask[p]) && c.Point(p).Add(c.bounds.Min).In(c.box) && !c.AnyNear(p, edgeWidth, lost) {
			visit(c.Point(p))
		}
	}
}
