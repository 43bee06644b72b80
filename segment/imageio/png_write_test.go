package imageio

import (
	"bytes"
	"image"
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
