package learned

const tapBits = 7

// A tap is a place between two samples of a line, for linear interpolation.
type tap struct {
	before, after int
	share         int32 // of after, out of 1<<tapBits
}

// mix interpolates between the values at before and after. The result has tapBits more bits.
func (t tap) mix(before, after int32) int32 { return before<<tapBits + (after-before)*t.share }

// weights returns those of before and after.
func (t tap) weights() (before, after uint64) { return uint64(1<<tapBits - t.share), uint64(t.share) }

// taps returns where the centres of a line's samples fall, if it is stretched from one length to another.
func taps(from, to int) []tap { return scaledTaps(from, to, from, to) }

// scaledTaps is taps for new samples that lie step/unit old ones apart.
func scaledTaps(from, to, step, unit int) []tap {
	const half = 1 << (tapBits - 1)
	list := make([]tap, to)
	for i := range list {
		place := min(max(int((2*int64(i)+1)*int64(step)*half/int64(unit))-half, 0), (from-1)<<tapBits)
		before := place >> tapBits
		list[i] = tap{before, min(before+1, from-1), int32(place - before<<tapBits)}
	}
	return list
}
