package grid

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/hpf"
	"github.com/segcut/segcut/flow/internal/memory"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/wave"
)

// A pseudoflow is the algorithm of package hpf on a lattice, where it needs nine
// bytes a node and no adjacency. A node has few neighbours, so there are no cursors.
type pseudoflow[T wave.Lane] struct {
	lattice[T]
	hpf.Tally
	label  []int32 // 1 at a deficit
	parent []uint8 // a direction, or root
	levels hpf.Levels
	queue  []int32 // of the search for distances; between searches, the levels' links
	route  []uint8
	tree   []int32
	stop   *engine.Stop
}

func newPseudoflow[T wave.Lane](l lattice[T]) *pseudoflow[T] {
	n := len(l.excess)
	queue := memory.Make[int32](n)
	return &pseudoflow[T]{lattice: l, label: memory.Make[int32](n), parent: memory.Make[uint8](n), levels: hpf.NewLevels(queue), queue: queue}
}

// run goes on from the lattice's flow to a maximum. The nodes left with a label
// are then the sink's side of the cut.
func (p *pseudoflow[T]) run(quiet bool, stop *engine.Stop) {
	p.stop, p.Tally = stop, hpf.Tally{}
	if !quiet && residual.Oversupplied(p.excess) {
		p.mirror()
		p.periods()
		p.mirror()
	}
	p.periods()
}

// mirror swaps the source with the sink and each arc with its sister.
func (p *pseudoflow[T]) mirror() {
	for v, excess := range p.excess {
		p.excess[v] = -excess
	}
	p.links = mirrored(p.links)
}

// periods takes steps, and makes the labels exact from time to time.
func (p *pseudoflow[T]) periods() {
	stop := p.stop
	for period := hpf.Period(len(p.label), len(p.residual)); !stop.Now() && p.restart(); {
		before, more := p.Tally, true
		for end := stop.Work() + period; more && stop.Work() < end && !stop.After(1); {
			more = p.step()
		}
		if more {
			stop.Falter(p.Waste(before))
		}
	}
}

// step works on the strong root of the highest label, and reports whether there was one.
func (p *pseudoflow[T]) step() bool {
	v, stranded := p.levels.Pop()
	switch {
	case v == hpf.None:
		return false
	case stranded:
		p.retire(v)
	case p.explore(int(v)):
		p.carry(int(v))
	default:
		p.levels.Push(v, p.label[v])
	}
	return true
}

// restart makes each node a tree of its own, labelled with its distance from the
// deficits. It reports whether any excess has such a distance.
func (p *pseudoflow[T]) restart() bool {
	p.GlobalRelabels++
	label, queue := p.label, p.queue[:0]
	for v, excess := range p.excess {
		if label[v], p.parent[v] = residual.Unreached, root; excess < 0 {
			label[v], queue = 1, append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue) && !p.stop.After(len(p.links)); i++ {
		v := int(queue[i])
		own := label[v]
		for _, l := range p.links {
			if u := v + l.Node; label[u] == residual.Unreached && p.residual[v+l.Sister] > 0 {
				label[u], queue = own+1, append(queue, int32(u))
			}
		}
	}
	if p.stop.Now() {
		return false
	}
	p.levels.Count(queue, label)
	for v, excess := range p.excess {
		if excess > 0 && label[v] != residual.Unreached {
			p.levels.Push(int32(v), label[v])
		}
	}
	return !p.levels.Idle()
}

// explore looks for a route from a strong root, through nodes of its label and
// last over a merger. It relabels each dead end.
func (p *pseudoflow[T]) explore(v int) (found bool) {
	label, links, own := p.label, p.links, p.label[v]
	for p.route = p.route[:0]; ; {
		p.stop.After(hpf.VisitWork + len(links))
		down := -1
		for d, l := range links {
			u := v + l.Node
			if label[u] == own-1 && p.residual[v+l.Arc] > 0 {
				p.route = append(p.route, uint8(d))
				return true
			}
			if p.parent[u] == uint8(d^1) && label[u] == own {
				down = d
			}
		}
		if down >= 0 {
			p.route, v = append(p.route, uint8(down)), v+links[down].Node
			continue
		}
		p.Relabels++
		p.levels.Raise(own, 1)
		if label[v] = own + 1; len(p.route) == 0 {
			return false
		}
		p.route, v = p.route[:len(p.route)-1], v+links[p.parent[v]].Node
	}
}

// carry takes the excess of v along the route, which becomes its way up, and on to
// the next root. It splits the tree at each arc that cannot take it all.
func (p *pseudoflow[T]) carry(v int) {
	load, steps := p.excess[v], 0
	for p.excess[v] = 0; ; steps++ {
		if steps < len(p.route) {
			p.parent[v] = p.route[steps]
		} else if p.parent[v] == root || load == 0 {
			break
		}
		l := &p.links[p.parent[v]]
		if room := p.residual[v+l.Arc]; load > room {
			p.Splits++
			p.excess[v], load, p.parent[v] = load-room, room, root
			p.levels.Push(int32(v), p.label[v])
		}
		p.residual[v+l.Arc] -= load
		p.residual[v+l.Sister] += load
		v += l.Node
	}
	had := p.excess[v]
	if p.excess[v] += load; had <= 0 && had+load > 0 {
		p.levels.Push(int32(v), p.label[v])
	}
	p.Mergers++
	p.Pushes += int64(steps)
	p.stop.After(hpf.PushWork * steps)
}

// retire takes the labels from a tree that cannot reach a deficit.
func (p *pseudoflow[T]) retire(top int32) {
	p.Gaps++
	p.tree = append(p.tree[:0], top)
	for i := 0; i < len(p.tree); i++ {
		v := int(p.tree[i])
		p.levels.Leave(p.label[v])
		p.label[v] = residual.Unreached
		for d, l := range p.links {
			if p.parent[v+l.Node] == uint8(d^1) {
				p.tree = append(p.tree, int32(v+l.Node))
			}
		}
	}
}
