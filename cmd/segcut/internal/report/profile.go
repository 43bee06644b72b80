package report

import (
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// WriteProfile draws Dolan and Moré's performance profile, as "png" or "svg": the
// share of all instances that each solver finishes within a factor of the fastest.
// A row that is missing or not OK is never finished.
func (r *Report) WriteProfile(w io.Writer, format string) error {
	r = r.labelled()
	ratios, total := r.ratios(), len(r.instances())
	if len(ratios) == 0 {
		return errNothingToPlot
	}
	const (
		leastEnd             = 3.0
		roomRight, roomAbove = 1.3, 1.02 // factors by which the axes pass the lines
		tickPercent          = 25
	)
	end := leastEnd
	for _, own := range ratios {
		end = max(end, roomRight*slices.Max(own))
	}
	p := newPanel("Performance profile", "time over that of the fastest solver", "share of instances solved")
	for i, solver := range r.solvers() {
		line, corners := staircase(ratios[solver], total, end)
		p.curve(i, fmt.Sprintf("%s  %d of %d", shorten(solver), len(ratios[solver]), total), line, corners)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 1, end, 0, roomAbove
	var ticks plot.ConstantTicks
	for percent := 0; percent <= 100; percent += tickPercent {
		ticks = append(ticks, plot.Tick{Value: float64(percent) / 100, Label: fmt.Sprint(percent, "%")})
	}
	p.Y.Tick.Marker = ticks
	return writeFigure(w, format, []*panel{p})
}

// ratios returns, for each solver, its time over the fastest on the instances that it solved.
func (r *Report) ratios() map[string][]float64 {
	ratios := map[string][]float64{}
	for _, rows := range r.instances() {
		for _, own := range groupBy(rows, func(row *Row) string { return row.Solver }) {
			if time := own.fastest(); !math.IsInf(time, 1) {
				ratios[own[0].Solver] = append(ratios[own[0].Solver], time/rows.fastest())
			}
		}
	}
	return ratios
}

// staircase returns a profile's line from 1 to end, and a few of its corners to mark.
func staircase(ratios []float64, total int, end float64) (line, corners plotter.XYs) {
	const marks = 6
	share := func(solved int) float64 { return float64(solved) / float64(total) }
	ratios = slices.Sorted(slices.Values(ratios))
	line = plotter.XYs{{X: 1}}
	for i, ratio := range ratios {
		top := plotter.XY{X: ratio, Y: share(i + 1)}
		line = append(line, plotter.XY{X: ratio, Y: share(i)}, top)
		if after := len(ratios) - 1 - i; after == 0 || after%(len(ratios)/marks+1) == 0 && ratios[i+1] > ratio {
			corners = append(corners, top)
		}
	}
	return append(line, plotter.XY{X: end, Y: share(len(ratios))}), corners
}
