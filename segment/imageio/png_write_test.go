package imageio

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"testing"

	"github.com/disintegration/imaging"
)

func TestColourPNGSurvivesTheStandardDecoder(t *testing.T) {
	for _, opaque := range []bool{false, true} {
		whole := image.NewNRGBA(image.Rect(-3, 5, 200, 190))
		_, _ = rand.NewChaCha8([32]byte{}).Read(whole.Pix)
		for p := 3; opaque && p < len(whole.Pix); p += 4 {
			whole.Pix[p] = 255
		}
		for _, area := range []image.Rectangle{whole.Rect, whole.Rect.Inset(7), image.Rect(9, 9, 10, 10)} {
			var file bytes.Buffer
			if err := Encode(&file, whole.SubImage(area), PNG); err != nil {
				t.Fatal(err)
			}
			got, err := png.Decode(&file)
			if err != nil || !bytes.Equal(imaging.Clone(got).Pix, imaging.Crop(whole, area).Pix) {
				t.Errorf("opaque %v, area %v: the pixels changed (%v)", opaque, area, err)
			}
		}
	}
}

func TestStripsJoinIntoOneStream(t *testing.T) {
	cutout := image.NewNRGBA(image.Rect(0, 0, 2100, 2100)) // More strips than are packed at once.
	noise := rand.NewChaCha8([32]byte{})
	for y := 0; y < 2100; y += 1 + y%7 {
		_, _ = noise.Read(cutout.Pix[cutout.PixOffset(y*y%2000, y):][:y%400])
	}
	got, err := png.Decode(bytes.NewReader(encoded(t, cutout, PNG)))
	if err != nil || !bytes.Equal(got.(*image.NRGBA).Pix, cutout.Pix) {
		t.Errorf("the pixels changed (%v)", err)
	}
}

// padded is a cut-out that stores only its object's rectangle.
type padded struct {
	*image.NRGBA
	object *image.NRGBA
}

func (p padded) Unpadded() *image.NRGBA { return p.object }

// TestBlankStripsAreShared moves an object's first and last rows across the borders of strips.
func TestBlankStripsAreShared(t *testing.T) {
	const width, colourStrip, greyStrip = 1<<15 - 1, 8, 32
	for shift := -1; shift <= 1; shift++ {
		whole, mask := image.NewNRGBA(image.Rect(0, 3, width, 3+7*colourStrip)), image.NewGray(image.Rect(0, 0, width, 6*greyStrip))
		object := whole.SubImage(image.Rect(5, 3+2*colourStrip+shift, 50, 3+4*colourStrip+shift)).(*image.NRGBA)
		draw.Draw(object, object.Rect, image.White, image.Point{}, draw.Src)
		draw.Draw(mask, image.Rect(5, greyStrip+shift, 50, 4*greyStrip+shift), image.White, image.Point{}, draw.Src)
		got, err := png.Decode(bytes.NewReader(encoded(t, padded{whole, object}, PNG)))
		if err != nil || !bytes.Equal(got.(*image.NRGBA).Pix, whole.Pix) {
			t.Errorf("shift %d: the cut-out changed (%v)", shift, err)
		}
		got, err = png.Decode(bytes.NewReader(encoded(t, mask, PNG)))
		if err != nil || !bytes.Equal(got.(*image.Gray).Pix, mask.Pix) {
			t.Errorf("shift %d: the mask changed (%v)", shift, err)
		}
	}
}
