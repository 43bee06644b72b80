package ma

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/residual"
)

// A rule gives the next threshold, from the last one and from the greatest
// adjacency outside W, the paper's γ, which is positive and below it.
type rule func(threshold, greatest int64) int64

// halve is the rule of fs.
func halve(threshold, _ int64) int64 { return threshold / 2 }

// fraction is the rule max(⌊σγ⌋, 1) for σ = p/q. It divides first, as pγ may overflow.
func fraction(p, q int64) rule {
	return func(_, greatest int64) int64 { return max(greatest/q*p+greatest%q*p/q, 1) }
}

// scaling is the scaling form of fma (Fujishige and Isotani, section 4). It
// needs no heap: any node may join whose adjacency has reached a threshold, the
// paper's δ, and the sink joins as soon as it may. When none can, a new phase
// lowers the threshold and the same ordering goes on.
//
// A phase starts at a cut of O(nδ), so it has O(n) rounds of O(m) time. With
// halving, or σ < 1, that makes O(nm log U). With σ = 1 there are O(n log nU)
// rounds, but each may hold n phases that take O(n) time to start.
//
// The paper leaves open which node joins first: here, the one that has waited
// longest. Its one departure is to end as soon as no residual arc leaves W,
// without lowering the threshold to 1.
type scaling struct {
	fromSource
	lower     rule
	threshold int64
	ready     engine.Queue // the nodes outside W that have reached the threshold
	phases    int64
}

func newScaling(g *residual.Graph, stop *engine.Stop, lower rule) *scaling {
	a := &scaling{fromSource: newFromSource(g, stop), lower: lower, threshold: 1, phases: 1}
	for _, arc := range g.Arcs {
		a.threshold = max(a.threshold, arc.Residual)
	}
	return a
}

func (a *scaling) round() bool {
	g := a.g
	a.restart()
	a.ready.Clear()
	a.ready.Push(g.Source)
	least := int64(unbounded)
	for a.nodes[g.Sink].adjacency < a.threshold {
		if a.ready.Len() == 0 {
			if !a.nextPhase() {
				return false
			}
			continue
		}
		v := a.ready.Pop()
		least = min(least, a.join(v))
		if a.scanned(v) {
			return false
		}
		a.scan(v)
	}
	a.augment(min(least, a.join(g.Sink)))
	return true
}

// scan attaches the neighbours of v, and queues those that reach the threshold by it.
func (a *scaling) scan(v int32) {
	first, threshold := a.g.First[v], a.threshold
	for i, arc := range a.g.Out(v) {
		if arc.Residual == 0 || a.nodes[arc.Head].joined {
			continue
		}
		if b := a.attach(arc.Head, first+int32(i), arc.Residual); b >= threshold && b-arc.Residual < threshold {
			a.ready.Push(arc.Head)
		}
	}
}

// nextPhase lowers the threshold and queues the nodes that now reach it. It
// returns false if W is a saturated cut, or if it is time to stop.
func (a *scaling) nextPhase() bool {
	var greatest int64
	for _, v := range a.touched {
		if n := a.nodes[v]; !n.joined {
			greatest = max(greatest, n.adjacency)
		}
	}
	if greatest == 0 || a.stop.After(len(a.touched)) {
		return false
	}
	a.phases++
	a.threshold = a.lower(a.threshold, greatest)
	for _, v := range a.touched {
		if n := a.nodes[v]; !n.joined && n.adjacency >= a.threshold {
			a.ready.Push(v)
		}
	}
	return true
}

func (a *scaling) counts() engine.Counts {
	counts := a.fromSource.counts()
	counts["phases"] = a.phases
	return counts
}
