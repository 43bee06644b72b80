package segment_test

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment"
)

func open(t testing.TB, img image.Image, opts *segment.Options) *segment.Session {
	t.Helper()
	s, err := segment.NewSession(img, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func preview(t testing.TB, s *segment.Session, hints segment.Hints) *image.Gray {
	t.Helper()
	mask, err := s.Preview(t.Context(), hints)
	if err != nil {
		t.Fatal(err)
	}
	return mask
}

func click(x, y int, background bool) segment.Stroke {
	return segment.Stroke{Points: []image.Point{{x, y}}, Radius: 2, Background: background}
}

func randomStroke(rng *rand.Rand, bounds image.Rectangle) segment.Stroke {
	area := bounds.Inset(-5)
	from := area.Min.Add(image.Pt(rng.IntN(area.Dx()), rng.IntN(area.Dy())))
	to := from.Add(image.Pt(rng.IntN(41)-20, rng.IntN(41)-20))
	return segment.Stroke{Points: []image.Point{from, to}, Radius: rng.IntN(6), Background: rng.IntN(2) == 0, Exact: rng.IntN(8) == 0, Wide: rng.IntN(8) == 0}
}

func TestMaskDoesNotDependOnEarlierCalls(t *testing.T) {
	for bounds, steps := range map[image.Rectangle]int{
		image.Rect(-7, 9, 154, 130): 20, image.Rect(0, 0, 1, 30): 8, image.Rect(0, 0, 3, 2): 8, image.Rect(3, 3, 1404, 904): 4,
	} {
		if !thorough {
			steps /= 2
		}
		img, _ := scene(bounds)
		rng, s := rand.New(rand.NewPCG(1, 2)), open(t, img, nil)
		var hints segment.Hints
		for range steps {
			switch n, choice := len(hints.Corrections), rng.IntN(8); {
			case n > 0 && choice == 0:
				hints.Corrections = hints.Corrections[:rng.IntN(n)]
			case n > 0 && choice == 1: // in place, where the session must notice it
				hints.Corrections[rng.IntN(n)].Points[0].X += 9
			case choice == 2:
				hints.Box = bounds.Inset(rng.IntN(1 + bounds.Dx()/8))
			default:
				hints.Corrections = append(hints.Corrections, randomStroke(rng, bounds))
			}
			got := preview(t, s, hints)
			wantMask(t, got, preview(t, open(t, img, nil), hints))
			res, err := s.Cut(t.Context(), hints)
			if err != nil {
				t.Fatal(err)
			}
			wantMask(t, res.Mask, cut(t, img, hints, &segment.Options{Threads: 1}).Mask)
			if s.Scale() == 1 {
				wantMask(t, got, res.Mask)
			}
			clear(got.Pix) // Both masks are the caller's.
			clear(res.Mask.Pix)
		}
	}
}

func TestCorrectionsAreTheSameForEverySolver(t *testing.T) {
	img := speckled(90, 70)
	rng, hints := rand.New(rand.NewPCG(5, 6)), segment.Hints{}
	for range 8 {
		hints.Corrections = append(hints.Corrections, randomStroke(rng, img.Bounds()))
	}
	want := cut(t, img, hints, &segment.Options{KeepGraph: true})
	if again, err := flow.Solve(t.Context(), want.Graph, nil); err != nil || again.Flow != want.Flow {
		t.Errorf("the kept graph does not give the flow %d: %v", want.Flow, err)
	}
	for _, name := range []string{"grid", "bk", "eibfs", "hpf"} {
		solver, err := flow.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		wantMask(t, cut(t, img, hints, &segment.Options{Solver: solver, Threads: 3}).Mask, want.Mask)
	}
}

func TestOneClickTakesOneRegionEvenOutsideTheBox(t *testing.T) {
	for _, k := range []int{1, 4} { // The larger picture has a reduced preview.
		img, truth := scene(image.Rect(0, 0, 400*k, 300*k))
		wanted, twin := image.Rect(21*k+1, 101*k, 81*k, 170*k+1), image.Rect(21*k, 185*k, 81*k, 250*k)
		paint(paint(img, wanted, green), twin, green)
		hints := segment.Hints{Box: image.Rect(110*k, 60*k, 290*k, 240*k)}
		wantMask(t, cut(t, img, hints, nil).Mask, truth)

		hints.Corrections = []segment.Stroke{click(200*k, 150*k, false), click(350*k, 50*k, true)}
		wantMask(t, cut(t, img, hints, nil).Mask, truth) // Those pixels were right.

		hints.Corrections = append(hints.Corrections, click(50*k, 135*k, false))
		got := cut(t, img, hints, nil).Mask
		paint(truth, wanted, color.White)
		if k > 1 { // The reduced cuts may round a corner.
			for _, corner := range []image.Point{wanted.Min, wanted.Max, {wanted.Min.X, wanted.Max.Y}, {wanted.Max.X, wanted.Min.Y}} {
				tip := image.Rectangle{corner, corner}.Inset(-3 * k)
				paint(got, tip, color.Black)
				paint(truth, tip, color.Black)
			}
		}
		wantMask(t, got, truth)
	}
}

func TestOnlyABrushOverridesOtherHints(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 200, 160))
	img.SetNRGBA(10, 10, color.NRGBA{})
	res := cut(t, img, segment.Hints{
		Foreground:  []image.Point{{100, 80}, {110, 80}},
		Corrections: []segment.Stroke{click(90, 80, false), click(100, 70, false), click(100, 70, true), click(100, 80, true), click(10, 10, false)},
	}, &segment.Options{Model: segment.KZ2})
	for at, want := range map[image.Point]uint8{{100, 80}: 0, {100, 70}: 0, {110, 80}: 255, {90, 80}: 255, {10, 10}: 0, {11, 10}: 255} {
		if got := res.Mask.GrayAt(at.X, at.Y).Y; got != want || res.Unsure.GrayAt(at.X, at.Y).Y != 0 {
			t.Errorf("pixel %v is %d or unsure, want %d", at, got, want)
		}
	}
	if err := res.Soften(t.Context()); err != nil {
		t.Error(err)
	}
}

// fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left *atomic.Int64
}

func (f fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestFailureLeavesTheSessionUsable(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 120, 90))
	hints := segment.Hints{Strokes: []segment.Stroke{click(60, 45, false)}, Corrections: []segment.Stroke{click(10, 10, false), click(70, 50, true)}}
	want := cut(t, img, hints, nil).Mask
	closeness := int64(1) // of the moments at which the context ends
	if thorough {
		closeness = 6
	}
	for asks, finished := int64(0), false; !finished; asks += 1 + asks/closeness {
		s, ctx := open(t, img, nil), fuse{t.Context(), new(atomic.Int64)}
		ctx.left.Store(asks)
		_, err := s.Cut(ctx, hints)
		if finished = err == nil; !finished && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		_, err = s.Preview(t.Context(), segment.Hints{Corrections: []segment.Stroke{{Radius: -1}}})
		if fault, ok := errors.AsType[*segment.HintError](err); !ok || fault.Hint != "Corrections" {
			t.Fatalf("got %v for a negative radius", err)
		}
		wantMask(t, preview(t, s, hints), want)
	}
}
