package imageio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/internal/ifd"
)

var le, be = binary.LittleEndian, binary.BigEndian

// tags are TIFF's, each with one value.
type tags = map[ifd.Tag]uint32

// The values in use.
const rgb, indexed, signed, float = 2, 3, 2, 3

// tiffFile makes a file with one strip, and tags of one value each.
func tiffFile(fields tags, pixels []byte) []byte { return tiffPages(tiffPage{fields, "", pixels}) }

// A tiffPage may have a text, for each tag whose value is given as asText.
type tiffPage struct {
	fields tags
	text   string
	pixels []byte
}

const asText = 1 << 31

func tiffPages(pages ...tiffPage) []byte {
	file := []byte("II*\x00....")
	for _, p := range pages {
		link, fields := len(file)-4, maps.Clone(p.fields)
		fields[ifd.StripOffsets], fields[ifd.StripLengths] = uint32(len(file)), uint32(len(p.pixels))
		textAt := uint32(len(file) + len(p.pixels))
		file = append(append(file, p.pixels...), p.text+"\x00\x00\x00\x00\x00"...)
		le.PutUint32(file[link:], uint32(len(file)))
		file = le.AppendUint16(file, uint16(len(fields)))
		for _, tag := range slices.Sorted(maps.Keys(fields)) {
			kind, count, value := uint32(4), uint32(1), fields[tag]
			if value == asText {
				kind, count, value = 2, uint32(len(p.text)+5), textAt
			}
			file = le.AppendUint32(le.AppendUint32(le.AppendUint32(file, kind<<16|uint32(tag)), count), value)
		}
		file = le.AppendUint32(file, 0)
	}
	return file
}

// heifFile makes a file whose pixels are not there.
func heifFile(kind string, side int) []byte {
	item := &boxes.Item{Kind: kind, Data: []byte{0}, Properties: []boxes.Box{boxes.SizeProperty(image.Pt(side, side))}}
	return (&boxes.File{Primary: item}).Bytes()
}

// flatWebP returns the chunk of a lossless red square: each code has one symbol.
func flatWebP(side uint32) []byte {
	const codes = 0x28 | (5|0xff<<3)<<14 | 5<<25 | (5|0xff<<3)<<36 | 1<<47
	return riffChunk("VP8L", le.AppendUint64(le.AppendUint32([]byte{0x2f}, (side-1)|(side-1)<<14), codes))
}

// claims returns a tiny file of each kind whose header claims a square.
func claims(t testing.TB, side uint32) map[string][]byte {
	jpeg, bmp := encoded(t, marked(), JPEG), encoded(t, marked(), BMP)
	be.PutUint32(jpeg[bytes.Index(jpeg, []byte{0xff, 0xc0})+5:], side<<16|side)
	le.PutUint64(bmp[18:], uint64(side)<<32|uint64(side))
	runs := bytes.Clone(bmp)
	runs[28], runs[30] = 8, bmpRuns8
	square := be.AppendUint32(be.AppendUint32(nil, side), side)
	png := encoded(t, marked(), PNG)
	return map[string][]byte{
		"jpeg": jpeg, "bmp": bmp, "runs": runs,
		"png":   slices.Concat(png[:8], pngChunk("IHDR", append(square, 16, 6, 0, 0, 0)), png[pngHeaderEnd:]),
		"gif":   append(le.AppendUint32([]byte("GIF89a"), side<<16|side), 0, 0, 0),
		"tiff":  tiffFile(tags{ifd.Width: side, ifd.Height: side, ifd.Depth: 16}, []byte{1, 2}),
		"float": tiffFile(tags{ifd.Width: side, ifd.Height: side, ifd.Depth: 32, ifd.SampleFormat: float}, []byte{1, 2}),
		"webp":  riffChunk("RIFF", []byte("WEBP"), flatWebP(side)),
		"pnm":   fmt.Appendf(nil, "P6 %d %d 65535 abc", side, side),
		"pam":   fmt.Appendf(nil, "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nENDHDR\nabcd", side, side),
		"heif":  heifFile(boxes.HEVC, int(side)),
	}
}

// noHEIF stands in for the decoder where only the container is under test.
func noHEIF([]byte) (image.Image, error) { return nil, errors.New("no pixels") }

func TestEveryFormatRefusesAHeaderOverTheLimit(t *testing.T) {
	for name, file := range claims(t, 16000) {
		if _, err := Decode(bytes.NewReader(file), &Options{HEIF: noHEIF}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestADecodersPanicIsAnError(t *testing.T) {
	_, err := Decode(bytes.NewReader(claims(t, 1)["heif"]), &Options{HEIF: func([]byte) (image.Image, error) { panic("oh") }})
	if err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Error(err)
	}
}

func TestABadTIFFPaletteIsAnError(t *testing.T) {
	file := tiffFile(tags{ifd.Width: 2, ifd.Height: 1, ifd.Depth: 8, ifd.Photometric: indexed}, []byte{7, 200})
	if _, err := Decode(bytes.NewReader(file), nil); err == nil {
		t.Error("colours were found in no palette")
	}
}

func TestOrientationInEveryFormatKeepsDepth(t *testing.T) {
	exif := tiffFile(tags{ifd.Orientation: 6}, nil)
	deep := &image.Gray16{Pix: []byte{1, 2, 3, 4}, Stride: 4, Rect: image.Rect(0, 0, 2, 1)}
	png := encoded(t, deep, PNG)
	for name, file := range map[string][]byte{
		"png":  slices.Concat(png[:pngHeaderEnd], pngChunk("eXIf", exif), png[pngHeaderEnd:]),
		"tiff": tiffFile(tags{ifd.Width: 2, ifd.Height: 1, ifd.Depth: 16, ifd.Photometric: 1, ifd.Orientation: 6}, []byte{2, 1, 4, 3}),
	} {
		if got := decoded(t, file).Image.At(0, 1); got != deep.At(1, 0) {
			t.Errorf("%s: %v", name, got)
		}
	}
	// A red pixel at the top left of a clear 3x2 canvas.
	webp := riffChunk("RIFF", []byte("WEBP"), riffChunk("VP8X", []byte{0x0a, 0, 0, 0, 2, 0, 0, 1, 0, 0}),
		riffChunk("ANMF", make([]byte, 16), flatWebP(1)), riffChunk("ANMF", make([]byte, 16), flatWebP(1)), riffChunk("EXIF", exif))
	if got := decoded(t, webp); got.Image.At(1, 0) != (color.NRGBA{R: 255, A: 255}) || !strings.Contains(fmt.Sprint(got.Warnings), "2 frames") {
		t.Errorf("webp: %v", got)
	}
}

func TestLossyWebPSpansTheFullRange(t *testing.T) {
	planes := image.NewYCbCr(image.Rect(0, 0, 2, 1), image.YCbCrSubsampleRatio420)
	planes.Y[0], planes.Y[1], planes.Cb[0], planes.Cr[0] = 16, 235, 128, 128
	img, _ := webpColours(planes)
	if got := imaging.Clone(img).Pix; !bytes.Equal(got, []byte{0, 0, 0, 255, 255, 255, 255, 255}) {
		t.Error(got)
	}
}

func TestSmallFilesGiveTheirPixels(t *testing.T) {
	floats := tags{ifd.Width: 2, ifd.Height: 1, ifd.Depth: 32, ifd.SampleFormat: float}
	runs := claims(t, 2)["runs"][:54]
	runs[10], runs[28], runs[30] = 62, 4, bmpRuns4
	for file, want := range map[string][2]uint32{
		"P1 2 1 10":                    {0, 0xffff},
		"P5 # a comment\n2 1 255\n\n ": {'\n' * 257, ' ' * 257}, // Pixels that look like spaces.
		"P5 2 1 4095 \x00\x01\x0f\xff": {16, 0xffff},
		string(tiffFile(floats, le.AppendUint64(nil, 0x447a0000_c2c80000))):               {0, 0xffff}, // -100 and 1000
		string(runs) + "\x00\x00\x00\x00\xff\xff\xff\x00\x02\x00\x00\x00\x02\x10\x00\x01": {0xffff, 0},
	} {
		img := decoded(t, []byte(file)).Image
		for x, level := range want {
			if got, _, _, _ := img.At(x, 0).RGBA(); got != level {
				t.Errorf("%.12q: pixel %d is %d, want %d", file, x, got, level)
			}
		}
	}
}

func TestSeveralFramesGiveAWarning(t *testing.T) {
	frame := image.NewPaletted(image.Rect(0, 0, 4, 4), color.Palette{color.White, color.Black})
	for frames, want := range map[int]string{1: "[]", 3: "[the file has 3 frames, and the first was used]"} {
		var file bytes.Buffer
		if err := gif.EncodeAll(&file, &gif.GIF{Image: slices.Repeat([]*image.Paletted{frame}, frames), Delay: make([]int, frames)}); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(decoded(t, file.Bytes()).Warnings); got != want {
			t.Error(got)
		}
	}
}

func TestAProfileCarriesOverIfItFits(t *testing.T) {
	pictures := map[string]image.Image{"RGB ": marked(), "GRAY": image.NewGray(marked().Rect)}
	for _, format := range []Format{PNG, JPEG, TIFF} {
		for _, space := range []string{"RGB ", "GRAY", "CMYK"} {
			profile := make([]byte, 150_001) // Three JPEG segments.
			for i := 20; i < len(profile); i++ {
				profile[i] = byte(i % 251)
			}
			copy(profile[16:], space)
			for pixels, img := range pictures {
				var file bytes.Buffer
				if err := (&Picture{Image: img, Profile: profile}).Encode(&file, format); err != nil {
					t.Fatal(err)
				}
				got := decoded(t, file.Bytes())
				if pixels == space && !bytes.Equal(got.Profile, profile) || pixels != space && got.Profile != nil || distance(got.Image, img) > 1 {
					t.Errorf("%s: %s pixels and a %s profile came back with %d bytes of it", format, pixels, space, len(got.Profile))
				}
			}
		}
	}
}

func TestCodingsWithoutADecoderAreNamed(t *testing.T) {
	for want, change := range map[string]map[int]byte{
		"arithmetic": {1: 0xc9}, "lossless": {1: 0xc3}, "12-bit": {4: 12},
		"subsampling": {11: 0x31}, "luma": {11: 0x11, 14: 0x22},
	} {
		file := encoded(t, marked(), JPEG)
		frame := file[bytes.Index(file, []byte{0xff, 0xc0}):]
		for at, value := range change {
			frame[at] = value
		}
		if _, err := Decode(bytes.NewReader(file), nil); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "convert it") {
			t.Errorf("%s: %v", want, err)
		}
	}
}
