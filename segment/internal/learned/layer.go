package learned

import "math"

// A layer is a convolution, with its normalisation folded in.
type layer struct {
	inputs, outputs int // channels
	size, stride    int // A filter of size 3 is centred on its cell, and any other starts there.

	// These are in the order of the file, which is that in which the kernels read them.
	scales, biases, weights string
}

// The least value that a layer lets through.
const (
	rectified = 0
	linear    = math.MinInt16
)

// apply returns the layer's output, with no value below floor.
func (l *layer) apply(a *arena, in *tensor, floor int16) *tensor {
	out := a.tensor(in.side/l.stride, l.outputs)
	l.addTo(out, in, floor)
	return out
}

// addTo adds the layer's output to a tensor, and raises the sums to floor.
func (l *layer) addTo(out, in *tensor, floor int16) { l.addWith(kernels[0], out, in, floor) }

func (l *layer) addWith(convolve kernel, out, in *tensor, floor int16) {
	t := &tile{
		in: in.values, out: out.values, scales: l.scales, biases: l.biases, weights: l.weights,
		groups: l.outputs / groupChannels, rows: l.size, pairs: l.size * l.inputs / 2,
		rowStride: (in.side + 2) * in.channels, floor: floor,
	}
	reach, filled := 0, 0
	if l.size == 3 {
		reach = 1
	}
	for y := range out.side {
		for x := range out.side {
			t.from[filled], t.to[filled] = in.offset(x*l.stride-reach, y*l.stride-reach), out.offset(x, y)
			filled++
			if filled == tileCells {
				convolve(t)
				filled = 0
			}
		}
	}
	if filled > 0 {
		for i := filled; i < tileCells; i++ {
			t.to[i] = out.spare()
		}
		convolve(t)
	}
}
