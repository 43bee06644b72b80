package segment_test

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/segcut/segcut/segment"
)

// framed returns a picture that is transparent outside a shape, with seeded colours under that.
func framed(img *image.NRGBA, seed uint64, shows func(x, y float64) bool) *image.NRGBA {
	out, rng := image.NewNRGBA(img.Rect), rand.New(rand.NewPCG(seed, 1))
	middle := img.Rect.Min.Add(img.Rect.Max)
	for y := img.Rect.Min.Y; y < img.Rect.Max.Y; y++ {
		for x := img.Rect.Min.X; x < img.Rect.Max.X; x++ {
			c := color.NRGBA{uint8(rng.Uint32()), uint8(seed * 90), uint8(rng.Uint32()), 0}
			if shows(float64(2*x+1-middle.X)/2, float64(2*y+1-middle.Y)/2) {
				c = img.NRGBAAt(x, y)
			}
			out.SetNRGBA(x, y, c)
		}
	}
	return out
}

func TestAPhotoInAMarginIsCutAsThePhoto(t *testing.T) {
	photo := speckled(90, 70)
	margin := image.NewNRGBA(image.Rect(-30, -7, 101, 120))
	draw.Draw(margin, photo.Bounds(), photo, image.Point{}, draw.Src)
	for _, hints := range []segment.Hints{{}, {Box: image.Rect(-10, 5, 80, 90)}, {Foreground: []image.Point{{45, 35}}}} {
		want := image.NewGray(margin.Rect)
		draw.Draw(want, photo.Bounds(), cut(t, photo, hints, nil).Mask, image.Point{}, draw.Src)
		wantMask(t, cut(t, margin, hints, nil).Mask, want)
	}
}

func TestAPhotoInAFrameIsCut(t *testing.T) {
	img, truth := scene(image.Rect(0, 0, 140, 120))
	for name, shows := range map[string]func(x, y float64) bool{
		"oval":    func(x, y float64) bool { return math.Hypot(x/65, y/55) < 1 },
		"rounded": func(x, y float64) bool { return math.Hypot(max(math.Abs(x)-40, 0), max(math.Abs(y)-30, 0)) < 22 },
		"tilted":  func(x, y float64) bool { return math.Abs(0.96*x+0.28*y) < 54 && math.Abs(0.96*y-0.28*x) < 42 },
		"erased":  func(x, y float64) bool { return x+y > -70 },
	} {
		t.Run(name, func(t *testing.T) { wantMask(t, cut(t, framed(img, 1, shows), segment.Hints{}, nil).Mask, truth) })
	}
}

func TestColourUnderTransparencyNeverCounts(t *testing.T) {
	img := speckled(80, 60).(*image.NRGBA)
	shows := func(x, y float64) bool { return x+y > -50 && math.Hypot(x-12, y) > 6 }
	mend := []segment.Stroke{{Points: []image.Point{{62, 30}}, Radius: 2}}
	for _, prior := range []segment.Prior{segment.Auto, segment.Learned, segment.Colour} {
		for _, hints := range []segment.Hints{{}, {Box: image.Rect(5, 5, 70, 55), Corrections: mend}} {
			opts := &segment.Options{Prior: prior}
			one, other := cut(t, framed(img, 1, shows), hints, opts), cut(t, framed(img, 2, shows), hints, opts)
			if wantMask(t, one.Mask, other.Mask); !reflect.DeepEqual(one.Cutout(), other.Cutout()) {
				t.Errorf("%s: the cut-outs differ", prior)
			}
		}
	}
}

func TestACutOutKeepsItsSolidParts(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 140, 120))
	star := func(x, y float64) bool { return math.Hypot(x, y) < 42+9*math.Sin(5*math.Atan2(y, x)) }
	sticker := framed(img, 1, func(x, y float64) bool { return star(x, y) || math.Hypot(x-62, y-50) < 2 })
	sticker.SetNRGBA(3, 3, color.NRGBA{9, 9, 9, 40})
	want := image.NewGray(img.Rect)
	for p := range want.Pix {
		want.Pix[p] = sticker.Pix[4*p+3] / 255 * 255
	}
	for _, hints := range []segment.Hints{{}, {Box: image.Rect(2, 2, 138, 118)}, {Foreground: []image.Point{{70, 60}}}} {
		res := cut(t, sticker, hints, nil)
		if wantMask(t, res.Mask, want); res.Cutout().At(3, 3) != sticker.At(3, 3) {
			t.Errorf("%+v: a faint pixel became %v", hints, res.Cutout().At(3, 3))
		}
	}
	part := cut(t, sticker, segment.Hints{Foreground: []image.Point{{70, 60}}, Background: []image.Point{{70, 98}}}, &segment.Options{Prior: segment.Colour})
	if part.Mask.GrayAt(73, 100).Y != 0 || part.Mask.GrayAt(60, 60).Y != 255 {
		t.Error("a background mark on a cut-out did not ask for a part of it")
	}
}
