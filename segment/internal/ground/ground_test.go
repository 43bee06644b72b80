package ground

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/segcut/segcut/segment/internal/pixel"
)

var size = pixel.Size{Width: 300, Height: 240}

// lit is a green screen under a vignette and a slope of light.
func lit(at image.Point) pixel.RGB {
	x, y := float64(at.X-150)/150, float64(at.Y-120)/120
	light := 1 + 0.08*x - 0.12*(x*x+y*y)
	return pixel.RGB{uint8(50 * light), uint8(190 * light), uint8(70 * light)}
}

func paint(colour func(at image.Point) pixel.RGB) Picture {
	pic := Picture{size, make([]pixel.RGB, size.Pixels())}
	for p := range pic.Colours {
		pic.Colours[p] = colour(size.Point(p))
	}
	return pic
}

func TestTheSurfaceRunsOnBehindASubject(t *testing.T) {
	subject, rng := image.Rect(60, 50, 240, 240), rand.New(rand.NewPCG(1, 2))
	rim := FindRim(paint(func(at image.Point) pixel.RGB {
		c, noise := lit(at), uint8(rng.IntN(5))
		if at.In(subject) {
			c = pixel.RGB{200, 150, 130}
		}
		return pixel.RGB{c[0] + noise - 2, c[1] + noise - 2, c[2] + noise - 2}
	}), size.Bounds())
	if !rim.IsPlain() || rim.Screen() != green || rim.Clear[Top] != 1 || rim.Clear[Bottom] > 0.45 {
		t.Errorf("the rim is %v clear, %d rough and %d uneven", rim.Clear, rim.Rough, rim.Uneven)
	}
	g := rim.Ground()
	for p, got := range g.Tones(size) {
		if at := size.Point(p); got != g.At(at.X, at.Y) || got.Distance(ToneOf(lit(at))) > 3 {
			t.Fatalf("at %v the ground is %v, want %v", at, got, ToneOf(lit(at)))
		}
	}
}

func TestClutterIsNotPlain(t *testing.T) {
	for name, side := range map[string]int{"noise": 1, "patches": 40} {
		pic := paint(func(at image.Point) pixel.RGB {
			rng := rand.New(rand.NewPCG(uint64(at.X/side), uint64(at.Y/side)))
			return pixel.RGB{uint8(rng.IntN(90)), uint8(rng.IntN(90)), uint8(rng.IntN(90))}
		})
		if FindRim(pic, size.Bounds()).IsPlain() {
			t.Errorf("%s passed for plain", name)
		}
	}
}

func TestStrokesAreNotSolid(t *testing.T) {
	const stroke = 8
	for width, want := range map[int]bool{0: false, 3: false, 7: false, 90: true} {
		pic := paint(func(at image.Point) pixel.RGB {
			if at.In(size.Bounds().Inset(30)) && (at.X%100 < width || at.Y%100 < width) {
				return pixel.RGB{20, 20, 90}
			}
			return lit(at)
		})
		if got := FindRim(pic, size.Bounds()).HoldsSolid(stroke); got != want {
			t.Errorf("bars %d wide: solid is %v, want %v", width, got, want)
		}
	}
}

// BenchmarkRim measures what an ordinary photo pays for the question.
func BenchmarkRim(b *testing.B) {
	pic := paint(lit)
	for b.Loop() {
		FindRim(pic, size.Bounds())
	}
}
