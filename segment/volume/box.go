package volume

import (
	"fmt"
	"iter"
	"math"
)

// A Box is the voxels from Min up to, but not including, Max.
type Box struct{ Min, Max [3]int }

func boxAt(v [3]int) Box { return Box{v, [3]int{v[0] + 1, v[1] + 1, v[2] + 1}} }

func (b Box) size() [3]int {
	return [3]int{b.Max[0] - b.Min[0], b.Max[1] - b.Min[1], b.Max[2] - b.Min[2]}
}

func (b Box) empty() bool {
	return b.Min[0] >= b.Max[0] || b.Min[1] >= b.Max[1] || b.Min[2] >= b.Max[2]
}

func (b Box) holds(other Box) bool { return b.intersect(other) == other }

func (b Box) intersect(other Box) Box {
	for axis := range b.Min {
		b.Min[axis], b.Max[axis] = max(b.Min[axis], other.Min[axis]), min(b.Max[axis], other.Max[axis])
	}
	return b
}

func (b Box) union(other Box) Box {
	if b.empty() {
		return other
	}
	for axis := range b.Min {
		b.Min[axis], b.Max[axis] = min(b.Min[axis], other.Min[axis]), max(b.Max[axis], other.Max[axis])
	}
	return b
}

func (b Box) grow(by [3]int) Box {
	for axis := range by {
		b.Min[axis], b.Max[axis] = b.Min[axis]-by[axis], b.Max[axis]+by[axis]
	}
	return b
}

// rows yields the y and z of each row.
func (b Box) rows() iter.Seq2[int, int] {
	return func(yield func(y, z int) bool) {
		for z := b.Min[2]; z < b.Max[2] && !b.empty(); z++ {
			for y := b.Min[1]; y < b.Max[1]; y++ {
				if !yield(y, z) {
					return
				}
			}
		}
	}
}

func each(n int) [3]int { return [3]int{n, n, n} }

func product(size [3]int) int { return size[0] * size[1] * size[2] }

func index(size [3]int, x, y, z int) int { return x + size[0]*(y+size[1]*z) }

func position(size [3]int, p int) [3]int {
	return [3]int{p % size[0], p / size[0] % size[1], p / size[0] / size[1]}
}

func strides(size [3]int) [3]int { return [3]int{1, size[0], size[0] * size[1]} }

func times(size [3]int) string { return fmt.Sprintf("%dx%dx%d", size[0], size[1], size[2]) }

func commas(v [3]int) string { return fmt.Sprintf("%d,%d,%d", v[0], v[1], v[2]) }

// A point is a place in the scan, in lengths. Voxel (0, 0, 0) has its corner at zero.
type point [3]float64

func (a point) plus(b point, times float64) point {
	return point{a[0] + times*b[0], a[1] + times*b[1], a[2] + times*b[2]}
}

func (a point) dot(b point) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func (a point) distance(b point) float64 {
	d := a.plus(b, -1)
	return math.Sqrt(d.dot(d))
}
