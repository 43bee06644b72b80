package raster

import (
	"bytes"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/disintegration/imaging"
)

var byImaging = [...]func(image.Image) *image.NRGBA{
	imaging.Clone, imaging.Clone, imaging.FlipH, imaging.Rotate180, imaging.FlipV, imaging.Transpose, imaging.Rotate270, imaging.Transverse, imaging.Rotate90,
}

func TestTurnsAgreeWithImaging(t *testing.T) {
	noise := rand.NewChaCha8([32]byte{})
	filled := func(img image.Image, planes ...[]byte) image.Image {
		for _, pix := range planes {
			_, _ = noise.Read(pix)
		}
		return img
	}
	for _, bounds := range []image.Rectangle{image.Rect(0, 0, 6, 70), image.Rect(0, 0, 7, 5)} {
		grey, colour := image.NewGray(bounds), image.NewNRGBA64(bounds)
		pictures := []image.Image{filled(grey, grey.Pix), filled(colour, colour.Pix)}
		for ratio := range image.YCbCrSubsampleRatio410 {
			m := image.NewYCbCr(bounds, ratio)
			pictures = append(pictures, filled(m, m.Y, m.Cb, m.Cr))
		}
		for _, img := range pictures {
			for i := range len(byImaging) * len(byImaging) {
				first, second := i/len(byImaging), i%len(byImaging)
				for _, area := range []image.Rectangle{bounds, image.Rect(1, 2, 5, 4)} {
					got, want := Undo(first).Then(Undo(second)).Upright(img, area), byImaging[second](byImaging[first](imaging.Crop(img, area)))
					if got.Bounds() != want.Rect || !bytes.Equal(imaging.Clone(got).Pix, want.Pix) {
						t.Fatalf("%T, %v of %v: orientation %d and then %d", img, area, bounds, first, second)
					}
				}
			}
		}
	}
}
