package cvgraphs_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
)

// A problem is a random energy with few undecided pixels and many ties.
type problem struct {
	width int
	opts  cvgraphs.BinaryOptions
	open  []int
	costs [][2]float64
}

func newProblem(rng *rand.Rand) *problem {
	width, height, salt := 1+rng.IntN(6), 1+rng.IntN(6), rng.IntN(100)
	pr := &problem{width: width, costs: make([][2]float64, width*height), opts: cvgraphs.BinaryOptions{
		Fixed:      make([]cvgraphs.Label, width*height),
		Neighbours: 4 + 4*rng.IntN(2),
		Smoothness: func(p, q int) float64 { return float64((p*7 + q*q + salt) % 5) },
	}}
	pr.open = rng.Perm(width * height)[:min(rng.IntN(9), width*height)]
	for p := range pr.opts.Fixed {
		if !slices.Contains(pr.open, p) {
			pr.opts.Fixed[p] = cvgraphs.Object + cvgraphs.Label(rng.IntN(2))
		}
	}
	return pr
}

func (pr *problem) energy(labels []cvgraphs.Label) (sum float64) {
	for p, l := range labels {
		sum += pr.costs[p][l-cvgraphs.Object]
		for q := p + 1; q < min(len(labels), p+pr.width+2); q++ {
			dx, dy := q%pr.width-p%pr.width, q/pr.width-p/pr.width
			if squared := dx*dx + dy*dy; l != labels[q] && squared <= pr.opts.Neighbours/4 {
				sum += math.Round(pr.opts.Smoothness(p, q) / math.Sqrt(float64(squared)))
			}
		}
	}
	return sum
}

// best tries every labelling. The largest best object holds all the others, so it comes last.
func (pr *problem) best() (best []cvgraphs.Label) {
	least, labels := math.Inf(1), slices.Clone(pr.opts.Fixed)
	for set := range 1 << len(pr.open) {
		for i, p := range pr.open {
			labels[p] = cvgraphs.Background - cvgraphs.Label(set>>i&1)
		}
		if e := pr.energy(labels); e <= least {
			least, best = e, slices.Clone(labels)
		}
	}
	return best
}

func TestBinaryMatchesBruteForce(t *testing.T) {
	rng, grids := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 600
	for trial := range trials {
		pr := newProblem(rng)
		b, err := cvgraphs.NewBinary(pr.width, len(pr.costs)/pr.width, &pr.opts)
		if err != nil {
			t.Fatal(err)
		}
		if _, ok := b.Graph().(*flow.Grid); ok {
			grids++
		}
		for round := range 3 { // the first has no data costs
			got, _, err := b.Solve(t.Context())
			if want := pr.best(); err != nil || !slices.Equal(got, want) {
				t.Fatalf("trial %d, round %d: got %v, %v; want %v", trial, round, got, err, want)
			}
			for p := range pr.costs {
				pr.costs[p] = [2]float64{float64(rng.IntN(15) - 3), float64(rng.IntN(15) - 3)}
			}
			if err := b.SetCosts(func(p int) (float64, float64) { return pr.costs[p][0], pr.costs[p][1] }); err != nil {
				t.Fatal(err)
			}
		}
	}
	if grids < 50 || trials-grids < 50 {
		t.Errorf("%d of %d graphs were grids: both kinds must be tried", grids, trials)
	}
}

func TestBadCostsNameThePixel(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), 1e12, -1} {
		costOf := func(p int) float64 { return map[int]float64{5: bad}[p] }
		_, err := cvgraphs.NewBinary(3, 2, &cvgraphs.BinaryOptions{Smoothness: func(_, q int) float64 { return costOf(q) }})
		if err == nil || !strings.Contains(err.Error(), "2,1") {
			t.Errorf("smoothness %v: %v", bad, err)
		}
		b, _ := cvgraphs.NewBinary(3, 2, nil)
		err = b.SetCosts(func(p int) (float64, float64) { return costOf(p), 0 })
		if bad != -1 && (err == nil || !strings.Contains(err.Error(), "2,1")) {
			t.Errorf("data cost %v: %v", bad, err)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, opts := range []cvgraphs.BinaryOptions{
		{Neighbours: 6}, {Scale: -1}, {Scale: math.NaN()}, {Fixed: []cvgraphs.Label{0}}, {Fixed: []cvgraphs.Label{0, 3}},
		{Smoothness: cvgraphs.Contrast(nil, 2, 1, 0)},
	} {
		if _, err := cvgraphs.NewBinary(2, 1, &opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
}

// With only the two ends fixed, the cut falls on the strongest edge.
func ExampleBinary() {
	colours := [][3]uint8{{200, 0, 0}, {190, 0, 0}, {0, 0, 90}, {0, 0, 99}, {0, 0, 80}}
	b, err := cvgraphs.NewBinary(5, 1, &cvgraphs.BinaryOptions{
		Fixed:      []cvgraphs.Label{0: cvgraphs.Object, 4: cvgraphs.Background},
		Smoothness: cvgraphs.Contrast(colours, 5, 100, 0),
	})
	if err != nil {
		panic(err)
	}
	labels, _, err := b.Solve(context.Background())
	fmt.Printf("%d %v\n", labels, err)
	// Output: [1 1 2 2 2] <nil>
}

func TestFixedLabelsComeBackThoughTheCallerReusesThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		var want []cvgraphs.Label
		for len(want) < 400 {
			want = append(want, slices.Repeat([]cvgraphs.Label{cvgraphs.Object + cvgraphs.Label(rng.IntN(2))}, 1+rng.IntN(1<<rng.IntN(8)))...)
		}
		want = want[:400]
		given := slices.Clone(want)
		net, err := cvgraphs.NewBinary(20, 20, &cvgraphs.BinaryOptions{Fixed: given})
		if err != nil {
			t.Fatal(err)
		}
		clear(given)
		if got, _, err := net.Solve(context.Background()); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	}
}
