package ma

import (
	"github.com/segcut/segcut/flow/internal/engine"
	"github.com/segcut/segcut/flow/internal/residual"
)

const (
	isotani      = "Fujishige and Isotani 2003"
	heapBound    = "O(nm log n log nU)"
	scalingBound = "O(nm log U)"
)

// Solvers is this package's rows in the list of solvers.
var Solvers = []engine.Solver{
	{
		Name: "fma", Paper: isotani, Bound: heapBound,
		GoodFor: "study: augments along many paths at once, by maximum adjacency",
		Open: residual.Open(func(g *residual.Graph, stop *engine.Stop) engine.Counts {
			return run(newFMA(g, stop))
		}),
	},
	scalingRow("fs", scalingBound, "study: fma without a heap, halving a threshold", halve),
	scalingRow("fs-1-2", scalingBound, "study: fs with the threshold at 1/2 of the best adjacency", fraction(1, 2)),
	scalingRow("fs-4-5", scalingBound, "study: fs with the threshold at 4/5 of the best adjacency", fraction(4, 5)),
	scalingRow("fs1", "O(n(m + n²) log nU)", "study: fs with the threshold at the best adjacency", fraction(1, 1)),
	Preflow,
}

// Preflow is the row of fmap.
var Preflow = engine.Solver{
	Name: "fmap", Paper: "Matsuoka and Fujishige 2005", Bound: heapBound,
	GoodFor: "wide paths among many narrow arcs, as in AK and CD",
	Open:    residual.ByWidth(openFMAP[int32], openFMAP[int64]),
	Inherit: residual.Inherit(newFMAP[int32], newFMAP[int64]),
}

func scalingRow(name, bound, goodFor string, lower rule) engine.Solver {
	return engine.Solver{
		Name: name, Paper: isotani, Bound: bound, GoodFor: goodFor,
		Open: residual.Open(func(g *residual.Graph, stop *engine.Stop) engine.Counts {
			return run(newScaling(g, stop, lower))
		}),
	}
}
