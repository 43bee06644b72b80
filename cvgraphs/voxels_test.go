package cvgraphs

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/flow"
)

// voxelEnergy follows the definition, edge by edge and without rounding.
func voxelEnergy(v *Voxels, weights [8]float64, labels []uint8) (sum float64) {
	for p, label := range labels {
		sum += float64(v.Costs[label][p])
		for _, s := range solidSteps {
			x, y, z := p%v.Size[0]+s.X, p/v.Size[0]%v.Size[1]+s.Y, p/v.Size[0]/v.Size[1]+s.Z
			if q := x + v.Size[0]*(y+v.Size[1]*z); min(x, y) >= 0 && x < v.Size[0] && y < v.Size[1] && z < v.Size[2] && labels[q] != label {
				sum += weights[axesOf(s)] * v.Smoothness * float64(v.Likeness(p, q))
			}
		}
	}
	return sum
}

// randomVoxels has about so many free voxels, which lie in clumps.
func randomVoxels(rng *rand.Rand, size [3]int, labelCount, free int) (*Voxels, []uint8) {
	n := size[0] * size[1] * size[2]
	v := &Voxels{Size: size, Spacing: [3]float64{1, 0.5 + rng.Float64(), 1 + 2*rng.Float64()}, Smoothness: 0.2 + 2*rng.Float64(), Fixed: slices.Repeat([]bool{true}, n)}
	v.Likeness = func(p, q int) float32 { return float32((7*p+3*q)%5) / 4 }
	labels := make([]uint8, n)
	for range labelCount {
		costs := make([]float32, n)
		for p := range costs {
			costs[p], labels[p] = float32(2*rng.ExpFloat64()), uint8(rng.IntN(labelCount))
		}
		v.Costs = append(v.Costs, costs)
	}
	for range free / 2 {
		p := rng.IntN(n)
		v.Fixed[p], v.Fixed[(p+1)%n] = false, false
	}
	return v, labels
}

// TestVoxelsAgainstBruteForce tries every expansion of the result, and for two labels every labelling.
func TestVoxelsAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		size := [][3]int{{2, 2, 2}, {3, 2, 2}, {4, 3, 1}, {1, 1, 7}, {6, 5, 4}, {1, 1, 1}}[trial%6]
		v, labels := randomVoxels(rng, size, 2+trial/6%3, 8)
		start, weights := slices.Clone(labels), areaWeights(size, v.Spacing)
		if _, err := v.Solve(t.Context(), labels, nil); err != nil {
			t.Fatal(err)
		}
		var free []int
		for p, fixed := range v.Fixed {
			if !fixed {
				free = append(free, p)
			} else if labels[p] != start[p] {
				t.Fatalf("trial %d: the fixed voxel %d changed", trial, p)
			}
		}
		const rounding = 0.03
		got := voxelEnergy(v, weights, labels)
		for alpha := range uint8(len(v.Costs)) {
			for set := range 1 << len(free) {
				other := slices.Clone(labels)
				for i, p := range free {
					if set>>i&1 == 1 {
						other[p] = alpha
					} else if len(v.Costs) == 2 {
						other[p] = 1 - alpha
					}
				}
				if energy := voxelEnergy(v, weights, other); energy < got-rounding {
					t.Fatalf("trial %d: %v costs %v, and %v only %v", trial, labels, got, other, energy)
				}
			}
		}
	}
}

func TestVoxelsAreCutAlikeByEverySolver(t *testing.T) {
	v, start := randomVoxels(rand.New(rand.NewPCG(2, 2)), [3]int{5, 4, 3}, 3, 120)
	var want []uint8
	for _, info := range flow.Solvers() {
		solver, _ := flow.Lookup(info.Name)
		labels := slices.Clone(start)
		if _, err := v.Solve(t.Context(), labels, &flow.Options{Solver: solver}); err != nil {
			t.Fatal(info.Name, err)
		}
		if want == nil {
			want = labels
		}
		if !slices.Equal(labels, want) || slices.Equal(labels, start) {
			t.Errorf("%s gives %v, want %v", info.Name, labels, want)
		}
	}
}

// TestAreaWeights turns a plane every way. With six neighbours, it would cost up to 73% more one way than another.
func TestAreaWeights(t *testing.T) {
	const reach = 12 // The normals point at a lattice, which holds the axes and the diagonals: the worst cases.
	for spacing, tolerance := range map[[3]float64]float64{{1, 1, 1}: 0.10, {0.7, 0.7, 1.5}: 0.23, {1, 1, 5}: 0.33} {
		weights := areaWeights([3]int{9, 9, 9}, spacing)
		for i := 1; i < reach*reach*reach; i++ {
			x, y, z := float64(i%reach), float64(i/reach%reach), float64(i/reach/reach)
			area := 0.0
			for _, s := range solidSteps {
				area += weights[axesOf(s)] * math.Abs(x*float64(s.X)*spacing[0]+y*float64(s.Y)*spacing[1]+z*float64(s.Z)*spacing[2])
			}
			if area /= math.Sqrt(x*x + y*y + z*z); math.Abs(area-1) > tolerance {
				t.Fatalf("with the spacing %v, a unit of area across %.2f,%.2f,%.2f costs %.3f", spacing, x, y, z, area)
			}
		}
	}
}

func TestVoxelsRefuseMistakes(t *testing.T) {
	for want, spoil := range map[string]func(*Voxels, []uint8){
		"empty or too large": func(v *Voxels, _ []uint8) { v.Size[1] = 0 },
		"for 1 labels":       func(v *Voxels, _ []uint8) { v.Costs = v.Costs[:1] },
		"do not match":       func(v *Voxels, _ []uint8) { v.Costs[1] = nil },
		"has no costs":       func(_ *Voxels, labels []uint8) { labels[0] = 2 },
		"positive lengths":   func(v *Voxels, _ []uint8) { v.Smoothness = 0 },
		"voxel 1,1,0 has":    func(v *Voxels, _ []uint8) { v.Costs[1][3] = float32(math.NaN()) },
		"finite ones within": func(v *Voxels, _ []uint8) { v.Costs[1][3] = math.MaxFloat32 },
		"likeness -1":        func(v *Voxels, _ []uint8) { v.Likeness = func(_, _ int) float32 { return -1 } },
	} {
		v, labels := randomVoxels(rand.New(rand.NewPCG(4, 4)), [3]int{2, 2, 2}, 2, 100)
		spoil(v, labels)
		if _, err := v.Solve(t.Context(), labels, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	v, labels := randomVoxels(rand.New(rand.NewPCG(4, 4)), [3]int{2, 2, 2}, 2, 100)
	if _, err := v.Solve(ctx, labels, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, the error is %v", err)
	}
}

// In a row of five voxels, the middle one leans slightly to label 0. Two more surfaces would cost more than that.
func ExampleVoxels() {
	problem := Voxels{
		Size: [3]int{5, 1, 1}, Spacing: [3]float64{1, 1, 1}, Smoothness: 1,
		Costs: [][]float32{{0, 3, 0, 3, 3}, {3, 0, 1, 0, 0}},
	}
	labels := make([]uint8, 5)
	if _, err := problem.Solve(context.Background(), labels, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", labels)
	// Output: [0 1 1 1 1]
}
