package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// WriteSizePlot draws time against nodes on logarithmic axes, as "png" or "svg",
// with a panel for each family. A point is the geometric mean of the good rows of
// one size, and the legend gives the exponent of a least-squares fit to the points.
func (r *Report) WriteSizePlot(w io.Writer, format string) error {
	r = r.labelled()
	good := slices.DeleteFunc(r.rows(), func(row *Row) bool { return row.Status != OK })
	if len(good) == 0 {
		return errNothingToPlot
	}
	var panels []*panel
	for _, family := range groupBy(good, func(row *Row) string { return row.Family }) {
		panels = append(panels, sizePanel(family, r.solvers()))
	}
	return writeFigure(w, format, panels)
}

func sizePanel(family []*Row, solvers []string) *panel {
	const (
		slopeSpan = 1.5  // A slope over sizes closer than this factor is noise.
		leastRoom = 1.15 // the factor by which an axis passes its points
		leastSpan = 3    // Even one point gets an axis with labels.
	)
	p := newPanel(cmp.Or(family[0].Family, "files"), "nodes, n", "seconds to build and solve")
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	for i, solver := range solvers {
		points, label := meanTimes(family, solver), shorten(solver)
		switch {
		case len(points) == 0:
		case family[0].Family == "": // Unrelated files lie on no curve.
			p.curve(i, label, nil, points)
		case points[len(points)-1].X < slopeSpan*points[0].X:
			p.curve(i, label, points, points)
		default:
			p.curve(i, fmt.Sprintf("%s  n^%.2f", label, exponent(points)), points, points)
		}
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		room := max(leastRoom, math.Sqrt(leastSpan*axis.Min/axis.Max))
		axis.Min, axis.Max = axis.Min/room, axis.Max*room
	}
	return p
}

func meanTimes(rows []*Row, solver string) plotter.XYs {
	logSum, count := map[int]float64{}, map[int]float64{}
	for _, row := range rows {
		if row.Solver == solver {
			logSum[max(row.Nodes, 1)] += math.Log(row.time())
			count[max(row.Nodes, 1)]++
		}
	}
	var points plotter.XYs
	for _, nodes := range slices.Sorted(maps.Keys(count)) {
		points = append(points, plotter.XY{X: float64(nodes), Y: math.Exp(logSum[nodes] / count[nodes])})
	}
	return points
}

// exponent is the slope of the least-squares line through the points' logarithms.
func exponent(points plotter.XYs) float64 {
	var n, sumX, sumY, sumXX, sumXY float64
	for _, point := range points {
		x, y := math.Log(point.X), math.Log(point.Y)
		n, sumX, sumY, sumXX, sumXY = n+1, sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
	}
	return (n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX)
}
