package segment_test

import (
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/segcut/segcut/segment"
)

// thorough asks for every case of the slow tests, and not a sample.
var thorough = os.Getenv("SEGCUT_THOROUGH") != ""

var (
	red   = color.NRGBA{255, 0, 0, 255}
	green = color.NRGBA{0, 255, 0, 255}
	blue  = color.NRGBA{0, 0, 255, 255}
)

// scene returns a noisy orange disc on noisy blue, and the disc's mask.
func scene(bounds image.Rectangle) (*image.NRGBA, *image.Gray) {
	img, truth := image.NewNRGBA(bounds), image.NewGray(bounds)
	rng := rand.New(rand.NewPCG(3, 4))
	centre, radius := bounds.Min.Add(bounds.Size().Div(2)), bounds.Dy()/4
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			c := color.NRGBA{30, 60, 120, 255}
			if dx, dy := x-centre.X, y-centre.Y; dx*dx+dy*dy < radius*radius {
				c = color.NRGBA{210, 130, 40, 255}
				truth.SetGray(x, y, color.Gray{255})
			}
			c.R, c.G, c.B = c.R+uint8(rng.IntN(20)), c.G+uint8(rng.IntN(20)), c.B+uint8(rng.IntN(20))
			img.SetNRGBA(x, y, c)
		}
	}
	return img, truth
}

func paint[T draw.Image](img T, area image.Rectangle, c color.Color) T {
	draw.Draw(img, area, image.NewUniform(c), image.Point{}, draw.Src)
	return img
}

func canvas(width, height int, c color.Color) *image.NRGBA {
	bounds := image.Rect(0, 0, width, height)
	return paint(image.NewNRGBA(bounds), bounds, c)
}

func cut(t testing.TB, img image.Image, hints segment.Hints, opts *segment.Options) *segment.Result {
	t.Helper()
	res, err := segment.Cut(t.Context(), img, hints, opts)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func wantMask(t *testing.T, got, want *image.Gray) {
	t.Helper()
	if got.Rect != want.Rect {
		t.Fatalf("the mask has the bounds %v, want %v", got.Rect, want.Rect)
	}
	wrong := 0
	for p := range want.Pix {
		if got.Pix[p] != want.Pix[p] {
			wrong++
		}
	}
	if wrong > 0 {
		t.Errorf("%d of %d pixels are wrong", wrong, len(want.Pix))
	}
}
