package imageio

import (
	"bytes"
	"image"
	"image/gif"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/internal/ifd"
)

// fuzzFormat goes beneath Decode, so that no panic is recovered. It also fails on a
// worker's panic, and on memory out of proportion to the limit on pixels.
func fuzzFormat(f *testing.F, format Format, seeds ...[]byte) {
	for _, file := range claims(f, 1) {
		if sniff(file).format == format {
			seeds = append(seeds, file)
		}
	}
	for _, file := range seeds {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if sniff(file) != format.codec() {
			return
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		picture, err := format.codec().read(file, &Options{MaxPixels: 1 << 12, HEIF: noHEIF})
		if err == nil && imaging.Clone(picture.Image).Rect.Empty() || err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Errorf("a picture without pixels, or: %v", err)
		}
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 600<<20 {
			t.Errorf("it took %d MiB", (after.TotalAlloc-before.TotalAlloc)>>20)
		}
	})
}

func FuzzBMP(f *testing.F) { fuzzFormat(f, BMP, []byte("BM"+strings.Repeat("\x00", 16))) }

func FuzzPNM(f *testing.F) {
	fuzzFormat(f, PNM, []byte("P1 2 1 10"), []byte("P2 #\n2 1 9 1 2"), []byte("P4 9 1 ab"))
}

func FuzzGIF(f *testing.F) {
	var file bytes.Buffer
	if err := gif.Encode(&file, marked(), &gif.Options{NumColors: 4}); err != nil {
		f.Fatal(err)
	}
	fuzzFormat(f, GIF, file.Bytes())
}

func FuzzPNG(f *testing.F) {
	plain := encoded(f, image.NewGray(image.Rect(0, 0, 3, 3)), PNG)
	fuzzFormat(f, PNG, plain[:len(plain)-17], slices.Concat(plain[:pngHeaderEnd], pngChunk("iTXt", []byte("Raw profile type exif\x00\x00\x00\x00\x00a 1 4949")), plain[pngHeaderEnd:]))
}

func FuzzTIFF(f *testing.F) {
	seeds := [][]byte{tiffPages(greyPage(2, 1), greyPage(3, 0), greyPage(3, 4)), encoded(f, marked(), TIFF)}
	for _, c := range [][3]uint32{{1, 8, 4}, {1, 32, 2}, {1, 12, 1}, {32773, 16, 3}, {5, 8, 1}, {7, 8, 3}, {2, 1, 1}, {3, 1, 1}, {4, 1, 1}, {50000, 8, 1}} {
		pixels := bytes.Repeat([]byte{0xb5, 0xfe, 0x3f}, 30)
		if c[0] == 7 {
			pixels = encoded(f, marked(), JPEG)
		}
		page := tiffPage{tags{
			ifd.Width: 3, ifd.Height: 2, ifd.Compression: c[0], ifd.Depth: c[1], ifd.Channels: c[2], ifd.Photometric: 1, ifd.Planar: 1, ifd.Predictor: 2,
			ifd.StripRows: 16, ifd.Extra: 0, ifd.SampleFormat: 1, ifd.Orientation: 7, ifd.FaxOptions: 1, ifd.FillOrder: 1, ifd.Palette: asText,
			ifd.NoData: asText, ifd.Description: asText, ifd.TileWidth: 0, ifd.TileHeight: 16, ifd.Children: 0,
		}, "7", pixels}
		seeds = append(seeds, tiffPages(page))
	}
	page := greyPage(2, 0)
	page.fields[ifd.Description], page.text = asText, "ImageJ=\nchannels=2"
	fuzzFormat(f, TIFF, append(seeds, tiffPages(page, page))...)
}

func FuzzEXIF(f *testing.F) {
	f.Add(tiffFile(tags{ifd.Orientation: 6, ifd.Children: 8}, nil))
	f.Add(ifd.New(ifd.ResolutionEntries([2]float64{300, 72.5})...))
	f.Add([]byte("MM\x00+\x00\x08\x00\x00\x00\x00\x00\x00\x00\x00\x00\x10\x00\x00\x00\x00\x00\x00\x00\x01\x01\x12\x00\x03" + strings.Repeat("\x00\x01", 12)))
	f.Fuzz(func(t *testing.T, exif []byte) {
		var h header
		if h.readEXIF(exif); h.orientation < 0 || h.resolution[0] < 0 {
			t.Error(h)
		}
		if d, err := ifd.First(exif); err == nil && len(d.All()) > len(exif) {
			t.Error("more directories than bytes")
		}
	})
}

func FuzzBoxes(f *testing.F) {
	size := boxes.SizeProperty(image.Pt(9, 9))
	tile := &boxes.Item{Kind: boxes.HEVC, Data: []byte{1}, Properties: []boxes.Box{
		size, {Kind: "hvcC", Body: slices.Concat(make([]byte, 22), []byte{1, 33, 0, 1, 0, 60}, bytes.Repeat([]byte{0xb7}, 60))},
	}}
	grid := &boxes.Item{
		Kind: boxes.Grid, Data: []byte{0, 0, 0, 1, 0, 9, 0, 9}, Parts: []*boxes.Item{tile, tile}, Premultiplied: true,
		Alpha:      &boxes.Item{Kind: boxes.HEVC, Data: []byte{2}, Properties: []boxes.Box{{Kind: "auxC", Body: []byte(":alpha")}}},
		Properties: []boxes.Box{size, {Kind: "irot", Body: []byte{1}}, {Kind: "clap", Body: bytes.Repeat([]byte{0, 0, 0, 2}, 8)}},
	}
	grid.SetColours(boxes.Colours{Matrix: 1, Profile: []byte{1}})
	f.Add((&boxes.File{Primary: grid, EXIF: tiffFile(tags{}, nil)}).Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = openHEIF(data, &Options{HEIF: noHEIF})
		file, err := boxes.Parse(data)
		if err != nil {
			return
		}
		file.Primary.Layout()
		file.Primary.Canvas()
		file.Bytes()
		if area, _ := file.Primary.View(image.Pt(7, 5)); area.Empty() || !area.In(image.Rect(0, 0, 7, 5)) {
			t.Errorf("it shows %v", area)
		}
	})
}
