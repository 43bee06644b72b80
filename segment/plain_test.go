package segment_test

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/internal/studio"
)

var onPlain = &segment.Options{Prior: segment.Plain}

func shot(name string, seed uint64, side int) *studio.Scene {
	return studio.Kinds[slices.IndexFunc(studio.Kinds, func(k studio.Kind) bool { return k.Name == name })].Draw(seed, side)
}

// edgeErrors returns a cut-out's mean error of opacity where the true one is mixed, and how many of its pixels look green.
func edgeErrors(s *studio.Scene, cutout image.Image) (opacity float64, green int) {
	mixed, pixels := 0.0, cutout.(*image.NRGBA).Pix
	for p, want := range s.Alpha.Pix {
		c := pixels[4*p:]
		if want > 12 && want < 243 {
			opacity, mixed = opacity+math.Abs(float64(want)-float64(c[3]))/255, mixed+1
		}
		if (int(c[1])-int(max(c[0], c[2])))*int(c[3]) > 20*255 {
			green++
		}
	}
	return opacity / mixed, green
}

// TestStudioScenes prints the table in docs/accuracy.md when it is thorough.
func TestStudioScenes(t *testing.T) {
	const firstSeed = 100
	scenes := 1
	if thorough {
		scenes = 10
	}
	least := map[string]float64{"pale": 0.75, "signature": 0.85, "necklace": 0.85, "ruled": 0.8, "dimmed": 0.85, "bag": 0.7}
	for _, kind := range studio.Kinds {
		var overlap, opacity float64
		var faults, places int
		for seed := range uint64(scenes) {
			s := kind.Draw(firstSeed+seed, 400)
			res := cut(t, s.Picture, segment.Hints{}, onPlain)
			wrong, _ := edgeErrors(s, res.Cutout())
			overlap, opacity = overlap+s.Overlap(res.Mask)/float64(scenes), opacity+wrong/float64(scenes)
			faults, places = faults+len(s.Faults(res.Mask)), places+len(s.Pieces)+len(s.Holes)
		}
		t.Logf("| %s | %.3f | %d of %d | %.2f |", kind.Name, overlap, places-faults, places, opacity)
		if want, ok := least[kind.Name]; overlap < want || !ok && overlap < 0.94 || kind.Name != "pale" && kind.Name != "bag" && (opacity > 0.2 || faults > places/20) {
			t.Errorf("%s: IoU %.3f, %d of %d pieces and holes wrong, error of opacity %.2f", kind.Name, overlap, faults, places, opacity)
		}
	}
}

func TestAutoIsPlainOnAPlainGround(t *testing.T) {
	for _, name := range []string{"logo", "signature", "ruled", "dimmed"} {
		s := shot(name, 1, 320)
		res := cut(t, s.Picture, segment.Hints{}, nil)
		if wantMask(t, res.Mask, cut(t, s.Picture, segment.Hints{}, onPlain).Mask); res.Prior != segment.Plain {
			t.Errorf("%s: the prior is %s", name, res.Prior)
		}
	}
	if res := cut(t, speckled(120, 90), segment.Hints{}, nil); res.Prior == segment.Plain {
		t.Error("a speckled ground passed for plain")
	}
}

func TestABoxOnBareGroundHoldsNothing(t *testing.T) {
	img := paint(canvas(300, 200, color.White), image.Rect(200, 40, 280, 160), red)
	wantMask(t, cut(t, img, segment.Hints{Box: image.Rect(20, 30, 120, 170)}, nil).Mask, image.NewGray(img.Rect))
}

func TestPlainUnderEveryOption(t *testing.T) {
	s := shot("signature", 4, 300)
	for _, opts := range []segment.Options{{Exact: true}, {Model: segment.KZ2}, {Neighbours: 4}, {Threads: 3}} {
		opts.Prior, opts.KeepGraph = segment.Plain, true
		res := cut(t, s.Picture, segment.Hints{}, &opts)
		if overlap, faults := s.Overlap(res.Mask), s.Faults(res.Mask); overlap < 0.85 || faults != nil {
			t.Errorf("%+v: IoU %.3f, and wrong at %v", opts, overlap, faults)
		}
		if again, err := flow.Solve(t.Context(), res.Graph, nil); err != nil || again.Flow != res.Flow {
			t.Errorf("%+v: the kept graph does not give the flow %d: %v", opts, res.Flow, err)
		}
	}
	for _, size := range []image.Point{{1, 1}, {1, 9}, {2, 2}, {7, 3}, {5000, 1}} {
		flat := canvas(size.X, size.Y, blue)
		wantMask(t, cut(t, flat, segment.Hints{}, onPlain).Mask, image.NewGray(flat.Rect))
		if res := cut(t, flat, segment.Hints{Foreground: []image.Point{{}}}, onPlain); res.Alpha().(*image.Gray).Pix[0] != 255 {
			t.Errorf("%v: the seed is not object", size)
		}
	}
}

func TestPlainFollowsHints(t *testing.T) {
	frame, hole, small, dot := image.Rect(20, 20, 90, 100), image.Rect(35, 35, 75, 85), image.Rect(120, 30, 140, 50), image.Rect(130, 90, 133, 93)
	img := paint(paint(paint(paint(canvas(170, 120, color.White), frame, red), hole, color.White), small, blue), dot, color.Black)
	at := func(r image.Rectangle) []image.Point { return []image.Point{r.Min.Add(image.Pt(2, 2))} }
	for name, c := range map[string]struct {
		hints  segment.Hints
		kept   []image.Rectangle
		filled bool
	}{
		"none":               {segment.Hints{}, []image.Rectangle{frame, small, dot}, false},
		"a click on the dot": {segment.Hints{Foreground: at(dot)}, []image.Rectangle{dot}, false},
		"a click in a box":   {segment.Hints{Box: img.Rect.Inset(5), Foreground: at(dot)}, []image.Rectangle{frame, small, dot}, false},
		"a box across one":   {segment.Hints{Box: image.Rect(10, 10, 126, 110)}, []image.Rectangle{frame}, false},
		"a click against":    {segment.Hints{Background: at(small)}, []image.Rectangle{frame, dot}, false},
		"a click in a hole":  {segment.Hints{Foreground: at(hole.Inset(10))}, []image.Rectangle{frame}, true},
		"a stroke":           {segment.Hints{Strokes: []segment.Stroke{{Points: at(small.Inset(5)), Radius: 2}}}, []image.Rectangle{small}, false},
		"a rough mask":       {segment.Hints{InitMask: paint(image.NewGray(img.Rect), small.Add(image.Pt(5, 5)), color.White)}, []image.Rectangle{small}, false},
	} {
		want := image.NewGray(img.Rect)
		for _, piece := range c.kept {
			paint(want, piece, color.White)
		}
		if !c.filled {
			paint(want, hole, color.Black)
		}
		t.Run(name, func(t *testing.T) {
			wantMask(t, cut(t, img, c.hints, onPlain).Mask, want)
			wantMask(t, cut(t, img, c.hints, &segment.Options{Prior: segment.Plain, Exact: true}).Mask, want)
		})
	}
}

func TestPlainKeepsDetailsOfALargePicture(t *testing.T) {
	img, want := canvas(2400, 1600, color.White), image.NewGray(image.Rect(0, 0, 2400, 1600))
	for _, part := range []image.Rectangle{image.Rect(300, 300, 900, 1200), image.Rect(1500, 401, 1503, 404), image.Rect(1100, 901, 2200, 902)} {
		paint(img, part, color.Black)
		paint(want, part, color.White)
	}
	wantMask(t, cut(t, img, segment.Hints{}, onPlain).Mask, want)
}

func TestAScreenLeavesNoGreen(t *testing.T) {
	for _, seed := range []uint64{0, 2} {
		s := shot("screen", seed, 400)
		if opacity, green := edgeErrors(s, cut(t, s.Picture, segment.Hints{}, onPlain).Cutout()); opacity > 0.2 || green > 60 {
			t.Errorf("seed %d: error of opacity %.2f, and %d green pixels", seed, opacity, green)
		}
	}
}

// Hair that is far longer than the band must survive on a ground that is not plain.
func TestATrimapKeepsLooseHair(t *testing.T) {
	img, truth := scene(image.Rect(0, 0, 200, 160))
	paint(img, image.Rect(0, 0, 200, 30), color.NRGBA{20, 110, 60, 255})
	trimap := paint(paint(image.NewGray(img.Rect), image.Rect(50, 34, 196, 130), color.Gray{128}), image.Rect(80, 60, 120, 100), color.White)
	hair := color.NRGBA{220, 140, 50, 90}
	for _, y := range []int{65, 80, 95} {
		draw.Draw(img, image.Rect(130, y, 190, y+1), image.NewUniform(hair), image.Point{}, draw.Over)
	}
	alpha := cut(t, img, segment.Hints{Trimap: trimap}, &segment.Options{Prior: segment.Colour}).Alpha().(*image.Gray)
	for _, y := range []int{65, 80, 95} {
		if got, beside := alpha.GrayAt(180, y).Y, alpha.GrayAt(180, y+5).Y; got < hair.A/2 || beside > 10 || truth.GrayAt(180, y).Y != 0 {
			t.Errorf("row %d: the hair has the opacity %d, and the ground beside it %d", y, got, beside)
		}
	}
}

// On a plain ground the trimap only bounds the search: hair stays, and the ground between goes.
func TestATrimapOnAPlainGround(t *testing.T) {
	for _, name := range []string{"screen", "portrait"} {
		s := shot(name, 3, 320)
		trimap := paint(image.NewGray(s.Alpha.Rect), s.Alpha.Rect.Inset(4), color.Gray{128})
		face := image.Rect(0, 0, 8, 8).Add(s.Alpha.Rect.Max.Div(2))
		res := cut(t, s.Picture, segment.Hints{Trimap: paint(trimap, face, color.White)}, onPlain)
		var hair, kept, bare, stray int
		for p, alpha := range res.Alpha().(*image.Gray).Pix {
			switch want := int(s.Alpha.Pix[p]); {
			case trimap.Pix[p] == 0:
			case want == 0:
				bare, stray = bare+math.MaxUint8, stray+int(alpha)
			case want < 128 && want > 30:
				hair, kept = hair+want, kept+min(int(alpha), want)
			}
		}
		if 10*kept < 6*hair || stray > bare/200 {
			t.Errorf("%s: %d%% of the loose hair is kept, and %.2f%% of the ground", name, 100*kept/hair, 100*float64(stray)/float64(bare))
		}
	}
}

func TestAnErasedPartStaysOutOfTheEdge(t *testing.T) {
	stand := image.Rect(58, 70, 62, 110)
	img := paint(paint(canvas(120, 120, color.White), image.Rect(30, 20, 90, 70), red), stand, color.Black)
	res := cut(t, img, segment.Hints{Corrections: []segment.Stroke{{Points: []image.Point{{60, 85}, {60, 105}}, Radius: 1, Background: true}}}, onPlain)
	for p, alpha := range res.Alpha().(*image.Gray).Pix {
		if at := image.Pt(p%120, p/120); alpha > 0 && res.Mask.Pix[p] == 0 && res.Mask.GrayAt(at.X, at.Y-2).Y == 0 && at.Y > 72 {
			t.Fatalf("%v is back, with the opacity %d", at, alpha)
		}
	}
}
