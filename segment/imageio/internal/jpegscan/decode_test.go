package jpegscan

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
)

// photo returns noise on a slope, with hard edges that overshoot.
func photo(width, height int) *image.NRGBA {
	img, rng := image.NewNRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 2))
	for i := range img.Pix {
		x, y := i/4%width, i/4/width
		img.Pix[i] = uint8(x*(i%4+1)/2 + y + rng.IntN(1+y%50))
		if i%4 == 3 {
			img.Pix[i] = 0xff
		}
	}
	return img
}

func encoded(t testing.TB, img image.Image, quality int) []byte {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, &jpeg.Options{Quality: quality}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// farthest returns the largest difference of a sample from the standard decoder's for a file of
// the same coefficients, or -1 if
// Decode declines the file.
func farthest(t *testing.T, data, same []byte) int {
	t.Helper()
	file, err := Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	got := file.Decode()
	if got == nil {
		return -1
	}
	want, err := jpeg.Decode(bytes.NewReader(same))
	if err != nil || want.Bounds() != got.Bounds() {
		t.Fatalf("%v, %v", err, got.Bounds())
	}
	samples := func(img image.Image, x, y int) [3]uint8 {
		if m, ok := img.(*image.YCbCr); ok {
			c := m.YCbCrAt(x, y)
			return [3]uint8{c.Y, c.Cb, c.Cr}
		}
		return [3]uint8{img.(*image.Gray).GrayAt(x, y).Y}
	}
	most := 0
	for i := range file.Size.X * file.Size.Y {
		a, b := samples(got, i%file.Size.X, i/file.Size.X), samples(want, i%file.Size.X, i/file.Size.X)
		for c := range a {
			most = max(most, int(a[c])-int(b[c]), int(b[c])-int(a[c]))
		}
	}
	return most
}

func TestBaselineAgreesWithTheStandardDecoder(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {16, 16}, {17, 33}, {203, 131}} {
		colour := photo(size.X, size.Y)
		grey := &image.Gray{Pix: colour.Pix, Stride: colour.Stride, Rect: colour.Rect}
		for _, quality := range []int{1, 50, 90, 100} {
			for _, img := range []image.Image{colour, grey} {
				file := encoded(t, img, quality)
				if d := farthest(t, file, file); d < 0 || d > 1 {
					t.Errorf("%T of %v at quality %d: %d levels off", img, size, quality, d)
				}
			}
		}
	}
}

func TestLibjpegsFilesAreRead(t *testing.T) {
	if _, err := exec.LookPath("cjpeg"); err != nil {
		t.Skip("cjpeg is not installed")
	}
	source, pixels := photo(203, 131), []byte("P6 203 131 255\n")
	for i := 0; i < len(source.Pix); i += 4 {
		pixels = append(pixels, source.Pix[i:i+3]...)
	}
	for flags, taken := range map[string]bool{
		"-sample 1x1 -optimize": true, "-sample 2x1 -restart 1": true, "-sample 1x2 -quality 100": true, "-restart 5B -optimize": true,
		"-grayscale -sample 2x2": true, "-rgb": false, "-sample 4x1": false, "-quality 3": false,
		"-progressive": true, "-progressive -restart 1": true, "-progressive -restart 3B -sample 2x1 -quality 98": true, "-progressive -grayscale": true,
	} {
		cjpeg := func(flags string) []byte {
			command := exec.CommandContext(t.Context(), "cjpeg", strings.Fields(flags)...)
			command.Stdin = bytes.NewReader(pixels)
			file, err := command.Output()
			if err != nil {
				t.Fatal(err)
			}
			return file
		}
		if d := farthest(t, cjpeg(flags), cjpeg(strings.TrimPrefix(flags, "-progressive"))); d > 1 || taken != (d >= 0) {
			t.Errorf("%s: %d", flags, d)
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	file, _ := Parse(encoded(t, photo(200, 500), 90))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := file.Decode()
	runtime.GOMAXPROCS(4)
	if alone == nil || !reflect.DeepEqual(file.Decode(), alone) {
		t.Error("four workers gave other pixels than one")
	}
}

func TestBaselineDeclinesAFileThatEndsEarly(t *testing.T) {
	file := encoded(t, photo(40, 40), 90)
	for _, lost := range []int{4, 100, len(file) / 3} {
		if d := farthest(t, file[:len(file)-lost], file); d >= 0 {
			t.Errorf("a file without its last %d bytes was decoded", lost)
		}
	}
}

func TestTransformIsTheStandardsFormula(t *testing.T) {
	rng, unit := rand.New(rand.NewPCG(3, 4)), newScales(bytes.Repeat([]byte{1}, side*side))
	basis := func(k, x int) float64 {
		return math.Cos(float64((2*x+1)*k)*math.Pi/16) / math.Sqrt(float64(4+4*max(1-k, 0)))
	}
	for range 300 {
		var b block
		var want [side * side]float64
		for range 1 + rng.IntN(20) {
			place, value := rng.IntN(side*side), rng.IntN(601)-300
			b.coefficients[place] += int16(value)
			b.used |= 1 << place
			for i := range want {
				want[i] += float64(value) * basis(place%side, i%side) * basis(place/side, i/side)
			}
		}
		var got [side * side]byte
		b.transform(got[:], side, unit)
		for i := range got {
			if exact := min(max(want[i]+128, 0), 255); math.Abs(float64(got[i])-exact) > 0.6 {
				t.Fatalf("pixel %d is %d, want %.2f", i, got[i], exact)
			}
		}
	}
}

// FuzzDecode works without the guard that turns a worker's panic into an error.
func FuzzDecode(f *testing.F) {
	file := encoded(f, photo(20, 20), 60)
	f.Add(file)
	passes := bytes.Replace(file, []byte{0xff, baseline}, []byte{0xff, progressive}, 1)
	passes = passes[:bytes.Index(passes, []byte{0xff, startOfScan})]
	for _, band := range []string{"\x00\x00\x01", "\x01\x3f\x01", "\x01\x3f\x10"} {
		passes = append(passes, "\xff\xda\x00\x08\x01\x01\x00"+band+strings.Repeat("\x2a", 40)...)
	}
	f.Add(append(passes, 0xff, endOfImage))
	f.Add(append([]byte("\xff\xd8\xff\xdd\x00\x04\x00\x01"), file[2:]...))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse(data)
		if err != nil || file.Size.X*file.Size.Y > 1<<14 {
			return
		}
		_, _ = file.Mended()
		if !file.isPlain() {
			return
		}
		if file.Progressive {
			file.Decode()
		} else if s, img := file.newScan(); s != nil && s.work() == nil && img.Bounds().Size() != file.Size {
			t.Errorf("%v, want %v", img.Bounds(), file.Size)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	data := encoded(b, imaging.Resize(photo(1000, 750), 2000, 0, imaging.Linear), 92)
	b.Run("baseline", func(b *testing.B) {
		for b.Loop() {
			if file, err := Parse(data); err != nil || file.Decode() == nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("standard", func(b *testing.B) {
		for b.Loop() {
			if _, err := jpeg.Decode(bytes.NewReader(data)); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func TestShortCutsChangeNoByte(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	s := newScales(bytes.Repeat([]byte{3}, side*side))
	for round := range 600 {
		part := []uint64{1, firstRow, firstColumn, leftHalf, upperHalf, leftHalf & upperHalf}[round%6]
		short := block{used: 1 | part&rng.Uint64()}
		for i := range short.coefficients {
			short.coefficients[i] = int16(short.used >> i & 1 * uint64(rng.IntN(600)-300))
		}
		long := block{short.coefficients, 1<<64 - 1}
		var got, want [side * side]byte
		short.transform(got[:], side, s)
		long.transform(want[:], side, s)
		if got != want || short.coefficients != [side * side]int16{} {
			t.Fatalf("round %d: got %v, want %v", round, got, want)
		}
	}
}
