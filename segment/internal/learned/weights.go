package learned

import (
	_ "embed"
	"sync"
)

// weightsFile is written by train/weights.py. Its numbers are little-endian:
//
//	"segcutN1"
//	int32 ×2     the side of the input, and how many samples were trained on
//
// and then for each layer, in the order of the fields of network:
//
//	int16 ×4     inputs, outputs (a multiple of 16), size and stride
//	int32 ×outputs   scales
//	int32 ×outputs   biases
//	int8 ...     weights: by group of 16 outputs, pair of values under the filter, output, and value
//
// An output is (the sum of weights times values × scale + bias) >> 16.
//
//go:embed weights.bin
var weightsFile string

// trained finds the layers in the file. It copies nothing.
var trained = sync.OnceValue(func() *network {
	file := weightsReader(weightsFile)
	return file.network()
})

// A weightsReader is the unread part of the file, which is ours and so is trusted.
type weightsReader string

func (r *weightsReader) take(bytes int) string {
	taken := string((*r)[:bytes])
	*r = (*r)[bytes:]
	return taken
}

func (r *weightsReader) int16() int {
	s := r.take(2)
	return int(s[0]) | int(s[1])<<8
}

func (r *weightsReader) network() *network {
	r.take(len("segcutN1"))
	n := &network{side: int(int32At(r.take(8), 0))}
	for i, blocks := range blocksDown {
		n.down[i] = r.stage(blocks)
	}
	for i := range n.narrow {
		n.narrow[i] = r.layer()
	}
	for i, blocks := range blocksUp {
		n.up[i] = r.stage(blocks)
	}
	n.draft = r.layer()
	for i := range n.colour {
		n.colour[i] = r.layer()
	}
	n.head = r.layer()
	return n
}

func (r *weightsReader) stage(blocks int) stage {
	s := stage{first: r.layer()}
	for range blocks {
		s.blocks = append(s.blocks, [2]layer{r.layer(), r.layer()})
	}
	return s
}

func (r *weightsReader) layer() layer {
	l := layer{inputs: r.int16(), outputs: r.int16(), size: r.int16(), stride: r.int16()}
	l.scales, l.biases = r.take(4*l.outputs), r.take(4*l.outputs)
	l.weights = r.take(l.outputs * l.size * l.size * l.inputs)
	return l
}
