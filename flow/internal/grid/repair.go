package grid

func (s *search[T]) orphan(v int, f *forest) {
	s.parent[v] = orphan
	f.orphans = append(f.orphans, int32(v))
}

// drain pays what v owes with flow from its root, as far as the tree allows.
// A node below a saturated arc becomes an orphan, and so does a spent root.
func (s *search[T]) drain(v int, f *forest) {
	links, residual, excess, sign := f.links, s.residual, s.excess, T(f.sign)
	for steps := 1; ; steps++ {
		d, owed := int(s.parent[v]), -excess[v]*sign
		if d == root && owed >= 0 {
			s.orphan(v, f)
		}
		if d >= len(links) || owed <= 0 {
			s.stop.After(2 * steps)
			return
		}
		arc := v + links[d].Sister
		amount := min(owed, residual[arc])
		residual[v+links[d].Arc] += amount
		if residual[arc] -= amount; residual[arc] == 0 {
			s.orphan(v, f)
		}
		excess[v] += amount * sign
		v += links[d].Node
		excess[v] -= amount * sign
	}
}

// repair finds parents for the orphans of f, and drains those that owe flow,
// until there are none of either.
func (s *search[T]) repair(f, other *forest) {
	for len(f.orphans)+len(f.loaded) > 0 {
		// The orphans go in generations, so that the list stays short.
		for len(f.orphans) > 0 {
			n := len(f.orphans)
			if s.stop.After(n * len(s.links)) {
				return
			}
			for i := range n {
				s.adopt(int(f.orphans[i]), f, other)
			}
			f.orphans = f.orphans[:copy(f.orphans, f.orphans[n:])]
			f.work += int64(n)
			s.orphans += int64(n)
		}
		for _, v := range f.loaded {
			if s.label[v]*f.sign > 0 {
				s.drain(int(v), f)
			}
		}
		f.loaded = f.loaded[:0]
	}
}

// adopt hangs the orphan v under its neighbour of the lowest label. If that
// raises v's label, v's children become orphans. If only the deepest nodes could
// take v, it leaves the forest: they are on the frontier and will find it again.
func (s *search[T]) adopt(v int, f, other *forest) {
	label, parent, links := s.label, s.parent, f.links
	own := label[v] * f.sign
	if own <= 0 || parent[v] != orphan { // a revision has moved it since
		return
	}
	lowest, best := uint32(f.depth-1), -1
	for d, l := range links {
		if below := uint32(label[v+l.Node]*f.sign - 1); below < lowest && s.residual[v+l.Sister] > 0 {
			lowest, best = below, d
		}
	}
	if best < 0 || int32(lowest)+1 >= own {
		for d, l := range links {
			if u := v + l.Node; parent[u] == uint8(d^1) && label[u]*f.sign > 0 {
				s.orphan(u, f)
			}
		}
		if best < 0 {
			label[v] = 0
			s.plantLate(v, other)
			return
		}
		own = int32(lowest) + 2
		if label[v] = own * f.sign; own == f.depth {
			f.frontier = append(f.frontier, int32(v))
		}
	}
	parent[v] = uint8(best)
	if s.excess[v] != 0 {
		f.loaded = append(f.loaded, int32(v))
	}
}

// plantLate makes the free node v a root on the frontier of f, if it has an
// excess. The excess must have the sign of f.
func (s *search[T]) plantLate(v int, f *forest) {
	if s.excess[v] != 0 {
		s.label[v], s.parent[v] = f.depth*f.sign, root
		f.frontier = append(f.frontier, int32(v))
	}
}
