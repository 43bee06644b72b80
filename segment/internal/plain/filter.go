package plain

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// greatest returns the greatest of the values in a square round each pixel, which has so
// many steps of some length to each side.
func greatest(size pixel.Size, values []uint8, steps, length int) []uint8 {
	raise := func(into, from []uint8) {
		for i, v := range from[:len(into)] {
			into[i] = max(into[i], v)
		}
	}
	across := slices.Clone(values)
	for y := range size.Height {
		from, into := values[y*size.Width:][:size.Width], across[y*size.Width:][:size.Width]
		for shift := length; shift <= min(steps*length, size.Width); shift += length {
			raise(into[shift:], from)
			raise(into[:size.Width-shift], from[shift:])
		}
	}
	square := slices.Clone(across)
	for shift := length * size.Width; shift <= min(steps*length, size.Height)*size.Width; shift += length * size.Width {
		raise(square[shift:], across)
		raise(square[:len(square)-shift], across[shift:])
	}
	return square
}

func inverted(values []uint8) []uint8 {
	for i := range values {
		values[i] = ^values[i]
	}
	return values
}
