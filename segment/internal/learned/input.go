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

func (s *Scene) encode(window image.Rectangle, side int) *tensor {
	in := newTensor(side, inputChannels)
	s.resample(in, window)
	if !s.Box.Empty() {
		addBox(in, s.Box.Sub(window.Min), window.Size())
	}
	addNearness(in, nearObject, s.marked(window, side, pixel.Object))
	addNearness(in, nearBackground, s.marked(window, side, pixel.Background))
	return in
}

// resample gives each cell the colour and the mask at four points within it, averaged.
func (s *Scene) resample(in *tensor, window image.Rectangle) {
	const (
		mask    = blue + 1      // in a blend
		sumBits = 2*tapBits + 1 // Four points are summed, and a shade is two steps of an activation.
	)
	columns, rows := taps(window.Dx(), 2*in.side), taps(window.Dy(), 2*in.side)
	blend := make([][mask + 1]int32, window.Dx())
	for y := range in.side {
		clear(blend)
		for _, down := range rows[2*y:][:2] {
			upper, lower := s.Index(window.Min)+down.before*s.Width, s.Index(window.Min)+down.after*s.Width
			for x := range blend {
				b, above, below := &blend[x], &s.Colours[upper+x], &s.Colours[lower+x]
				b[red] += down.mix(int32(above[red]), int32(below[red]))
				b[green] += down.mix(int32(above[green]), int32(below[green]))
				b[blue] += down.mix(int32(above[blue]), int32(below[blue]))
				if s.Mask != nil {
					b[mask] += down.mix(int32(s.Mask[upper+x]), int32(s.Mask[lower+x]))
				}
			}
		}
		for x := range in.side {
			cell, left, right := in.cell(x, y), columns[2*x], columns[2*x+1]
			mean := func(c int) int16 {
				sum := left.mix(blend[left.before][c], blend[left.after][c]) + right.mix(blend[right.before][c], blend[right.after][c])
				return int16((sum+1<<sumBits)>>(sumBits+1))*2 - One
			}
			cell[red], cell[green], cell[blue] = mean(red), mean(green), mean(blue)
			if s.Mask != nil {
				cell[maskSoFar] = mean(mask)
			}
		}
	}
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
		for x, across := range columns {
			in.cell(x, y)[inBox] = int16(2*across*down/One - One)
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
