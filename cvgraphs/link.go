package cvgraphs

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"github.com/segcut/segcut/flow"
)

// forward leads to the neighbours of a higher number, the diagonal ones last.
var forward = [4]flow.Step{{X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: -1, Y: 1}}

// sparseShare is how many times larger than the undecided pixels their rectangle
// may be before a general network, with its stored adjacency, costs less than a grid.
const sparseShare = 8

// layOut chooses the kind of graph and numbers the nodes.
func (b *Binary) layOut() {
	var box image.Rectangle
	for _, r := range b.runs {
		box = box.Union(image.Rect(r.x, r.y, r.x+r.length, r.y+1))
	}
	if nodes := len(b.lean); !b.allowGrid || nodes == 0 || box.Dx()*box.Dy()/sparseShare > nodes {
		net := flow.NewNetwork(nodes)
		net.Grow(nodes * b.opts.Neighbours / 2)
		b.graph = net
		return
	}
	b.graph = flow.NewGrid(box.Dx(), box.Dy(), b.opts.Neighbours)
	for i, r := range b.runs {
		b.runs[i].node = (r.y-box.Min.Y)*box.Dx() + r.x - box.Min.X
	}
}

// link puts the smoothness costs into the graph.
func (b *Binary) link(fixed []Label) error {
	if b.opts.Smoothness == nil {
		return b.graph.Err()
	}
	capacity := make([]int64, b.width)
	// nodes holds the node of each undecided pixel in two rows, by the row's parity.
	nodes := [2][]int{make([]int, b.width), make([]int, b.width)}
	lean, numbered := b.lean, 0
	for _, r := range b.runs {
		for ; numbered < len(b.runs) && b.runs[numbered].y <= r.y+1; numbered++ {
			ahead := b.runs[numbered]
			for i := range ahead.length {
				nodes[ahead.y&1][ahead.x+i] = ahead.node + i
			}
		}
		for _, step := range forward[:b.opts.Neighbours/2] {
			if err := b.weigh(fixed, r, step, capacity[:r.length], lean); err != nil {
				return err
			}
			b.join(r, step, capacity[:r.length], nodes[(r.y+step.Y)&1])
			if err := b.weigh(fixed, r, flow.Step{X: -step.X, Y: -step.Y}, nil, lean); err != nil {
				return err
			}
		}
		for i, gain := range lean[:r.length] {
			b.setGain(r.node+i, int64(gain))
		}
		lean = lean[r.length:]
	}
	return b.graph.Err()
}

// weigh takes a step from each pixel of a run. An edge to a fixed pixel goes
// into lean, and one to an undecided pixel into capacity unless that is nil.
func (b *Binary) weigh(fixed []Label, r run, step flow.Step, capacity []int64, lean []int32) error {
	clear(capacity)
	if y := r.y + step.Y; y < 0 || y >= b.height {
		return nil
	}
	scale, given := b.scale, cmp.Or(b.opts.Scale, 1)
	if step.X != 0 && step.Y != 0 {
		scale /= math.Sqrt2
	}
	first, offset := r.y*b.width+r.x, step.Y*b.width+step.X
	for i, end := max(0, -r.x-step.X), min(r.length, b.width-r.x-step.X); i < end; i++ {
		p, q := first+i, first+i+offset
		if capacity == nil && fixed[q] == Undecided {
			continue
		}
		cost := b.opts.Smoothness(min(p, q), max(p, q))
		if !(cost >= 0 && cost*given <= MaxCapacity) {
			return fmt.Errorf("pixels %s and %s have the smoothness cost %v: give one from 0 to %g",
				b.name(p), b.name(q), cost, b.limit())
		}
		switch weight := int32(float64(cost*scale) + 0.5); fixed[q] {
		case Undecided:
			capacity[i] = int64(weight)
		case Object:
			lean[i] += weight
		default:
			lean[i] -= weight
		}
	}
	return nil
}

// join adds the edges that lead by a step from a run to the nodes of a row.
func (b *Binary) join(r run, step flow.Step, capacity []int64, row []int) {
	switch g := b.graph.(type) {
	case *flow.Grid:
		g.FillEdges(r.node, step, capacity, capacity)
	case *flow.Network:
		for i, c := range capacity {
			if c > 0 {
				g.AddEdge(r.node+i, row[r.x+i+step.X], c, c)
			}
		}
	}
}
