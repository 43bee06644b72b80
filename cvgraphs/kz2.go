package cvgraphs

import (
	"context"
	"slices"
	"sync"

	"github.com/segcut/segcut/flow"
)

// none stands for the label of an occluded pixel, and for a node that does not exist.
const none = -1

// A kz2 makes Kolmogorov and Zabih's (2001) expansion moves.
//
// An assignment (p, d) matches the left pixel p with the right pixel p - d. The
// energy is the matching cost of each active assignment, the occlusion cost of
// each left pixel that has none, and a penalty wherever one of two neighbouring
// assignments of equal disparity is active and the other is not. No pixel of
// either image is ever in two active assignments.
//
// The move for α may drop any assignment and add any of disparity α. A pixel has
// an old node for its assignment, unless that is at α, and a new node for α. The
// source side holds the old nodes that are dropped and the new ones that are taken.
type kz2 struct {
	kz2Energy
	labels []int32 // the disparity less the smallest, or none
	costs  []int32 // of each pixel's assignment

	nodes    []kz2Nodes
	gains    []int32    // what each node saves by being on the source side
	arcs     []flow.Arc // of the strip under way
	listed   []flow.Arc // of the strip before
	threaded bool
	net      *flow.Network
	session  *flow.Session
}

// kz2Energy holds the terms of the energy.
type kz2Energy struct {
	width, height int
	first         int // the disparity of label 0
	// match returns the cost of each left pixel at a label.
	match     func(label int) []uint16
	scale     int32 // multiplies it
	occlusion int32
	// The penalty is flat where neither image has an edge between the neighbours.
	left, right  []edges
	flat, across int32
}

type kz2Nodes struct{ old, new int32 }

func newKZ2(energy kz2Energy, opts *flow.Options) *kz2 {
	pixels := energy.width * energy.height
	k := &kz2{
		kz2Energy: energy,
		labels:    make([]int32, pixels),
		costs:     make([]int32, pixels),
		nodes:     make([]kz2Nodes, pixels),
		gains:     make([]int32, 0, 2*pixels),
		net:       new(flow.Network),
		threaded:  opts == nil || opts.Threads != 1,
	}
	for p := range k.labels {
		k.labels[p] = none
	}
	k.session = flow.NewSession(k.net, opts)
	return k
}

// expand makes the best move for a label.
func (k *kz2) expand(ctx context.Context, alpha int) (StereoMove, error) {
	costs := k.match(alpha)
	k.number(alpha, costs)
	k.net.Reset(len(k.gains))
	k.net.Grow(6 * len(k.labels))
	k.addArcs(alpha)
	offset := k.setTerminals()
	k.session.Reset()
	cut, err := k.session.Solve(ctx)
	if err != nil {
		return StereoMove{}, err
	}
	k.apply(alpha, costs, cut.SourceSide)
	return StereoMove{Flow: cut.Flow, Energy: offset + cut.Flow, Graph: k.net}, nil
}

// addArcs lists the arcs a strip at a time, which stays in the cache. With threads,
// one lists the next strip while another adds the last to the network.
func (k *kz2) addArcs(alpha int) {
	const stripPixels = 1 << 12
	rows := 1 + stripPixels/k.width
	var adding sync.WaitGroup
	for top := 0; top < k.height; top += rows {
		k.arcs, k.listed = k.listed[:0], k.arcs
		for y := top; y < min(top+rows, k.height); y++ {
			for x := range k.width {
				k.smooth(x, y, alpha)
				k.exclude(x, y, alpha)
			}
		}
		adding.Wait()
		if arcs := k.arcs; k.threaded {
			adding.Go(func() { k.net.AddArcs(arcs) })
		} else {
			k.net.AddArcs(arcs)
		}
	}
	adding.Wait()
}

// inView reports whether column x has an assignment at a label.
func (k *kz2) inView(x, label int) bool { return uint(x-k.first-label) < uint(k.width) }

// number makes the nodes, with the gains that their matching costs give.
func (k *kz2) number(alpha int, costs []uint16) {
	gains := k.gains[:0]
	for y := range k.height {
		for x := range k.width {
			p, nodes := y*k.width+x, kz2Nodes{none, none}
			if label := int(k.labels[p]); label != none && label != alpha {
				nodes.old, gains = int32(len(gains)), append(gains, k.costs[p]-k.occlusion)
			}
			if k.inView(x, alpha) {
				nodes.new, gains = int32(len(gains)), append(gains, k.occlusion-k.scale*int32(costs[p]))
			}
			k.nodes[p] = nodes
		}
	}
	k.gains = gains
}

// smooth adds the penalties between a pixel and its right and lower neighbours.
func (k *kz2) smooth(x, y, alpha int) {
	p := y*k.width + x
	if x+1 < k.width {
		k.pair(p, p+1, x, x+1, alpha, edgeRight)
	}
	if y+1 < k.height {
		k.pair(p, p+k.width, x, x, alpha, edgeBelow)
	}
}

// pair adds the penalties between p, in column px, and q, on one side of it in column qx.
func (k *kz2) pair(p, q, px, qx, alpha int, side edges) {
	a, b := k.nodes[p], k.nodes[q]
	if a.new != none && b.new != none {
		k.join(a.new, b.new, k.penalty(p, alpha, side))
	}
	own, other := int(k.labels[p]), int(k.labels[q])
	if a.old != none && own == other {
		k.join(a.old, b.old, k.penalty(p, own, side))
		return
	}
	// The assignment beside an old one stays inactive, so dropping that saves the penalty.
	if a.old != none && k.inView(qx, own) {
		k.gains[a.old] += k.penalty(p, own, side)
	}
	if b.old != none && k.inView(px, other) {
		k.gains[b.old] += k.penalty(p, other, side)
	}
}

func (k *kz2) penalty(p, label int, side edges) int32 {
	if (k.left[p]|k.right[p-k.first-label])&side != 0 {
		return k.across
	}
	return k.flat
}

func (k *kz2) join(a, b, penalty int32) {
	k.arcs = append(k.arcs,
		flow.Arc{From: a, To: b, Capacity: int64(penalty)},
		flow.Arc{From: b, To: a, Capacity: int64(penalty)})
}

// exclude forbids keeping a pixel's old assignment beside either new one that
// shares a pixel with it.
func (k *kz2) exclude(x, y, alpha int) {
	row := k.nodes[y*k.width:][:k.width]
	old := row[x].old
	if old == none {
		return
	}
	// Dropping an assignment never costs this much, so no minimum cut crosses these
	// arcs. A small capacity lets solvers use narrow integers.
	forbidden := int64(k.occlusion + 4*max(k.flat, k.across) + 1)
	for _, rival := range [2]int{x, x - int(k.labels[y*k.width+x]) + alpha} {
		if uint(rival) < uint(len(row)) && row[rival].new != none {
			k.arcs = append(k.arcs, flow.Arc{From: row[rival].new, To: old, Capacity: forbidden})
		}
	}
}

// setTerminals puts the gains into the network. It returns the energy of any
// labelling less the capacity of its cut, found from the one that occludes every pixel.
func (k *kz2) setTerminals() int64 {
	offset := int64(k.occlusion) * int64(len(k.nodes))
	for _, nodes := range k.nodes {
		if nodes.old != none {
			gain := int64(k.gains[nodes.old])
			k.net.SetTerminals(int(nodes.old), max(gain, 0), max(-gain, 0))
			offset -= max(-gain, 0)
		}
		if nodes.new != none {
			gain := int64(k.gains[nodes.new])
			k.net.SetTerminals(int(nodes.new), max(gain, 0), max(-gain, 0))
			offset -= max(gain, 0)
		}
	}
	return offset
}

func (k *kz2) apply(alpha int, costs []uint16, sourceSide []bool) {
	for p, nodes := range k.nodes {
		switch {
		case nodes.old != none && !sourceSide[nodes.old]:
		case nodes.new != none && sourceSide[nodes.new]:
			k.labels[p], k.costs[p] = int32(alpha), k.scale*int32(costs[p])
		default:
			k.labels[p] = none
		}
	}
}

func (k *kz2) matches() []int32 { return slices.Clone(k.labels) }
