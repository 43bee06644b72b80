package residual

import "github.com/segcut/segcut/flow/internal/engine"

// FarApart returns a test of an engine's residual graph: whether most of its
// excesses are more than a number of steps from every deficit. It holds for an
// engine whose graph is not a Folded.
func FarApart(steps int) func(engine.Engine) bool {
	return func(e engine.Engine) bool {
		switch e := e.(type) {
		case holder[int32]:
			return e.folded().farApart(steps)
		case holder[int64]:
			return e.folded().farApart(steps)
		}
		return true
	}
}

func (g *Folded[C]) farApart(steps int) bool {
	var queue []int32
	seen, excesses, near := make([]bool, len(g.Excess)), 0, 0
	for v, excess := range g.Excess {
		if excess < 0 {
			seen[v], queue = true, append(queue, int32(v))
		} else if excess > 0 {
			excesses++
		}
	}
	for done := 0; steps > 0; steps-- {
		for end := len(queue); done < end && 2*near < excesses; done++ {
			for _, arc := range g.Out(queue[done]) {
				if !seen[arc.Head] && g.Arcs[arc.Sister].Residual > 0 {
					seen[arc.Head], queue = true, append(queue, arc.Head)
					near += int(min(g.Excess[arc.Head], 1))
				}
			}
		}
	}
	return 2*near < excesses
}
