package imageio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/heif"
	"github.com/segcut/segcut/segment/internal/ifd"
)

// marked returns a black 32x16 picture whose top left corner is white.
func marked() *image.NRGBA {
	return imaging.Paste(imaging.New(32, 16, color.Black), imaging.New(8, 8, color.White), image.Point{})
}

func encoded(t testing.TB, img image.Image, format Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Encode(&file, img, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decoded(t *testing.T, file []byte) *Picture {
	t.Helper()
	picture, err := Decode(bytes.NewReader(file), &Options{HEIF: heif.Decode})
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestFormatComesFromContentAndTruncationIsAnError(t *testing.T) {
	for _, format := range []Format{PNG, JPEG, TIFF, BMP} {
		file := encoded(t, marked(), format)
		if got := decoded(t, file); got.Format != format || got.Image.Bounds() != marked().Rect {
			t.Errorf("%s came back as %s, %v", format, got.Format, got.Image.Bounds())
		}
		for _, length := range []int{18, len(file) / 2, len(file) * 3 / 4} {
			_, err := Decode(bytes.NewReader(file[:length]), nil)
			if err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d bytes: %v", format, length, err)
			}
		}
	}
}

func TestDepthIsKept(t *testing.T) {
	deep := image.NewGray16(image.Rect(0, 0, 1, 1))
	deep.SetGray16(0, 0, color.Gray16{Y: 0x0123})
	for _, format := range []Format{PNG, TIFF} {
		if got := decoded(t, encoded(t, deep, format)).Image.At(0, 0); got != deep.At(0, 0) {
			t.Errorf("%s: got %v", format, got)
		}
	}
}

func TestOrientationAfterXMP(t *testing.T) {
	segment := func(body string) []byte {
		return append(binary.BigEndian.AppendUint16([]byte{0xff, 0xe1}, uint16(len(body)+2)), body...)
	}
	plain := encoded(t, marked(), JPEG)
	// Where the EXIF standard puts the stored top left corner.
	corners := map[byte]image.Point{
		1: {0, 0}, 2: {31, 0}, 3: {31, 15}, 4: {0, 15}, 5: {0, 0}, 6: {15, 0}, 7: {15, 31}, 8: {0, 31}, 9: {0, 0},
	}
	for orientation, corner := range corners {
		for _, exif := range []string{
			"MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00",
			"II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00" + string(orientation) + "\x00\x00\x00",
		} {
			file := slices.Concat(plain[:2], segment("http://ns.adobe.com/xap/1.0/\x00"), segment("Exif\x00\x00"+exif), plain[2:])
			img := decoded(t, file).Image
			turned := orientation >= 5 && orientation <= 8
			if red, _, _, _ := img.At(corner.X, corner.Y).RGBA(); red < 0x8000 || turned != (img.Bounds().Dx() == 16) {
				t.Errorf("orientation %d, %s: wrong way round", orientation, exif[:2])
			}
			for length := range len(exif) {
				var h header
				if h.readEXIF([]byte(exif[:length])); h.orientation != 0 {
					t.Errorf("orientation %d from a part of an entry", h.orientation)
				}
			}
		}
	}
}

func TestPixelLimitIsCheckedOnTheHeader(t *testing.T) {
	const headerOnly = "GIF89a\xff\xff\xff\xff\x00\x00\x00"
	if _, err := Decode(strings.NewReader(headerOnly), nil); !errors.Is(err, ErrTooLarge) {
		t.Errorf("65535x65535: %v", err)
	}
	file := encoded(t, marked(), PNG)
	for limit, want := range map[int64]error{511: ErrTooLarge, 512: nil} {
		if _, err := Decode(bytes.NewReader(file), &Options{MaxPixels: limit}); !errors.Is(err, want) {
			t.Errorf("limit %d: %v", limit, err)
		}
	}
}

func TestTransparencyIsNeverDropped(t *testing.T) {
	for _, format := range []Format{JPEG, BMP} {
		var file bytes.Buffer
		err := Encode(&file, imaging.New(2, 2, color.Transparent), format)
		if !errors.Is(err, ErrTransparent) || file.Len() > 0 {
			t.Errorf("%s: %v, with %d bytes written", format, err, file.Len())
		}
	}
	indexed := image.NewPaletted(image.Rect(0, 0, 2, 1), color.Palette{color.Transparent, color.White})
	indexed.Pix[1] = 1
	for _, format := range []Format{PNG, TIFF} {
		if d := distance(decoded(t, encoded(t, indexed, format)).Image, indexed); d > 0 {
			t.Errorf("%s: a palette with a transparent colour is %.0f levels off", format, d)
		}
	}
}

func TestOnlyFormatsWithoutAnEncoderTakeOne(t *testing.T) {
	p := &Picture{Image: marked()}
	if err := p.Encode(io.Discard, WebP); err == nil || !strings.Contains(err.Error(), "EncodeWith") {
		t.Errorf("WebP without an encoder: %v", err)
	}
	if err := p.EncodeWith(io.Discard, PNG, heif.EncodeAVIF); err == nil {
		t.Error("an encoder was ignored")
	}
}

func TestAStreamIsReadToItsEndOrItsError(t *testing.T) {
	file := encoded(t, marked(), BMP) // It outgrows the first buffer twice.
	if got, err := Decode(iotest.OneByteReader(bytes.NewReader(file)), nil); err != nil || distance(got.Image, marked()) > 0 {
		t.Errorf("the pixels changed, or: %v", err)
	}
	if _, err := Decode(io.MultiReader(bytes.NewReader(file), iotest.ErrReader(io.ErrClosedPipe)), nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a broken pipe: %v", err)
	}
}

func TestGIFFrameLiesOnItsScreen(t *testing.T) {
	frame := image.NewPaletted(image.Rect(2, 3, 4, 5), color.Palette{color.White, color.Black})
	var file bytes.Buffer
	err := gif.EncodeAll(&file, &gif.GIF{Image: []*image.Paletted{frame}, Delay: []int{0}, Config: image.Config{Width: 8, Height: 6}})
	if err != nil {
		t.Fatal(err)
	}
	img := decoded(t, file.Bytes()).Image
	if red, _, _, _ := img.At(2, 3).RGBA(); red != 0xffff || img.Bounds() != image.Rect(0, 0, 8, 6) {
		t.Errorf("red %#x in %v", red, img.Bounds())
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for file, want := range map[string]string{
		"":             "empty",
		"BMW 2002":     "not a JPEG",
		"8BPS\x00\x01": "Photoshop", "\xff\x0a\x08": "JPEG XL", "\x00\x00\x00\x0cJXL \r\n": "JPEG XL", "<!DOCTYPE html>": "web page",
		"IIRO\x08\x00": "camera raw", "\x00\x00\x00\x18ftypcrx ": "camera raw", "\x00\x00\x00\x18ftypqt  ": "video",
		string(heifFile("unci", 9)): "uncompressed pixels", "\x00\x00\x00\x10ftypmif3heic\x00\x00\x00\x09mini.": "minimised header",
		"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 9\nENDHDR\n12345":                              "more than four channels",
		string(tiffFile(tags{ifd.Width: 1, ifd.Height: 1, ifd.Compression: 34925}, []byte{1})): "LZMA",
	} {
		if _, err := Decode(strings.NewReader(file), nil); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}
