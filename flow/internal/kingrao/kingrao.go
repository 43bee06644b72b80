// Package kingrao is King and Rao's push-relabel algorithm (1992), as chapter 9
// of the thesis gives it, with the thesis's low-memory game.
//
// Edges start hidden and are added by falling capacity. A node holds back as
// much excess as its hidden arcs could carry, and pushes only the visible rest.
// Its current arc is its designated edge in a game, whose player spreads the
// designations so that no relabelling spoils many. The full game has a layer
// for each label, in O(nm) memory. The low-memory game has one, which an edge
// enters again whenever it becomes eligible.
//
// This implementation takes O(nm log n) time with dynamic trees and O(n²m)
// without. Global relabelling may run O(n²) times and empties the trees, which
// makes the first O(n²m log n). It departs from the thesis thus:
//
//   - The game has ε = 1/16, t = 3 and r₀ at most 1/16. The paper's bound,
//     O(nm + n^(2+ε)), needs a larger t, and with it an l beyond the degrees of
//     practical graphs. To end with so small a t, a reset may reach down to
//     level 1, starts no other, and is skipped while resets have cost more than
//     the edges that entered; so it is not proved to clear the top level.
//     A target of under 1/r₀ edges stays at level 0.
//   - Even so, levels matter only at nodes with over 16·n^(1/8) edges in the
//     game. On sparse graphs the player designates any edge, as the paper's does.
//     A reset needs half of a target's edges designated at once, which the player
//     avoids: no generated family, dense or not, has shown a reset, or so a
//     redesignation. Only the tests reach them, with other parameters.
//   - It stops at a maximum preflow: a node that reaches label n rests. So the
//     full game has n-1 layers, not 2n.
//   - Relabellings of one node in a row are made, and counted, as one.
//   - A push in a dynamic tree sends what the whole path can carry and cuts the
//     full edges, instead of stopping at the first narrow edge. It still ends
//     in a cut or in no visible excess, which is all that the analysis uses.
//   - Global relabelling follows added edges only, and leaves at label 0 a node
//     whose excess is below its hidden capacity, which could not otherwise
//     saturate an edge as it is added. The thesis is silent on this.
//   - Such nodes stand in for the sink, so the triggers that watch what the sink
//     gains count what they gain too. On CRH all the work is done before the
//     sink has an edge, and watching it alone they would never fire.
package kingrao

import (
	"cmp"
	"slices"

	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/linkcut"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/trigger"
)

// options tell the eleven forms apart.
type options struct {
	fullGame, trees bool
	trigger         trigger.Kind
}

// A solver is one run. Labels are valid on the added edges, a node with a
// negative surplus has label 0, and a node's edges in the layer below its label
// are exactly its eligible arcs.
type solver struct {
	options
	g    *residual.Graph
	stop *engine.Stop
	n    int32

	label   []int32
	surplus []int64 // excess less hidden capacity: where positive, the visible excess
	active  engine.Queue
	queued  []bool

	rules
	layers []game

	forest    *linkcut.Forest
	treeArc   []int32 // the arc to each node's parent, whose residual capacity the forest keeps
	saturated []int32 // the arcs that one tree push has filled

	global       trigger.Trigger
	heldBack     int64   // all that nodes of negative surplus have taken in
	spare, found []int32 // the labels and the queue of a global relabelling

	added, pushes, relabels int64
}

// A hiddenEdge keeps the capacities of a pair of arcs, which have none in the
// graph until the edge is added.
type hiddenEdge struct {
	arc               int32
	forward, backward int64
}

func (o options) solve(g *residual.Graph, stop *engine.Stop) engine.Counts {
	s := newSolver(o, g, stop)
	s.run()
	return s.counts()
}

func (s *solver) run() {
	for _, e := range s.hideEdges() {
		if s.stop.After(1) {
			return
		}
		s.addEdge(e)
		s.drain()
	}
	s.cutAll()
}

func newSolver(o options, g *residual.Graph, stop *engine.Stop) *solver {
	n := g.Nodes()
	s := &solver{
		options: o, g: g, stop: stop, n: int32(n),
		label: make([]int32, n), surplus: make([]int64, n), queued: make([]bool, n),
		rules: rules{strategy: strategyFor(n, len(g.Arcs)), board: g},
	}
	s.label[g.Source] = s.n
	s.layOutGame()
	fit := trigger.KingRao
	if o.trees {
		fit = trigger.KingRaoTrees
		s.forest, s.treeArc, s.dropped = linkcut.New(n), slices.Repeat([]int32{none}, n), s.cutIfLinked
	}
	s.global = trigger.New(o.trigger, fit, n)
	return s
}

// hideEdges saturates the source's arcs, hides all others and returns them in
// the order of adding. Ties go by position: their order sways the time a hundredfold.
func (s *solver) hideEdges() []hiddenEdge {
	g := s.g
	edges := make([]hiddenEdge, 0, len(g.Arcs)/2)
	for a := range int32(len(g.Arcs)) {
		arc := &g.Arcs[a]
		back := &g.Arcs[arc.Sister]
		switch {
		case arc.Sister < a:
		case arc.Head == g.Source:
			s.surplus[back.Head] += back.Residual
			g.Push(arc.Sister, back.Residual)
		default:
			edges = append(edges, hiddenEdge{a, arc.Residual, back.Residual})
			s.surplus[back.Head] -= arc.Residual
			s.surplus[arc.Head] -= back.Residual
			arc.Residual, back.Residual = 0, 0
		}
	}
	slices.SortFunc(edges, func(a, b hiddenEdge) int {
		return cmp.Or(cmp.Compare(b.forward+b.backward, a.forward+a.backward), cmp.Compare(a.arc, b.arc))
	})
	for v := range s.n {
		s.activate(v)
	}
	return edges
}

// addEdge reveals an edge, and saturates it downhill so that labels stay valid.
func (s *solver) addEdge(e hiddenEdge) {
	arc := &s.g.Arcs[e.arc]
	back := &s.g.Arcs[arc.Sister]
	u, v := back.Head, arc.Head
	var flow int64
	if s.label[u] > s.label[v] {
		flow = e.forward
	} else if s.label[u] < s.label[v] {
		flow = -e.backward
	}
	arc.Residual, back.Residual = e.forward-flow, e.backward+flow
	s.surplus[u] += arc.Residual
	s.surplus[v] += back.Residual
	s.activate(u)
	s.activate(v)
	s.added++
}

func (s *solver) isActive(v int32) bool { return s.surplus[v] > 0 && s.label[v] < s.n && v != s.g.Sink }

func (s *solver) activate(v int32) {
	if !s.queued[v] && s.isActive(v) {
		s.queued[v] = true
		s.active.Push(v)
	}
}

// drain pushes and relabels until no node below label n has visible excess.
func (s *solver) drain() {
	for s.active.Len() > 0 && !s.stop.After(1) {
		if s.global.Due(s.active.Len(), s.surplus[s.g.Sink]+s.heldBack) {
			s.relabelGlobally()
		}
		u := s.active.Pop()
		s.discharge(u)
		s.queued[u] = false
		s.activate(u)
	}
}

// discharge pushes from u until it has no visible excess or must be relabelled.
func (s *solver) discharge(u int32) {
	for s.isActive(u) && !s.stop.After(1) {
		switch arc := s.current(u); {
		case arc == none:
			s.relabel(u)
			return
		case s.trees:
			s.treePush(u, arc)
		default:
			s.pathPush(u, arc)
		}
		s.pushes++
	}
}

func (s *solver) counts() engine.Counts {
	counts := engine.Counts{
		"added_edges": s.added, "pushes": s.pushes, "relabels": s.relabels,
		"game_points": s.points, "edge_kills": s.edgeKills, "resets": s.resets, "redesignations": s.redesignations,
	}
	if s.trees {
		counts["links"], counts["cuts"] = s.forest.Links, s.forest.Cuts
	}
	if s.trigger != trigger.Never {
		counts["global_relabels"] = s.global.Fired
	}
	return counts
}
