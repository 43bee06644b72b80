package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
)

// alignment is what the format wants the start of the values to be a multiple of.
const alignment = 64

// Write writes values, whose last axis varies fastest, little-endian in version 1.
func Write[T Number](w io.Writer, shape []int, values []T) error {
	h := Header{Shape: shape}
	if len(shape) > maxAxes || h.Len() != len(values) || slices.ContainsFunc(shape, func(n int) bool { return n < 0 }) {
		return fmt.Errorf("%d values do not make an array of the shape %s", len(values), Tuple(shape))
	}
	t := reflect.TypeFor[T]() // Go's names start with NumPy's letters.
	dict := fmt.Sprintf("{'descr': '<%c%d', 'fortran_order': False, 'shape': %s, }", t.Name()[0], t.Size(), Tuple(shape))
	start := []byte(Magic + "\x01\x00")
	used := len(start) + binary.Size(uint16(0)) + len(dict) + len("\n")
	dict += strings.Repeat(" ", -used&(alignment-1)) + "\n"
	if _, err := w.Write(append(binary.LittleEndian.AppendUint16(start, uint16(len(dict))), dict...)); err != nil {
		return err
	}
	for part := range slices.Chunk(values, chunk) {
		if err := binary.Write(w, binary.LittleEndian, part); err != nil {
			return err
		}
	}
	return nil
}
