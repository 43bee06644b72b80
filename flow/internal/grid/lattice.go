package grid

import (
	"slices"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/graph"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/wave"
)

// A lattice is the residual graph of a grid. Its nodes are the grid's with a
// margin of idle ones before and after, so that every node has all its
// neighbours. Arcs that would cross the border have no capacity.
type lattice[T wave.Lane] struct {
	margin int
	// links has a link for each direction. Directions d and d^1 are opposite.
	links []wave.Link
	// residual has a plane for each direction, with an arc for each node.
	residual []T
	// excess is capacity left from the source, or if negative to the sink.
	excess []T
}

// newLattice returns an empty lattice, in the memory of a spent one if that has room.
func newLattice[T wave.Lane](shape *graph.Shape, spent lattice[T]) lattice[T] {
	const page = 4096
	l := lattice[T]{margin: (longestLink(shape)/wave.Slack + 2) * wave.Slack}
	nodes := shape.Nodes() + 2*l.margin
	plane := (nodes + wave.Slack - 1) / wave.Slack * wave.Slack
	if plane > page { // planes a whole number of pages apart would fight for the same cache sets
		plane = (plane+page-1)/page*page + 5*32
	}
	for d, offset := range usedOffsets(shape) {
		forward, backward := 2*d*plane, (2*d+1)*plane
		l.links = append(l.links,
			wave.Link{Node: offset, Arc: forward, Sister: backward + offset},
			wave.Link{Node: -offset, Arc: backward, Sister: forward - offset})
	}
	l.residual, l.excess = memory.Zeroed(spent.residual, plane*len(l.links)), memory.Zeroed(spent.excess, nodes)
	return l
}

// mirrored returns links with each arc swapped for its sister.
func mirrored(links []wave.Link) []wave.Link {
	links = slices.Clone(links)
	for d, link := range links {
		links[d].Arc, links[d].Sister = link.Sister, link.Arc
	}
	return links
}

// usedOffsets has 0 for the steps that no node can take, as in a grid one node
// thick, so that they cost no margin.
func usedOffsets(shape *graph.Shape) []int {
	offsets := make([]int, len(shape.Offsets))
	for d, step := range shape.Steps {
		if shape.Contains(step.X*step.X, step.Y*step.Y, step.Z*step.Z) {
			offsets[d] = shape.Offsets[d]
		}
	}
	return offsets
}

func longestLink(shape *graph.Shape) (longest int) {
	for _, offset := range usedOffsets(shape) {
		longest = max(longest, offset, -offset)
	}
	return longest
}

// mostExcess is half the range of T. A node starts with no more than that, which
// is as good as infinite if all its edges together cannot carry as much.
func mostExcess[T wave.Lane]() int64 {
	switch any(T(0)).(type) {
	case int16:
		return 1<<14 - 1
	case int32:
		return 1<<30 - 1
	default:
		return 1<<62 - 1
	}
}

// fits reports whether T holds every excess and residual capacity that can
// arise where no arc is wider than capacity.
func fits[T wave.Lane](capacity int64, degree int) bool {
	_, widest := any(T(0)).(int64) // the problem's limit sees to that one
	return widest || capacity <= (mostExcess[T]()-1)/int64(degree)
}

// load copies the capacities of nodes from to to-1, and returns their supply.
func (l *lattice[T]) load(p engine.Problem, from, to int) (supply int64) {
	degree, most := len(l.links), mostExcess[T]()
	p.Graph.EachTerminals(from-l.margin, to-l.margin, p.Limit, func(first int, caps []int64) {
		v, n, sum := l.margin+first, len(caps)/2, int64(0)
		excess := l.excess[v:][:n]
		for i := range excess {
			net, part := fold(caps[2*i], caps[2*i+1], most)
			excess[i] = T(net)
			sum += part
		}
		supply += sum
		for d := 0; d < degree; d += 2 {
			link := l.links[d]
			graph.ReadPairs(l.residual[v+link.Arc:][:n], l.residual[v+link.Sister:], &p.Graph.Arcs, first*degree+d, degree, p.Limit)
		}
	})
	return supply
}

// fold turns a node's terminal capacities into its excess and its part of the supply.
func fold(source, sink, most int64) (excess, supply int64) {
	excess = max(-most, min(source-sink, most))
	return excess, min(source, sink) + max(excess, 0)
}
