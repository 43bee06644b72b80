package solve

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

const terminals = 2 // the source and the sink

// A Report tells of an answer. It counts as the file does: with the source and the sink.
type Report struct {
	Flow         int64            `json:"flow"`
	KnownFlow    *int64           `json:"known_flow,omitempty"`
	SourceSide   int              `json:"source_side"`
	Nodes        int              `json:"nodes"`
	Arcs         int              `json:"arcs"`
	Solver       string           `json:"solver"`
	ReadSeconds  float64          `json:"read_seconds"`
	BuildSeconds float64          `json:"build_seconds"`
	SolveSeconds float64          `json:"solve_seconds"`
	Verified     bool             `json:"verified,omitempty"`
	Counts       map[string]int64 `json:"counts"`

	message.Warnings `json:"-"`
	wanted           string // the solver that was asked for, which may have chosen another
}

func (p *Plan) report() *Report {
	r := &Report{
		Flow: p.result.Flow, SourceSide: 1, Nodes: p.file.Nodes + terminals, Arcs: p.file.ArcCount,
		Solver: p.result.Solver, Verified: p.request.Verify, wanted: p.request.Solver.Name(), Counts: map[string]int64{},
		ReadSeconds:  p.file.ReadTime.Seconds(),
		BuildSeconds: (p.file.BuildTime + p.result.BuildTime).Seconds(),
		SolveSeconds: p.result.SolveTime.Seconds(),
	}
	maps.Copy(r.Counts, p.result.Counts)
	for _, onSourceSide := range p.result.SourceSide {
		if onSourceSide {
			r.SourceSide++
		}
	}
	return r
}

// Print writes the report as text, without its warnings.
func (r *Report) Print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "flow\t%d\n", r.Flow)
	if r.KnownFlow != nil {
		fmt.Fprintf(table, "known flow\t%d\n", *r.KnownFlow)
	}
	fmt.Fprintf(table, "source side\t%d of %d nodes\n", r.SourceSide, r.Nodes)
	fmt.Fprintf(table, "arcs\t%d\n", r.Arcs)
	if r.wanted == r.Solver {
		fmt.Fprintf(table, "solver\t%s\n", r.Solver)
	} else {
		fmt.Fprintf(table, "solver\t%s (%s chose it for this graph)\n", r.Solver, r.wanted)
	}
	fmt.Fprintf(table, "seconds\tread %.4f, build %.4f, solve %.4f\n", r.ReadSeconds, r.BuildSeconds, r.SolveSeconds)
	for _, name := range slices.Sorted(maps.Keys(r.Counts)) {
		fmt.Fprintf(table, "%s\t%d\n", name, r.Counts[name])
	}
	if r.Verified {
		fmt.Fprintln(table, "verified\tyes")
	}
	return table.Flush()
}
