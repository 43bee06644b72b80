// Package wave is push-relabel on a grid, sixteen or eight nodes at a time.
//
// The nodes are cut into chunks that fill one vector register, or two. A sweep visits
// the chunks that are marked as having work, alternately first to last and last
// to first, and does one step for all of a chunk's nodes with no branch. Sweeps
// of three kinds take turns:
//
//   - prune forgets each label that no longer has a falling path to a deficit.
//     Early on, when nearly all would go, they are forgotten outright.
//   - relax lowers each label to the distance from the nearest deficit. This is
//     global relabelling, by label correcting instead of a queue.
//   - push sends each excess to neighbours of lower label, and relabels.
//
// Only the last round has to be exact: if it finds no excess within reach
// of a deficit, the flow is a maximum, and the nodes within reach are the
// sink's side of the cut. All that comes before merely moves flow within the
// capacities. So the schedule is free to cut any phase short, and to give up on
// a graph that does not suit it and leave the rest to another algorithm.
//
// Without vectors the same schedule runs on single nodes, in plain Go (scalar.go).
package wave

import (
	"math"

	"github.com/segcut/segcut/flow/internal/memory"
)

// A Lane is the type of a capacity, an excess and a label.
type Lane interface{ int16 | int32 | int64 }

// A Link leads from any node to its neighbour in one direction. Each field is
// added to the node's number.
type Link struct {
	Node   int // gives the neighbour
	Arc    int // gives the arc to the neighbour
	Sister int // gives the arc back
}

// Slack is how many idle nodes a Field needs at each end, beyond its longest
// link. The nodes at the front must come to a multiple of it.
const Slack = 128

// A Field is a residual graph in which every node has the same links.
type Field[T Lane] struct {
	residual, excess, label []T
	kernels                 kernels[T]
	scalar                  *scalar[T] // nil where the kernels are vectors
	hops                    []hop
	marks                   []uint32 // not 0 for a chunk that may have work
	all                     span     // the chunks that hold nodes
	stirred                 span     // holds all that has changed since the last Solve ended
	reach                   int      // no step touches a chunk farther off than this
	threads                 int
	team                    team
	backwards               bool // the direction of the last sweep

	Rounds, Relaxations, Pushes int64 // the last two count chunks
}

// New returns a field on nodes from to to-1, which works in the given slices.
// It takes over the memory of spent, which may be nil.
// It returns nil if this processor has no kernels for T.
func New[T Lane](residual, excess []T, links []Link, from, to, threads int, spent *Field[T]) *Field[T] {
	k, ok := vectorKernels[T]()
	if !ok {
		return nil
	}
	return newField(k, residual, excess, links, from, to, threads, spent)
}

func newField[T Lane](k kernels[T], residual, excess []T, links []Link, from, to, threads int, spent *Field[T]) *Field[T] {
	lanes := chunkBytes / k.laneBytes
	f := &Field[T]{residual: residual, excess: excess, kernels: k, threads: threads}
	if spent != nil {
		f.label, f.marks = spent.label, spent.marks
	}
	f.label, f.marks = memory.Zeroed(f.label, len(excess)), memory.Zeroed(f.marks, len(excess)/lanes+markGroup)
	f.all = span{from / lanes, (to + lanes - 1) / lanes}
	for _, l := range links {
		// The kernels check no bounds, so it is done here, once.
		for _, v := range [2]int{f.all.from*lanes - lanes, f.all.to*lanes + lanes} {
			_, _, _ = excess[v+l.Node], residual[v+l.Arc], residual[v+l.Sister]
		}
		h := newHop(l, k.laneBytes)
		f.hops, f.reach = append(f.hops, h), max(f.reach, h.chunk+1, -h.chunk)
	}
	return f
}

// far is the label of a node that has no known path to a deficit.
func far[T Lane]() T {
	if _, narrow := any(T(0)).(int16); narrow {
		return math.MaxInt16
	}
	var most int32 = math.MaxInt32
	return T(most)
}

// Cut marks the nodes, from node from on, that the last Solve left on the source's side.
func (f *Field[T]) Cut(sourceSide []bool, from int) {
	far := far[T]()
	for v, label := range f.label[from:][:len(sourceSide)] {
		sourceSide[v] = label == far
	}
}
