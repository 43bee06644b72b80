package pushrelabel

import (
	"testing"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/enginetest"
	"github.com/segcut/segcut/flow/internal/linkcut"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/trigger"
)

var kinds = []trigger.Kind{trigger.Never, trigger.Cycle, trigger.Pass, trigger.NodeCount}

func solve(p engine.Problem, withTrees bool, kind trigger.Kind) *fifo {
	f := newFIFO(residual.NewGraph(p), withTrees, kind)
	f.run(enginetest.Never())
	return f
}

// checkLabels wants valid labels, and no admissible arc before a current one.
func checkLabels(t *testing.T, f *fifo) {
	t.Helper()
	for v := range int32(f.Nodes()) {
		for i, arc := range f.Out(v) {
			fall := f.label[v] - f.label[arc.Head]
			if arc.Residual > 0 && (fall > 1 || fall == 1 && f.First[v]+int32(i) < f.current[v]) {
				t.Fatalf("arc %d of node %d leads %d labels down", i, v, fall)
			}
		}
	}
}

// checkTrees wants the invariants of trees, and returns the largest one's size.
func checkTrees(t *testing.T, f *fifo) (largest int) {
	t.Helper()
	sizes := make([]int, f.Nodes())
	for v := range int32(f.Nodes()) {
		root := v
		for f.trees.Parent(root) != linkcut.None {
			root = f.trees.Parent(root)
		}
		sizes[root]++
		largest = max(largest, sizes[root])
		if v != root && (f.excess[v] != 0 || f.trees.Cost(v) <= 0 || f.label[v] != f.label[f.trees.Parent(v)]+1) {
			t.Fatalf("node %d is linked, but has excess or an inadmissible arc", v)
		}
	}
	if largest > f.trees.limit {
		t.Fatalf("a tree has %d nodes, over the limit of %d", largest, f.trees.limit)
	}
	return largest
}

func TestInvariantsHoldAtEveryStep(t *testing.T) {
	for _, kind := range kinds {
		boundReached := false
		for seed := range 12 {
			f := newFIFO(residual.NewGraph(enginetest.Random(seed, 40, 80+30*seed, 20)), seed%3 > 0, kind)
			for f.active.Len() > 0 {
				f.step()
				if f.trees != nil {
					boundReached = checkTrees(t, f) == f.trees.limit || boundReached
					f.trees.writeBack()
				}
				checkLabels(t, f)
			}
			for v, excess := range f.excess[:f.Source] {
				if rest := f.label[f.Source]; f.label[v] > rest || excess > 0 && f.label[v] < rest {
					t.Errorf("gt%s, seed %d: node %d ends at label %d with excess %d", kind.Suffix(), seed, v, f.label[v], excess)
				}
			}
			for _, arc := range f.Out(f.Source) {
				if arc.Residual > 0 {
					t.Errorf("gt%s, seed %d: flow went back to the source", kind.Suffix(), seed)
				}
			}
		}
		if !boundReached {
			t.Errorf("gt-d%s: no tree grew to its limit", kind.Suffix())
		}
	}
}

func TestEachTriggerFiresAndSavesRelabels(t *testing.T) {
	p := enginetest.Layered(1, 16, 24, 100)
	for _, withTrees := range []bool{false, true} {
		plain := solve(p, withTrees, trigger.Never)
		if plain.trigger.Fired != 0 {
			t.Errorf("without a trigger: %v", plain.counts())
		}
		for _, kind := range kinds[1:] {
			if f := solve(p, withTrees, kind); f.trigger.Fired < 2 || f.relabels > plain.relabels/4 {
				t.Errorf("%s: %v, against %v", kind.Suffix(), f.counts(), plain.counts())
			}
		}
	}
}

// ak returns Cherkassky and Goldberg's hard network, whose flow is 2k+3.
func ak(k int64) engine.Problem {
	const ample = 1 << 40
	arcs := []enginetest.Arc{
		{enginetest.Source, 0, ample}, {enginetest.Source, 2*k + 2, ample},
		{2*k + 1, enginetest.Sink, ample}, {4*k + 3, enginetest.Sink, ample},
		{k, 2*k + 1, 1}, {k, k + 1, 1},
	}
	for i := range k {
		arcs = append(arcs, enginetest.Arc{i, i + 1, k + 1 - i}, enginetest.Arc{i, k + 1, 1},
			enginetest.Arc{k + 1 + i, k + 2 + i, k + 1}, enginetest.Arc{2*k + 2 + i, 4*k + 3 - i, 1})
	}
	for v := 2*k + 2; v < 4*k+3; v++ {
		arcs = append(arcs, enginetest.Arc{v, v + 1, k})
	}
	return enginetest.Problem(int(4*k+4), arcs...)
}

// Nearly every unit of AK's second pattern stalls the sink and fires the trigger,
// so the work is quadratic: it grows fourfold from one size to the next.
func TestTreesWithNodeCountHaveNoJumpOnAK(t *testing.T) {
	var before int64
	for k := int64(128); k <= 2048; k *= 2 {
		f := solve(ak(k), true, trigger.NodeCount)
		work := f.pushes + f.relabels + f.trees.pushes + f.trees.Links + f.trees.Cuts + f.trigger.Fired*int64(len(f.Arcs))
		if f.Value() != 2*k+3 || before > 0 && 2*work > 9*before {
			t.Fatalf("k = %d: flow %d for work %d, after %d at half the size", k, f.Value(), work, before)
		}
		before = work
	}
}

// A limit that wrapped round with n² would forbid every link.
func TestTreeLimitOutgrows32Bits(t *testing.T) {
	for _, k := range []int64{12000, 20000} {
		if got, want := newTrees(residual.NewGraph(ak(k))).limit, (4*k+6)*(4*k+6)/(6*k+7); int64(got) != want {
			t.Errorf("k = %d: limit %d, want %d", k, got, want)
		}
	}
}

func TestTreesSavePushesOnAK(t *testing.T) {
	for _, kind := range kinds[1:] {
		with, without := solve(ak(256), true, kind), solve(ak(256), false, kind)
		if 4*(with.pushes+with.trees.pushes) > without.pushes {
			t.Errorf("%s: %v, against %v", kind.Suffix(), with.counts(), without.counts())
		}
	}
}
