package pixel

import (
	"image/color"
	"math"
)

// Palette returns the first colours, up to 256, of the PASCAL VOC label pictures. It starts
// with black. The bits of an index are dealt out to red, green and blue, from their top down.
func Palette(colours int) color.Palette {
	palette := make(color.Palette, colours)
	for index := range palette {
		var c RGB
		for bit := 0; index>>bit > 0; bit++ {
			c[bit%len(c)] |= uint8(index>>bit&1) << 7 >> (bit / len(c))
		}
		palette[index] = color.RGBA{c[0], c[1], c[2], math.MaxUint8}
	}
	return palette
}
