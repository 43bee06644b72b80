package imageio

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"image/gif"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/internal/ifd"
)

// These files have all their pixels, and a fault that viewers pass over.

func deflated(plain []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(plain)
	_ = w.Close()
	return packed.Bytes()
}

func wantTruncated(t *testing.T, name string, file []byte) {
	t.Helper()
	if _, err := Decode(bytes.NewReader(file), nil); err == nil || !strings.Contains(err.Error(), "is truncated:") {
		t.Errorf("%s: %v", name, err)
	}
}

func TestJPEGWithAllItsPixelsIsRead(t *testing.T) {
	sound := encoded(t, marked(), JPEG)
	endless, tables, scan := sound[:len(sound)-2], bytes.Index(sound, []byte{0xff, 0xc4}), bytes.Index(sound, []byte{0xff, 0xda})
	late := slices.Concat(endless, []byte{0xff, 0xdc, 0, 4, 0, 16, 0xff, 0xd9})
	late[bytes.Index(late, []byte{0xff, 0xc0})+6] = 0
	for name, file := range map[string][]byte{
		"no end":        endless,
		"a trailer":     slices.Concat(endless, []byte("\x00\x00SEFH\xff\xc4\x00\x09\xff\xda..SEFT")),
		"no tables":     slices.Concat(sound[:tables], sound[scan:]),
		"a late height": late,
	} {
		if distance(decoded(t, file).Image, decoded(t, sound).Image) != 0 {
			t.Errorf("%s: the pixels changed", name)
		}
	}
	wantTruncated(t, "the last block", endless[:len(endless)-4])
}

func TestProgressiveJPEGNeedsItsLastScan(t *testing.T) {
	sound := magick(t, nil, "-size", "40x40", "plasma:", "-interlace", "JPEG", "jpeg:-")
	if distance(decoded(t, sound[:len(sound)-2]).Image, decoded(t, sound).Image) != 0 {
		t.Error("the pixels changed")
	}
	wantTruncated(t, "the last scan", sound[:bytes.LastIndex(sound, []byte{0xff, 0xda})])
}

func TestEndlessScansAreRefused(t *testing.T) {
	file := encoded(t, marked(), JPEG)
	file = file[:bytes.Index(file, []byte{0xff, 0xda})]
	file[bytes.Index(file, []byte{0xff, 0xc0})+1] = 0xc2
	refinement := []byte{0xff, 0xda, 0, 8, 1, 1, 0, 1, 63, 0x21, 0}
	if _, err := Decode(bytes.NewReader(append(file, bytes.Repeat(refinement, 1000)...)), nil); err == nil || !strings.Contains(err.Error(), "256 scans") {
		t.Error(err)
	}
}

func TestPNMWithWindowsLineEnds(t *testing.T) {
	for file, want := range map[string]color.NRGBA{
		"P6\r\n1 1\r\n255\r\n\x01\x02\x03": {1, 2, 3, 255},
		"P6\r1 1\r255\r\n\x02\x03":         {'\n', 2, 3, 255},
		"P5\r\n1 1\r\n65535\r\n\x07\x07":   {7, 7, 7, 255},
		"P4\r\n1 1\r\n\x80":                {0, 0, 0, 255},
	} {
		if got := color.NRGBAModel.Convert(decoded(t, []byte(file)).Image.At(0, 0)); got != want {
			t.Errorf("%q gives %v", file, got)
		}
	}
}

func TestPNGWithAllItsPixelsIsRead(t *testing.T) {
	head := append([]byte(pngSignature), pngChunk("IHDR", []byte{0, 0, 0, 2, 0, 0, 0, 1, 8, pngIndexed, 0, 0, 0})...)
	colours, alpha := pngChunk("PLTE", []byte{1, 2, 3, 4, 5, 6}), pngChunk("tRNS", []byte{255, 9})
	pixels, end, spoilt := pngChunk("IDAT", deflated([]byte{0, 0, 1})), pngChunk("IEND", nil), pngChunk("tEXt", []byte("a\x00b"))
	spoilt[9]++
	for name, chunks := range map[string][][]byte{
		"no end":             {colours, alpha, pixels},
		"half an end":        {colours, alpha, pixels, end[:7]},
		"no checksums":       {colours, alpha, pixels[:len(pixels)-7]},
		"alpha first":        {alpha, colours, pixels, end},
		"a spoilt comment":   {colours, alpha, spoilt, pixels, end},
		"rows to spare":      {colours, alpha, pngChunk("IDAT", deflated([]byte{0, 0, 1, 0, 1, 1})), end},
		"text amid its data": {colours, alpha, pngChunk("IDAT", pixels[8:11]), spoilt, pngChunk("IDAT", pixels[11:len(pixels)-4]), end},
	} {
		if got := decoded(t, slices.Concat(head, slices.Concat(chunks...))).Image.At(1, 0); got != (color.NRGBA{4, 5, 6, 9}) {
			t.Errorf("%s: %v", name, got)
		}
	}
	wantTruncated(t, "a pixel", slices.Concat(head, colours, pngChunk("IDAT", deflated([]byte{0, 0})), end))
	pixels[len(pixels)-1]++
	if _, err := Decode(bytes.NewReader(slices.Concat(head, colours, pixels, end)), nil); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("a wrong checksum: %v", err)
	}
}

func TestOrientationInPNGText(t *testing.T) {
	exif := append([]byte(exifLabel), tiffFile(tags{ifd.Orientation: 6}, nil)...)
	text, plain := fmt.Sprintf("\nexif\n%8d\n%x\n%x\n", len(exif), exif[:9], exif[9:]), encoded(t, marked(), PNG)
	for kind, body := range map[string]string{
		"tEXt": "Raw profile type exif\x00" + text, "zTXt": "Raw profile type APP1\x00\x00" + string(deflated([]byte(text))),
		"iTXt": "Raw profile type exif\x00\x00\x00\x00\x00" + text, "orNT": "\x06",
	} {
		if got := decoded(t, slices.Concat(plain[:pngHeaderEnd], pngChunk(kind, []byte(body)), plain[pngHeaderEnd:])).Image.Bounds(); got.Dx() != 16 {
			t.Errorf("%s: %v", kind, got)
		}
	}
}

func TestGIFAgreesWithTheStandardEncoder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, colours := range []int{2, 5, 256} {
		want := image.NewPaletted(image.Rect(0, 0, 301, 200), palette.Plan9[:colours]) // Enough to fill the table.
		for i := range want.Pix {
			want.Pix[i] = uint8(rng.IntN(colours) * min(i%900/300, 1))
		}
		var buffer bytes.Buffer
		if err := gif.Encode(&buffer, want, nil); err != nil {
			t.Fatal(err)
		}
		file := buffer.Bytes()
		file[6] = 0 // The frame overhangs the screen.
		if distance(decoded(t, file[:len(file)-1]).Image, want) != 0 {
			t.Errorf("%d colours: the pixels changed", colours)
		}
		wantTruncated(t, "half", file[:len(file)/2])
	}
}
