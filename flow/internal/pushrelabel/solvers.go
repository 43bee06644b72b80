package pushrelabel

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/residual"
	"github.com/segcut/segcut/flow/internal/trigger"
)

// Solvers is this package's rows in the list of solvers. The odd exponents are
// O(n³) discharges over the node-count trigger's period.
var Solvers = []engine.Solver{
	row(false, trigger.Never, "O(n³)", "study: push-relabel with no heuristics"),
	row(false, trigger.Cycle, "O(n²m)", "dense networks that strand much of their flow"),
	row(false, trigger.Pass, "O(n²m)", "general networks"),
	row(false, trigger.NodeCount, "O(n^2.35 m)", "general networks; the first gt to try"),
	row(true, trigger.Never, "O(nm log(n²/m))", "study: the best bound of the gt family"),
	row(true, trigger.Cycle, "O(n²(m + n log n))", "study: dynamic trees with the cycle trigger"),
	row(true, trigger.Pass, "O(n²(m + n log n))", "study: few pushes on long paths, but many global relabellings"),
	row(true, trigger.NodeCount, "O(n^2.29 (m + n log n))", "study: few pushes on long paths, but many global relabellings"),
}

func row(withTrees bool, kind trigger.Kind, bound, goodFor string) engine.Solver {
	name := "gt"
	if withTrees {
		name = "gt-d"
	}
	return engine.Solver{
		Name: name + kind.Suffix(), Paper: "Goldberg and Tarjan 1988", Bound: bound, GoodFor: goodFor,
		Open: residual.Open(func(g *residual.Graph, stop *engine.Stop) engine.Counts {
			f := newFIFO(g, withTrees, kind)
			f.run(stop)
			return f.counts()
		}),
	}
}
