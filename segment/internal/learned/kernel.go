package learned

const (
	tileCells     = 4
	groupChannels = 16
	scaleBits     = 16 // below the point, in a scale and a bias
)

// A kernel computes a tile.
type kernel func(*tile)

// kernels lists those that this processor can run, with the fastest first.
var kernels = append(vectorKernels(), convolvePlain)

// A tile is one call of a kernel: every output channel of four cells.
//
// Under one row of a filter lie its cells' channels, in one run of the input. A kernel
// takes them in pairs, as AVX2 multiplies and adds them, and for 16 outputs at once.
type tile struct {
	in, out                 []int16
	from, to                [tileCells]int // where each cell's patch of in starts, and its place in out
	scales, biases, weights string
	groups                  int // of 16 outputs
	rows, pairs             int // of a filter, and of values under each row
	rowStride               int // of in
	floor                   int16
}

// convolvePlain is the kernel in plain Go, and says what the others must compute.
// Sums that overflow wrap round, as they do there.
func convolvePlain(t *tile) {
	const pairWeights = 2 * groupChannels
	for cell, from := range t.from {
		weights := t.weights
		for group := range t.groups {
			var sums [groupChannels]int32
			for row := range t.rows {
				run := t.in[from+row*t.rowStride:][:2*t.pairs]
				for ; len(run) >= 2; run, weights = run[2:], weights[pairWeights:] {
					first, second, w := int32(run[0]), int32(run[1]), weights[:pairWeights]
					if first|second == 0 {
						continue // A third of all pairs are, after rectifying.
					}
					for c := range sums {
						sums[c] += first*int32(int8(w[2*c])) + second*int32(int8(w[2*c+1]))
					}
				}
			}
			for c, sum := range sums {
				channel := group*groupChannels + c
				out := &t.out[t.to[cell]+channel]
				value := (sum*int32At(t.scales, channel) + int32At(t.biases, channel)) >> scaleBits
				*out = max(*out+int16(value), t.floor)
			}
		}
	}
}

// int32At returns the ith little-endian number of a string.
func int32At(s string, i int) int32 {
	s = s[4*i:][:4]
	return int32(s[0]) | int32(s[1])<<8 | int32(s[2])<<16 | int32(s[3])<<24
}
