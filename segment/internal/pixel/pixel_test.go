package pixel

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/segcut/segcut/cvgraphs"
)

// eachRandom visits arrays of many small sizes, filled with the three labels.
func eachRandom(visit func(s Size, labels []Label, rng *rand.Rand)) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		s := Size{1 + rng.IntN(9), 1 + rng.IntN(9)}
		labels := make([]Label, s.Pixels())
		for p := range labels {
			labels[p] = Label(rng.IntN(3))
		}
		visit(s, labels, rng)
	}
}

func within(s Size, p, q, reach int) bool { return s.Point(q).In(At(s.Point(p)).Inset(-reach)) }

func TestLabelsAreThoseOfTheNetworks(t *testing.T) {
	if Undecided != cvgraphs.Undecided || Object != cvgraphs.Object || Background != cvgraphs.Background {
		t.Error("the labels differ")
	}
}

func TestLabelHelpers(t *testing.T) {
	all := []Label{Undecided, Background, Object} // each goes before the last
	for i, a := range all {
		if IsFlagged(a) || !IsFlagged(Flagged(a)) || Unflagged(Flagged(a)) != a {
			t.Errorf("the flag of %d is lost or spoils it", a)
		}
		for j, b := range all {
			if got := (LabelSet{}).With(a).With(b).Foremost(); got != all[max(i, j)] {
				t.Errorf("the foremost of %d and %d is %d", a, b, got)
			}
			if got := Agreed(a, b); a == b && got != a || a != b && got != Undecided {
				t.Errorf("%d and %d agree on %d", a, b, got)
			}
		}
	}
}

func TestNearAndExtentAgreeWithBruteForce(t *testing.T) {
	eachRandom(func(s Size, labels []Label, rng *rand.Rand) {
		p, reach := rng.IntN(s.Pixels()), rng.IntN(4)
		var near []int
		var extent image.Rectangle
		for q, l := range labels {
			if !within(s, p, q, reach) {
				continue
			}
			near = append(near, q)
			if l == Object {
				extent = extent.Union(At(s.Point(q)))
			}
		}
		if got := slices.Collect(s.Near(p, reach)); !slices.Equal(got, near) {
			t.Fatalf("%v: within %d of %d are %v, want %v", s, reach, p, got, near)
		}
		if got := s.Extent(labels, Object, At(s.Point(p)).Inset(-reach)); got != extent {
			t.Fatalf("%v, %v: the extent is %v, want %v", s, labels, got, extent)
		}
	})
}

func TestStraysAgreeWithBruteForce(t *testing.T) {
	eachRandom(func(s Size, labels []Label, rng *rand.Rand) {
		seeds, reached := make([]Label, len(labels)), make([]bool, len(labels))
		for range 3 {
			p := rng.IntN(len(labels))
			seeds[p], reached[p] = Object, labels[p] == Object
		}
		for changed := true; changed; {
			changed = false
			for p := range labels {
				for q := range labels {
					if reached[q] && !reached[p] && labels[p] == Object && within(s, p, q, 1) {
						reached[p], changed = true, true
					}
				}
			}
		}
		var want []int
		for p, l := range labels {
			if l == Object && !reached[p] {
				want = append(want, p)
			}
		}
		if got := s.Strays(labels, seeds); !slices.Equal(got, want) {
			t.Fatalf("%v, %v: the strays are %v, want %v", s, labels, got, want)
		}
	})
}

func TestMasksAndTheirChanges(t *testing.T) {
	eachRandom(func(s Size, labels []Label, rng *rand.Rand) {
		mask := make([]uint8, len(labels))
		Shade(mask, labels)
		other := slices.Clone(mask)
		for range 4 {
			other[rng.IntN(len(other))] = uint8(rng.IntN(256))
		}
		var got, want []int
		for p, l := range labels {
			if mask[p] != map[Label]uint8{Object: 255}[l] || (LabelOf(other[p]) == Object) != (other[p] >= 128) {
				t.Fatalf("the label %d has the shade %d, or %d is misread", l, mask[p], other[p])
			}
			if (l == Object) != (other[p] >= 128) {
				want = append(want, p)
			}
		}
		RunsOf(mask).EachChange(other, func(p int) { got = append(got, p) })
		if !slices.Equal(got, want) {
			t.Fatalf("%v: the changes are %v, want %v", s, got, want)
		}
	})
}

func TestConcurrentStripsCoverEachRowOnce(t *testing.T) {
	for _, workers := range []*Workers{nil, NewWorkers(t.Context(), 3)} {
		visits := make([]uint8, 100)
		workers.Strips(len(visits), StripPixels/7, func(top, bottom int) {
			for y := top; y < bottom; y++ {
				visits[y]++
			}
		})
		if bytes.Count(visits, []uint8{1}) != len(visits) {
			t.Errorf("the rows were visited %v times", visits)
		}
	}
}
