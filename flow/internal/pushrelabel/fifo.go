// Package pushrelabel holds Goldberg and Tarjan's first-in, first-out
// push-relabel algorithm, with and without dynamic trees, and with each of the
// triggers of global relabelling.
//
// The source floods its neighbours. Each node with excess then takes its turn
// to push it along arcs that lead one label down, and raises its own label when
// there are none. Labels stay valid: no residual arc leads more than one label
// down. What cannot reach the sink climbs to the source's label, n. That takes O(n³) time, or
// O(nm log(n²/m)) with trees, and each global relabelling adds O(m), or
// O(m + n log n) with trees.
//
// It stops at a maximum preflow, as the other solvers do: a node at label n rests,
// where the paper's and the thesis's go on to send their excess back.
//
// Two more departures do not change where flow goes. A relabelled
// node resumes at its first admissible arc, which relabelling has just found,
// and not at its first arc. An arc that a push saturates is not linked into a
// tree only to be cut at once, so there are fewer links and cuts than on paper.
package pushrelabel

import (
	"slices"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/trigger"
)

// fifo is the state of one run.
type fifo struct {
	*residual.Graph
	label   []int32
	current []int32 // no earlier arc of the node is admissible
	excess  []int64
	active  engine.Queue // the nodes with excess, bar the terminals, those at rest and the one being discharged
	trees   *trees       // nil in the forms without them

	trigger trigger.Trigger
	search  trigger.Search

	discharges, pushes, relabels int64
}

// newFIFO saturates the source's arcs.
func newFIFO(g *residual.Graph, withTrees bool, kind trigger.Kind) *fifo {
	n := g.Nodes()
	f := &fifo{Graph: g, label: make([]int32, n), current: slices.Clone(g.First[:n]), excess: make([]int64, n)}
	fit := trigger.GoldbergTarjan
	if withTrees {
		f.trees, fit = newTrees(g), trigger.GoldbergTarjanTrees
	}
	f.trigger = trigger.New(kind, fit, n)
	f.label[g.Source] = int32(n)
	for i, arc := range g.Out(g.Source) {
		g.Push(g.First[g.Source]+int32(i), arc.Residual)
		f.receive(arc.Head, arc.Residual)
	}
	return f
}

func (f *fifo) run(stop *engine.Stop) {
	for f.active.Len() > 0 {
		if stop.After(f.step()) {
			return
		}
	}
	if f.trees != nil {
		f.trees.writeBack()
	}
}

// step gives the first active node its turn, and returns the work done.
func (f *fifo) step() (work int) {
	if f.trigger.Due(f.active.Len(), f.excess[f.Sink]) {
		f.relabelGlobally()
		work = len(f.Arcs) + len(f.label)
	}
	if v := f.active.Pop(); f.label[v] < f.label[f.Source] {
		work += f.discharge(v)
	}
	return work + 1
}

// discharge pushes from v until it has no excess or must be relabelled, and
// returns the work done.
func (f *fifo) discharge(v int32) (work int) {
	f.discharges++
	label, start := f.label, f.current[v]
	arcs := f.Arcs[start:f.First[v+1]]
	excess, below := f.excess[v], label[v]-1
	for i := range arcs {
		arc := &arcs[i]
		if arc.Residual == 0 || label[arc.Head] != below {
			continue
		}
		amount := min(excess, arc.Residual)
		excess -= amount
		arc.Residual -= amount
		f.Arcs[arc.Sister].Residual += amount
		f.pushes++
		if f.trees == nil {
			f.receive(arc.Head, amount)
		} else {
			f.trees.offer(v, start+int32(i))
			f.send(arc.Head, amount)
		}
		if excess == 0 {
			f.excess[v], f.current[v] = 0, start+int32(i)
			return i + 1
		}
	}
	f.excess[v] = excess
	f.relabel(v)
	f.active.Push(v)
	return len(arcs) + len(f.Out(v))
}

// receive adds to v's excess.
func (f *fifo) receive(v int32, amount int64) {
	if f.excess[v] == 0 && v < f.Source { // the terminals are the last two nodes
		f.active.Push(v)
	}
	f.excess[v] += amount
}

// relabel lifts v just above its lowest residual neighbour, and at most to the
// source's label.
func (f *fifo) relabel(v int32) {
	if f.trees != nil {
		f.trees.cutChildren(v)
	}
	label, lowest, at := f.label, f.label[f.Source]-1, 0
	for i, arc := range f.Out(v) {
		if arc.Residual > 0 && label[arc.Head] < lowest {
			lowest, at = label[arc.Head], i
		}
	}
	f.trigger.Relabelled(label[v], lowest+1)
	label[v], f.current[v] = lowest+1, f.First[v]+int32(at)
	f.relabels++
}

// relabelGlobally makes every label exact.
func (f *fifo) relabelGlobally() {
	if f.trees != nil {
		f.trees.writeBack()
	}
	for v, exact := range f.search.Labels(f.Graph) {
		if exact != f.label[v] {
			f.label[v], f.current[v] = exact, f.First[v]
		}
	}
	if f.trees != nil {
		f.trees.cutInadmissible(f.label)
	}
}

func (f *fifo) counts() engine.Counts {
	counts := engine.Counts{
		"discharges": f.discharges, "pushes": f.pushes, "relabels": f.relabels, "global_relabels": f.trigger.Fired,
	}
	if t := f.trees; t != nil {
		counts["links"], counts["cuts"], counts["tree_pushes"] = t.Links, t.Cuts, t.pushes
	}
	return counts
}
