package output

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio"
)

func TestTwelveBitsBecomeVisible(t *testing.T) {
	img := image.NewNRGBA64(image.Rect(0, 0, 4, 1)) // The last pixel is transparent, and does not count.
	for x, level := range []uint16{300, 500, 700} {
		img.SetNRGBA64(x, 0, color.NRGBA64{R: level, G: level, B: level, A: 0xffff})
	}
	if got := imaging.Clone(Visible(img)).Pix; !bytes.Equal(got, []byte{0, 0, 0, 255, 127, 127, 127, 255, 255, 255, 255, 255, 0, 0, 0, 0}) {
		t.Error(got)
	}
	if indexed := image.NewPaletted(img.Rect, color.Palette{color.Black}); Visible(indexed) != indexed {
		t.Error("a shallow picture was changed")
	}
}

func TestPaddingIsWrittenAsIfItWereStored(t *testing.T) {
	whole := image.Rect(-5, 3, 400, 900) // Two strips.
	for _, part := range []image.Rectangle{{}, image.Rect(70, 9, 301, 800), image.Rect(-5, 3, 400, 9), image.Rect(399, 3, 400, 900)} {
		padded := Padded{Stored: image.NewNRGBA(part), Rect: whole}
		for i := range padded.Stored.Pix {
			padded.Stored.Pix[i] = uint8(i*i>>3) | 1
		}
		stored := image.NewNRGBA(whole)
		for i := range whole.Dx() * whole.Dy() {
			x, y := whole.Min.X+i%whole.Dx(), whole.Min.Y+i/whole.Dx()
			stored.Set(x, y, padded.At(x, y))
		}
		var got, want bytes.Buffer
		if err := errors.Join(imageio.Encode(&got, padded, imageio.PNG), imageio.Encode(&want, stored, imageio.PNG)); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(got.Bytes(), want.Bytes()) {
			t.Errorf("%v: the files differ", part)
		}
	}
}

func TestOnlyAnOutputThatLosesAProfileIsWarnedOf(t *testing.T) {
	source := imageio.Picture{Profile: make([]byte, 128)}
	copy(source.Profile[16:], "RGB ")
	if got := Lost(source, "", "a.png", "b.bmp", "c.webp"); len(got) != 1 || got[0].File != "b.bmp" || !strings.Contains(got[0].Text, "profile") {
		t.Error(got)
	}
}
