package prior_test

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"testing"

	"github.com/segcut/segcut/segment"
)

func TestAFaintSpotBeatsAnEmptyMask(t *testing.T) {
	img, spot := image.NewGray(image.Rect(0, 0, 120, 120)), image.Rect(20, 20, 32, 32)
	draw.Draw(img, spot, image.NewUniform(color.Gray{3}), image.Point{}, draw.Src)
	for _, hints := range []segment.Hints{{}, {Box: img.Rect.Inset(10)}} {
		res, err := segment.Cut(t.Context(), img, hints, &segment.Options{Prior: segment.Colour})
		if err != nil {
			t.Fatal(err)
		}
		if area := bytes.Count(res.Mask.Pix, []byte{255}); res.Mask.GrayAt(26, 26).Y != 255 || area > 2*spot.Dx()*spot.Dy() {
			t.Errorf("box %v: the mask misses the spot, or its %d pixels are too many", hints.Box, area)
		}
	}
}
