package imageio

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/imageio/heif"
	"github.com/segcut/segcut/segment/imageio/webp"
)

// written returns the file for a picture, in any format.
func written(t *testing.T, p *Picture, format Format) []byte {
	t.Helper()
	if format == AVIF && os.Getenv("SEGCUT_THOROUGH") == "" {
		t.Skip("the AVIF encoder takes seconds to compile: set SEGCUT_THOROUGH")
	}
	var file bytes.Buffer
	encoders := map[Format]func(io.Writer, image.Image) error{WebP: webp.Encode, AVIF: heif.EncodeAVIF}
	if err := p.EncodeWith(&file, format, encoders[format]); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestResolutionCarriesOver(t *testing.T) {
	for _, format := range []Format{PNG, JPEG, TIFF, BMP, WebP, AVIF} {
		for _, dpi := range [][2]float64{{300, 600}, {95.5, 95.5}, {250_000, 250_000}} {
			got := decoded(t, written(t, &Picture{Image: marked(), Resolution: dpi}, format)).Resolution
			if slack := map[bool]float64{true: 0.5}[dpi[0] < 100]; math.Abs(got[0]-dpi[0]) > slack || math.Abs(got[1]-dpi[1]) > slack {
				t.Errorf("%s: %v came back as %v", format, dpi, got)
			}
		}
	}
}

func TestAViewerReadsTheResolution(t *testing.T) {
	for _, format := range []Format{PNG, JPEG, TIFF, BMP} {
		file := written(t, &Picture{Image: marked(), Resolution: [2]float64{254, 508}}, format)
		if got := string(magick(t, file, "-", "-format", "%x %y %U", "info:")); got != "254 508 PixelsPerInch" && got != "100 200 PixelsPerCentimeter" {
			t.Errorf("%s: %s", format, got)
		}
	}
}

func TestColourTagsCarryOverOrAreWarnedOf(t *testing.T) {
	plain := encoded(t, marked(), PNG)
	for _, c := range []struct{ kind, body, lost string }{
		{"cICP", "\x09\x10\x00\x01", "HDR curve"}, {"cICP", "\x0c\x0d\x00\x01", "gamut"}, {"cICP", "\x01\x0d\x00\x01", ""},
		{"gAMA", "\x00\x01\x86\xa0", "gamma"}, {"gAMA", "\x00\x00\xb1\x8f", ""}, {"cHRM", strings.Repeat("\x00\x00\x75\x30", 8), "primaries"},
	} {
		chunk := pngChunk(c.kind, []byte(c.body))
		p := decoded(t, slices.Concat(plain[:pngHeaderEnd], chunk, plain[pngHeaderEnd:]))
		if !bytes.Contains(written(t, p, PNG), chunk) || p.Lost(PNG) != "" {
			t.Errorf("%s %q is not in a PNG", c.kind, c.body)
		}
		if got := p.Lost(JPEG); !strings.Contains(got, c.lost) || (got == "") != (c.lost == "") {
			t.Errorf("%s %q as JPEG: %q", c.kind, c.body, got)
		}
	}
}

func TestWebFormatsKeepAlphaAndTags(t *testing.T) {
	whole := image.NewNRGBA(image.Rect(-4, -4, 90, 70))
	for i := range 94 * 74 {
		whole.SetNRGBA(i%94-4, i/94-4, color.NRGBA{R: uint8(2 * (i % 94)), G: 90, B: uint8(3 * (i / 94)), A: uint8(min(i%94*9, 255))})
	}
	p := &Picture{Image: whole.SubImage(image.Rect(0, 0, 81, 61)), Profile: make([]byte, 131), colours: colourTags{points: codePoints{9, 16}}}
	copy(p.Profile[16:], rgbSpace)
	for _, format := range []Format{WebP, AVIF} {
		got := decoded(t, written(t, p, format))
		if d := distance(got.Image, p.Image); d > 2 || !bytes.Equal(got.Profile, p.Profile) || (got.colours == p.colours) != (p.Lost(format) == "") {
			t.Errorf("%s: %.2f levels off, with %v", format, d, got.colours)
		}
		for x := range 81 {
			if _, _, _, alpha := got.Image.At(x, 9).RGBA(); uint8(alpha) != whole.NRGBAAt(x, 9).A {
				t.Fatalf("%s: the alpha in column %d is %d", format, x, alpha>>8)
			}
		}
	}
}
