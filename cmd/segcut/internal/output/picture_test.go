package output

import (
	"bytes"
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

func TestOnlyAnOutputThatLosesAProfileIsWarnedOf(t *testing.T) {
	source := imageio.Picture{Profile: make([]byte, 128)}
	copy(source.Profile[16:], "RGB ")
	if got := Lost(source, "", "a.png", "b.bmp", "c.webp"); len(got) != 1 || got[0].File != "b.bmp" || !strings.Contains(got[0].Text, "profile") {
		t.Error(got)
	}
}
