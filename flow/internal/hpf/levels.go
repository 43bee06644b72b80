package hpf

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

// Clear forgets all nodes.
func (l *Levels) Clear() { l.levels, l.highest = l.levels[:0], 0 }

// Idle reports whether no root has been queued since Clear.
func (l *Levels) Idle() bool { return l.highest == 0 }

// Enter counts a node in at a label.
func (l *Levels) Enter(label int32) {
	for int(label) >= len(l.levels) {
		l.levels = append(l.levels, level{front: None})
	}
	l.levels[label].nodes++
}

// Leave counts a node out.
func (l *Levels) Leave(label int32) { l.levels[label].nodes-- }

// Push queues a root that has entered at a label.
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
