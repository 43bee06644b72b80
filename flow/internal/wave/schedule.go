package wave

import (
	"math"
	"slices"

	"github.com/segcut/segcut/flow/internal/engine"
)

// Efforts are in steps for each chunk of the field. The time changes little
// when any of these is halved or doubled.
const (
	// Early labels go stale at once, so the first relaxations are cut short, and
	// each may take more effort than the last.
	firstEffort  = 2.5
	effortGrowth = 1.25
	// mostPushSweeps ends a phase in which a few excesses that are cut off only
	// raise each other's labels.
	mostPushSweeps = 200
	// The waves give up after an effort. Photographs take up to 200. With few
	// excesses or few deficits, as from seeds alone, all flow has far to go, and
	// what is not done soon is better done otherwise.
	usualPatience  = 400
	seededPatience = 80
)

// Touch notes that the excess of v has been changed from outside.
func (f *Field[T]) Touch(v int) {
	if f.excess[v] < 0 {
		f.label[v] = 0
	}
	chunk := v * f.kernels.laneBytes / chunkBytes
	f.stirred = f.stirred.with(span{chunk, chunk + 1})
}

// Solve moves flow until it is a maximum, and reports whether it got there.
// Quiet says that little has changed since a Solve that did.
func (f *Field[T]) Solve(quiet bool, stop *engine.Stop) bool {
	defer f.team.dismiss()
	if quiet {
		return f.rounds(true, usualPatience, stop)
	}
	mostlyExcess, patience := f.survey()
	// All excess within reach of a deficit is pushed about, whether or not it will
	// arrive. So where excesses outnumber deficits, the deficits move first.
	if mostlyExcess {
		f.mirror()
		done := f.rounds(false, patience, stop)
		if f.mirror(); !done {
			return false
		}
	}
	return f.rounds(false, patience, stop)
}

// survey judges from a sample of the nodes. Where that shows one kind to be
// rare, a few of them may yet outweigh all the rest, and the amounts decide.
func (f *Field[T]) survey() (mostlyExcess bool, patience int) {
	const every, rare = 61, 100
	var excesses, deficits int
	for v := 0; v < len(f.excess); v += every {
		excesses += int(max(0, min(f.excess[v], 1)))
		deficits -= int(max(-1, min(f.excess[v], 0)))
	}
	if min(excesses, deficits)*rare*every >= len(f.excess) {
		return excesses > deficits, usualPatience
	}
	var balance int64
	for _, excess := range f.excess {
		balance += int64(excess)
	}
	return balance > 0, seededPatience
}

// mirror swaps the source with the sink and each arc with its sister.
func (f *Field[T]) mirror() {
	for v, excess := range f.excess {
		f.excess[v] = -excess
	}
	for i, h := range f.hops {
		f.hops[i].arc, f.hops[i].sister = h.sister, h.arc
	}
}

// rounds relabels and pushes in turn, and reports whether it reached the end.
func (f *Field[T]) rounds(quiet bool, patience int, stop *engine.Stop) bool {
	chunks := f.all.to - f.all.from
	effort := firstEffort
	for spent := 0; spent <= patience*chunks && !stop.Now(); effort = min(effort*effortGrowth, usualPatience) {
		f.Rounds++
		relabelled := f.relabel(quiet, int(effort*float64(chunks))+sweepCost, stop)
		if engine.TooDeep(f.depth(), len(f.label)) {
			return false
		}
		pushed := f.phase(f.kernels.push, relabelled.cost+(f.stirred.to-f.stirred.from)/2+sweepCost, mostPushSweeps, stop)
		f.Relaxations += int64(relabelled.work)
		f.Pushes += int64(pushed.work)
		if pushed.work == 0 {
			if relabelled.finished {
				f.stirred = span{}
				return !f.outOfLabels()
			}
			effort *= 2
		}
		quiet = pushed.work < chunks
		spent += chunks + relabelled.cost + pushed.cost
	}
	return false
}

// depth estimates from a sample how far the nodes that have a label are from the deficits.
func (f *Field[T]) depth() int {
	const samples = 509
	var deepest T
	for v := 0; v < len(f.label); v += len(f.label)/samples | 1 {
		if label := f.label[v]; label != far[T]() {
			deepest = max(deepest, label)
		}
	}
	return int(deepest)
}

// relabel is global relabelling, cut short at a cost. If it finishes, exactly
// the nodes that can reach a deficit have a label. After a quiet round it tries
// to keep the labels that still hold. It leaves the marks set for pushing.
func (f *Field[T]) relabel(quiet bool, cost int, stop *engine.Stop) tally {
	if f.scalar != nil {
		return f.search(stop)
	}
	var pruned tally
	if quiet {
		f.markStirred()
		pruned = f.phase(f.kernels.prune, f.all.to-f.all.from+sweepCost, math.MaxInt, stop)
	}
	if pruned.finished {
		f.markStirred()
	} else {
		f.seed()
	}
	relaxed := f.phase(f.kernels.relax, cost, math.MaxInt, stop)
	relaxed.work += pruned.work
	f.markStirred()
	return relaxed
}

// outOfLabels reports whether some path is so long that nodes beyond it may
// look cut off and not be.
func (f *Field[T]) outOfLabels() bool { return slices.Contains(f.label, far[T]()-1) }
