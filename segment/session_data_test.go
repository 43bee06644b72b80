package segment_test

import (
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment"
)

func photograph(t testing.TB, name string) image.Image {
	t.Helper()
	data := os.Getenv("SEGCUT_TESTDATA")
	if data == "" {
		t.Skip("set SEGCUT_TESTDATA to the folder of test data")
	}
	img, err := imaging.Open(filepath.Join(data, name))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// contradict returns a short stroke, somewhere in a box, against the label at its start.
func contradict(rng *rand.Rand, box image.Rectangle, mask *image.Gray, scale int) segment.Stroke {
	from := box.Min.Add(image.Pt(rng.IntN(box.Dx()), rng.IntN(box.Dy())))
	to := from.Add(image.Pt(rng.IntN(41)-20, rng.IntN(41)-20).Mul(scale))
	return segment.Stroke{Points: []image.Point{from, to}, Radius: 4 * scale, Background: mask.GrayAt(from.X/scale, from.Y/scale).Y != 0}
}

func middle(img image.Image) image.Rectangle {
	size := img.Bounds().Size()
	return image.Rectangle{size.Div(8), size.Mul(7).Div(8)}
}

func TestFullSizeAgreesWithThePreview(t *testing.T) {
	img := photograph(t, "photos/lantern-13mp.jpg")
	rng, s, hints := rand.New(rand.NewPCG(1, 2)), open(t, img, nil), segment.Hints{Box: middle(img)}
	for range 8 {
		hints.Corrections = append(hints.Corrections, contradict(rng, hints.Box, preview(t, s, hints), s.Scale()))
	}
	res, err := s.Cut(t.Context(), hints)
	if err != nil {
		t.Fatal(err)
	}
	mask, differ := preview(t, s, hints), 0
	for p, v := range mask.Pix {
		if res.Mask.GrayAt(p%mask.Stride*s.Scale()+s.Scale()/2, p/mask.Stride*s.Scale()+s.Scale()/2).Y != v {
			differ++
		}
	}
	if t.Logf("%d of %d pixels differ", differ, len(mask.Pix)); differ > len(mask.Pix)/200 {
		t.Error("that is more than edge detail")
	}
}

// BenchmarkStroke times a stroke to its new preview, against a cut of the box alone.
// Every stroke contradicts the mask, and they are undone in tens.
func BenchmarkStroke(b *testing.B) {
	for _, name := range []string{"grabcut/images/banana1.bmp", "photos/lantern-13mp.jpg"} {
		b.Run(filepath.Base(name), func(b *testing.B) {
			img := photograph(b, name)
			rng, s, hints := rand.New(rand.NewPCG(1, 2)), open(b, img, nil), segment.Hints{Box: middle(img)}
			var afresh, strokes []time.Duration
			timed := func(times *[]time.Duration, work func()) {
				began := time.Now()
				work()
				*times = append(*times, time.Since(began))
			}
			for range 3 {
				timed(&afresh, func() { cut(b, img, hints, nil) })
			}
			preview(b, s, hints) // Opening the picture would leave the loop no time.
			for b.Loop() {
				hints.Corrections = hints.Corrections[:len(hints.Corrections)%10]
				hints.Corrections = append(hints.Corrections, contradict(rng, hints.Box, preview(b, s, hints), s.Scale()))
				timed(&strokes, func() { preview(b, s, hints) })
			}
			median := func(times []time.Duration) float64 {
				return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
			}
			b.ReportMetric(1000*median(strokes), "median-ms")
			b.ReportMetric(1000*slices.Sorted(slices.Values(strokes))[len(strokes)*9/10].Seconds(), "ninth-decile-ms")
			b.ReportMetric(median(afresh)/median(strokes), "times-faster")
		})
	}
}
