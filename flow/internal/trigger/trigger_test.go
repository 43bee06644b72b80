package trigger

import (
	"slices"
	"testing"

	"github.com/segcut/segcut/flow/internal/enginetest"
	"github.com/segcut/segcut/flow/internal/residual"
)

func TestWhenEachKindFires(t *testing.T) {
	// Three nodes are always queued, and NodeCount's period is four.
	sinkExcess := []int64{0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2}
	for kind, want := range map[Kind][]int{Never: nil, Cycle: {0, 8}, Pass: {0, 9}, NodeCount: {0, 12}} {
		trigger := New(kind, GoldbergTarjanTrees, 20)
		var got []int
		for turn, excess := range sinkExcess {
			if trigger.Due(3, excess) {
				got = append(got, turn)
			}
			trigger.Relabelled(4, 5)
			if turn == 7 {
				trigger.Relabelled(4, 6)
			}
		}
		if !slices.Equal(got, want) || trigger.Fired != int64(len(want)) {
			t.Errorf("kind %d fired at %v, want %v", kind, got, want)
		}
	}
}

func TestLabels(t *testing.T) {
	g := residual.NewGraph(enginetest.Problem(4,
		enginetest.Arc{enginetest.Source, 0, 1}, enginetest.Arc{1, 2, 1}, enginetest.Arc{2, enginetest.Sink, 1}, enginetest.Arc{2, 3, 1}))
	var search Search
	if got, want := search.Labels(g), []int32{6, 2, 1, 6, 6, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
