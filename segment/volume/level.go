package volume

import (
	"math"
	"slices"
)

// A level is a window of the scan at one size. Each of its cells stands for a block
// of voxels; those at the far sides may be cut short.
type level struct {
	window  Box
	factor  [3]int // the sides of a block
	size    [3]int
	spacing point
}

func (j *job) newLevel(window Box, factor [3]int) level {
	l := level{window: window, factor: factor}
	for axis, length := range window.size() {
		l.size[axis], l.spacing[axis] = (length-1)/factor[axis]+1, j.spacing[axis]*float64(factor[axis])
	}
	return l
}

// reduced returns the finest level that has at most so many cells, each as near to a cube as can be.
func (j *job) reduced(window Box, cells int) level {
	const growth = 1.05
	for side := 1.0; ; side *= growth {
		var factor [3]int
		for axis, length := range window.size() {
			factor[axis] = max(1, min(int(side/j.spacing[axis]+0.5), length))
		}
		if l := j.newLevel(window, factor); product(l.size) <= cells {
			return l
		}
	}
}

// finer returns the next level on the way to full size.
func (j *job) finer(l level) level {
	const lastStep = 3 // Up to this factor, the next is 1.
	for axis, f := range l.factor {
		if l.factor[axis] = (f + 1) / 2; f <= lastStep {
			l.factor[axis] = 1
		}
	}
	return j.newLevel(l.window, l.factor)
}

func (l *level) full() bool { return l.factor == [3]int{1, 1, 1} }

func (l *level) all() Box { return Box{Max: l.size} }

// side returns that of a cube as large as a cell. An axis of one cell does not count.
func (l *level) side() float64 {
	volume, axes := 1.0, 0.0
	for axis, length := range l.size {
		if length > 1 {
			volume, axes = volume*l.spacing[axis], axes+1
		}
	}
	return math.Pow(volume, 1/max(axes, 1))
}

// cells returns those that some voxels touch.
func (l *level) cells(voxels Box) (b Box) {
	if voxels = voxels.intersect(l.window); voxels.empty() {
		return Box{}
	}
	for axis, f := range l.factor {
		b.Min[axis], b.Max[axis] = (voxels.Min[axis]-l.window.Min[axis])/f, (voxels.Max[axis]-1-l.window.Min[axis])/f+1
	}
	return b
}

// centre returns where the middle of a cell lies.
func (l *level) centre(cell [3]int) (p point) {
	for axis, at := range cell {
		p[axis] = (float64(l.window.Min[axis])/float64(l.factor[axis]) + float64(at) + 0.5) * l.spacing[axis]
	}
	return p
}

// read returns the mean intensity of some cells, or NaN for one that has none.
func (j *job) read(l *level, cells Box) []float32 {
	const (
		mostRows = 4    // of a block, along y and along z; more would hardly calm the noise
		largest  = 1e30 // Sums and differences of these stay finite.
	)
	size := cells.size()
	values, left := make([]float32, product(size)), l.window.Min[0]+cells.Min[0]*l.factor[0]
	width := min(size[0]*l.factor[0], l.window.Max[0]-left)
	j.workers.Strips(size[2], width*size[1]*min(l.factor[1], mostRows)*min(l.factor[2], mostRows), func(front, back int) {
		row, counts, slab := make([]float32, width), make([]float32, size[0]), cells
		slab.Min[2], slab.Max[2] = cells.Min[2]+front, cells.Min[2]+back
		for y, z := range slab.rows() {
			sums := values[index(size, 0, y-cells.Min[1], z-cells.Min[2]):][:size[0]]
			top, first := l.window.Min[1]+y*l.factor[1], l.window.Min[2]+z*l.factor[2]
			height, depth := min(l.factor[1], l.window.Max[1]-top), min(l.factor[2], l.window.Max[2]-first)
			rows, layers := min(height, mostRows), min(depth, mostRows)
			if rows*layers*l.factor[0] == 1 {
				j.scan.Row(sums, left, top, first)
				for x, v := range sums {
					if !(v > -largest && v < largest) {
						sums[x] = float32(math.NaN())
					}
				}
				continue
			}
			clear(counts)
			for i := range rows * layers {
				j.scan.Row(row, left, top+(2*(i%rows)+1)*height/(2*rows), first+(2*(i/rows)+1)*depth/(2*layers))
				for x := range sums {
					sum, count := sums[x], counts[x]
					for _, v := range row[x*l.factor[0] : min((x+1)*l.factor[0], width)] {
						if v > -largest && v < largest {
							sum, count = sum+v, count+1
						}
					}
					sums[x], counts[x] = sum, count
				}
			}
			for x, count := range counts {
				sums[x] /= count
			}
		}
	})
	return values
}

// replaceNaN gives the cells that have no intensity another.
func replaceNaN(values []float32, with float32) {
	for i, v := range values {
		if math.IsNaN(float64(v)) {
			values[i] = with
		}
	}
}

// lowest returns the least value that is not NaN, or 0.
func lowest(values []float32) float32 {
	least := float32(math.MaxFloat32)
	for _, v := range values {
		if v < least {
			least = v
		}
	}
	if least == math.MaxFloat32 {
		return 0
	}
	return least
}

// quantile sorts values, and returns the one that has a share of them below it, or 0.
func quantile[T float32 | float64](values []T, share float64) T {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)-1)+0.5)]
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
