package learned

import (
	"bytes"
	"image"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// The channels of an input. Each runs from -1 to 1, and a hint that is absent is 0.
// train/inputs.py must make the same.
const (
	red = iota
	green
	blue
	inBox
	nearObject
	nearBackground
	maskSoFar
	byColour // the network fills this in
	inputChannels
)

const halfNear = 4 // the cells from a mark at which its nearness is a half

// An inputCell holds the channels of one cell of an input.
type inputCell = [inputChannels]int16

func inputAt(row []int16, x int) *inputCell { return (*inputCell)(row[x*inputChannels:]) }

// encode fills an empty input with a window of the scene.
func (s *Scene) encode(in *tensor, window image.Rectangle) {
	s.resample(in, window)
	if !s.Box.Empty() {
		addBox(in, s.Box.Sub(window.Min), window.Size())
	}
	addNearness(in, nearObject, s.marked(window, in.side, pixel.Object))
	addNearness(in, nearBackground, s.marked(window, in.side, pixel.Background))
}

// addBox gives each cell the share of it that lies in a box, which is counted from the window's corner.
func addBox(in *tensor, box image.Rectangle, window image.Point) {
	shares := func(start, end, length int) []int64 {
		edge := func(at int) int64 { return int64(at) * int64(in.side) * One / int64(length) }
		list := make([]int64, in.side)
		for i := range list {
			list[i] = max(min(int64(i+1)*One, edge(end))-max(int64(i)*One, edge(start)), 0)
		}
		return list
	}
	columns := shares(box.Min.X, box.Max.X, window.X)
	for y, down := range shares(box.Min.Y, box.Max.Y, window.Y) {
		row := in.row(y)
		for x, across := range columns {
			inputAt(row, x)[inBox] = int16(2*across*down/One - One)
		}
	}
}

// marked returns Object for each cell that holds a mark of one kind or has its centre on one,
// or nil if there is none.
func (s *Scene) marked(window image.Rectangle, side int, kind pixel.Label) []pixel.Label {
	if s.Extent(s.Marks, kind, window).Empty() {
		return nil
	}
	centre := func(i, from, to int) int { return int((2*int64(i) + 1) * int64(to) / (2 * int64(from))) }
	width, height, cells := window.Dx(), window.Dy(), make([]pixel.Label, side*side)
	row := func(y int) []pixel.Label { return s.Marks[s.Index(window.Min)+y*s.Width:][:width] }
	for y := range height {
		marks, into := row(y), cells[centre(y, height, side)*side:]
		for x := bytes.IndexByte(marks, kind); x >= 0 && x < width; x++ {
			if marks[x] == kind {
				into[centre(x, width, side)] = pixel.Object
			}
		}
	}
	for y := range side {
		marks := row(centre(y, side, height))
		for x := range side {
			if marks[centre(x, side, width)] == kind {
				cells[y*side+x] = pixel.Object
			}
		}
	}
	return cells
}

// addNearness fills a channel with 1 on the marked cells, falling towards 0 away from them.
func addNearness(in *tensor, channel int, marked []pixel.Label) {
	if marked == nil {
		return
	}
	// The trainer's distances are OpenCV's, in which a straight step is 0.955.
	const fine = 100 // parts of a unit of distance
	const half = halfNear * pixel.ChamferStep * fine * 1000 / 955
	cells := pixel.Size{Width: in.side, Height: in.side}
	for p, distance := range cells.Chamfer(marked, pixel.Object) {
		in.cell(p%in.side, p/in.side)[channel] = int16(One * half / (half + fine*distance))
	}
}
