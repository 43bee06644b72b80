package report

import (
	"fmt"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A section is a title and its rows in the table.
type section struct {
	title string
	rows  instance
}

// sections returns each instance, and then the means of those that were run with several seeds.
func (r *Report) sections() (sections []section) {
	for _, rows := range r.instances() {
		sections = append(sections, section{rows.title(), rows})
	}
	for _, rows := range groupBy(r.rows(), (*Row).withoutSeed) {
		seeds := len(groupBy(rows, func(row *Row) uint64 { return row.Seed }))
		if rows[0].Family == "" || seeds < 2 {
			continue
		}
		means := section{title: fmt.Sprintf("%s: the mean of %d seeds", message.OneLine(rows[0].withoutSeed()), seeds)}
		for _, ofSolver := range groupBy(rows, func(row *Row) string { return row.Solver }) {
			means.rows = append(means.rows, ofSolver.mean())
		}
		sections = append(sections, means)
	}
	return sections
}

// withoutSeed returns the name of the row's instance, less the seed that bench gave it.
func (row *Row) withoutSeed() string {
	return strings.TrimSuffix(row.Instance, fmt.Sprintf("-seed=%d", row.Seed))
}

// mean returns a row in which each of one solver's rows counts as a run. If one
// is not good, it returns that one: a mean of the others would flatter the solver.
func (rows instance) mean() *Row {
	mean := &Row{Solver: rows[0].Solver, Status: OK, Runs: len(rows), MinSeconds: rows[0].Seconds}
	count := float64(len(rows))
	for _, row := range rows {
		if row.Status != OK {
			return row
		}
		mean.ReadSeconds += row.ReadSeconds / count
		mean.BuildSeconds += row.BuildSeconds / count
		mean.SolveSeconds += row.SolveSeconds / count
		mean.Seconds += row.Seconds / count
		mean.MinSeconds, mean.MaxSeconds = min(mean.MinSeconds, row.Seconds), max(mean.MaxSeconds, row.Seconds)
		mean.PeakBytes = max(mean.PeakBytes, row.PeakBytes)
	}
	return mean
}
