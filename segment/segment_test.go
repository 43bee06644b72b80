package segment_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math/rand/v2"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment"
)

func TestImageTypes(t *testing.T) {
	bounds := image.Rect(7, -9, 67, 31)
	img, truth := scene(bounds)
	ycbcr, dim := image.NewYCbCr(bounds, image.YCbCrSubsampleRatio444), image.NewGray16(bounds)
	for p := range truth.Pix {
		ycbcr.Y[p], ycbcr.Cb[p], ycbcr.Cr[p] = color.RGBToYCbCr(img.Pix[4*p], img.Pix[4*p+1], img.Pix[4*p+2])
		dim.Pix[2*p], dim.Pix[2*p+1] = 3, img.Pix[4*p] // all of it in the low byte
	}
	pictures := []image.Image{ycbcr, dim, struct{ image.Image }{img}}
	for _, dst := range []draw.Image{
		image.NewRGBA(bounds), image.NewRGBA64(bounds), image.NewNRGBA64(bounds),
		image.NewGray(bounds), image.NewCMYK(bounds), image.NewPaletted(bounds, palette.Plan9),
	} {
		draw.Draw(dst, bounds, img, bounds.Min, draw.Src)
		pictures = append(pictures, dst)
	}
	for _, picture := range pictures {
		t.Run(fmt.Sprintf("%T", picture), func(t *testing.T) {
			res := cut(t, picture, segment.Hints{}, nil)
			wantMask(t, res.Mask, truth)
			want := color.NRGBA64Model.Convert(picture.At(37, 11)).(color.NRGBA64)
			for _, out := range []image.Image{res.Cutout(), res.Over(canvas(3, 9, red))} {
				if r, _, _, _ := out.At(37, 11).RGBA(); out.Bounds() != bounds || uint16(r>>8) != want.R>>8 {
					t.Errorf("%T has the bounds %v and the red %x, want %x", out, out.Bounds(), r, want.R)
				}
			}
		})
	}
	if got, want := cut(t, dim, segment.Hints{}, nil).Cutout().(*image.NRGBA64).NRGBA64At(37, 11).R, dim.Gray16At(37, 11).Y; got != want {
		t.Errorf("the deep cut-out has %x, want %x", got, want)
	}
}

func TestRendering(t *testing.T) {
	img, _ := scene(image.Rect(5, 5, 65, 45))
	img.SetNRGBA(35, 25, color.NRGBA{220, 140, 50, 100})
	img.SetNRGBA(36, 25, color.NRGBA{220, 140, 50, 0})
	res := cut(t, img, segment.Hints{}, nil)
	for name, pair := range map[string][2]color.Color{
		"straight alpha": {res.Cutout().At(35, 25), img.At(35, 25)},
		"transparent":    {res.Mask.At(36, 25), color.Gray{}},
		"erased":         {res.Cutout().At(6, 6), color.NRGBA{}},
		"over a colour":  {res.Over(image.NewUniform(red)).At(6, 6), color.RGBA(red)},
		"over a picture": {res.Over(canvas(2, 7, green)).At(64, 44), color.RGBA(green)},
		"overlay":        {res.Overlay().At(32, 25), img.At(32, 25)},
		"outline":        {res.Overlay().At(25, 25), color.NRGBA{255, 230, 0, 255}},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestPlainPictures(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 9}, {2, 2}, {30, 30}, {50000, 1}} {
		flat := canvas(size.X, size.Y, blue)
		wantMask(t, cut(t, flat, segment.Hints{}, nil).Mask, image.NewGray(flat.Rect))
		if cut(t, flat, segment.Hints{Foreground: []image.Point{{}}}, nil).Mask.Pix[0] != 255 {
			t.Errorf("%v: the seed is not object", size)
		}
	}
	for _, side := range []int{4, 10, 300} {
		half, middle := image.Rect(0, 0, side/2, side), image.Rect(0, 0, side, side).Inset(side/4)
		for _, c := range []struct {
			area  image.Rectangle
			hints segment.Hints
		}{
			{half, segment.Hints{Foreground: []image.Point{{1, 1}}, Background: []image.Point{{side - 1, 1}}}},
			{half, segment.Hints{Foreground: []image.Point{{1, 1}}}},
			{middle, segment.Hints{}},
			{middle, segment.Hints{Box: middle}},
		} {
			img := paint(canvas(side, side, blue), c.area, red)
			t.Run(fmt.Sprint(side, c.hints.Box, c.hints.Foreground), func(t *testing.T) {
				wantMask(t, cut(t, img, c.hints, nil).Mask, paint(image.NewGray(img.Rect), c.area, color.White))
			})
		}
	}
	if _, err := segment.Cut(t.Context(), canvas(0, 0, red), segment.Hints{}, nil); err == nil {
		t.Error("an empty picture was accepted")
	}
}

// speckled is a scene with so much noise that the cut is not obvious.
func speckled(width, height int) image.Image {
	img, _ := scene(image.Rect(0, 0, width, height))
	rng := rand.New(rand.NewPCG(5, 6))
	for range width * height / 3 {
		img.Set(rng.IntN(width), rng.IntN(height), img.At(rng.IntN(width), rng.IntN(height)))
	}
	return img
}

func TestSameMaskForEverySolver(t *testing.T) {
	img := speckled(18, 14)
	want := cut(t, img, segment.Hints{}, nil)
	for _, info := range flow.Solvers() {
		t.Run(info.Name, func(t *testing.T) {
			solver, err := flow.Lookup(info.Name)
			if err != nil {
				t.Fatal(err)
			}
			got := cut(t, img, segment.Hints{}, &segment.Options{Solver: solver})
			if wantMask(t, got.Mask, want.Mask); got.Flow != want.Flow {
				t.Errorf("the flow is %d, want %d", got.Flow, want.Flow)
			}
		})
	}
}

func TestSameMaskForEveryThreadCount(t *testing.T) {
	img := speckled(320, 240)
	want := cut(t, img, segment.Hints{}, &segment.Options{Threads: 1, Exact: true})
	for _, threads := range []int{2, 7} {
		t.Run(fmt.Sprint(threads), func(t *testing.T) {
			t.Parallel()
			wantMask(t, cut(t, img, segment.Hints{}, &segment.Options{Threads: threads, Exact: true}).Mask, want.Mask)
		})
	}
}

func TestKeptGraph(t *testing.T) {
	img, truth := scene(image.Rect(0, 0, 300, 200))
	hints := segment.Hints{Box: image.Rect(40, 20, 260, 180)}
	for _, opts := range []segment.Options{{}, {Exact: true}, {Neighbours: 4}} {
		opts.KeepGraph = true
		res := cut(t, img, hints, &opts)
		wantMask(t, res.Mask, truth)
		if again, err := flow.Solve(t.Context(), res.Graph, nil); err != nil || again.Flow != res.Flow {
			t.Errorf("%+v: the kept graph does not give the flow %d: %v", opts, res.Flow, err)
		}
		if whole := res.Graph.Nodes() == 220*160; whole != opts.Exact {
			t.Errorf("%+v: the graph has %d nodes", opts, res.Graph.Nodes())
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	img, last, end := speckled(60, 40), 0, -1
	cut(t, img, segment.Hints{}, &segment.Options{Progress: func(done, total int) {
		if done <= last {
			t.Errorf("progress went from %d to %d", last, done)
		}
		last, end = done, total
	}})
	if last != end {
		t.Errorf("progress ended at %d of %d", last, end)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := segment.Cut(ctx, img, segment.Hints{}, &segment.Options{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func BenchmarkCut(b *testing.B) {
	img, _ := scene(image.Rect(0, 0, 640, 480))
	for _, exact := range []bool{false, true} {
		b.Run(fmt.Sprint("exact=", exact), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				cut(b, img, segment.Hints{Box: image.Rect(100, 60, 540, 420)}, &segment.Options{Exact: exact})
			}
		})
	}
}
