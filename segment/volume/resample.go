package volume

// A resampler reads the fields of one level at some cells of a finer one.
type resampler [3][]tap

// A tap says between which two coarse cells a fine one lies along an axis, as offsets into a field.
type tap struct {
	low, high int
	share     float32 // of high
}

func (t tap) nearest() int {
	if t.share > 0.5 {
		return t.high
	}
	return t.low
}

func newResampler(coarse, fine *level, cells Box) (r resampler) {
	for axis, stride := range strides(coarse.size) {
		last := coarse.size[axis] - 1
		for cell := cells.Min[axis]; cell < cells.Max[axis]; cell++ {
			at := (float64(cell)+0.5)*float64(fine.factor[axis])/float64(coarse.factor[axis]) - 0.5
			at = max(0, min(at, float64(last)))
			low := int(at)
			r[axis] = append(r[axis], tap{low * stride, min(low+1, last) * stride, float32(at - float64(low))})
		}
	}
	return r
}

// at interpolates a field. The cell counts from the first of the resampler's.
func (r *resampler) at(field []float32, cell [3]int) float32 {
	x, y, z := r[0][cell[0]], r[1][cell[1]], r[2][cell[2]]
	row := func(first int) float32 { return mix(field[first+x.low], field[first+x.high], x.share) }
	return mix(mix(row(y.low+z.low), row(y.high+z.low), y.share), mix(row(y.low+z.high), row(y.high+z.high), y.share), z.share)
}

func mix(a, b, share float32) float32 { return a + float32((b-a)*share) }

// enlarge returns the class of the nearest coarse cell for each of the resampler's.
func (r *resampler) enlarge(classes []uint8) []uint8 {
	width := len(r[0])
	fine, columns := make([]uint8, width*len(r[1])*len(r[2])), make([]int, width)
	for x, t := range r[0] {
		columns[x] = t.nearest()
	}
	at, last := 0, -1
	for _, z := range r[2] {
		for _, y := range r[1] {
			row, from := fine[at:][:width], y.nearest()+z.nearest()
			if from == last {
				copy(row, fine[at-width:at])
			} else {
				for x, column := range columns {
					row[x] = classes[from+column]
				}
			}
			at, last = at+width, from
		}
	}
	return fine
}
