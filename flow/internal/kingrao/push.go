package kingrao

import "github.com/segcut/segcut/flow/internal/linkcut"

// pathPush is the tree push without trees. It carries u's visible excess along
// current arcs, up to the first that it saturates or a node that has none.
func (s *solver) pathPush(u, arc int32) {
	amount, from := s.surplus[u], u
	for ; arc != none; arc = s.current(u) {
		s.stop.After(1)
		a := &s.g.Arcs[arc]
		if a.Residual <= amount {
			s.move(from, u, amount)
			s.move(u, a.Head, a.Residual)
			s.g.Push(arc, a.Residual)
			s.layerBelow(u).killEdge(u, arc)
			return
		}
		s.g.Push(arc, amount)
		u = a.Head
	}
	s.move(from, u, amount)
}

// treePush sends as much of u's visible excess as fits to the root of its tree.
func (s *solver) treePush(u, arc int32) {
	if s.treeArc[u] == none {
		s.treeArc[u] = arc
		s.forest.Link(u, s.g.Arcs[arc].Head, s.g.Arcs[arc].Residual)
	}
	lower, room := s.forest.Min(u)
	amount := min(room, s.surplus[u])
	s.forest.Add(u, -amount)
	s.move(u, s.forest.Root(u), amount)
	for room -= amount; lower != linkcut.None && room == 0; lower, room = s.forest.Min(u) {
		// A reset that the kill sets off may cut the path anywhere, so every
		// full arc leaves the tree before the game hears of the first.
		s.saturated = append(s.saturated, s.treeArc[lower])
		s.cutIfLinked(lower, s.treeArc[lower])
	}
	for _, full := range s.saturated {
		tail := s.g.Tail(full)
		s.layerBelow(tail).killEdge(tail, full)
	}
	s.stop.After(len(s.saturated))
	s.saturated = s.saturated[:0]
}

func (s *solver) move(from, to int32, amount int64) {
	s.surplus[from] -= amount
	if to != s.g.Sink && to != from {
		s.heldBack += max(0, min(amount, -s.surplus[to]))
	}
	s.surplus[to] += amount
	s.activate(to)
}

// cutIfLinked takes an arc that leaves u out of the forest, if it is there, and
// writes its flow back to the graph.
func (s *solver) cutIfLinked(u, arc int32) {
	if s.treeArc[u] == arc {
		s.treeArc[u] = none
		s.g.Push(arc, s.g.Arcs[arc].Residual-s.forest.Cut(u))
	}
}

// cutAll leaves every residual capacity in the graph.
func (s *solver) cutAll() {
	for u, arc := range s.treeArc {
		if arc != none {
			s.cutIfLinked(int32(u), arc)
		}
	}
}
