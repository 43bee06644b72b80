package residual

import "github.com/segcut/segcut/flow/internal/engine"

// A surveyed engine is one that embeds a Folded of either width.
type surveyed interface {
	farApart(steps int) bool
	oversupplied() bool
}

// test returns a test of an engine's residual graph, which holds if that is not a Folded.
func test(holds func(surveyed) bool) func(engine.Engine) bool {
	return func(e engine.Engine) bool {
		g, ok := e.(surveyed)
		return !ok || holds(g)
	}
}

// FarApart tests whether most excesses are more than a number of steps from every
// deficit, or the other way round if there are more deficits.
func FarApart(steps int) func(engine.Engine) bool {
	return test(func(g surveyed) bool { return g.farApart(steps) })
}

// NotOversupplied tests the opposite of Oversupplied.
func NotOversupplied() func(engine.Engine) bool {
	return test(func(g surveyed) bool { return !g.oversupplied() })
}

// Oversupplied reports whether the excesses come to several times the deficits, and those
// are few. Then it is the deficits that should move: each amount that moves must arrive,
// or climb until it is cut off.
func Oversupplied[T int16 | int32 | int64](excesses []T) bool {
	const several, few = 4, 8
	var supply, demand int64
	deficits := 0
	for _, excess := range excesses {
		if excess < 0 {
			demand, deficits = demand-int64(excess), deficits+1
		} else {
			supply += int64(excess)
		}
	}
	return supply/several > demand && deficits < len(excesses)/few
}

func (g *Folded[C]) oversupplied() bool { return Oversupplied(g.Excess) }

func (g *Folded[C]) farApart(steps int) bool {
	var excesses, deficits []int32
	for v, excess := range g.Excess {
		if excess < 0 {
			deficits = append(deficits, int32(v))
		} else if excess > 0 {
			excesses = append(excesses, int32(v))
		}
	}
	// The search starts from the fewer, and counts the others that it meets.
	queue, others, forwards := deficits, len(excesses), len(excesses) < len(deficits)
	if forwards {
		queue, others = excesses, len(deficits)
	}
	seen, met := make([]bool, len(g.Excess)), 0
	for _, v := range queue {
		seen[v] = true
	}
	for done := 0; steps > 0; steps-- {
		for end := len(queue); done < end && 2*met < others; done++ {
			for _, arc := range g.Out(queue[done]) {
				if seen[arc.Head] || forwards && arc.Residual == 0 || !forwards && g.Arcs[arc.Sister].Residual == 0 {
					continue
				}
				if seen[arc.Head], queue = true, append(queue, arc.Head); g.Excess[arc.Head] != 0 {
					met++
				}
			}
		}
	}
	return 2*met < others
}
