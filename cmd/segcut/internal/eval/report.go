package eval

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

// A Report holds a row for each picture, and their means.
type Report struct {
	Hint Hint  `json:"hint"`
	Rows []Row `json:"images"`
	Mean Row   `json:"mean"`
	// Good is the share of the masks that reach usableIoU, and so need little or no repair.
	Good float64 `json:"good"`

	message.Warnings `json:"-"`
	worst            []tile // lowest IoU first
}

// A Row is the result on one picture.
type Row struct {
	Name string `json:"name,omitempty"`
	Score
	IoUBefore *float64 `json:"iou_before,omitempty"` // of the rough mask, if that was the hint
	Seconds   float64  `json:"cut_seconds"`
	Clicks    *Effort  `json:"clicks,omitempty"`
}

func mean(rows []Row) (m Row) {
	n, before := float64(len(rows)), 0.0
	var sum Effort
	for _, row := range rows {
		m.Error, m.IoU, m.Boundary = m.Error+row.Error/n, m.IoU+row.IoU/n, m.Boundary+row.Boundary/n
		m.Seconds += row.Seconds / n
		if row.IoUBefore != nil {
			before += *row.IoUBefore / n
			m.IoUBefore = &before
		}
		if e := row.Clicks; e != nil {
			sum = sum.plus(*e, 1)
			m.Clicks = new(Effort{}.plus(sum, n))
		}
	}
	return m
}

const usableIoU = 0.85

func goodShare(rows []Row) float64 {
	good := 0
	for _, row := range rows {
		if row.IoU >= usableIoU {
			good++
		}
	}
	return share(good, len(rows))
}

// Print writes the rows and the means for people to read.
func (r *Report) Print(w io.Writer) error {
	last := fmt.Sprintf("mean of %d", len(r.Rows))
	width := len(last)
	for _, row := range r.Rows {
		width = max(width, utf8.RuneCountInString(message.OneLine(row.Name)))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%-*s    ERROR", width, "IMAGE")
	if r.Hint == InitMask {
		text.WriteString("  IOU BEFORE")
	}
	text.WriteString("    IOU  BOUNDARY  SECONDS")
	if r.Mean.Clicks != nil {
		text.WriteString("  TO 0.90  TO 0.95  HARMFUL  MENDED EACH  SPOILED EACH")
	}
	line := func(name string, row Row) {
		fmt.Fprintf(&text, "\n%-*s  %6.2f%%", width, message.OneLine(name), row.Error)
		if row.IoUBefore != nil {
			fmt.Fprintf(&text, "  %10.3f", *row.IoUBefore)
		}
		fmt.Fprintf(&text, "  %.3f  %8.3f  %7.3f", row.IoU, row.Boundary, row.Seconds)
		if e := row.Clicks; e != nil {
			fmt.Fprintf(&text, "  %7.3g  %7.3g  %7.3g  %11.0f  %12.0f", e.To90, e.To95, e.Harmful, e.each(e.Mended), e.each(e.Spoiled))
		}
	}
	for _, row := range r.Rows {
		line(row.Name, row)
	}
	line(last, r.Mean)
	fmt.Fprintf(&text, "  (%.0f%% of the masks reach IoU %.2f)\n", 100*r.Good, usableIoU) // Scripts take the last line for the means.
	_, err := io.WriteString(w, text.String())
	return err
}

// WriteCSV writes a line for each picture.
func (r *Report) WriteCSV(w io.Writer) error {
	lines := [][]string{{"name", "error", "iou", "boundary_f", "iou_before", "cut_seconds"}}
	if r.Mean.Clicks != nil {
		lines[0] = append(lines[0], "clicks_to_iou_90", "clicks_to_iou_95", "clicks_harmful", "clicks_mended", "clicks_spoiled")
	}
	for _, row := range r.Rows {
		var before any = ""
		if row.IoUBefore != nil {
			before = *row.IoUBefore
		}
		var line []string
		for _, value := range []any{row.Name, row.Error, row.IoU, row.Boundary, before, row.Seconds} {
			line = append(line, report.Cell(value))
		}
		if e := row.Clicks; e != nil {
			line = append(line, report.Cell(e.To90), report.Cell(e.To95), report.Cell(e.Harmful), report.Cell(e.Mended), report.Cell(e.Spoiled))
		}
		lines = append(lines, line)
	}
	return csv.NewWriter(w).WriteAll(lines)
}
