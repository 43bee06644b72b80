package hpf

// explore searches a strong root's tree, through nodes of its label, for a merger.
// Each dead end is relabelled, and so drops out of later searches. If it finds one
// before that befalls the root, it hangs the tree from it and reports so.
func (s *solver[C]) explore(root int32) (merged bool) {
	arcs, label, nodes, own := s.Arcs, s.label, s.nodes, s.label[root]
	route, risen, work := s.route[:0], s.history.risen, 0
	for v := root; label[v] == own; {
		n, end := &nodes[v], s.First[v+1]
		a := n.formerUp
		if uint32(a) >= uint32(n.cursor) || label[arcs[a].Head] != own || nodes[arcs[a].Head].up != arcs[a].Sister {
			for a = n.cursor; a < end; a++ {
				arc := &arcs[a]
				fall := own - label[arc.Head]
				if (fall^1)|saturated(int64(arc.Residual)) == 0 || fall|(nodes[arc.Head].up^arc.Sister) == 0 {
					break
				}
			}
			work += int(a - n.cursor)
			n.cursor = a
		}
		work += VisitWork
		if a < end {
			route, v = append(route, a), arcs[a].Head
			continue
		}
		risen = append(risen, v)
		label[v], n.cursor, n.formerUp = own+1, s.First[v], None
		if v != root {
			route, v = route[:len(route)-1], arcs[n.up].Head
		}
	}
	v := root
	for _, a := range route {
		n := &nodes[v]
		n.formerUp, n.up, v = n.up, a, arcs[a].Head
	}
	s.route = route
	if before := len(s.history.risen); len(risen) > before {
		s.Relabels += int64(len(risen) - before)
		s.levels.Raise(own, int32(len(risen)-before))
		s.history.risen = risen
		s.history.note(own+1, before)
	}
	s.stop.After(work)
	return len(route) > 0
}

// carry takes the excess of a root that has just been hung up to its new root. What
// an arc cannot take stays behind, and its tail becomes a strong root.
func (s *solver[C]) carry(v int32) {
	arcs, nodes, excess := s.Arcs, s.nodes, s.Excess
	load, steps := excess[v], 0
	for excess[v] = 0; nodes[v].up != None && load > 0; steps++ {
		arc := &arcs[nodes[v].up]
		if room := int64(arc.Residual); load > room {
			s.Splits++
			excess[v], load, nodes[v].up = load-room, room, None
			s.levels.Push(v, s.label[v])
		}
		arc.Residual -= C(load)
		arcs[arc.Sister].Residual += C(load)
		v = arc.Head
	}
	had := excess[v]
	excess[v] += load
	if had <= 0 && had+load > 0 {
		s.levels.Push(v, s.label[v])
	}
	s.Mergers++
	s.Pushes += int64(steps)
	s.stop.After(PushWork * steps)
}

// mergeAtOnce looks a few arcs ahead for a merger at the root itself, which most
// steps have, and carries the excess over it. It reports whether there was one.
func (s *solver[C]) mergeAtOnce(root int32) bool {
	const ahead = 8
	arcs, label, n := s.Arcs, s.label, &s.nodes[root]
	below := label[root] - 1
	for a, end := n.cursor, min(n.cursor+ahead, s.First[root+1]); a < end; a++ {
		if arc := &arcs[a]; (label[arc.Head]^below)|saturated(int64(arc.Residual)) == 0 {
			s.stop.After(VisitWork + int(a-n.cursor))
			n.up = a
			s.carry(root)
			return true
		}
	}
	return false
}

// saturated returns 0 for an arc with room. Such zeros join two tests into one branch.
func saturated(room int64) int32 { return int32((room - 1) >> 63) }
