package learned

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomTensor(r *rand.Rand, side, channels, reach int) *tensor {
	t := newTensor(side, channels)
	for y := range side {
		for x := range side {
			for c := range channels {
				t.cell(x, y)[c] = int16(r.IntN(2*reach) - reach)
			}
		}
	}
	return t
}

func randomLayer(r *rand.Rand, inputs, outputs, size, stride int) *layer {
	var scales, biases, weights []byte
	for range outputs {
		scales = binary.LittleEndian.AppendUint32(scales, r.Uint32N(300))
		biases = binary.LittleEndian.AppendUint32(biases, uint32(r.Int32N(1<<26)-1<<25))
	}
	for range outputs * inputs * size * size {
		weights = append(weights, byte(r.Uint32()))
	}
	return &layer{inputs, outputs, size, stride, string(scales), string(biases), string(weights)}
}

// byDefinition computes one output of a layer, with none of the kernels' order.
func byDefinition(l *layer, in *tensor, x, y, channel int) int16 {
	var sum int32
	centre := map[int]int{3: 1}[l.size]
	for i := range l.size * l.size * l.inputs {
		dx, dy := i/l.inputs%l.size, i/l.inputs/l.size
		weight := l.weights[channel/16*16*l.size*l.size*l.inputs+i/2*32+channel%16*2+i%2]
		sum += int32(int8(weight)) * int32(in.cell(x*l.stride+dx-centre, y*l.stride+dy-centre)[i%l.inputs])
	}
	return int16((sum*int32At(l.scales, channel) + int32At(l.biases, channel)) >> scaleBits)
}

func TestKernelsComputeTheConvolution(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, shape := range []struct{ side, inputs, outputs, size, stride int }{
		{8, 8, 16, 3, 2}, {3, 32, 48, 3, 1}, {6, 16, 32, 3, 2}, {5, 48, 16, 1, 1}, {12, 1, 32, 4, 4}, {2, 1, 16, 2, 2}, {4, 2, 16, 3, 1},
	} {
		for _, reach := range []int{One, 1 << 15} { // The second overflows.
			for _, floor := range []int16{rectified, linear} {
				l := randomLayer(r, shape.inputs, shape.outputs, shape.size, shape.stride)
				in, before := randomTensor(r, shape.side, shape.inputs, reach), randomTensor(r, shape.side/shape.stride, shape.outputs, reach)
				want := slices.Clone(before.values)
				for i := range before.side * before.side * l.outputs {
					x, y, channel := i/l.outputs%before.side, i/l.outputs/before.side, i%l.outputs
					at := before.offset(x, y) + channel
					want[at] = max(want[at]+byDefinition(l, in, x, y, channel), floor)
				}
				for i, convolve := range kernels {
					out := &tensor{before.side, before.channels, slices.Clone(before.values)}
					l.addWith(convolve, out, in, floor)
					if !slices.Equal(out.values[:out.spare()], want[:out.spare()]) {
						t.Errorf("kernel %d is wrong on %+v, with values up to %d and floor %d", i, shape, reach, floor)
					}
				}
			}
		}
	}
}
