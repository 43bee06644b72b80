package wave

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// plain is a field and the four kernels in plain Go, one chunk at a time. The
// lanes of a chunk act at once, so each loop over them reads before it writes.
type plain[T Lane] struct {
	residual, excess, label []T
	marks                   []bool
	links                   []Link
	lanes                   int
}

func (p *plain[T]) seed(first int) {
	p.marks[first/p.lanes] = false
	for v := first; v < first+p.lanes; v++ {
		if p.label[v] = 0; p.excess[v] >= 0 {
			p.label[v], p.marks[v/p.lanes] = far[T](), true
		}
	}
}

// prune gives far to each node with no deficit and no residual arc to a lower
// label, and marks the neighbours that may have leant on it.
func (p *plain[T]) prune(first int) bool {
	own := p.label[first:][:p.lanes]
	kept := slices.Clone(own)
	for i := range kept {
		v := first + i
		holds := func(l Link) bool { return p.residual[v+l.Arc] > 0 && p.label[v+l.Node] < own[i] }
		if p.excess[v] < 0 || slices.ContainsFunc(p.links, holds) {
			continue
		}
		kept[i] = far[T]()
		for _, l := range p.links {
			if p.residual[v+l.Sister] > 0 && p.label[v+l.Node] > own[i] {
				p.marks[(v+l.Node)/p.lanes] = true
			}
		}
	}
	worked := !slices.Equal(own, kept)
	copy(own, kept)
	return worked
}

// relax lowers each label to one above its lowest residual neighbour's, and
// marks the neighbours that can then fall too.
func (p *plain[T]) relax(first int) bool {
	own := p.label[first:][:p.lanes]
	lowered := slices.Clone(own)
	for i := range lowered {
		for _, l := range p.links {
			if v := first + i; p.residual[v+l.Arc] > 0 && p.label[v+l.Node] < far[T]() {
				lowered[i] = min(lowered[i], p.label[v+l.Node]+1)
			}
		}
		for _, l := range p.links {
			if v := first + i; lowered[i] < own[i] && p.residual[v+l.Sister] > 0 && p.label[v+l.Node] > lowered[i]+1 {
				p.marks[(v+l.Node)/p.lanes] = true
			}
		}
	}
	worked := !slices.Equal(own, lowered)
	copy(own, lowered)
	return worked
}

// push sends excess over each link in turn, to lower labels, and then relabels.
func (p *plain[T]) push(first int) bool {
	left, lowest := make([]T, p.lanes), slices.Repeat([]T{far[T]() - 1}, p.lanes)
	for i := range left {
		if p.label[first+i] < far[T]() {
			left[i] = max(p.excess[first+i], 0)
		}
	}
	if slices.Max(left) == 0 {
		return false
	}
	for _, l := range p.links {
		for i := range left {
			v := first + i
			if amount := min(left[i], p.residual[v+l.Arc]); amount > 0 && p.label[v+l.Node] < p.label[v] {
				left[i] -= amount
				p.excess[v] -= amount
				p.excess[v+l.Node] += amount
				p.residual[v+l.Arc] -= amount
				p.residual[v+l.Sister] += amount
				p.marks[(v+l.Node)/p.lanes] = true
			}
			if p.residual[v+l.Arc] > 0 {
				lowest[i] = min(lowest[i], p.label[v+l.Node])
			}
		}
	}
	for i := range left {
		v := first + i
		if p.label[v] = max(p.label[v], lowest[i]+1); p.excess[v] < 0 {
			p.label[v] = 0
		}
		p.marks[v/p.lanes] = p.marks[v/p.lanes] || left[i] > 0
	}
	return true
}

// randomField joins each node to those at the offsets, with random capacities.
func randomField[T Lane](t *testing.T, rng *rand.Rand, nodes, most, threads int, offsets ...int) (*Field[T], []Link) {
	margin := (slices.Max(offsets)/Slack + 2) * Slack
	plane := nodes + 2*margin
	residual, excess := make([]T, 2*len(offsets)*plane), make([]T, plane)
	var links []Link
	for d, offset := range offsets {
		l := Link{offset, 2 * d * plane, (2*d+1)*plane + offset}
		links = append(links, l, Link{-offset, l.Sister - offset, l.Arc - offset})
		for v := margin; v+offset < margin+nodes; v++ {
			residual[v+l.Arc], residual[v+l.Sister] = T(rng.IntN(most)*min(rng.IntN(4), 1)), T(rng.IntN(most))
		}
	}
	for v := margin; v < margin+nodes; v++ {
		excess[v] = T((rng.IntN(2*most) - most) * (rng.IntN(8) / 7))
	}
	f := New(residual, excess, links, margin, margin+nodes, threads, nil)
	if f == nil {
		t.Skip("this processor has no kernels")
	}
	return f, links
}

func TestKernelsMatchPlainGo(t *testing.T) {
	t.Run("16 bits", func(t *testing.T) { compareKernels[int16](t, 2000) })
	t.Run("32 bits", func(t *testing.T) { compareKernels[int32](t, 1<<26) })
}

func compareKernels[T Lane](t *testing.T, most int) {
	for seed := range 30 {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		width := 2 + rng.IntN(40)
		f, links := randomField[T](t, rng, 1+rng.IntN(900), most, 1, 1, width, width+1, width-1)
		p := &plain[T]{slices.Clone(f.residual), slices.Clone(f.excess), slices.Clone(f.label),
			make([]bool, len(f.marks)), links, chunkBytes / f.kernels.laneBytes}
		f.seed()
		for c := f.all.from; c < f.all.to; c++ {
			p.seed(c * p.lanes)
		}
		for step := range 20 {
			kernel, reference := f.kernels.relax, p.relax
			if step >= 16 {
				kernel, reference = f.kernels.prune, p.prune
			} else if step >= 4 {
				kernel, reference = f.kernels.push, p.push
			}
			for c := 0; step%12 == 4 && c < len(f.marks); c++ {
				f.marks[c], p.marks[c] = 1, true
			}
			s, work, first, last := f.newSweep(), 0, -1, 0
			s.first = -1
			s.aim(f.all, 0, stride, step%2 == 1)
			for c := s.next; c != s.end; c += s.step {
				if p.marks[c] {
					if p.marks[c] = false; reference(c * p.lanes) {
						if work, last = work+1, c; first < 0 {
							first = c
						}
					}
				}
			}
			kernel(f.residual, f.excess, f.label, &s)
			if s.work != work || s.first != first || s.last != last || !slices.Equal(f.label, p.label) || !slices.Equal(f.excess, p.excess) || !slices.Equal(f.residual, p.residual) ||
				!slices.EqualFunc(f.marks, p.marks, func(mark uint32, marked bool) bool { return (mark != 0) == marked }) {
				t.Fatalf("seed %d: step %d differs", seed, step)
			}
		}
	}
}
