package plain

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// picture returns a level of greys, with a level of noise.
func picture(grey func(x, y float64) float64) *level.Level {
	size, rng := pixel.Size{Width: 240, Height: 200}, rand.New(rand.NewPCG(1, 2))
	l := &level.Level{Size: size, Factor: 1, Colours: make([]pixel.RGB, size.Pixels()), Fixed: make([]pixel.Label, size.Pixels())}
	for p := range l.Colours {
		at := size.Point(p)
		v := uint8(grey(float64(at.X-120), float64(at.Y-100)) + 2*rng.Float64())
		l.Colours[p] = pixel.RGB{v, v, v}
	}
	return l
}

func find(t *testing.T, l *level.Level, box image.Rectangle, odds float32) *Figure {
	t.Helper()
	f, err := Find(t.Context(), l, box, func(*level.Level) (func(int) float32, error) { return func(int) float32 { return odds }, nil })
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func inSquare(x, y float64) bool { return max(math.Abs(x), math.Abs(y)) < 50 }

// shaded is a white ground with a soft shadow below the square.
func shaded(x, y float64) float64 { return 250 - 60*math.Exp(-x*x/5000-(y-52)*(y-52)/150) }

func TestEdgesTellPaleFromShadow(t *testing.T) {
	for name, object := range map[string]func(x, y float64) float64{
		"pale":                   func(_, _ float64) float64 { return 242 },
		"with a stripe of white": func(x, _ float64) float64 { return 250 - min(math.Abs(x)/2, 20) },
		"with print": func(x, y float64) float64 {
			if r := math.Hypot(x, y); r > 4 && r < 9 {
				return 20
			}
			return 243
		},
		"dark, with a glint": func(x, y float64) float64 { return 30 + 220*max(1-math.Floor(math.Hypot(x, y)/2), 0) },
	} {
		l := picture(func(x, y float64) float64 {
			if inSquare(x, y) {
				return object(x, y)
			}
			return shaded(x, y)
		})
		for _, odds := range []float32{-8, 0, 1} { // A wrong opinion does no harm.
			wrong := 0
			for p, label := range find(t, l, image.Rectangle{}, odds).Labels {
				if at := l.Point(p); inSquare(float64(at.X-120), float64(at.Y-100)) != (label == pixel.Object) {
					wrong++
				}
			}
			if wrong > 300 {
				t.Errorf("%s, at the odds %v: %d pixels are wrong", name, odds, wrong)
			}
		}
	}
}

func TestARingIsOpenAndAPlateIsNot(t *testing.T) {
	for rim, want := range map[float64]pixel.Label{60: pixel.Background, 228: pixel.Object} {
		l := picture(func(x, y float64) float64 {
			if math.Abs(math.Hypot(x, y)-60) < 1.5 {
				return rim
			}
			return 250
		})
		if got := find(t, l, image.Rectangle{}, 0).Labels[l.Index(image.Pt(120, 100))]; got != want {
			t.Errorf("inside a line of grey %v the label is %d", rim, got)
		}
	}
}

func TestAgreementLeavesANaturalGroundToTheOpinion(t *testing.T) {
	odds := func(p int) float32 {
		if inSquare(float64(p%240-120), float64(p/240-100)) {
			return 5
		}
		return -5
	}
	for grain, want := range map[float64]bool{0: true, 6: false} {
		l := picture(func(x, y float64) float64 { return 200 + grain*math.Sin(x/9)*math.Sin(y/7) })
		for p := range l.Colours {
			if odds(p) > 0 {
				l.Colours[p] = pixel.RGB{90, 40, 20}
			} else if grain == 0 {
				l.Colours[p] = pixel.RGB{255, 255, 255}
			}
		}
		if got := find(t, l, image.Rectangle{}, 0).IsConvincing(odds); got != want {
			t.Errorf("on a ground with the grain %v: got %v", grain, got)
		}
	}
}

func TestAShadedHoleIsOpen(t *testing.T) {
	l := picture(func(x, y float64) float64 {
		switch r := math.Hypot(x-50, y); {
		case inSquare(x, y), math.Abs(r-38) < 7:
			return 110
		default:
			return 250 - 70*math.Exp(-(r-30)*(r-30)/1500) // The shadow leaves none of the hole in full light.
		}
	})
	odds := func(p int) float32 {
		if l.Colours[p][0] < 120 {
			return 5
		}
		return -1
	}
	f, err := Find(t.Context(), l, image.Rectangle{}, func(*level.Level) (func(int) float32, error) { return odds, nil })
	if err != nil {
		t.Fatal(err)
	}
	if hole, handle := f.Labels[l.Index(image.Pt(185, 100))], f.Labels[l.Index(image.Pt(208, 100))]; hole != pixel.Background || handle != pixel.Object {
		t.Errorf("the hole has the label %d, and the handle %d", hole, handle)
	}
}

func TestWhatConvinces(t *testing.T) {
	for name, c := range map[string]struct {
		rest func(x, y float64) bool // is dark, beside the square that the opinion knows
		want bool
	}{
		"a loose thing":  {func(x, y float64) bool { return math.Hypot(x-85, y) < 15 }, true},
		"a wire":         {func(x, y float64) bool { return x > 0 && x < 105 && math.Abs(y) < 2 }, true},
		"a hard shadow":  {func(x, y float64) bool { return inSquare(x, y-25) }, false},
		"a table":        {func(_, y float64) bool { return y >= 50 }, false},
		"a photo's edge": {func(x, y float64) bool { return math.Abs(x) < 110 && math.Abs(y) < 90 }, false},
	} {
		l := picture(func(x, y float64) float64 {
			switch {
			case inSquare(x, y):
				return 20
			case c.rest(x, y):
				return 90
			}
			return 240
		})
		odds := func(p int) float32 {
			if at := l.Point(p); inSquare(float64(at.X-120), float64(at.Y-100)) {
				return 5
			}
			return -5
		}
		if got := find(t, l, image.Rectangle{}, 0).IsConvincing(odds); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
