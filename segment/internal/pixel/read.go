package pixel

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// An RGB is a colour of 8 bits to a channel.
type RGB = [3]uint8

// Difference sums the differences of the channels.
func Difference(a, b RGB) int {
	r, g, bl := int(a[0])-int(b[0]), int(a[1])-int(b[1]), int(a[2])-int(b[2])
	return max(r, -r) + max(g, -g) + max(bl, -bl)
}

// The layout of a row that EachRow visits.
const (
	Channels = 4 // the bytes of a pixel
	Alpha    = 3 // the place of its opacity among them
)

// Widen takes a channel from 8 bits to 16 when multiplied with it.
const Widen = math.MaxUint16 / math.MaxUint8

// IsDeep reports whether a picture has 16 bits to a channel.
func IsDeep(img image.Image) bool {
	m := img.ColorModel()
	if _, ok := m.(color.Palette); ok {
		return false
	}
	return m == color.Gray16Model || m == color.RGBA64Model || m == color.NRGBA64Model
}

// IsOpaque reports whether a picture is known to have no transparency.
func IsOpaque(img image.Image) bool {
	o, ok := img.(interface{ Opaque() bool })
	return ok && o.Opaque()
}

// EachRow visits the rows of an area as 8-bit RGBA with straight alpha.
func EachRow(img image.Image, area image.Rectangle, visit func(row []uint8)) {
	visitRows(img, area, IsOpaque(img), visit)
}

// visitRows is EachRow for a caller who knows whether the picture is opaque,
// which takes a pass over all of it to learn.
func visitRows(img image.Image, area image.Rectangle, opaque bool, visit func(row []uint8)) {
	row := make([]uint8, Channels*area.Dx())
	if planes, ok := chromaOf(img); ok {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			planes.readRow(row, area.Min.X, y)
			visit(row)
		}
		return
	}
	var into draw.Image
	var line *image.Rectangle
	if opaque { // both kinds of alpha agree, and draw is quick only for RGBA
		dst := &image.RGBA{Pix: row, Stride: len(row)}
		into, line = dst, &dst.Rect
	} else {
		dst := &image.NRGBA{Pix: row, Stride: len(row)}
		into, line = dst, &dst.Rect
	}
	var palette [math.MaxUint8 + 1][Channels]uint8
	if src, ok := img.(*image.Paletted); ok {
		for i, c := range src.Palette[:min(len(src.Palette), len(palette))] {
			n := color.NRGBAModel.Convert(c).(color.NRGBA)
			palette[i] = [Channels]uint8{n.R, n.G, n.B, n.A}
		}
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		switch src := img.(type) {
		case *image.NRGBA:
			copy(row, src.Pix[src.PixOffset(area.Min.X, y):])
		case *image.Paletted:
			for x, i := range src.Pix[src.PixOffset(area.Min.X, y):][:area.Dx()] {
				*(*[Channels]uint8)(row[Channels*x:]) = palette[i]
			}
		default:
			*line = image.Rect(area.Min.X, y, area.Max.X, y+1)
			draw.Draw(into, *line, img, line.Min, draw.Src)
		}
		visit(row)
	}
}

// DeepReader returns a reader of single pixels, with 16 bits and straight alpha.
func DeepReader(img image.Image) func(x, y int) color.NRGBA64 {
	if planes, ok := chromaOf(img); ok {
		return func(x, y int) color.NRGBA64 {
			r, g, b := planes.rgb(x, y)
			return color.NRGBA64{R: uint16(r) * Widen, G: uint16(g) * Widen, B: uint16(b) * Widen, A: math.MaxUint16}
		}
	}
	switch src := img.(type) {
	case *image.NRGBA64:
		return src.NRGBA64At
	case *image.NRGBA:
		return func(x, y int) color.NRGBA64 {
			c := src.NRGBAAt(x, y)
			return color.NRGBA64{R: uint16(c.R) * Widen, G: uint16(c.G) * Widen, B: uint16(c.B) * Widen, A: uint16(c.A) * Widen}
		}
	case image.RGBA64Image:
		if IsOpaque(img) {
			return func(x, y int) color.NRGBA64 { return color.NRGBA64(src.RGBA64At(x, y)) }
		}
	}
	return func(x, y int) color.NRGBA64 { return color.NRGBA64Model.Convert(img.At(x, y)).(color.NRGBA64) }
}

// EachDeep visits the pixels of an area by rows, as DeepReader gives them.
func EachDeep(img image.Image, area image.Rectangle, visit func(color.NRGBA64)) {
	at := DeepReader(img)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			visit(at(x, y))
		}
	}
}

// ReadColours returns the colours of an area. Those of a deep picture are stretched.
// A transparent pixel gets the colour of one nearby that shows, never its own.
func ReadColours(img image.Image, area image.Rectangle, workers *Workers) (colours []RGB) {
	if IsDeep(img) {
		colours = readDeepColours(img, area)
	} else {
		colours = ReadShownColours(img, area, workers)
	}
	if opacities := Opacities(img, area); opacities != nil {
		SizeOf(area).fillTransparent(colours, opacities)
	}
	return colours
}

// ReadShownColours returns the colours of an area as a viewer shows them.
func ReadShownColours(img image.Image, area image.Rectangle, workers *Workers) []RGB {
	if !IsStandard(img) {
		workers = nil
	}
	colours, opaque := make([]RGB, area.Dx()*area.Dy()), IsOpaque(img)
	workers.Strips(area.Dy(), area.Dx(), func(top, bottom int) {
		rest := colours[top*area.Dx():]
		visitRows(img, image.Rect(area.Min.X, area.Min.Y+top, area.Max.X, area.Min.Y+bottom), opaque, func(row []uint8) {
			for x := range rest[:area.Dx()] {
				c := row[Channels*x:][:Channels] // A conversion to RGB would call memmove.
				rest[x] = RGB{c[0], c[1], c[2]}
			}
			rest = rest[area.Dx():]
		})
	})
	return colours
}

// readDeepColours returns the colours of an area. A 16-bit picture is stretched to
// the range that it uses, since 12-bit data would otherwise keep 16 levels.
func readDeepColours(img image.Image, area image.Rectangle) []RGB {
	colours := make([]RGB, 0, area.Dx()*area.Dy())
	low, high := uint16(math.MaxUint16), uint16(0)
	EachDeep(img, area, func(c color.NRGBA64) {
		if c.A > 0 {
			low, high = min(low, c.R, c.G, c.B), max(high, c.R, c.G, c.B)
		}
	})
	var stretch [math.MaxUint16 + 1]uint8
	for v := int(low); v <= int(high); v++ {
		stretch[v] = uint8((v - int(low)) * math.MaxUint8 / max(int(high-low), 1))
	}
	EachDeep(img, area, func(c color.NRGBA64) {
		colours = append(colours, RGB{stretch[c.R], stretch[c.G], stretch[c.B]})
	})
	return colours
}
