package cvgraphs

import (
	"cmp"
	"fmt"
	"math"
)

// An extent is what the choice of a scale needs to know of some costs.
type extent struct {
	largest    float64 // in size
	fractional bool
}

func (e *extent) add(cost float64) float64 {
	e.largest, e.fractional = max(e.largest, math.Abs(cost)), e.fractional || cost != math.Trunc(cost)
	return cost
}

// chosenBits is the width of the largest smoothness cost at a chosen scale. All the
// edges of a pixel, in two layers, then add up to less than [MaxCapacity].
const chosenBits = 22

// chooseScale returns 1 for whole numbers, and else a power of two, which scales exactly.
func chooseScale(smoothness, data extent) float64 {
	if !smoothness.fractional && !data.fractional {
		return 1
	}
	const mostBits = 1000 // within the range of a float64
	_, bits := math.Frexp(cmp.Or(smoothness.largest, data.largest))
	return math.Ldexp(1, min(chosenBits-bits, mostBits))
}

// limit returns the largest cost that a caller may give.
func (b *Binary) limit() float64 { return MaxCapacity / cmp.Or(b.opts.Scale, 1) }

// build makes the first graph. With no scale given, it measures the smoothness
// costs on the way, and starts again if they are not whole.
func (b *Binary) build(fixed []Label) error {
	b.layOut()
	smoothness := b.opts.Smoothness
	if b.opts.Scale != 0 || smoothness == nil {
		return b.link(fixed)
	}
	b.opts.Smoothness = func(p, q int) float64 { return b.smoothness.add(smoothness(p, q)) }
	err := b.link(fixed)
	b.opts.Smoothness = smoothness
	if err == nil {
		_, err = b.rescale(extent{})
	}
	return err
}

// rescale chooses the scale for new data costs, and makes the graph again if that differs.
func (b *Binary) rescale(data extent) (rebuilt bool, err error) {
	const fewestUnits = 16
	scale := chooseScale(b.smoothness, data)
	if data.fractional && data.largest*scale < fewestUnits {
		return false, fmt.Errorf("data costs that differ by at most %g are lost beside a smoothness cost of %g: lower that, or give a scale",
			data.largest, b.smoothness.largest)
	}
	if scale == b.scale {
		return false, nil
	}
	b.scale, b.session = scale, nil
	clear(b.lean)
	b.layOut()
	return true, b.link(b.fixed.labels())
}

// capacity rounds a gain at a chosen scale. One that outweighs all the pixel's edges
// is cut down, and a tiny one keeps its sign, which decides where there are no edges.
func (b *Binary) capacity(gain float64) int64 {
	if gain == 0 {
		return 0
	}
	return int64(math.Copysign(max(1, min(math.RoundToEven(math.Abs(gain)*b.scale), MaxCapacity)), gain))
}
