package output

import (
	"image"
	"image/color"
	"math"
)

// IsDeep reports whether a picture has 16 bits to a channel.
func IsDeep(img image.Image) bool {
	model := img.ColorModel()
	return model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model
}

// Visible returns a deep picture at 8 bits, stretched over the range that it uses as an overlay
// is, for 12-bit data would otherwise look black. It returns any other picture as it is.
func Visible(img image.Image) image.Image {
	deep, ok := img.(image.RGBA64Image)
	if !ok || !IsDeep(img) {
		return img
	}
	out := image.NewNRGBA(img.Bounds())
	each := func(visit func(x, y int, rgb [3]uint32, alpha uint16)) {
		for y := out.Rect.Min.Y; y < out.Rect.Max.Y; y++ {
			for x := out.Rect.Min.X; x < out.Rect.Max.X; x++ {
				if c := deep.RGBA64At(x, y); c.A > 0 {
					straight := func(v uint16) uint32 { return uint32(v) * math.MaxUint16 / uint32(c.A) }
					visit(x, y, [3]uint32{straight(c.R), straight(c.G), straight(c.B)}, c.A)
				}
			}
		}
	}
	var low, high uint32 = math.MaxUint16, 0
	each(func(_, _ int, c [3]uint32, _ uint16) {
		low, high = min(low, c[0], c[1], c[2]), max(high, c[0], c[1], c[2])
	})
	if low >= high {
		return img
	}
	level := func(v uint32) uint8 { return uint8((v - low) * math.MaxUint8 / (high - low)) }
	each(func(x, y int, c [3]uint32, alpha uint16) {
		out.SetNRGBA(x, y, color.NRGBA{R: level(c[0]), G: level(c[1]), B: level(c[2]), A: uint8(alpha >> 8)})
	})
	return out
}
