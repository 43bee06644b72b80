package cvgraphs

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomKZ2(rng *rand.Rand, labels int) kz2Energy {
	e := kz2Energy{
		width: 2 + rng.IntN(3), height: 1 + rng.IntN(2), first: rng.IntN(3) - 2,
		scale: 1, occlusion: rng.Int32N(30), flat: rng.Int32N(8), across: rng.Int32N(8),
	}
	costs := make([][]uint16, labels)
	for range e.width * e.height {
		e.left, e.right = append(e.left, edges(rng.IntN(4))), append(e.right, edges(rng.IntN(4)))
		for label := range costs {
			costs[label] = append(costs[label], uint16(rng.IntN(25)))
		}
	}
	e.match = func(label int) []uint16 { return costs[label] }
	return e
}

// byDefinition returns the energy of some labels, and whether they are unique
// matches within the right image.
func (e *kz2Energy) byDefinition(labels []int32, count int) (sum int64, valid bool) {
	exists := func(x, y, label int) bool {
		to := x - e.first - label
		return x < e.width && y < e.height && to >= 0 && to < e.width
	}
	taken := make([]bool, len(labels))
	for p, own := range labels {
		x, y := p%e.width, p/e.width
		if own == none {
			sum += int64(e.occlusion)
		} else if to := p - e.first - int(own); !exists(x, y, int(own)) || taken[to] {
			return 0, false
		} else {
			taken[to] = true
			sum += int64(e.match(int(own))[p])
		}
		for label := range count {
			for i, side := range []edges{edgeRight, edgeBelow} {
				qx, qy := x+1-i, y+i
				if !exists(x, y, label) || !exists(qx, qy, label) || (int(own) == label) == (int(labels[qy*e.width+qx]) == label) {
					continue
				}
				if e.left[p]&side == 0 && e.right[p-e.first-label]&side == 0 {
					sum += int64(e.flat)
				} else {
					sum += int64(e.across)
				}
			}
		}
	}
	return sum, true
}

// bestMove tries every way for the pixels from p on to stay, take alpha or be occluded.
func (e *kz2Energy) bestMove(labels []int32, p, alpha, count int) int64 {
	best := int64(1 << 62)
	if p == len(labels) {
		if energy, valid := e.byDefinition(labels, count); valid {
			return energy
		}
		return best
	}
	own := labels[p]
	for _, label := range slices.Compact([]int32{int32(alpha), own, none}) {
		labels[p] = label
		best = min(best, e.bestMove(labels, p+1, alpha, count))
	}
	labels[p] = own
	return best
}

func TestKZ2MovesMatchBruteForce(t *testing.T) {
	const labels = 4
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		k := newKZ2(randomKZ2(rng, labels), nil)
		for range 8 {
			alpha := rng.IntN(labels)
			want := k.bestMove(k.matches(), 0, alpha, labels)
			move, err := k.expand(t.Context(), alpha)
			if err != nil {
				t.Fatal(err)
			}
			if got, valid := k.byDefinition(k.matches(), labels); !valid || got != want || move.Energy != want {
				t.Fatalf("seed %d: labels %v are valid: %t, cost %d and claim %d, want %d", seed, k.labels, valid, got, move.Energy, want)
			}
		}
	}
}
