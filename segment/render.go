package segment

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// Cutout returns the object on a transparent ground, with straight alpha. Its edge
// is soft, unless Options.HardEdges was set, and has the old background taken out
// of its colours. It is an *image.NRGBA, or an *image.NRGBA64 if the picture has
// 16 bits. The background's colours are erased, not hidden.
func (r *Result) Cutout() image.Image {
	r = r.clipped()
	if pixel.IsDeep(r.source) {
		out, at := image.NewNRGBA64(r.Mask.Rect), pixel.DeepReader(r.source)
		r.eachRun(func(run image.Rectangle) {
			for x, y := run.Min.X, run.Min.Y; x < run.Max.X; x++ {
				out.SetNRGBA64(x, y, at(x, y))
			}
		})
		r.eachSoft(func(x, y int, c color.NRGBA64) {
			if c.A == 0 {
				c = color.NRGBA64{}
			}
			out.SetNRGBA64(x, y, c)
		})
		return out
	}
	out, area := image.NewNRGBA(r.Mask.Rect), r.maskExtent()
	y := area.Min.Y
	pixel.EachRow(r.source, area, func(row []uint8) {
		into := out.Pix[out.PixOffset(area.Min.X, y):]
		for x, shade := range r.Mask.Pix[r.Mask.PixOffset(area.Min.X, y):][:area.Dx()] {
			if pixel.IsObject(shade) {
				*(*[pixel.Channels]uint8)(into[pixel.Channels*x:]) = [pixel.Channels]uint8(row[pixel.Channels*x:])
			}
		}
		y++
	})
	r.eachSoft(func(x, y int, c color.NRGBA64) { out.SetNRGBA(x, y, shallow(c)) })
	return out
}

// Alpha returns the alpha of Cutout as a grey picture: an *image.Gray, or an
// *image.Gray16 if the picture has 16 bits.
func (r *Result) Alpha() image.Image {
	r = r.clipped()
	var out draw.Image
	var set func(x, y int, alpha uint16)
	if pixel.IsDeep(r.source) {
		grey := image.NewGray16(r.Mask.Rect)
		out, set = grey, func(x, y int, alpha uint16) { grey.SetGray16(x, y, color.Gray16{Y: alpha}) }
	} else {
		grey := image.NewGray(r.Mask.Rect)
		out, set = grey, func(x, y int, alpha uint16) { grey.SetGray(x, y, color.Gray{Y: shallow(color.NRGBA64{A: alpha}).A}) }
	}
	opaque, at := pixel.IsOpaque(r.source), pixel.DeepReader(r.source)
	r.eachRun(func(run image.Rectangle) {
		for x, y := run.Min.X, run.Min.Y; x < run.Max.X; x++ {
			if opaque {
				set(x, y, math.MaxUint16)
			} else {
				set(x, y, at(x, y).A)
			}
		}
	})
	r.eachSoft(func(x, y int, c color.NRGBA64) { set(x, y, c.A) })
	return out
}

// Extent returns the smallest rectangle that holds the object and its soft edge.
// It is empty if there is no object.
func (r *Result) Extent() image.Rectangle {
	r = r.clipped()
	extent := r.maskExtent()
	r.eachSoft(func(x, y int, c color.NRGBA64) {
		if c.A > 0 {
			extent = extent.Union(pixel.At(image.Pt(x, y)))
		}
	})
	return extent
}

// Over returns the object on a new background: a colour, as an *image.Uniform,
// or a picture, which is scaled to cover. Nil is transparent.
func (r *Result) Over(background image.Image) image.Image {
	r = r.clipped()
	if background == nil || background.Bounds().Empty() || r.Mask.Rect.Empty() {
		return r.Cutout()
	}
	bounds := r.Mask.Rect
	if _, flat := background.(*image.Uniform); !flat && background.Bounds().Size() != bounds.Size() {
		background = imaging.Fill(background, bounds.Dx(), bounds.Dy(), imaging.Center, imaging.CatmullRom)
	}
	var out draw.Image
	if pixel.IsDeep(r.source) {
		out = image.NewRGBA64(bounds)
	} else {
		out = image.NewRGBA(bounds)
	}
	draw.Draw(out, bounds, background, background.Bounds().Min, draw.Src)
	draw.Draw(out, bounds, r.Cutout(), bounds.Min, draw.Over)
	return out
}

// shallow rounds a colour to 8 bits, and erases it if that makes it transparent.
func shallow(c color.NRGBA64) color.NRGBA {
	round := func(v uint16) uint8 { return uint8((uint32(v) + pixel.Widen/2) / pixel.Widen) }
	if round(c.A) == 0 {
		return color.NRGBA{}
	}
	return color.NRGBA{R: round(c.R), G: round(c.G), B: round(c.B), A: round(c.A)}
}
