package hpf

import "sort"

// Levels counts the nodes of each label, and queues the strong roots by label,
// first in, first out.
type Levels struct {
	levels  []level
	behind  []int32 // for a root that waits, the next of its level
	highest int32   // no root waits above it
}

type level struct{ front, back, nodes int32 }

// NewLevels returns empty levels that work in links, which has an entry for each node.
func NewLevels(links []int32) Levels { return Levels{behind: links} }

// Count starts afresh with some nodes, in the order of their labels, which skip none.
func (l *Levels) Count(nodes, label []int32) {
	l.levels, l.highest = append(l.levels[:0], level{front: None}), 0
	for own := int32(1); len(nodes) > 0; own++ {
		// Levels may be many and narrow, or few and wide, so the end is found by doubling.
		beyond := 1
		for beyond < len(nodes) && label[nodes[beyond]] == own {
			beyond *= 2
		}
		count := sort.Search(min(beyond, len(nodes)), func(i int) bool { return label[nodes[i]] != own })
		l.levels, nodes = append(l.levels, level{front: None, nodes: int32(count)}), nodes[count:]
	}
}

// Idle reports whether no root has been queued since Count.
func (l *Levels) Idle() bool { return l.highest == 0 }

// Raise counts some nodes out at a label, and in at the next.
func (l *Levels) Raise(label, nodes int32) {
	if int(label)+1 == len(l.levels) {
		l.levels = append(l.levels, level{front: None})
	}
	l.levels[label].nodes -= nodes
	l.levels[label+1].nodes += nodes
}

// dropFrom forgets the nodes of a label and above.
func (l *Levels) dropFrom(label int32) {
	l.levels, l.highest = l.levels[:label], min(l.highest, label-1)
}

// Leave counts a node out.
func (l *Levels) Leave(label int32) { l.levels[label].nodes-- }

// Push queues a root that is counted at a label.
func (l *Levels) Push(root, label int32) {
	at := &l.levels[label]
	if at.front == None {
		at.front = root
	} else {
		l.behind[at.back] = root
	}
	at.back, l.behind[root], l.highest = root, None, max(l.highest, label)
}

// Pop returns a root of the highest label, or None. It is stranded if no node has
// the label below, for then its tree cannot reach a deficit.
func (l *Levels) Pop() (root int32, stranded bool) {
	for ; l.highest > 0; l.highest-- {
		if at := &l.levels[l.highest]; at.front != None {
			root, at.front = at.front, l.behind[at.front]
			return root, l.highest > 1 && l.levels[l.highest-1].nodes == 0
		}
	}
	return None, false
}
