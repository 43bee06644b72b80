package imageio

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/internal/ifd"
)

func greyPage(side, subfile uint32) tiffPage {
	return tiffPage{fields: tags{ifd.Width: side, ifd.Height: side, ifd.Depth: 8, ifd.Subfile: subfile}, pixels: make([]byte, side*side)}
}

func TestAPreviewIsNeverTakenForThePicture(t *testing.T) {
	for want, pages := range map[string][]tiffPage{
		"8 []": {greyPage(2, 1), greyPage(8, 0), greyPage(4, 1)},
		"8 [the file has 2 pages, and the first was used]":      {greyPage(8, 2), greyPage(4, 1), greyPage(9, 2)},
		"4 [the file holds only a reduced copy of its picture]": {greyPage(2, 1), greyPage(4, 1)},
	} {
		picture := decoded(t, tiffPages(pages...))
		if got := fmt.Sprint(picture.Image.Bounds().Dx(), picture.Warnings); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for tag, value := range (tags{ifd.Photometric: 32803, ifd.DNGVersion: 0x401, ifd.Compression: 34713}) {
		sensor := greyPage(8, 0)
		sensor.fields[tag] = value
		if _, err := Decode(bytes.NewReader(tiffPages(greyPage(2, 0), sensor)), nil); err == nil || !strings.Contains(err.Error(), "camera raw") {
			t.Errorf("tag %d: %v", tag, err)
		}
	}
}

func TestNoDataIsTransparentAndNotStretched(t *testing.T) {
	floats := func(values ...float32) (out []byte) {
		for _, v := range values {
			out = le.AppendUint32(out, math.Float32bits(v))
		}
		return out
	}
	for text, c := range map[string]struct {
		depth, format uint32
		pixels        []byte
	}{
		"-3.40282e+38": {32, float, floats(-math.MaxFloat32, 100, 900)},
		"-9999.9":      {32, float, floats(-9999.9, 100, 900)},
		"nan":          {32, float, floats(float32(math.NaN()), 100, 900)},
		"-32768":       {16, signed, []byte{0, 0x80, 0xfe, 0xff, 9, 0}},
		"-2":           {16, float, []byte{0, 0xc0, 0, 0x44, 0, 0x48}},
		"7":            {8, 1, []byte{7, 0, 255}},
	} {
		fields := tags{ifd.Width: 3, ifd.Height: 1, ifd.Depth: c.depth, ifd.SampleFormat: c.format, ifd.NoData: asText}
		img := decoded(t, tiffPages(tiffPage{fields, text, c.pixels})).Image
		for x, want := range []color.Color{color.Transparent, color.Black, color.White} {
			if color.RGBA64Model.Convert(img.At(x, 0)) != color.RGBA64Model.Convert(want) {
				t.Errorf("no data is %s: pixel %d is %v", text, x, img.At(x, 0))
			}
		}
	}
}

// Some channels of a 32x32 picture.
var (
	channelNoise = rand.New(rand.NewPCG(1, 2))
	noise        = func(_, _ int) int { return channelNoise.IntN(256) }
	flat         = func(_, _ int) int { return 9 }
	square       = func(x, y int) int { return 60*(x/16*(y/16)) + channelNoise.IntN(60) }
	slope        = func(_, y int) int { return 8 * y }
	stripes      = func(x, _ int) int { return 200 * (x / 8 % 2) }
)

func channelPage(photometric uint32, channels ...func(x, y int) int) tiffPage {
	p := tiffPage{fields: tags{ifd.Width: 32, ifd.Height: 32, ifd.Depth: 8, ifd.Photometric: photometric, ifd.Channels: uint32(len(channels)), ifd.Extra: 0}}
	for i := range 32 * 32 * len(channels) {
		p.pixels = append(p.pixels, byte(channels[i%len(channels)](i/len(channels)%32, i/len(channels)/32)))
	}
	return p
}

func TestTheChannelsWithASignalAreUsedAndNamed(t *testing.T) {
	described := func(text string, channels ...func(x, y int) int) (pages []tiffPage) {
		for _, channel := range channels {
			pages = append(pages, channelPage(1, channel))
		}
		pages[0].fields[ifd.Description], pages[0].text = asText, text
		return pages
	}
	for want, pages := range map[string][]tiffPage{
		"4 channels, and channel 3 was":            {channelPage(1, noise, flat, square, noise)},
		"2 channels, and channels 1 and 2 were":    {channelPage(1, slope, square)},
		"5 channels, and channels 1, 4 and 5 were": {channelPage(1, slope, slope, slope, square, stripes)},
		"4 channels, and channels 1, 2 and 3 were": {channelPage(rgb, slope, flat, flat, stripes)},
		"4 channels, and channel 4 was":            {channelPage(rgb, noise, noise, noise, stripes)},
		"2 channels, and channel 2 was":            described("ImageJ=1.5\nimages=2\nchannels=2\n", noise, square),
		"2 channels, and channel 1 was":            described(`<OME><Pixels DimensionOrder="XYZCT" SizeC="2" SizeZ="2">`, square, square, noise, noise),
	} {
		if got := fmt.Sprint(decoded(t, tiffPages(pages...)).Warnings); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestChannelsCanBeChosen(t *testing.T) {
	file := tiffPages(channelPage(1, noise, flat, slope, stripes))
	for want, channels := range map[color.Color][]int{
		color.Gray{Y: 9}: {2}, color.NRGBA{R: 200, G: 16, A: 255}: {4, 3}, color.NRGBA{R: 16, G: 9, B: 200, A: 255}: {3, 2, 4},
	} {
		got, err := Decode(bytes.NewReader(file), &Options{Channels: channels})
		if err != nil || got.Image.At(8, 2) != want || got.Warnings != nil {
			t.Errorf("%v: %v, %v", channels, got, err)
		}
	}
	for _, channels := range [][]int{{0}, {5}, {1, 2, 3, 4}} {
		if _, err := Decode(bytes.NewReader(file), &Options{Channels: channels}); err == nil || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%v: %v", channels, err)
		}
	}
	indexed := &image.Paletted{Pix: []byte{0}, Stride: 1, Rect: image.Rect(0, 0, 1, 1), Palette: color.Palette{color.RGBA{1, 2, 3, 255}}}
	if got, err := Decode(bytes.NewReader(encoded(t, indexed, PNG)), &Options{Channels: []int{3}}); err != nil || got.Image.At(0, 0) != (color.Gray{Y: 3}) {
		t.Errorf("the blue of a palette: %v, %v", got, err)
	}
}

func TestLibtiffsCodingsGiveTheSamePixels(t *testing.T) {
	if _, err := exec.LookPath("tiffcp"); err != nil {
		t.Skip("tiffcp is not installed")
	}
	for recipe, variants := range map[string][]string{
		"-size 3001x40 xc: +noise Random -resize 50%x100% -blur 0x1 -resize 3001x40! -draw rectangle_9,9,2900,14 -alpha off -colorspace Gray -threshold 50% -depth 1": {
			"-c g3:1d", "-c g3:1d:fill -f lsb2msb", "-c g3:2d", "-c g3:2d:fill -r 7", "-c g4 -t", "-c g4 -f lsb2msb -8", "-c packbits -f lsb2msb",
		},
		"-size 50x40 plasma: -depth 16": {"-c zstd:2 -B", "-c lzw:2 -t -w 16 -l 16", "-c zip -f lsb2msb"},
		"-size 50x40 plasma: -depth 8":  {"-c zstd -p separate -r 3", "-c lzw:2 -8"},
	} {
		args := strings.Fields(recipe + " -compress None tiff:-")
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "_", " ")
		}
		plain, from, to := magick(t, nil, args...), filepath.Join(t.TempDir(), "a.tif"), filepath.Join(t.TempDir(), "b.tif")
		if err := os.WriteFile(from, plain, 0o600); err != nil {
			t.Fatal(err)
		}
		for _, flags := range variants {
			if exec.CommandContext(t.Context(), "tiffcp", append(strings.Fields(flags), from, to)...).Run() != nil {
				t.Logf("this tiffcp cannot do %s", flags)
				continue
			}
			file, _ := os.ReadFile(to)
			if d := distance(decoded(t, file).Image, decoded(t, plain).Image); d != 0 {
				t.Errorf("%s: %.3f levels off", flags, d)
			}
		}
	}
}

func TestFaxRowsWithoutMarks(t *testing.T) {
	// The words for 2 white, 3 black and 3 white; then for no white and 8 black.
	file := tiffFile(tags{ifd.Width: 8, ifd.Height: 2, ifd.Compression: 2}, []byte{0b0111_10_10, 0, 0b00110101, 0b000101_00})
	if got := decoded(t, file).Image.(*image.Gray).Pix; !bytes.Equal(got, append([]byte{255, 255, 0, 0, 0, 255, 255, 255}, make([]byte, 8)...)) {
		t.Error(got)
	}
}

func TestDamageInDeflatedStripsIsNoticed(t *testing.T) {
	strip := deflated([]byte{1, 2})
	strip[len(strip)-1]++
	_, err := Decode(bytes.NewReader(tiffFile(tags{ifd.Width: 2, ifd.Height: 1, ifd.Depth: 8, ifd.Compression: 8}, strip)), nil)
	if err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Error(err)
	}
}
