package pixel

import "image"

// View returns an area of a picture, with its coordinates and without a copy.
func View(img image.Image, area image.Rectangle) image.Image {
	if area == img.Bounds() {
		return img
	}
	if planes, ok := chromaOf(img); ok {
		return chromaView{planes, area}
	}
	if whole, ok := img.(interface {
		SubImage(image.Rectangle) image.Image
	}); ok && IsStandard(img) {
		return whole.SubImage(area)
	}
	return view{img, area}
}

type view struct {
	image.Image
	area image.Rectangle
}

func (v view) Bounds() image.Rectangle { return v.area }

// IsStandard reports whether a picture is of a type in package image. A caller's own
// type may not bear being read from several goroutines.
func IsStandard(img image.Image) bool {
	switch img.(type) {
	case *image.YCbCr, *image.NYCbCrA, *image.RGBA, *image.NRGBA, *image.Gray, *image.CMYK, *image.Paletted,
		*image.Gray16, *image.RGBA64, *image.NRGBA64, chromaView:
		return true
	}
	return false
}
