package volume

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/segcut/segcut/flow"
)

// A scene is balls in a grid. The first is the object.
type scene struct {
	size    [3]int
	spacing point
	balls   []ball
	noise   float64
}

type ball struct {
	centre        point
	radius, value float64
}

func offCentre() scene {
	return scene{[3]int{60, 50, 22}, point{1, 1, 2}, []ball{{point{20, 30, 18}, 12, 100}, {point{46, 22, 24}, 11, 100}}, 12}
}

// render returns the intensities, and the number of the ball that each voxel is in.
func (s scene) render() (values []float32, truth []uint8) {
	rng := rand.New(rand.NewPCG(1, 1))
	values, truth = make([]float32, product(s.size)), make([]uint8, product(s.size))
	for p := range values {
		v := position(s.size, p)
		at, value := point{float64(v[0]) * s.spacing[0], float64(v[1]) * s.spacing[1], float64(v[2]) * s.spacing[2]}, 0.0
		for i, b := range s.balls {
			if at.distance(b.centre) < b.radius {
				value, truth[p] = b.value, uint8(i+1)
			}
		}
		values[p] = float32(value + s.noise*rng.NormFloat64())
	}
	return values, truth
}

// paint puts a dab in each of the first balls, and on the same slice a loop of the next label round them.
func (s scene) paint(balls int) []uint8 {
	seeds := make([]uint8, product(s.size))
	for p := range seeds {
		v, clearance := position(s.size, p), math.Inf(1)
		for i, b := range s.balls[:balls] {
			away := math.Hypot(float64(v[0])*s.spacing[0]-b.centre[0], float64(v[1])*s.spacing[1]-b.centre[1]) / b.radius
			if clearance = min(clearance, away); away < 0.3 && v[2] == int(b.centre[2]/s.spacing[2]) {
				seeds[p] = uint8(i + 1)
			}
		}
		if clearance > 1.3 && clearance < 1.45 && v[2] == int(s.balls[0].centre[2]/s.spacing[2]) {
			seeds[p] = uint8(balls + 1)
		}
	}
	return seeds
}

func (s scene) scan(t testing.TB, values []float32) Scan {
	scan, err := NewScan(values, s.size, s.spacing)
	if err != nil {
		t.Fatal(err)
	}
	return scan
}

func dice(res *Result, truth []uint8, label uint8) float64 {
	both := 0
	for p, l := range res.Labels {
		if l == label && truth[p] == label {
			both++
		}
	}
	return 2 * float64(both) / float64(bytes.Count(res.Labels, []byte{label})+bytes.Count(truth, []byte{label}))
}

func TestEveryHintFindsTheBall(t *testing.T) {
	for look, change := range map[string]func(s scene, p int, v float32) float32{
		"noisy":  func(_ scene, _ int, v float32) float32 { return v },
		"clean":  func(_ scene, _ int, v float32) float32 { return float32(math.Round(float64(v) / 100)) },
		"dark":   func(_ scene, _ int, v float32) float32 { return (500 - v) * 1e-12 },
		"uneven": func(s scene, p int, v float32) float32 { return (v + 100) * (1 + float32(p%s.size[0])/100) },
		"spoiled": func(_ scene, p int, v float32) float32 {
			return map[bool]float32{true: float32(math.NaN()), false: v}[p < 3000]
		},
	} {
		s := offCentre()
		values, truth := s.render()
		for p, v := range values {
			values[p] = change(s, p, v)
		}
		for name, hints := range map[string]Hints{
			"seeds":  {Seeds: s.paint(1)},
			"box":    {Box: Box{[3]int{7, 17, 2}, [3]int{34, 44, 17}}},
			"both":   {Box: Box{[3]int{7, 17, 2}, [3]int{34, 44, 17}}, Object: [][3]int{{22, 27, 10}}},
			"point":  {Object: [][3]int{{22, 27, 10}}},
			"points": {Object: [][3]int{{20, 30, 9}}, Background: [][3]int{{0, 0, 0}, {46, 22, 12}}},
		} {
			res, err := Cut(t.Context(), s.scan(t, values), hints, nil)
			if err != nil {
				t.Fatal(err)
			}
			if got := dice(res, truth, 1); got < 0.95 {
				t.Errorf("%s, from %s: Dice is %.3f", look, name, got)
			}
		}
	}
}

func TestResultsAreTheSameEveryWay(t *testing.T) {
	s := offCentre()
	s.noise = 40
	values, truth := s.render()
	hints := Hints{Seeds: s.paint(1), Object: [][3]int{{2, 2, 20}}, Background: [][3]int{{20, 30, 9}}}
	bk, _ := flow.Lookup("bk")
	var first *Result
	for _, opts := range []*Options{nil, {Threads: 1}, {Threads: 5, Solver: bk}, {Exact: true}} {
		res, err := Cut(t.Context(), s.scan(t, values), hints, opts)
		if err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = res
		} else if !opts.Exact && !bytes.Equal(res.Labels, first.Labels) {
			t.Errorf("%+v changes the result", opts)
		}
		if res.Labels[index(s.size, 2, 2, 20)] != 1 || res.Labels[index(s.size, 20, 30, 9)] != 0 {
			t.Errorf("%+v: a point was overruled", opts)
		}
		if got := dice(res, truth, 1); got < 0.8 {
			t.Errorf("%+v: Dice is %.3f", opts, got)
		}
	}
}

func TestEachValueGetsItsRegion(t *testing.T) {
	s := offCentre()
	s.balls[1] = ball{point{41, 26, 18}, 11, 200} // They touch.
	values, truth := s.render()
	res, err := Label(t.Context(), s.scan(t, values), Hints{Seeds: s.paint(2)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if a, b := dice(res, truth, 1), dice(res, truth, 2); min(a, b) < 0.95 || res.Background != 3 || bytes.IndexByte(res.Labels, 0) >= 0 {
		t.Errorf("Dice is %.3f and %.3f, and the background %d", a, b, res.Background)
	}
}

// TestAnySmallInput wants seeds kept, whatever the shape and the values.
func TestAnySmallInput(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	odd := []float32{0, 0, 1, -3e38, 3e38, 1e29, 1e-40, float32(math.NaN()), float32(math.Inf(1))}
	for trial := range 300 {
		s := scene{size: [3]int{1 + rng.IntN(7), 1 + rng.IntN(4), 1 + rng.IntN(3)}, spacing: point{1, math.Exp(3 * rng.NormFloat64()), 2}}
		values, hints, cut := make([]float32, product(s.size)), Hints{Seeds: make([]uint8, product(s.size))}, Cut
		for p := range values {
			values[p] = odd[rng.IntN(1+trial%len(odd))]
			hints.Seeds[p] = uint8(rng.IntN(3) * rng.IntN(2))
		}
		hints.Seeds[0] = Object
		if last := len(values) - 1; trial%3 == 0 && last > 0 {
			cut, hints.Seeds[last] = Label, 200
		} else if trial%3 == 1 {
			hints.Box.Max = s.size
		}
		res, err := cut(t.Context(), s.scan(t, values), hints, &Options{Exact: trial%5 == 0})
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		for p, seed := range hints.Seeds {
			label := res.Labels[p]
			if seed != 0 && label != seed && (label != 0 || seed != Background) {
				t.Fatalf("trial %d: the seeds %v give %v", trial, hints.Seeds, res.Labels)
			}
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	s := offCentre()
	values, _ := s.render()
	scan, inside := s.scan(t, values), [][3]int{{20, 30, 9}}
	for want, hints := range map[string]Hints{
		"nothing marks":   {Background: inside},
		"60,0,0 is outsi": {Object: [][3]int{{60, 0, 0}}},
		"both object and": {Object: inside, Background: inside},
		"holds none":      {Box: Box{[3]int{70, 0, 0}, [3]int{80, 9, 9}}},
		"outside the box": {Object: inside, Box: Box{Max: [3]int{9, 9, 9}}},
		"3 seeds do not":  {Seeds: []uint8{1, 2, 0}},
		"has the value 3": {Seeds: s.paint(2)},
		"an exact cut of": {Seeds: s.paint(1)},
	} {
		if _, err := Cut(t.Context(), scan, hints, &Options{Exact: true, MaxMemory: 1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	bk, _ := flow.Lookup("bk")
	for solver, want := range map[flow.Solver]string{nil: "about 380 MiB", bk: "about 554 MiB"} { // Only bk lists its arcs at any size.
		j := &job{opts: Options{MaxMemory: 1, Solver: solver}, labels: []uint8{0, Object}}
		if err := (&stage{job: j, level: level{size: each(100)}}).cutAll(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Cut(ctx, scan, Hints{Seeds: s.paint(1)}, &Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, the error is %v", err)
	}
}

func BenchmarkLargeOrgan(b *testing.B) {
	s := scene{[3]int{320, 320, 200}, point{0.7, 0.7, 1}, []ball{{point{110, 110, 100}, 70, 60}}, 20}
	values, _ := s.render()
	scan, hints := s.scan(b, values), Hints{Seeds: s.paint(1)}
	for b.Loop() {
		if _, err := Cut(b.Context(), scan, hints, nil); err != nil {
			b.Fatal(err)
		}
	}
}
