package hpf

import "github.com/segcut/segcut/flow/internal/residual"

// explore returns a route from a strong root: arcs down its tree through nodes of
// its label, and last a merger. Each dead end is relabelled, and so drops out of
// later searches. The route is empty if that has befallen the root.
func (s *solver[C]) explore(root int32) (route []int32) {
	arcs, label, own := s.Arcs, s.label, s.label[root]
	route = s.order[:0]
	for v := root; ; {
		n, end := &s.nodes[v], s.First[v+1]
		a := n.merger
		for a < end && (arcs[a].Residual == 0 || label[arcs[a].Head] != own-1) {
			a++
		}
		s.stop.After(VisitWork + int(a-n.merger))
		if n.merger = a; a < end {
			return append(route, a)
		}
		if n.children > 0 {
			if down := s.levelChild(n, end, own); down != None {
				route, v = append(route, down), arcs[down].Head
				continue
			}
		}
		s.Relabels++
		s.levels.Leave(own)
		s.levels.Enter(own + 1)
		label[v], n.merger, n.child, n.formerUp = own+1, s.First[v], s.First[v], None
		if len(route) == 0 {
			return nil
		}
		route, v = route[:len(route)-1], arcs[n.up].Head
	}
}

// levelChild returns an arc to a child that has its parent's label, or None.
func (s *solver[C]) levelChild(parent *node, end, own int32) int32 {
	arcs, label, nodes := s.Arcs, s.label, s.nodes
	if a := parent.formerUp; a != None && label[arcs[a].Head] == own && nodes[arcs[a].Head].up == arcs[a].Sister {
		return a
	}
	a := parent.child
	for a < end && (label[arcs[a].Head] != own || nodes[arcs[a].Head].up != arcs[a].Sister) {
		a++
	}
	s.stop.After(int(a - parent.child))
	if parent.child = a; a == end {
		return None
	}
	return a
}

// carry takes the excess of a root along a route, making each arc its tail's way
// up, and then on to the root of the tree where the route ends. What an arc cannot
// take stays behind, and its tail becomes a strong root.
func (s *solver[C]) carry(root int32, route []int32) {
	arcs, nodes := s.Arcs, s.nodes
	// A node within the route trades one child for another. Its ends do not.
	merger := &arcs[route[len(route)-1]]
	nodes[root].children--
	nodes[arcs[merger.Sister].Head].children++
	nodes[merger.Head].children++

	v, load, steps := root, s.Excess[root], 0
	s.Excess[root] = 0
	for ; ; steps++ {
		n := &nodes[v]
		if steps < len(route) {
			n.formerUp, n.up = n.up, route[steps]
		} else if n.up == None || load == 0 {
			break
		}
		arc := &arcs[n.up]
		if room := int64(arc.Residual); load > room {
			s.Splits++
			s.Excess[v], load, n.up = load-room, room, None
			nodes[arc.Head].children--
			s.levels.Push(v, s.label[v])
		}
		arc.Residual -= C(load)
		arcs[arc.Sister].Residual += C(load)
		v = arc.Head
	}
	had := s.Excess[v]
	if s.Excess[v] += load; had <= 0 && had+load > 0 {
		s.levels.Push(v, s.label[v])
	}
	s.Mergers++
	s.Pushes += int64(steps)
	s.stop.After(PushWork * steps)
}

// retire gives a whole tree the label of nodes that cannot reach the sink.
func (s *solver[C]) retire(root int32) {
	s.Gaps++
	tree := append(s.order[:0], root)
	for i := 0; i < len(tree); i++ {
		v := tree[i]
		s.levels.Leave(s.label[v])
		if s.label[v] = residual.Unreached; s.nodes[v].children == 0 {
			continue
		}
		for _, arc := range s.Out(v) {
			if s.nodes[arc.Head].up == arc.Sister {
				tree = append(tree, arc.Head)
			}
		}
	}
}
