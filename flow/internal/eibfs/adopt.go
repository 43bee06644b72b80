package eibfs

func (s *search[C]) orphan(v int32, f *forest) {
	if n := &s.nodes[v]; n.parentArc >= root {
		n.parentArc = lostArc(max(n.parentArc, 0))
	}
	f.orphans.Push(v)
}

// repair finds parents for the orphans of f, and drains those that owe flow,
// until there are none of either.
func (s *search[C]) repair(f *forest) {
	for f.orphans.Len()+len(f.loaded) > 0 && !s.stop.After(1) {
		s.adoptOrphans(f)
		for _, v := range f.loaded {
			if s.nodes[v].label*f.sign > 0 {
				s.drain(v, f)
			}
		}
		f.loaded = f.loaded[:0]
	}
}

// patience is how many orphans are adopted one by one, before the three passes
// take the rest. Orphans that are cut off together would otherwise take each
// other as parents, and climb level by level to the forest's depth.
const patience = 200

func (s *search[C]) adoptOrphans(f *forest) {
	for count := 0; f.orphans.Len() > 0 && !s.stop.After(4); count++ {
		v := f.orphans.Pop()
		own := s.nodes[v].label * f.sign
		if own <= 0 || s.nodes[v].parentArc > orphaned { // a revision has moved it since
			continue
		}
		f.work++
		s.adoptions++
		lowest, best := s.lowestParent(v, own, f)
		if lowest >= own {
			s.orphanChildren(v, f)
		}
		if lowest >= own && count >= patience {
			s.nodes[v].label, s.detached = 0, append(s.detached, v)
		} else if best >= 0 {
			s.hang(v, max(own, lowest+1), best, f)
		} else {
			s.nodes[v].label = 0
			s.plant(v)
		}
	}
	if len(s.detached) > 0 {
		s.reattach(f)
	}
}

// lowestParent returns the label of v's lowest possible parent and the arc to
// it, or the first that is below enough. Nodes at the forest's depth do not
// count, since they will find v when they are scanned. If there is no other, it
// returns the depth and -1.
//
// It starts from the arc to v's last parent and goes round, so that a hub that
// loses one parent after another reads its arcs once, not once for each.
func (s *search[C]) lowestParent(v, enough int32, f *forest) (lowest, best int32) {
	arcs, nodes, sign := s.Arcs, s.nodes, f.sign
	first, end := s.First[v], s.First[v+1]
	a := max(first, lostArc(nodes[v].parentArc))
	lowest, best = f.depth, -1
	left := end - first
	for ; left > 0; left-- {
		if head := arcs[a].Head; s.inside(head) {
			if label := nodes[head].label * sign; uint32(label-1) < uint32(lowest-1) && arcs[s.upward(a, f)].Residual > 0 {
				if lowest, best = label, a; label < enough {
					break
				}
			}
		}
		if a++; a == end {
			a = first
		}
	}
	s.stop.After(int(end - first - left))
	return lowest, best
}

func (s *search[C]) orphanChildren(v int32, f *forest) {
	s.stop.After(s.Degree(v))
	for _, arc := range s.Out(v) {
		if child := &s.nodes[arc.Head]; s.inside(arc.Head) && child.parentArc == arc.Sister && child.label*f.sign > 0 {
			s.orphan(arc.Head, f)
		}
	}
}

// hang gives v a label and a parent.
func (s *search[C]) hang(v, label, parentArc int32, f *forest) {
	if label == f.depth && s.nodes[v].label != label*f.sign {
		f.frontier = append(f.frontier, v)
	}
	s.nodes[v] = node{label * f.sign, parentArc}
	if s.Excess[v] != 0 {
		f.loaded = append(f.loaded, v)
	}
}

// reattach is the second and third pass, for the nodes that the first detached.
// Each finds its lowest parent among the nodes that stayed. Then a search from
// the lowest of those gives every node its final label at once.
func (s *search[C]) reattach(f *forest) {
	s.rebuilds++
	for len(s.buckets) <= int(f.depth) {
		s.buckets = append(s.buckets, nil)
	}
	from, to := f.depth, int32(0)
	offer := func(label, arc int32) {
		s.buckets[label] = append(s.buckets[label], arc)
		from, to = min(from, label), max(to, label)
	}
	for _, v := range s.detached {
		if lowest, best := s.lowestParent(v, 0, f); best >= 0 {
			offer(lowest+1, best)
		}
		s.nodes[v].parentArc = waiting
	}
	for label := from; label <= to; label++ {
		for _, a := range s.buckets[label] {
			v := s.Tail(a)
			if s.nodes[v].parentArc != waiting {
				continue
			}
			s.hang(v, label, a, f)
			s.stop.After(s.Degree(v))
			for b := s.First[v]; b < s.First[v+1] && label < f.depth; b++ {
				if arc := &s.Arcs[b]; s.inside(arc.Head) && s.nodes[arc.Head].parentArc == waiting && s.Arcs[s.downward(b, f)].Residual > 0 {
					offer(label+1, arc.Sister)
				}
			}
		}
		s.buckets[label] = s.buckets[label][:0]
	}
	for _, v := range s.detached {
		if s.nodes[v].parentArc == waiting {
			s.nodes[v].parentArc = orphaned
			s.plant(v)
		}
	}
	s.detached = s.detached[:0]
}
