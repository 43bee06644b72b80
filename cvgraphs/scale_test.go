package cvgraphs_test

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/cvgraphs"
)

// A fractional is a problem on 3×3 pixels with 4 neighbours, whose costs are indexed by label.
type fractional struct {
	costs      [9][3]float64
	smoothness float64
}

func (f *fractional) energy(labels []cvgraphs.Label) (sum float64) {
	side := [3]float64{cvgraphs.Object: 1, cvgraphs.Background: -1}
	for p, l := range labels {
		sum += f.costs[p][l]
		for _, q := range []int{p - 3, p - 1} {
			if q >= 0 && (q == p-3 || p%3 > 0) {
				sum += f.smoothness * math.Abs(side[l]-side[labels[q]]) / 2
			}
		}
	}
	return sum
}

// least tries every labelling from the pixel p on, with the labels from first up.
func (f *fractional) least(labels []cvgraphs.Label, p int, first cvgraphs.Label) float64 {
	if p == len(labels) {
		return f.energy(labels)
	}
	best := math.Inf(1)
	for labels[p] = first; labels[p] <= cvgraphs.Background; labels[p]++ {
		best = min(best, f.least(labels, p+1, first))
	}
	return best
}

func TestDefaultScaleKeepsFractions(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for _, c := range []struct{ smoothness, unit, forbidding float64 }{{0.45, 1, 0}, {1, 1, 0}, {0, 1, 0}, {4e-7, 1e-6, 0}, {0.45, 1, 1e8}} {
		f := fractional{smoothness: c.smoothness}
		options := func(share float64) *cvgraphs.BinaryOptions {
			return &cvgraphs.BinaryOptions{Neighbours: 4, Smoothness: func(int, int) float64 { return c.smoothness * share }}
		}
		binary, _ := cvgraphs.NewBinary(3, 3, options(1))
		abstaining, _ := cvgraphs.NewAbstaining(3, 3, options(0.5)) // Opposite labels pay twice.
		for trial := range 4 {
			for p := range f.costs {
				chance := rng.Float64()
				f.costs[p] = [3]float64{0.6 * c.unit, -math.Log(chance) * c.unit, -math.Log(1-chance) * c.unit}
				f.costs[p][rng.IntN(3)] += c.forbidding
			}
			err := binary.SetCosts(func(p int) (float64, float64) { return f.costs[p][1], f.costs[p][2] })
			if err == nil {
				err = abstaining.SetCosts(func(p int) (float64, float64, float64) { return f.costs[p][1], f.costs[p][2], f.costs[p][0] })
			}
			if err != nil {
				t.Fatal(c, err)
			}
			three, _, _ := abstaining.Solve(t.Context())
			two, _, _ := binary.Solve(t.Context())
			for first, labels := range [][]cvgraphs.Label{three, two} {
				if got, want := f.energy(labels), f.least(slices.Clone(labels), 0, cvgraphs.Label(first)); got > want+1e-4*c.unit {
					t.Errorf("%v, trial %d: %v costs %v, want %v", c, trial, labels, got, want)
				}
			}
		}
	}
}

func TestWholeNumbersKeepTheirFlow(t *testing.T) {
	options := &cvgraphs.BinaryOptions{Smoothness: func(int, int) float64 { return 3 }}
	b, _ := cvgraphs.NewBinary(2, 1, options)
	a, _ := cvgraphs.NewAbstaining(2, 1, options)
	for _, gain := range []float64{2, 0.25, 2} {
		if err := b.SetCosts(func(p int) (float64, float64) { return gain * float64(p), gain * float64(1-p) }); err != nil {
			t.Fatal(err)
		}
		if _, cut, err := b.Solve(t.Context()); err != nil || float64(cut.Flow) != gain*b.Scale() || (b.Scale() == 1) != (gain == 2) {
			t.Errorf("gain %v: %v, %v at the scale %v", gain, cut, err, b.Scale())
		}
		if err := a.SetCosts(func(p int) (float64, float64, float64) { return gain * float64(p), gain * float64(1-p), 9 }); err != nil {
			t.Fatal(err)
		}
		if a.Scale() != b.Scale() {
			t.Errorf("gain %v: with abstention the scale is %v, and without %v", gain, a.Scale(), b.Scale())
		}
	}
}

func TestCostsThatNoScaleHoldsAreRefused(t *testing.T) {
	b, _ := cvgraphs.NewBinary(2, 1, &cvgraphs.BinaryOptions{Smoothness: func(int, int) float64 { return 1e8 }})
	if err := b.SetCosts(func(int) (float64, float64) { return 0, 0.3 }); err == nil || !strings.Contains(err.Error(), "are lost") {
		t.Errorf("got %v", err)
	}
}

// In a pair without texture every match costs nothing, so the energy is all penalties.
func TestStereoKeepsSmallPenalties(t *testing.T) {
	grey := image.NewGray(image.Rect(0, 0, 8, 3))
	options := cvgraphs.StereoOptions{Model: cvgraphs.StereoKZ2, MinDisparity: 2, MaxDisparity: 3, Smoothness: 0.0625, OcclusionCost: 0.25}
	const hidden, scale = 2 * 3, 128
	if d, err := cvgraphs.Stereo(t.Context(), grey, grey, &options); err != nil || d.Energy != hidden*scale/4 {
		t.Errorf("got %+v, %v", d, err)
	}
	left, right, _ := dotPair(2)
	for name, model := range stereoModels {
		for _, smoothness := range []float64{0.05, 1e-9} {
			d, err := cvgraphs.Stereo(t.Context(), left, right, &cvgraphs.StereoOptions{Model: model, MaxDisparity: 8, Smoothness: smoothness})
			if err != nil || d.Values[20*64+34] != 7 || d.Values[5*64+10] != 2 {
				t.Errorf("%s, %v: %v", name, smoothness, err)
			}
		}
	}
	options.OcclusionCost = 1e6 // It leaves no room for a scale.
	if d, err := cvgraphs.Stereo(t.Context(), grey, grey, &options); err != nil || d.Energy != hidden*1e6 {
		t.Errorf("got %+v, %v", d, err)
	}
}
