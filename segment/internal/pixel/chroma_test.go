package pixel

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"
)

// interpolated is the plain reference: each sample sits in the middle of its pixels.
func interpolated(img *image.YCbCr, cell image.Point, x, y int) RGB {
	blend := func(plane []uint8) uint8 {
		sum := 0.0
		for _, dy := range [4]int{0, 0, 0, (cell.Y - 1) * (y%2*2 - 1)} {
			for _, dx := range [4]int{0, 0, 0, (cell.X - 1) * (x%2*2 - 1)} {
				r := img.Rect
				sum += float64(plane[img.COffset(min(max(x+dx, r.Min.X), r.Max.X-1), min(max(y+dy, r.Min.Y), r.Max.Y-1))])
			}
		}
		return uint8(math.Round(sum / 16))
	}
	r, g, b := color.YCbCrToRGB(img.Y[img.YOffset(x, y)], blend(img.Cb), blend(img.Cr))
	return RGB{r, g, b}
}

func TestChromaIsInterpolated(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	cells := []image.Point{image.YCbCrSubsampleRatio422: {2, 1}, image.YCbCrSubsampleRatio420: {2, 2}, image.YCbCrSubsampleRatio440: {1, 2}}
	for trial := range 300 {
		ratio := image.YCbCrSubsampleRatio(1 + trial%3)
		bounds := image.Rect(0, 0, 1+rng.IntN(9), 1+rng.IntN(9)).Add(image.Pt(rng.IntN(4), rng.IntN(4)))
		img := image.NewYCbCr(bounds, ratio)
		for _, plane := range [][]uint8{img.Y, img.Cb, img.Cr} {
			for i := range plane {
				plane[i] = uint8(rng.Uint32())
			}
		}
		area := image.Rectangle{bounds.Min.Add(image.Pt(rng.IntN(bounds.Dx()), rng.IntN(bounds.Dy()))), bounds.Max}
		area.Max.X -= rng.IntN(area.Dx())
		part := View(img, area)
		for p, got := range ReadColours(part, area, nil) {
			at := SizeOf(area).Point(p).Add(area.Min)
			deep := DeepReader(part)(at.X, at.Y)
			if want := interpolated(img, cells[ratio], at.X, at.Y); got != want || (RGB{uint8(deep.R), uint8(deep.G), uint8(deep.B)}) != want {
				t.Fatalf("%v in %v, at %v: got %v and %v, want %v", ratio, bounds, at, got, deep, want)
			}
		}
	}
}
