package volumeio

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/segcut/segcut/segment/internal/npy"
)

// openNPY takes the last axes for z, y and x, and any before them for frames. Of
// more than three axes, a last one that is short holds channels.
func (f *file) openNPY() error {
	const mostChannels = 4
	array, err := npy.NewReader(f.source.Reader)
	if err != nil {
		return err
	}
	shape, channels := slices.Clone(array.Shape), 1
	slices.Reverse(shape)
	if len(shape) == 0 {
		return errors.New("it holds one number: save an array of slices, rows and columns")
	}
	if len(shape) > len(f.Size) && shape[0] <= mostChannels {
		channels, shape = shape[0], shape[1:]
	}
	space := min(len(shape), len(f.Size))
	if err := f.setShape(shape[:space], append(slices.Clone(shape[space:]), channels)); err != nil {
		return err
	}
	f.coding = coding{number: number{array.Kind, array.Size}, bigEndian: array.BigEndian}
	if array.Kind == npy.Bool {
		f.coding.number = u8
	}
	if err := f.stream(channels); err != nil {
		return err
	}
	// Fortran's order has no slices to read one by one, and half floats must be widened.
	switch n := f.coding.number; {
	case !array.Fortran && n != number{npy.Float, 2}:
		return nil
	case n == u8:
		return readWhole[uint8](f, array, n, channels)
	case n == i16:
		return readWhole[int16](f, array, n, channels)
	case n == u16:
		return readWhole[uint16](f, array, n, channels)
	default:
		return readWhole[float32](f, array, f32, channels)
	}
}

// readWhole reads an array into memory as numbers of type n, and streams it from there.
func readWhole[T npy.Number](f *file, array *npy.Reader, n number, channels int) error {
	f.coding = coding{number: n}
	if err := f.source.afford(2 * f.bytes()); err != nil {
		return err
	}
	values, err := npy.Read[T](array)
	if err != nil {
		return err
	}
	f.source.start(&encoded[T]{values: values})
	return f.stream(channels)
}

// encoded yields values as little-endian bytes.
type encoded[T npy.Number] struct {
	values []T
	bytes  []byte // not yet yielded
}

func (e *encoded[T]) Read(p []byte) (n int, err error) {
	if len(e.bytes) == 0 {
		if len(e.values) == 0 {
			return 0, io.EOF
		}
		count := min(len(e.values), bufferBytes)
		e.bytes, err = binary.Append(nil, binary.LittleEndian, e.values[:count])
		e.values = e.values[count:]
	}
	n = copy(p, e.bytes)
	e.bytes = e.bytes[n:]
	return n, err
}

func writeNPY(w io.Writer, l *Labels) error {
	shape := slices.Clone(l.Size[:l.dimensions()])
	slices.Reverse(shape)
	return npy.Write(w, shape, l.Values)
}
