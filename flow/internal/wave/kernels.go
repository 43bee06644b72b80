package wave

const (
	// chunkBytes is the size of a vector of AVX2, or of two of NEON.
	chunkBytes = 32
	// markGroup is how many marks a kernel reads at once.
	markGroup = 8
)

// A kernel takes one step on each marked chunk of a sweep. The tests hold each
// to a plain version in Go, which is also the place to read what it does.
type kernel[T Lane] func(residual, excess, label []T, s *sweep)

type kernels[T Lane] struct {
	laneBytes                int
	seed, prune, relax, push kernel[T]
}

// A hop is a Link in the units of the kernels, which load its fields in pairs.
type hop struct {
	node, arc, sister int // in bytes
	chunk, shift      int // node, as whole chunks and the bytes left over
}

func newHop(l Link, laneBytes int) hop {
	node := l.Node * laneBytes
	shift := node & (chunkBytes - 1)
	return hop{node, l.Arc * laneBytes, l.Sister * laneBytes, (node - shift) / chunkBytes, shift}
}

// A sweep is a kernel's orders and its report.
type sweep struct {
	marks []uint32
	hops  []hop
	far   int

	next, end, step int // the chunks to visit, as in a for loop
	behind          int // the group of marks ahead of a chunk starts this far before it

	work        int // how many chunks had work
	first, last int // of those; first must start at -1
}

// aim sets the sweep on up to count chunks of a span, leaving out the first skip.
func (s *sweep) aim(within span, skip, count int, backwards bool) {
	if backwards {
		s.next, s.end, s.step, s.behind = within.to-1-skip, max(within.from, within.to-skip-count)-1, -1, markGroup-1
	} else {
		s.next, s.end, s.step, s.behind = within.from+skip, min(within.to, within.from+skip+count), 1, 0
	}
}
