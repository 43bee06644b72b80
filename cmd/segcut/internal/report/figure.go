package report

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

var errNothingToPlot = errors.New("there is nothing to plot, since no solver finished with a right answer: see the statuses in the table")

// The look of a figure. Lengths are in points.
const (
	titleSize, labelSize, smallSize = 13, 11, 10
	titlePadding, legendPadding     = 6, 3
	thumbnailWidth                  = 28
	lineWidth, markRadius           = 1.4, 3
	gridGrey                        = 228
	dotsPerInch                     = 120
)

// A panel is a plot with its legend to the right, where it hides no data.
type panel struct {
	*plot.Plot
	legend plot.Legend
	labels []string
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// newPanel returns a panel whose horizontal axis is logarithmic.
func newPanel(title, x, y string) *panel {
	p := &panel{Plot: plot.New(), legend: plot.NewLegend()}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = shorten(title), x, y
	p.Title.TextStyle.Font, p.Title.Padding = sans(titleSize), titlePadding
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(labelSize), sans(smallSize)
	}
	// A centred label shrinks a logarithmic axis, whose middle gonum misjudges.
	p.X.Label.Position, p.Y.Label.Position = draw.PosRight, draw.PosTop
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	p.legend.TextStyle.Font, p.legend.ThumbnailWidth = sans(smallSize), thumbnailWidth
	p.legend.Top, p.legend.Left, p.legend.Padding = true, true, legendPadding
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: gridGrey}, color.Gray{Y: gridGrey}
	p.Add(grid)
	return p
}

func shorten(name string) string {
	const longest = 48
	if letters := []rune(message.OneLine(name)); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return message.OneLine(name)
}

// curve draws the i-th solver's line, with marks at some points. Colours, dashes
// and marks repeat at different periods, so that many solvers stay apart.
func (p *panel) curve(i int, label string, points, marked plotter.XYs) {
	colours := []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0x222222, 0xe69f00, 0x56b4e9, 0x7b3294}
	dashes := [][]vg.Length{nil, {6, 3}, {1.5, 2}}
	marks := []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{},
	}
	rgb := colours[i%len(colours)]
	ink := color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: lineWidth, Dashes: dashes[i/len(colours)%len(dashes)]}}
	scatter := &plotter.Scatter{XYs: marked, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: markRadius, Shape: marks[i%len(marks)]}}
	p.Add(line, scatter)
	p.legend.Add(label, line, scatter)
	p.labels = append(p.labels, label)
}

// logTicks labels powers of ten, and more multiples of them the shorter the axis is.
func logTicks(low, high float64) []plot.Tick {
	const short, middling = 8, 300 // factors from end to end
	labelled := []int{1}
	if high/low < short {
		labelled = []int{1, 2, 3, 4, 5, 7}
	} else if high/low < middling {
		labelled = []int{1, 2, 5}
	}
	var ticks []plot.Tick
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(int(power))}
			if slices.Contains(labelled, digit) {
				tick.Label = compact(tick.Value)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

func compact(x float64) string {
	switch {
	case x >= 1e6:
		return compact(x/1e6) + "M"
	case x >= 1e3:
		return compact(x/1e3) + "k"
	}
	return strconv.FormatFloat(x, 'f', -1, 32)
}

// writeFigure sets panels in rows, with room for the largest legend.
func writeFigure(w io.Writer, format string, panels []*panel) error {
	const plotWidth, leastHeight, margin, titleHeight = 400, 300, 12, 22
	legendWidth, height := vg.Length(0), vg.Length(leastHeight)
	for _, p := range panels {
		height = max(height, vg.Length(len(p.labels))*(p.legend.TextStyle.Height("M")+p.legend.Padding)+titleHeight+2*margin)
		for _, label := range p.labels {
			legendWidth = max(legendWidth, p.legend.TextStyle.Width(label)+p.legend.ThumbnailWidth+2*margin)
		}
	}
	tiles := draw.Tiles{Cols: max(min(len(panels), 2), int(math.Sqrt(float64(len(panels)))))}
	tiles.Rows = (len(panels) + tiles.Cols - 1) / tiles.Cols
	canvas, err := newCanvas(format, vg.Length(tiles.Cols)*(plotWidth+legendWidth), vg.Length(tiles.Rows)*height)
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	for i, p := range panels {
		tile := draw.Crop(tiles.At(page, i%tiles.Cols, i/tiles.Cols), margin, 0, margin, -margin)
		p.Draw(draw.Crop(tile, 0, -legendWidth, 0, 0))
		p.legend.Draw(draw.Crop(tile, plotWidth, 0, 0, -titleHeight))
	}
	_, err = canvas.WriteTo(w)
	return err
}

func newCanvas(format string, width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch format {
	case "png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}, nil
	case "svg":
		return vgsvg.New(width, height), nil
	}
	return nil, fmt.Errorf("a plot cannot be of type %q: use png or svg", format)
}

// solvers lists the solvers in order of appearance, which fixes their colours in every plot.
func (r *Report) solvers() []string {
	var names []string
	for _, rows := range groupBy(r.rows(), func(row *Row) string { return row.Solver }) {
		names = append(names, rows[0].Solver)
	}
	return names
}
