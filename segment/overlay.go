package segment

import (
	"image"
	"image/color"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	pixelsPerPen = 1000 // an outline is one pixel wider for so many along the picture's longer side
	overlayParts = 3    // a dimmed pixel keeps one part in so many, and a tinted one gives one up
)

// outlineColour is a yellow.
var outlineColour = [pixel.Channels]uint8{255, 230, 0, 255}

func penWidth(bounds image.Rectangle) int { return 1 + max(bounds.Dx(), bounds.Dy())/pixelsPerPen }

// Overlay returns the picture with its background dimmed and the object's
// outline drawn, for checking a cut by eye.
func (r *Result) Overlay() image.Image {
	r = r.clipped()
	bounds := r.Mask.Rect
	pen := penWidth(bounds)
	var stretched []pixel.RGB
	if pixel.IsDeep(r.source) {
		stretched = pixel.ReadColours(r.source, bounds, nil)
	}
	out := r.paint(func(x, y int, rgba []uint8) {
		if stretched != nil {
			copy(rgba, stretched[(y-bounds.Min.Y)*bounds.Dx()+x-bounds.Min.X][:])
		}
		switch {
		case r.isObject(x, y):
		case r.isObject(x-pen, y) || r.isObject(x+pen, y) || r.isObject(x, y-pen) || r.isObject(x, y+pen):
			copy(rgba, outlineColour[:])
		default:
			rgba[0], rgba[1], rgba[2] = rgba[0]/overlayParts, rgba[1]/overlayParts, rgba[2]/overlayParts
		}
	})
	// A line parts objects that touch.
	eachPixel(r.Objects(), func(object, x, y int) {
		for _, step := range [...]image.Point{{pen, 0}, {0, pen}} {
			if r.isObject(x+step.X, y+step.Y) && !pixel.IsObject(r.Objects()[object].GrayAt(x+step.X, y+step.Y).Y) {
				copy(out.Pix[out.PixOffset(x+step.X, y+step.Y):], outlineColour[:])
			}
		}
	})
	return out
}

// paint returns a copy of the picture in which edit has seen every pixel.
func (r *Result) paint(edit func(x, y int, rgba []uint8)) *image.NRGBA {
	bounds := r.Mask.Rect
	out, y := image.NewNRGBA(bounds), bounds.Min.Y
	pixel.EachRow(r.source, bounds, func(row []uint8) {
		for x := range bounds.Dx() {
			edit(bounds.Min.X+x, y, row[pixel.Channels*x:][:pixel.Channels])
		}
		copy(out.Pix[out.PixOffset(bounds.Min.X, y):], row)
		y++
	})
	return out
}

// Overlay returns the picture with each region tinted and outlined in its
// colour, for checking by eye. Without a picture it returns the regions.
func (l *Labelling) Overlay() image.Image {
	if l.source == nil {
		return l.Regions
	}
	bounds := l.Regions.Rect
	pen := penWidth(bounds)
	tints := make([]color.RGBA, len(l.Regions.Palette))
	for i, c := range l.Regions.Palette {
		tints[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	at := func(x, y int) uint8 {
		return l.Regions.Pix[min(max(y, 0), bounds.Dy()-1)*l.Regions.Stride+min(max(x, 0), bounds.Dx()-1)]
	}
	out := image.NewRGBA(bounds)
	for p, c := range pixel.ReadColours(l.source, bounds, nil) {
		x, y := p%bounds.Dx(), p/bounds.Dx()
		own := at(x, y)
		t := tints[own]
		if at(x-pen, y) == own && at(x+pen, y) == own && at(x, y-pen) == own && at(x, y+pen) == own {
			t.R, t.G, t.B = c[0]-c[0]/overlayParts+t.R/overlayParts, c[1]-c[1]/overlayParts+t.G/overlayParts, c[2]-c[2]/overlayParts+t.B/overlayParts
		}
		out.SetRGBA(bounds.Min.X+x, bounds.Min.Y+y, t)
	}
	return out
}
