// Package moves counts and stores the networks of a sequence of expansion moves,
// for the commands stereo and gen.
package moves

import (
	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
)

// A Summary tells of one move. It counts as the move's DIMACS file does.
type Summary struct {
	Sweep  int   `json:"sweep"`
	Alpha  int   `json:"alpha"`
	Nodes  int   `json:"nodes"`
	Arcs   int   `json:"arcs"`
	Flow   int64 `json:"flow"`
	Energy int64 `json:"energy"`
}

// Summarise counts a move.
func Summarise(move cvgraphs.StereoMove) Summary {
	const terminals = 2 // the source and the sink
	return Summary{move.Sweep, move.Alpha, move.Graph.Nodes() + terminals, countArcs(move.Graph), move.Flow, move.Energy}
}

// countArcs returns how many arcs graphio.WriteDIMACS lists.
func countArcs(g flow.Graph) int {
	arcs := min(g.Direct(), 1)
	for v := range g.Nodes() {
		source, sink := g.Terminals(v)
		arcs += min(source, 1) + min(sink, 1)
	}
	_, isGrid := g.(*flow.Grid)
	for e := range g.Edges() {
		if edge := g.Edge(e); edge.From != edge.To || !isGrid {
			arcs += 2
		}
	}
	return int(arcs)
}
