package learned

import (
	"image"
	"math"
	"sync"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// Odds are the network's answer for a window: log odds of object, in which One is a nat.
type Odds struct {
	Window image.Rectangle
	cells  *tensor
}

// EachRow visits the odds of the window's pixels, which it interpolates between the
// cells. The visitor must not keep the row.
func (o *Odds) EachRow(visit func(y int, row []int16)) {
	side := o.cells.side
	columns, blend, row := taps(side, o.Window.Dx()), make([]int32, side), make([]int16, o.Window.Dx())
	for y, down := range taps(side, o.Window.Dy()) {
		upper, lower := o.cells.values[o.cells.offset(0, down.before):], o.cells.values[o.cells.offset(0, down.after):]
		for x := range blend {
			blend[x] = down.mix(int32(upper[x]), int32(lower[x]))
		}
		for x, across := range columns {
			row[x] = int16(across.mix(blend[across.before], blend[across.after]) >> (2 * tapBits))
		}
		visit(o.Window.Min.Y+y, row)
	}
}

// Likelihoods turns log odds into a mask of probabilities, up to pixel.Certain.
func Likelihoods(odds []int16) []uint8 {
	table, mask := logistic(), make([]uint8, len(odds))
	for p, v := range odds {
		mask[p] = table[(min(max(v, -surest), surest)+surest)/logisticStep]
	}
	return mask
}

const (
	surest       = 7 * One // the odds beyond which a shade no longer changes
	logisticStep = One / 32
)

// Processors may differ in the last bit of Exp. No entry is near enough to a half for
// that to matter, except the middle one, where Exp is exact.
var logistic = sync.OnceValue(func() []uint8 {
	table := make([]uint8, 2*surest/logisticStep+1)
	for i := range table {
		table[i] = uint8(math.Round(pixel.Certain / (1 + math.Exp(float64(surest-i*logisticStep)/One))))
	}
	return table
})

// Sample returns a reader of odds at another size, which interpolates. Each size has
// a factor: the side of the square that one of its pixels stands for.
func Sample(odds []int16, from pixel.Size, fromFactor int, to pixel.Size, toFactor int) func(p int) int16 {
	if fromFactor == toFactor {
		return func(p int) int16 { return odds[p] }
	}
	columns, rows := scaledTaps(from.Width, to.Width, toFactor, fromFactor), scaledTaps(from.Height, to.Height, toFactor, fromFactor)
	width := uint32(to.Width) // 32 bits divide faster
	return func(p int) int16 {
		across, down := &columns[uint32(p)%width], &rows[uint32(p)/width]
		upper, lower := odds[down.before*from.Width:], odds[down.after*from.Width:]
		above := across.mix(int32(upper[across.before]), int32(upper[across.after]))
		below := across.mix(int32(lower[across.before]), int32(lower[across.after]))
		return int16(down.mix(above, below) >> (2 * tapBits))
	}
}
