package cut_test

import (
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/prior"
)

// A stencil is a prior that speaks for the pixels whose centres lie in some rectangles.
type stencil struct {
	plan     prior.Plan
	areas    []image.Rectangle
	odds     float32
	restless bool // it never lets the rounds end
	calls    []string
}

func (s *stencil) Plan() prior.Plan { return s.plan }

func (s *stencil) Gains(l *level.Level) func(p int) float32 {
	return func(p int) float32 {
		centre := l.Point(p).Mul(l.Factor).Add(image.Pt(l.Factor/2, l.Factor/2))
		if slices.ContainsFunc(s.areas, centre.In) {
			return s.odds
		}
		return -s.odds
	}
}

func (s *stencil) Revise(_ []pixel.Label, last bool) bool {
	s.calls = append(s.calls, fmt.Sprint("revise ", last))
	return !s.restless
}

func (s *stencil) Finish([]pixel.Label) { s.calls = append(s.calls, "finish") }

var (
	size  = pixel.Size{Width: 96, Height: 64}
	light = image.Rect(16, 16, 48, 48)
)

// follow cuts a picture with one light square, whose colour the first models learn as object.
func follow(t *testing.T, s *stencil) (found image.Rectangle, out cut.Outcome) {
	t.Helper()
	full := &level.Level{Size: size, Factor: 1, Colours: make([]pixel.RGB, size.Pixels()), Fixed: make([]pixel.Label, size.Pixels())}
	taught := slices.Repeat([]pixel.Label{pixel.Background}, size.Pixels())
	for p := range taught {
		if size.Point(p).In(light) {
			full.Colours[p], taught[p] = pixel.RGB{200, 200, 200}, pixel.Object
		}
	}
	s.plan.Coarse, s.plan.Labels = full.Reduce(4), full.WithFixed(taught).Reduce(4).Fixed
	var done, total int
	out, err := cut.Run(t.Context(), full, s, cut.Options{Progress: func(d, t int) { done, total = d, t }})
	if err != nil || done != total {
		t.Fatalf("%v, or progress ends at %d of %d", err, done, total)
	}
	return size.Extent(out.Labels, pixel.Object, size.Bounds()), out
}

func TestThePriorSetsTheRounds(t *testing.T) {
	for restless, want := range map[bool][]string{
		false: {"revise false", "finish"},
		true:  {"revise false", "revise false", "revise true", "finish"},
	} {
		s := &stencil{plan: prior.Plan{Smoothness: 1, Rounds: 3, ColourWeight: 1}, restless: restless}
		if _, out := follow(t, s); !slices.Equal(s.calls, want) || out.Rounds != len(want)-1 {
			t.Errorf("got %q in %d rounds, want %q", s.calls, out.Rounds, want)
		}
	}
}

func TestThePriorWeighsColour(t *testing.T) {
	elsewhere := image.Rect(56, 0, 96, 64)
	for weight, want := range map[float32]image.Rectangle{0: elsewhere, 1: light} {
		s := &stencil{plan: prior.Plan{Smoothness: 1, Rounds: 1, ColourWeight: weight}, areas: []image.Rectangle{elsewhere}, odds: 3}
		if got, _ := follow(t, s); got != want {
			t.Errorf("with colour weighing %v, the object spans %v, want %v", weight, got, want)
		}
	}
}

func TestThePriorMayKeepSpecks(t *testing.T) {
	dot := pixel.At(image.Pt(52, 28)) // in the band, but at the centre of no coarse pixel
	for keep, want := range map[bool]image.Rectangle{false: light, true: light.Union(dot)} {
		s := &stencil{plan: prior.Plan{Smoothness: 1, Rounds: 1, KeepSpecks: keep}, areas: []image.Rectangle{light, dot}, odds: 200}
		if got, _ := follow(t, s); got != want {
			t.Errorf("keeping specks %v, the object spans %v, want %v", keep, got, want)
		}
	}
}

func TestAWaveringRimIsFaired(t *testing.T) {
	full := &level.Level{Size: size, Factor: 1, Colours: make([]pixel.RGB, size.Pixels()), Fixed: make([]pixel.Label, size.Pixels())}
	taught, rng := slices.Repeat([]pixel.Label{pixel.Background}, size.Pixels()), rand.New(rand.NewPCG(1, 2))
	for p := range taught {
		grey := uint8(40 + rng.IntN(50) + rng.IntN(50))
		if size.Point(p).In(light) {
			grey, taught[p] = grey+30, pixel.Object
		}
		full.Colours[p] = pixel.RGB{grey, grey, grey}
	}
	length := func(colourWeight float32) (steps int) {
		s := &stencil{areas: []image.Rectangle{light}, odds: 1}
		s.plan = prior.Plan{Coarse: full.Reduce(4), Labels: full.WithFixed(taught).Reduce(4).Fixed, Rounds: 1, ColourWeight: colourWeight, Smoothness: 0.05}
		out, err := cut.Run(t.Context(), full, s, cut.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for p := size.Width; p < size.Pixels(); p++ {
			for _, q := range []int{p - 1, p - size.Width} {
				if out.Labels[p] != out.Labels[q] {
					steps++
				}
			}
		}
		return steps
	}
	if faired, raw, square := length(0.99), length(1), 4*light.Dx(); faired < square*9/10 || 3*(faired-square) > 2*(raw-square) {
		t.Errorf("the outline is %d long, and %d unfaired, round a square of %d", faired, raw, square)
	}
}
