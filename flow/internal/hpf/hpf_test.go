package hpf

import (
	"testing"

	"github.com/segcut/segcut/flow/internal/enginetest"
	"github.com/segcut/segcut/flow/internal/residual"
)

// TestForestStaysNormalised checks the paper's invariants after every step.
func TestForestStaysNormalised(t *testing.T) {
	var splits, gaps int64
	for seed := range 40 {
		p := enginetest.Layered(seed, 6, 12, 50)
		if seed%2 == 1 {
			p = enginetest.Random(seed, 70, 200, 50)
		}
		s := open[int32](p)
		s.stop = enginetest.Never()
		for more := s.restart(); more; more = s.step() {
			counted := 0
			for _, level := range s.levels.levels {
				counted += int(level.nodes)
			}
			for v, n := range s.nodes {
				if s.label[v] != residual.Unreached {
					counted--
				}
				if n.up != None && s.label[v] != residual.Unreached {
					parent := s.Arcs[n.up].Head
					if s.Excess[v] != 0 || s.label[v] < s.label[parent] {
						t.Fatalf("seed %d: node %d is no root, and has an excess or a label below its parent's", seed, v)
					}
				}
				for _, arc := range s.Out(int32(v)) {
					if arc.Residual > 0 && s.label[v] != residual.Unreached && s.label[v]-1 > s.label[arc.Head] {
						t.Fatalf("seed %d: a residual arc from node %d falls by more than one", seed, v)
					}
				}
			}
			if counted != 0 {
				t.Fatalf("seed %d: the levels count %d nodes too many", seed, counted)
			}
		}
		splits, gaps = splits+s.Splits, gaps+s.Gaps
	}
	if splits == 0 || gaps == 0 {
		t.Errorf("%d splits and %d gaps", splits, gaps)
	}
}
