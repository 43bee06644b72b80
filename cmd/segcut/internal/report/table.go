package report

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// WriteTable writes the rows for people, grouped by instance. The ratio is to the
// fastest good row, and the spread is the range of the runs over their median.
func (r *Report) WriteTable(w io.Writer) error {
	r = r.labelled()
	heading := []string{"solver", "read ms", "build ms", "solve ms", "total ms", "ratio", "spread", "peak MiB", "status"}
	widths := make([]int, len(heading))
	cells := map[*Row][]string{nil: heading}
	sections := r.sections()
	for _, s := range sections {
		for _, row := range s.rows {
			cells[row] = row.cells(s.rows.fastest())
		}
	}
	for _, line := range cells {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	text := []string{message.OneLine(r.Machine.String())}
	for _, s := range sections {
		text = append(text, "", s.title, align(heading, widths))
		for _, row := range s.rows {
			text = append(text, align(cells[row], widths))
		}
	}
	_, err := io.WriteString(w, strings.Join(text, "\n")+"\n")
	return err
}

// align sets the first and last cells to the left, and the numbers between to the right.
func align(cells []string, widths []int) string {
	line, last := fmt.Sprintf("  %-*s", widths[0], cells[0]), len(cells)-1
	for i := 1; i < last; i++ {
		line += fmt.Sprintf("  %*s", widths[i], cells[i])
	}
	return line + "  " + cells[last]
}

func (rows instance) title() string {
	first := rows[0]
	title := fmt.Sprintf("%s: %d nodes, %d arcs", message.OneLine(first.Instance), first.Nodes, first.Arcs)
	if first.Nodes == 0 { // It was never read.
		return message.OneLine(first.Instance)
	}
	if first.Family != "" {
		title += fmt.Sprintf(", seed %d", first.Seed)
	}
	for _, row := range rows {
		if row.Status == OK {
			return fmt.Sprintf("%s, flow %d", title, row.Flow)
		}
	}
	return title
}

// tick is the shortest time that counts, so that every ratio and logarithm exists.
const tick = 1e-7

func (row *Row) time() float64 { return max(row.Seconds, tick) }

// fastest returns the least time of a good row, or infinity.
func (rows instance) fastest() float64 {
	best := math.Inf(1)
	for _, row := range rows {
		if row.Status == OK {
			best = min(best, row.time())
		}
	}
	return best
}

func (row *Row) cells(fastest float64) []string {
	solver, status, spread, memory := row.Solver, string(row.Status), "-", "-"
	if name, _, _ := strings.Cut(solver, " ×"); row.Ran != "" && row.Ran != name {
		solver += " (" + row.Ran + ")"
	}
	if row.Status == Wrong {
		status = fmt.Sprintf("WRONG (flow %d)", row.Flow)
	}
	if row.Detail != "" {
		status += ": " + row.Detail
	}
	if row.PeakBytes > 0 {
		const mebibyte = 1 << 20
		memory = fmt.Sprintf("%.1f", float64(row.PeakBytes)/mebibyte)
	}
	if row.Status != OK {
		return []string{message.OneLine(solver), "-", "-", "-", "-", "-", "-", memory, message.OneLine(status)}
	}
	if row.Runs > 1 {
		spread = fmt.Sprintf("%.0f%%", 100*(row.MaxSeconds-row.MinSeconds)/row.time())
	}
	ms := func(seconds float64) string { return fmt.Sprintf("%.3f", 1000*seconds) }
	read := "-" // an external program does not tell
	if row.ReadSeconds > 0 {
		read = ms(row.ReadSeconds)
	}
	return []string{
		message.OneLine(solver), read, ms(row.BuildSeconds), ms(row.SolveSeconds), ms(row.Seconds),
		fmt.Sprintf("%.2f", row.time()/fastest), spread, memory, message.OneLine(status),
	}
}
