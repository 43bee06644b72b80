package hpf

import (
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
)

// A history finds the nodes above a gap without searching their trees. Each has either
// been there since the labels were exact, or been relabelled to there. Labels only rise,
// so no entry is ever moved.
type history struct {
	order  []int32 // the nodes by their exact labels
	starts []int32 // for each label, and one more, its first place in order
	risen  []int32 // runs of nodes that rose to one label
	latest []int32 // for each label, the end of its last run
}

func newHistory(nodes int) history {
	return history{order: memory.Make[int32](nodes), risen: make([]int32, 0, 2*nodes)}
}

// begin starts from exact labels, which order holds and levels has counted.
func (h *history) begin(levels *Levels) {
	h.starts, h.risen, h.latest = append(h.starts[:0], 0), h.risen[:0], h.latest[:0]
	for label, level := range levels.levels {
		h.starts = append(h.starts, h.starts[label]+level.nodes)
	}
}

// note records that some nodes have risen to a label. They are the last of risen, from a place on.
func (h *history) note(label int32, from int) {
	for int(label) >= len(h.latest) {
		h.latest = append(h.latest, 0)
	}
	// The run ends with where it began, and where the one before it ends.
	h.risen = append(h.risen, int32(from), h.latest[label])
	h.latest[label] = int32(len(h.risen))
}

// cutOff marks the nodes of a label and above as unable to reach the sink, and forgets them.
func (h *history) cutOff(lowest int, label []int32) {
	if lowest < len(h.starts) {
		for _, v := range h.order[h.starts[lowest]:h.starts[len(h.starts)-1]] {
			label[v] = residual.Unreached
		}
		h.starts = h.starts[:lowest+1]
	}
	for ; len(h.latest) > lowest; h.latest = h.latest[:len(h.latest)-1] {
		for end := h.latest[len(h.latest)-1]; end > 0; end = h.risen[end-1] {
			for _, v := range h.risen[h.risen[end-2] : end-2] {
				label[v] = residual.Unreached
			}
		}
	}
}
