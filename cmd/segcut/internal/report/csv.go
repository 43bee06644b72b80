package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// WriteCSV writes a line for each row, with the machine and a column for each
// count. What was not measured is empty, never 0.
func (r *Report) WriteCSV(w io.Writer) error {
	all := map[string]int64{}
	for _, row := range r.Rows {
		maps.Copy(all, row.Counts)
	}
	counts := slices.Sorted(maps.Keys(all))
	var heading []string
	for _, c := range r.columns(&Row{}, counts) {
		heading = append(heading, Cell(c.name))
	}
	lines := [][]string{heading}
	for _, row := range r.rows() {
		var line []string
		for _, c := range r.columns(row, counts) {
			line = append(line, Cell(c.value))
		}
		lines = append(lines, line)
	}
	return csv.NewWriter(w).WriteAll(lines)
}

type column struct {
	name  string
	value any
}

func (r *Report) columns(row *Row, counts []string) []column {
	ran, m := row.Status == OK || row.Status == Wrong, r.Machine
	columns := []column{
		{"instance", row.Instance}, {"solver", row.Solver}, {"flow", when(ran, row.Flow)},
		{"seconds", when(ran, row.Seconds)}, {"status", string(row.Status)},
		{"family", row.Family}, {"nodes", row.Nodes}, {"arcs", row.Arcs}, {"seed", row.Seed},
		{"ran", row.Ran}, {"threads", row.Threads}, {"verified", row.Verified}, {"runs", row.Runs},
		{"read_seconds", when(ran, row.ReadSeconds)}, {"build_seconds", when(ran, row.BuildSeconds)},
		{"solve_seconds", when(ran, row.SolveSeconds)},
		{"min_seconds", when(ran, row.MinSeconds)}, {"max_seconds", when(ran, row.MaxSeconds)},
		{"peak_bytes", when(row.PeakBytes > 0, row.PeakBytes)}, {"detail", row.Detail},
		{"cpu", m.CPU}, {"cores", m.Cores}, {"os", m.OS}, {"arch", m.Arch}, {"go", m.Go}, {"segcut", m.Segcut},
	}
	for _, name := range counts {
		count, counted := row.Counts[name]
		columns = append(columns, column{"count_" + name, when(counted, count)})
	}
	return columns
}

func when(known bool, value any) any {
	if !known {
		return ""
	}
	return value
}

// Cell formats a value for CSV. It puts an apostrophe before text that a
// spreadsheet would take for a formula.
func Cell(value any) string {
	switch value := value.(type) {
	case float64:
		return fmt.Sprintf("%.9f", value) // to the nanosecond
	case string:
		value = message.OneLine(value)
		if strings.IndexAny(strings.TrimSpace(value), "=+-@") == 0 {
			return "'" + value
		}
		return value
	}
	return fmt.Sprint(value)
}
