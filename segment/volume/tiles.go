package volume

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"
)

// A level is cut in tiles, so that memory follows a tile and not the scan. Each is cut
// together with a rim of its neighbours, which leaves no seam.
const tileSide, tileRim = 32, 2

// A tile is some cells that are decided together.
type tile struct {
	own, cells Box       // without and with the rim
	values     []float32 // of its cells, or nil until they are read
}

// tiles returns those that are near a surface, each no larger than it must be.
func (s *stage) tiles() (tiles []*tile) {
	open := s.nearOther(s.all(), ground)
	if open.empty() {
		return nil
	}
	var count [3]int
	size := open.size()
	for axis, length := range size {
		count[axis] = (length-1)/tileSide + 1
	}
	for i := range product(count) {
		own := Box{open.Min, open.Min}
		for axis, at := range position(count, i) {
			own.Min[axis] += at * size[axis] / count[axis]
			own.Max[axis] += (at + 1) * size[axis] / count[axis]
		}
		if own = s.nearOther(own, ground); !own.empty() {
			own = s.nearOther(own, s.start[index(s.size, own.Min[0], own.Min[1], own.Min[2])])
		}
		if !own.empty() {
			tiles = append(tiles, &tile{own: own, cells: own.grow(each(tileRim)).intersect(open.grow(each(1))).intersect(s.all())})
		}
	}
	return tiles
}

// nearOther returns the bounds of those of some cells that have, within the band's
// reach, a cell that is not of a class. Any surface among them lies there.
func (s *stage) nearOther(cells Box, class uint8) Box {
	var other Box
	around := cells.grow(s.band).intersect(s.all())
	for y, z := range around.rows() {
		row := s.start[index(s.size, 0, y, z):]
		first, end := around.Min[0], around.Max[0]
		if bytes.Count(row[first:end], []byte{class}) == end-first {
			continue
		}
		for row[first] == class {
			first++
		}
		for row[end-1] == class {
			end--
		}
		other = other.union(Box{[3]int{first, y, z}, [3]int{end, y + 1, z + 1}})
	}
	if other.empty() {
		return Box{}
	}
	return other.grow(s.band).intersect(cells)
}

// crop copies some cells out of a whole level.
func (s *stage) crop(whole []uint8, cells Box) []uint8 {
	part := make([]uint8, 0, product(cells.size()))
	for y, z := range cells.rows() {
		part = append(part, whole[index(s.size, cells.Min[0], y, z):][:cells.size()[0]]...)
	}
	return part
}

// outsideBand marks the cells that have only their own class within reach along each axis.
func outsideBand(size [3]int, classes []uint8, reach [3]int) []bool {
	outside := slices.Repeat([]bool{true}, len(classes))
	for axis, stride := range strides(size) {
		span, band := stride*size[axis], stride*reach[axis]
		for p := range classChanges(size, axis, classes) {
			first := p - p%span
			for q := p - band; q < min(first+span, p+band); q += stride {
				if q >= first {
					outside[q] = false
				}
			}
		}
	}
	return outside
}

// classChanges yields each cell whose class is not that of the cell before it along an axis.
func classChanges(size [3]int, axis int, classes []uint8) iter.Seq[int] {
	const word = 8 // cells that are compared at once
	return func(yield func(int) bool) {
		stride := strides(size)[axis]
		for first, span := 0, stride*size[axis]; first < len(classes); first += span {
			for p, end := first+stride, first+span; p < end; p++ {
				for p+word < end && binary.LittleEndian.Uint64(classes[p:]) == binary.LittleEndian.Uint64(classes[p-stride:]) {
					p += word
				}
				if classes[p] != classes[p-stride] && !yield(p) {
					return
				}
			}
		}
	}
}
