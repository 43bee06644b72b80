package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

// A Number is a type that values are read as, or written from.
type Number interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64 | float32 | float64
}

// chunk is how many values are read or written at a time.
const chunk = 1 << 14

// A Reader is an array whose header has been read. Check the header against
// your limits, and then call [Read] once.
type Reader struct {
	Header
	source io.Reader
	whole  bool // the source is known to hold all the values
}

// NewReader reads the header. If r can seek, as a file can, a header that claims
// more than r holds is refused here.
func NewReader(r io.Reader) (*Reader, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	a := &Reader{Header: h, source: r}
	seeker, ok := r.(io.Seeker)
	if !ok {
		return a, nil
	}
	here, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return a, nil // It is a pipe.
	}
	end, err := seeker.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	a.whole = end-here >= int64(h.Len()*h.Size)
	if !a.whole {
		return nil, a.short(end - here)
	}
	_, err = seeker.Seek(here, io.SeekStart)
	return a, err
}

func (r *Reader) short(found int64) error {
	return fmt.Errorf("its header claims the shape %s, or %d bytes, but only %d follow: copy or save it again", Tuple(r.Shape), r.Len()*r.Size, found)
}

// Read returns the values with the last axis varying fastest, whatever the file's
// order. They are converted as Go converts numbers, so pick a T that holds the
// header's type. Memory follows the bytes that arrive, not the header's claim.
func Read[T Number](r *Reader) ([]T, error) {
	var values []T
	count := r.Len()
	if r.whole {
		values = make([]T, 0, count)
	}
	buffer := make([]byte, chunk*r.Size)
	for done := 0; done < count; done = len(values) {
		n := min(chunk, count-done)
		found, err := io.ReadFull(r.source, buffer[:n*r.Size])
		if ended(err) {
			return nil, r.short(int64(done*r.Size + found))
		} else if err != nil {
			return nil, err
		}
		if done+n > cap(values) {
			values = slices.Grow(values, min(max(done, n), count-done))
		}
		values = values[:done+n]
		decode(values[done:], buffer[:found], &r.Header)
	}
	// Only one array is wanted, and a second would go unnoticed.
	if extra, _ := io.ReadFull(r.source, buffer[:1]); extra > 0 {
		return nil, fmt.Errorf("more data follows its array of the shape %s: save one array to a file", Tuple(r.Shape))
	}
	if r.Fortran && len(r.Shape) > 1 {
		return fromFortran(values, r.Shape), nil
	}
	return values, nil
}

// decode converts the values in data, which it may reorder.
func decode[T Number](values []T, data []byte, h *Header) {
	if h.BigEndian {
		for value := range slices.Chunk(data, h.Size) {
			slices.Reverse(value)
		}
	}
	little := binary.LittleEndian
	if h.Kind == Float && h.Size == 4 { // the common case, spared the choices below
		for i := range values {
			values[i] = T(math.Float32frombits(little.Uint32(data[4*i:])))
		}
		return
	}
	unused := 64 - 8*h.Size
	for i := range values {
		var bits uint64
		switch h.Size {
		case 1:
			bits = uint64(data[i])
		case 2:
			bits = uint64(little.Uint16(data[2*i:]))
		case 4:
			bits = uint64(little.Uint32(data[4*i:]))
		default:
			bits = little.Uint64(data[8*i:])
		}
		switch {
		case h.Kind == Uint:
			values[i] = T(bits)
		case h.Kind == Int:
			values[i] = T(int64(bits<<unused) >> unused)
		case h.Kind == Bool:
			values[i] = T(min(bits, 1))
		case h.Size == 2:
			values[i] = T(half(uint16(bits)))
		default:
			values[i] = T(math.Float64frombits(bits))
		}
	}
}

// half widens an IEEE float of 16 bits: a sign, 5 bits of exponent and 10 of fraction.
func half(bits uint16) float32 {
	const infinite, rebias = 0x1f, 127 - 15
	sign, exponent, fraction := uint32(bits>>15)<<31, uint32(bits>>10&0x1f), uint32(bits&0x3ff)
	switch exponent {
	case 0:
		return math.Float32frombits(sign | math.Float32bits(float32(fraction)*0x1p-24))
	case infinite:
		return math.Float32frombits(sign | 0xff<<23 | fraction<<13)
	}
	return math.Float32frombits(sign | (exponent+rebias)<<23 | fraction<<13)
}

// fromFortran reorders values whose first axis varies fastest.
func fromFortran[T Number](values []T, shape []int) []T {
	strides, stride := make([]int, len(shape)), 1
	for axis, length := range shape {
		strides[axis], stride = stride, stride*length
	}
	ordered, index, from := make([]T, len(values)), make([]int, len(shape)), 0
	for to := range ordered {
		ordered[to] = values[from]
		for axis := len(shape) - 1; axis >= 0; axis-- {
			index[axis]++
			from += strides[axis]
			if index[axis] < shape[axis] {
				break
			}
			index[axis], from = 0, from-shape[axis]*strides[axis]
		}
	}
	return ordered
}
