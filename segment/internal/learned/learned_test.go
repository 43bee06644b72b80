package learned

import (
	"context"
	"image"
	"image/png"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/segcut/segcut/segment/internal/pixel"
)

func readPNG(t testing.TB, path string) image.Image {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	img, err := png.Decode(f)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func motorcycle(t testing.TB) Scene {
	img := readPNG(t, "../../../samples/motorcycle_left.png")
	size := pixel.SizeOf(img.Bounds())
	colours := pixel.ReadColours(img, img.Bounds(), pixel.NewWorkers(context.Background(), 1))
	return Scene{Size: size, Colours: colours, Marks: make([]pixel.Label, size.Pixels())}
}

func paint(s pixel.Size, area image.Rectangle, value uint8) []uint8 {
	pixels := make([]uint8, s.Pixels())
	for p := range pixels {
		if s.Point(p).In(area) {
			pixels[p] = value
		}
	}
	return pixels
}

// The answers are PyTorch's, in floating point, from train/adopt.py.
func TestOddsAreTheTrainers(t *testing.T) {
	bare := motorcycle(t)
	boxed, marked, masked := bare, bare, bare
	boxed.Box = image.Rect(110, 70, 690, 460)
	marked.Marks = paint(bare.Size, image.Rect(100, 60, 300, 66), pixel.Background)
	marked.Marks[bare.Index(image.Pt(400, 250))] = pixel.Object
	masked.Mask = paint(bare.Size, image.Rect(130, 230, 260, 400), pixel.Certain)
	answers := readPNG(t, "testdata/odds.png").(*image.Gray)
	for i, c := range []struct {
		name   string
		scene  Scene
		window image.Rectangle
	}{
		{"no hint", bare, bare.Bounds()},
		{"box", boxed, image.Rect(40, 24, 741, 500)},
		{"marks", marked, bare.Bounds()},
		{"mask", masked, image.Rect(100, 210, 190, 290)},
	} {
		cells := c.scene.Look(c.window, false).cells
		var sum, worst float64
		for p := range cells.side * cells.side {
			x, y := p%cells.side, p/cells.side
			got := min(max(float64(cells.cell(x, y)[0])/One, -16), 127.0/8)
			miss := math.Abs(got - (float64(answers.GrayAt(x, i*cells.side+y).Y)-128)/8)
			sum, worst = sum+miss, max(worst, miss)
		}
		mean := sum / float64(cells.side*cells.side)
		t.Logf("%s: %.3f nats apart on average, and %.2f at most", c.name, mean, worst)
		if mean > 0.1 || worst > 1.5 {
			t.Errorf("%s: too far from the trainer's odds", c.name)
		}
	}
}

func TestWeightsAreReadToTheEnd(t *testing.T) {
	file := weightsReader(weightsFile)
	if file.network(); len(file) != 0 || len(weightsFile) > 3e6 {
		t.Errorf("%d of %d bytes are left over", len(file), len(weightsFile))
	}
}

func TestLikelihoodsDoNotHangOnTheLastBitOfExp(t *testing.T) {
	for odds := -surest; odds <= surest; odds += logisticStep {
		exact := pixel.Certain / (1 + math.Exp(-float64(odds)/One))
		got := float64(Likelihoods([]int16{int16(odds)})[0])
		if odds != 0 && math.Abs(got-exact) > 0.5-1e-9 {
			t.Errorf("odds of %d give %v, and are %v", odds, got, exact)
		}
	}
}

func TestLogarithm(t *testing.T) {
	for n := int64(1); n < 1<<60; n += 1 + n/7 {
		if got := float64(logarithm(n)) / (1 << logBits); math.Abs(got-math.Log(float64(n))) > 0.007 {
			t.Fatalf("the log of %d is not %v", n, got)
		}
	}
}

func BenchmarkLook(b *testing.B) {
	scene := motorcycle(b)
	for b.Loop() {
		scene.Look(scene.Bounds(), true).EachRow(func(int, []int16) {})
	}
}

func TestSurveyTakesAnyShape(t *testing.T) {
	for _, size := range []pixel.Size{{Width: 1, Height: 1}, {Width: 300, Height: 1}, {Width: 2, Height: 500}} {
		scene := Scene{Size: size, Colours: make([]pixel.RGB, size.Pixels()), Marks: make([]pixel.Label, size.Pixels())}
		if odds := scene.Survey(nil); len(odds) != size.Pixels() {
			t.Errorf("%v: got %d odds", size, len(odds))
		}
	}
}

func TestTwoTilesShareEveryPixelWhole(t *testing.T) {
	for length := 1; length < 300; length++ {
		tile, sums := length*tilePercent/100+1, make([]int32, length)
		copy(sums, shares(tile, length, false))
		for i, share := range shares(tile, length, true) {
			sums[length-tile+i] += share
		}
		if slices.Min(sums) != wholeShare || slices.Max(sums) != wholeShare {
			t.Fatalf("over %d pixels the shares add up to %v", length, sums)
		}
	}
}
