package costs

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/npy"
	"github.com/segcut/segcut/segment/internal/pixel"
)

func energy(a *Array, labels []uint8, smoothness float64) (sum float64) {
	for p, l := range labels {
		sum += float64(a.at(p)[l])
		if p%a.Width > 0 && labels[p-1] != l {
			sum += smoothness
		}
		if p >= a.Width && labels[p-a.Width] != l {
			sum += smoothness
		}
	}
	return sum
}

// No expansion, found by brute force, may lower the energy, whatever the costs' units.
func TestNoExpansionIsLeft(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		unit := []float64{1e-9, 1, 1e9}[trial%3]
		smoothness := unit * []float64{0, 0.1, 0.45, 2, 5000}[trial%5]
		a := &Array{Width: 3, Height: 3, Labels: 2 + trial%4}
		for range 9 * a.Labels {
			a.Values = append(a.Values, float32(unit*rng.NormFloat64()))
		}
		a.Values[4] = float32(math.Inf(1))
		out, err := Run(t.Context(), a, Options{Smoothness: &smoothness})
		if err != nil {
			t.Fatal(err)
		}
		found := energy(a, out.Labels, smoothness)
		for move := range a.Labels << 9 {
			moved := slices.Clone(out.Labels)
			for p := range moved {
				if move>>p&1 == 1 {
					moved[p] = uint8(move >> 9)
				}
			}
			if e := energy(a, moved, smoothness); !(e > found-0.05*unit) {
				t.Fatalf("trial %d: %v costs %g, and %v only %g", trial, out.Labels, found, moved, e)
			}
		}
	}
}

func TestLabelsPartAtThePicturesEdge(t *testing.T) {
	const width, edge = 40, 17
	a := &Array{Width: width, Height: 10, Labels: 2, Probabilities: true}
	picture := &level.Level{Size: pixel.Size{Width: width, Height: a.Height}, Factor: 1}
	for p := range picture.Pixels() {
		second := float32(1 / (1 + math.Exp(float64(20-p%width)/5))) // It changes sides at column 20.
		a.Values, picture.Colours = append(a.Values, 1-second, second), append(picture.Colours, pixel.RGB{uint8(200 * min(p%width/edge, 1))})
	}
	for want, picture := range map[int]*level.Level{edge: picture, 20: nil} {
		out, err := Run(t.Context(), a, Options{Picture: picture})
		if got := bytes.IndexByte(out.Labels, 1); err != nil || got != want && got != want+1 {
			t.Errorf("label 1 starts at %d, want %d: %v", got, want, err)
		}
	}
}

func read[T npy.Number](t *testing.T, o ReadOptions, shape []int, values ...T) (*Array, error) {
	var file bytes.Buffer
	if err := npy.Write(&file, shape, values); err != nil {
		t.Fatal(err)
	}
	return Read(&file, o)
}

func TestLayouts(t *testing.T) {
	want := []float32{0.75, 0.25, 0, 1}
	for _, c := range []struct {
		labelsFirst bool
		shape       []int
		values      []float32
	}{
		{false, []int{1, 2, 2}, want}, {false, []int{1, 1, 2, 2}, want}, {true, []int{2, 1, 2}, []float32{0.75, 0, 0.25, 1}},
		{false, []int{1, 2}, []float32{0.25, 1}}, {true, []int{1, 1, 1, 2}, []float32{0.25, 1}},
	} {
		a, err := read(t, ReadOptions{Probabilities: true, LabelsFirst: c.labelsFirst}, c.shape, c.values...)
		if err != nil || a.Width != 2 || a.Height != 1 || !slices.Equal(a.Values, want) {
			t.Errorf("%v: got %v, %v", c, a, err)
		}
	}
	if a, err := read(t, ReadOptions{}, []int{1, 1, 2}, 1e12+0.5, 1e12); err != nil || !slices.Equal(a.Values, []float32{0.5, 0}) {
		t.Errorf("large costs: got %v, %v", a, err)
	}
	if _, err := read(t, ReadOptions{Probabilities: true}, []int{2, 1, 3}, 0.9, 0.8, 0.7, 0.1, 0.2, 0.3); !errors.Is(err, ErrLabelsFirst) {
		t.Errorf("labels first: got %v", err)
	}
}

func TestBadArrays(t *testing.T) {
	for _, c := range []struct {
		options ReadOptions
		shape   []int
		values  []float64
		want    string
	}{
		{ReadOptions{}, []int{2, 1, 2}, []float64{1, 2, 3, math.NaN()}, "row 1, column 0 has NaN for label 1"},
		{ReadOptions{}, []int{1, 1, 2}, []float64{math.Inf(-1), 0}, "-Inf for label 0"},
		{ReadOptions{}, []int{1, 1, 2}, []float64{math.Inf(1), math.Inf(1)}, "for every label"},
		{ReadOptions{Probabilities: true}, []int{1, 1, 2}, []float64{0.5, -3}, "negate logits"},
		{ReadOptions{}, []int{1, 2}, []float64{1, 2}, "(1, 2), so it is not one picture"},
		{ReadOptions{}, []int{2, 1, 1}, []float64{1, 2}, "2 to 256 labels"},
		{ReadOptions{}, []int{0, 1, 2}, nil, "0 high"},
		{ReadOptions{MaxValues: 1}, []int{1, 1, 2}, []float64{1, 2}, "fit in memory"},
	} {
		if _, err := read(t, c.options, c.shape, c.values...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

// BenchmarkRun labels a megapixel of noisy stripes with 21 labels.
func BenchmarkRun(b *testing.B) {
	a, rng := &Array{Width: 1000, Height: 1000, Labels: 21}, rand.New(rand.NewPCG(1, 2))
	for i := range a.Width * a.Height * a.Labels {
		a.Values = append(a.Values, float32(rng.NormFloat64()))
		if i%a.Labels == i/a.Labels/a.Width/48 {
			a.Values[i] -= 3
		}
	}
	for b.Loop() {
		if _, err := Run(b.Context(), a, Options{Smoothness: new(1.0)}); err != nil {
			b.Fatal(err)
		}
	}
}
