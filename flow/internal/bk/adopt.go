package bk

import (
	"math"

	"github.com/segcut/segcut/flow/internal/engine"
)

// unrooted is the distance of a node that has an orphan above it.
const unrooted = math.MaxInt32

func (s *solver[C]) orphan(v int32) {
	s.nodes[v].parentArc = orphaned
	s.orphans.Push(v)
}

// adoptOrphans finds a parent for each orphan or frees it.
func (s *solver[C]) adoptOrphans(stop *engine.Stop) {
	s.now++
	for s.orphans.Len() > 0 && !stop.After(4+s.walked) {
		s.walked = 0
		// A revision can make a root of a node that waits here.
		if v := s.orphans.Pop(); s.nodes[v].parentArc == orphaned && s.nodes[v].tree != free {
			s.adoptions++
			s.walked += 2 * s.Degree(v)
			if !s.adopt(v) {
				s.release(v)
			}
		}
	}
}

// adopt hangs v under the neighbour nearest to the terminal, if any can take it.
func (s *solver[C]) adopt(v int32) bool {
	arcs, nodes := s.Arcs, s.nodes
	t := nodes[v].tree
	best, nearest := int32(-1), int32(unrooted)
	for a, end := s.First[v], s.First[v+1]; a < end; a++ {
		arc := &arcs[a]
		if nodes[arc.Head].tree != t || arcs[s.downward(a, sourceTree+sinkTree-t)].Residual == 0 {
			continue
		}
		if distance := s.distance(arc.Head); distance < nearest {
			best, nearest = a, distance
		}
	}
	if best < 0 {
		return false
	}
	parent := arcs[best].Head
	nodes[v].hang(parent, &nodes[parent], best)
	return true
}

// distance returns the number of arcs from v to its terminal, or unrooted. It
// stamps the path, so that later walks of this adoption stop where they meet it.
func (s *solver[C]) distance(v int32) int32 {
	nodes := s.nodes
	var distance int32
	top := &nodes[v]
	for top.stamp != s.now && top.parentArc >= 0 {
		top = &nodes[top.parent]
		distance++
	}
	s.walked += int(distance)
	switch top.parentArc {
	case orphaned:
		return unrooted
	case terminal:
		top.stamp, top.distance = s.now, 1
	}
	distance += top.distance
	for n, d := &nodes[v], distance; n != top; n, d = &nodes[n.parent], d-1 {
		n.stamp, n.distance = s.now, d
	}
	return distance
}

// release takes v out of its tree. Its children become orphans, and the
// neighbours that could take it back become active.
func (s *solver[C]) release(v int32) {
	arcs, nodes := s.Arcs, s.nodes
	t := nodes[v].tree
	nodes[v].tree = free
	for a, end := s.First[v], s.First[v+1]; a < end; a++ {
		arc := &arcs[a]
		if nodes[arc.Head].tree != t {
			continue
		}
		if arcs[s.downward(a, sourceTree+sinkTree-t)].Residual > 0 {
			s.activate(arc.Head)
		}
		if nodes[arc.Head].parentArc == arc.Sister {
			s.orphan(arc.Head)
		}
	}
}
