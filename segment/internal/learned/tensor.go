package learned

// One is the activation that stands for 1. So activations reach ±128, in steps of 1/256.
const (
	One     = 1 << oneBits
	oneBits = 8
)

// A tensor is a square of cells, each with a value for every channel. A frame of
// zeros, one cell wide, lets a 3×3 filter reach over the edge.
type tensor struct {
	side, channels int
	values         []int16 // by row, column and channel; then one spare cell, which nothing reads
}

func newTensor(side, channels int) *tensor {
	return &tensor{side, channels, make([]int16, ((side+2)*(side+2)+1)*channels)}
}

// offset returns where a cell starts. The frame is at -1 and at side.
func (t *tensor) offset(x, y int) int { return ((y+1)*(t.side+2) + x + 1) * t.channels }

func (t *tensor) spare() int { return len(t.values) - t.channels }

func (t *tensor) cell(x, y int) []int16 { return t.values[t.offset(x, y):][:t.channels] }

// row returns the cells of a row, without the frame.
func (t *tensor) row(y int) []int16 { return t.values[t.offset(0, y):][:t.side*t.channels] }

// addEnlarged adds each cell of a tensor of half the side to the four that it covers.
func (t *tensor) addEnlarged(half *tensor) {
	for y := range t.side {
		row, halfRow := t.row(y), half.row(y/2)
		for x := range half.side {
			from := halfRow[x*t.channels:][:t.channels]
			left, right := row[2*x*t.channels:][:len(from)], row[(2*x+1)*t.channels:][:len(from)]
			for c, v := range from {
				left[c] += v
				right[c] += v
			}
		}
	}
}

// mirror swaps left and right.
func (t *tensor) mirror() {
	for y := range t.side {
		for x := range t.side / 2 {
			left, right := t.cell(x, y), t.cell(t.side-1-x, y)
			for c := range left {
				left[c], right[c] = right[c], left[c]
			}
		}
	}
}
