package segment_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment"
)

// spoked returns the scene with spokes 1 to 3 pixels wide, which have the disc's
// colour outside it and the ground's inside it.
func spoked(width, height int) (img *image.NRGBA, truth *image.Gray) {
	img, truth = scene(image.Rect(0, 0, width, height))
	centre, radius := image.Pt(width/2, height/2), float64(height/4)
	inside, outside := img.NRGBAAt(centre.X, centre.Y), img.NRGBAAt(0, 0)
	dab := func(angle, distance float64, side int, c color.NRGBA, shade uint8) {
		corner := centre.Add(image.Pt(int(distance*math.Cos(angle)), int(distance*math.Sin(angle))))
		for i := range side * side {
			img.SetNRGBA(corner.X+i%side, corner.Y+i/side, c)
			truth.SetGray(corner.X+i%side, corner.Y+i/side, color.Gray{shade})
		}
	}
	for i := range 12 {
		angle, side := float64(i)*math.Pi/6, 1+i%3
		for d := 0.0; d < 0.7*radius; d++ {
			dab(angle, radius-3+d, side, inside, 255)
			dab(angle+0.2, radius+3-d/2, side, outside, 0)
		}
	}
	return img, truth
}

func TestThinPartsSurviveReduction(t *testing.T) {
	img, truth := spoked(2000, 1500)
	for name, hints := range map[string]segment.Hints{
		"none":  {},
		"box":   {Box: image.Rect(300, 50, 1700, 1450)},
		"point": {Foreground: []image.Point{{1000, 750}}},
	} {
		t.Run(name, func(t *testing.T) {
			res := cut(t, img, hints, &segment.Options{KeepGraph: true})
			wantMask(t, res.Mask, truth)
			if nodes := res.Graph.Nodes(); nodes > len(truth.Pix)/10 {
				t.Errorf("the last network has %d nodes, which is no band", nodes)
			}
		})
	}
}

func TestTheLinesOfAGroundAreNoThinParts(t *testing.T) {
	img, truth := scene(image.Rect(0, 0, 1200, 900))
	own, ground := img.NRGBAAt(600, 450), img.NRGBAAt(0, 0)
	mix := func(a, b uint8) uint8 { return uint8((3*int(a) + int(b)) / 4) }
	radius := func(p int) float64 { return math.Hypot(float64(p%1200-600), float64(p/1200-450)) }
	for p, shade := range truth.Pix {
		line := color.NRGBA{mix(own.R, ground.R), mix(own.G, ground.G), mix(own.B, ground.B), 255}
		if radius(p) < 280 { // as in the disc's shadow
			line = own
		}
		if y := p / 1200; shade == 0 && y%47 < 2 {
			img.SetNRGBA(p%1200, y, line)
		}
	}
	alpha := cut(t, img, segment.Hints{}, &segment.Options{Prior: segment.Learned}).Alpha().(*image.Gray)
	for p, shade := range alpha.Pix {
		if shade > 32 && radius(p) > 225+20 {
			t.Fatalf("%.0f pixels from the disc's centre, the opacity is %d", radius(p), shade)
		}
	}
}

func TestHighlightsMakeNoHoles(t *testing.T) {
	img, truth := scene(image.Rect(0, 0, 1200, 900))
	for x := 390; x < 810; x += 29 { // the first and last are near the outline
		paint(img, image.Rect(x, 450, x+4, 454), img.At(0, 0))
	}
	wantMask(t, cut(t, img, segment.Hints{}, nil).Mask, truth)
}

func TestLooseSpecksStayOutOfTheMaskAndOfTheCut(t *testing.T) {
	img, truth := scene(image.Rect(0, 0, 400, 300))
	for y := 140; y < 160; y += 9 { // in the band, but clear of the disc, which ends at 274
		paint(img, image.Rect(278, y, 280, y+2), img.At(200, 150))
	}
	res := cut(t, img, segment.Hints{}, &segment.Options{KeepGraph: true})
	wantMask(t, res.Mask, truth)
	if again, err := flow.Solve(t.Context(), res.Graph, nil); err != nil || again.Flow != res.Flow {
		t.Errorf("the kept graph does not give the flow %d: %v", res.Flow, err)
	}
	if exact := cut(t, img, segment.Hints{}, &segment.Options{Exact: true}); exact.Mask.GrayAt(278, 149).Y != 255 {
		t.Error("the exact cut lacks the specks, so the picture tests nothing")
	}
}

func TestLargeMaskIsTheSameForEveryThreadCount(t *testing.T) {
	img := speckled(800, 600)
	want := cut(t, img, segment.Hints{}, &segment.Options{Threads: 1})
	wantMask(t, cut(t, img, segment.Hints{}, &segment.Options{Threads: 5}).Mask, want.Mask)
}

func TestTheSoftEdgeIsTheSameForEveryThreadCount(t *testing.T) {
	img, _ := spoked(900, 700)
	for _, prior := range []segment.Prior{segment.Colour, segment.Plain} {
		alpha := func(threads int) *image.Gray {
			return cut(t, img, segment.Hints{}, &segment.Options{Prior: prior, Threads: threads}).Alpha().(*image.Gray)
		}
		wantMask(t, alpha(3), alpha(1))
	}
}

// A stage that was cut short must never pass for a result.
func TestCancellingAfterAnyCutOfALargePicture(t *testing.T) {
	img, _ := spoked(900, 700)
	cuts := 0
	cut(t, img, segment.Hints{}, &segment.Options{Progress: func(int, int) { cuts++ }})
	for last := 1; last < cuts; last++ {
		ctx, cancel := context.WithCancel(t.Context())
		left := last
		_, err := segment.Cut(ctx, img, segment.Hints{}, &segment.Options{Progress: func(int, int) {
			if left--; left == 0 {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v on cancelling after cut %d of %d", err, last, cuts)
		}
	}
}

// BenchmarkLarge shows whether time and memory are linear in pixels.
func BenchmarkLarge(b *testing.B) {
	for _, size := range []struct {
		height int
		exact  bool
	}{{1500, false}, {3000, false}, {6000, false}, {1500, true}} {
		width := size.height * 4 / 3
		b.Run(fmt.Sprintf("MP=%d/exact=%v", width*size.height/1e6, size.exact), func(b *testing.B) {
			img, _ := spoked(width, size.height)
			b.ReportAllocs()
			for b.Loop() {
				cut(b, img, segment.Hints{}, &segment.Options{Exact: size.exact})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*width*size.height), "ns/pixel")
		})
	}
}
