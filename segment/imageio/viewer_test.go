package imageio

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/heif"
)

// hasMagick asks for the version, since other programs are called convert too.
var hasMagick = sync.OnceValue(func() bool {
	banner, err := exec.Command("convert", "-version").Output()
	return err == nil && bytes.Contains(banner, []byte("Version: ImageMagick"))
})

// magick runs ImageMagick, whose answers we did not produce.
func magick(t *testing.T, input []byte, args ...string) []byte {
	t.Helper()
	if !hasMagick() {
		t.Skip("ImageMagick is not installed")
	}
	command := exec.CommandContext(t.Context(), "convert", args...)
	command.Stdin = bytes.NewReader(input)
	out, err := command.Output()
	if len(out) == 0 {
		t.Skipf("this ImageMagick cannot do %v: %v", args, err)
	}
	return out
}

// distance returns the mean difference of a channel, in levels of 255.
func distance(a, b image.Image) float64 {
	if a.Bounds() != b.Bounds() {
		return math.Inf(1)
	}
	sum, size := 0.0, a.Bounds().Size()
	for i := range size.X * size.Y {
		var p, q [4]uint32
		p[0], p[1], p[2], p[3] = a.At(i%size.X, i/size.X).RGBA()
		q[0], q[1], q[2], q[3] = b.At(i%size.X, i/size.X).RGBA()
		for c := range p {
			sum += math.Abs(float64(p[c]) - float64(q[c]))
		}
	}
	return sum / float64(3*257*size.X*size.Y)
}

func compareWithViewer(t *testing.T, path string) {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got, err := Decode(bytes.NewReader(file), &Options{HEIF: heif.Decode})
	if lack := map[string]string{"testimgari.jpg": "arithmetic", "testorig12.jpg": "12-bit"}[filepath.Base(path)]; lack != "" {
		if err == nil || !strings.Contains(err.Error(), lack) || !strings.Contains(err.Error(), "convert it") {
			t.Errorf("got %v, want a refusal of %s", err, lack)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	args := []string{path + "[0]", "-auto-orient", "-colorspace", "sRGB", "-strip", "-define", "png:compression-level=0", "PNG64:-"}
	if got.Format == PNG { // Its gamma is not applied.
		args[1], args[2] = "-set", "colorspace"
	}
	name := filepath.Base(path)
	if strings.HasPrefix(name, "V3_") || strings.HasPrefix(name, "Info_") { // Browsers ignore an alpha of all zeros.
		args = append(args[:len(args)-1], "-alpha", "off", "PNG48:-")
	}
	want, err := png.Decode(bytes.NewReader(magick(t, nil, args...)))
	if err != nil {
		t.Fatal(err)
	}
	tolerance := 0.6
	if got.Format == JPEG || got.Format == HEIF || strings.Contains(path, "jpeg") {
		tolerance = 2 // Decoders interpolate chroma as they like.
	}
	if strings.Contains(name, "R4_G4_B4") {
		tolerance = 5.1 // ImageMagick widens 15 to 240, not 255.
	}
	d := distance(got.Image, want)
	if t.Logf("distance %.2f", d); d > tolerance {
		t.Errorf("%.2f levels from ImageMagick's picture", d)
	}
}

func TestRealFilesLookAsInAViewer(t *testing.T) {
	root := os.Getenv("SEGCUT_TESTDATA")
	if root == "" {
		t.Skip("SEGCUT_TESTDATA is not set")
	}
	paths, _ := filepath.Glob(filepath.Join(root, "formats", "*", "*.*"))
	if len(paths) == 0 {
		t.Fatal("no files in formats")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { compareWithViewer(t, path) })
	}
}

func TestVariantsLookAsInAViewer(t *testing.T) {
	const alpha = "-alpha set -channel A -fx i/w +channel "
	const few, two = "+dither -colors ", "-colorspace Gray -ordered-dither o4x4 -depth 1 " // The usual dither takes 130 MB.
	for _, recipe := range []string{
		"-sampling-factor 2x2,1x2,2x1 jpeg", "-sampling-factor 4x2 jpeg", "-sampling-factor 2x2,2x1,1x1 jpeg", "-interlace JPEG jpeg", "-colorspace CMYK jpeg",
		"tiff64", "-endian MSB -depth 16 -compress LZW tiff64", "-compress RLE -interlace Plane tiff", "-colorspace CMYK -compress Zip tiff",
		"-depth 8 -compress JPEG jpeg.tiff", "-depth 8 -compress JPEG -define tiff:tile-geometry=32x32 jpeg.tiff", "-colorspace Gray -depth 8 -compress JPEG jpeg.tiff",
		"-define quantum:format=floating-point -depth 32 -compress Zip tiff", "-define tiff:tile-geometry=32x16 tiff64", "-colorspace Gray -depth 12 tiff",
		few + "16 -depth 4 -type Palette tiff", alpha + "-colorspace Gray tiff", alpha + "-define tiff:alpha=associated tiff64", "-orient RightTop -depth 16 tiff",
		few + "200 -compress RLE bmp3", few + "16 bmp2", alpha + "bmp", "-define bmp:subtype=RGB565 bmp", few + "256 gif",
		"pbm", "-compress None pbm", "-depth 8 pgm", "-depth 12 pgm", "-compress None pgm", "-depth 16 ppm", "-compress None ppm", alpha + "pam", alpha + "-colorspace Gray pam",
		two + "-compress Fax tiff", two + "-compress Group4 tiff64", "-depth 8 -colorspace CMYK -compress JPEG jpeg.tiff", few + "256 -interlace GIF gif",
		"-define tiff:fill-order=lsb -compress LZW tiff", "-define tiff:fill-order=lsb -depth 4 -colorspace Gray tiff", "-compress Zstd tiff",
		"-resize 30x70! -depth 8 heic",
		"webp", alpha + "webp", "-depth 8 heic", "-depth 8 avif",
	} {
		t.Run(recipe, func(t *testing.T) {
			args := strings.Fields("-size 134x70 gradient:#c84-#469 -swirl 200 " + recipe)
			path := filepath.Join(t.TempDir(), args[len(args)-1])
			args[len(args)-1] = strings.TrimPrefix(args[len(args)-1], "jpeg.") + ":-"
			if err := os.WriteFile(path, magick(t, nil, args...), 0o600); err != nil {
				t.Fatal(err)
			}
			compareWithViewer(t, path)
		})
	}
}

func TestHEIFTurnsAreMadeOnce(t *testing.T) {
	for _, format := range []string{"heic", "avif"} {
		plain := magick(t, nil, "-size", "192x128", "gradient:#c84-#469", "-swirl", "200", "-depth", "8", format+":-")
		spare, list := bytes.Index(plain, []byte("pixi")), bytes.Index(plain, []byte("ipma"))
		if spare < 0 {
			t.Skip("this ImageMagick writes no property that can become a turn")
		}
		stored := decoded(t, plain).Image
		for property, turn := range map[string]func(image.Image) *image.NRGBA{
			"irot\x01": imaging.Rotate90, "irot\x02": imaging.Rotate180, "irot\x03": imaging.Rotate270,
			"imir\x00": imaging.FlipV, "imir\x01": imaging.FlipH,
		} {
			file := bytes.Clone(plain)
			copy(file[spare:], property)
			for i := range int(file[list+14]) { // A turn must be marked essential.
				file[list+15+i] |= 0x80
			}
			if d := distance(decoded(t, file).Image, turn(stored)); d > 1 {
				t.Errorf("%s with %q: %.2f levels off", format, property, d)
			}
		}
		if _, err := Decode(bytes.NewReader(plain), nil); err == nil || !strings.Contains(err.Error(), "left out") {
			t.Errorf("%s without a decoder: %v", format, err)
		}
		if _, err := Decode(bytes.NewReader(plain[:len(plain)-9]), &Options{HEIF: heif.Decode}); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("%s cut short: %v", format, err)
		}
	}
}
