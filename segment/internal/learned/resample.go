package learned

import (
	"image"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// lanes hold a pixel's red, green, blue and mask in 16 bits each, from the lowest, so that
// one multiplication weighs all four.
type lanes uint64

func lanesOf(c *pixel.RGB) lanes { return lanes(c[red]) | lanes(c[green])<<16 | lanes(c[blue])<<32 }

// These make room for a second weighing: each returns two of the lanes, in 32 bits each.
func (l lanes) redAndBlue() uint64   { return uint64(l) & 0xffff_0000_ffff }
func (l lanes) greenAndMask() uint64 { return (l >> 16).redAndBlue() }

// resample gives each cell the colour and the mask at four points within it, averaged.
func (s *Scene) resample(in *tensor, window image.Rectangle) {
	columns, rows := taps(window.Dx(), 2*in.side), taps(window.Dy(), 2*in.side)
	blend := make([]lanes, window.Dx())
	for y := range in.side {
		clear(blend)
		for _, down := range rows[2*y:][:2] {
			s.addRows(blend, s.Index(window.Min), down)
		}
		row := in.row(y)
		for x := range in.side {
			var redAndBlue, greenAndMask uint64
			for _, across := range columns[2*x:][:2] {
				before, after := blend[across.before], blend[across.after]
				first, second := across.weights()
				redAndBlue += first*before.redAndBlue() + second*after.redAndBlue()
				greenAndMask += first*before.greenAndMask() + second*after.greenAndMask()
			}
			cell := inputAt(row, x)
			cell[red], cell[blue] = activations(redAndBlue)
			cell[green], cell[maskSoFar] = activations(greenAndMask)
			if s.Mask == nil {
				cell[maskSoFar] = 0
			}
		}
	}
}

// addRows adds to a blend the pixels that lie between two rows, counted from the pixel corner.
func (s *Scene) addRows(blend []lanes, corner int, down tap) {
	const maskLane = 48
	upper, lower := corner+down.before*s.Width, corner+down.after*s.Width
	first, second := down.weights()
	above, below := s.Colours[upper:][:len(blend)], s.Colours[lower:][:len(blend)]
	for x := range blend {
		blend[x] += lanes(first)*lanesOf(&above[x]) + lanes(second)*lanesOf(&below[x])
	}
	if s.Mask != nil {
		above, below := s.Mask[upper:][:len(blend)], s.Mask[lower:][:len(blend)]
		for x := range blend {
			blend[x] += lanes(first*uint64(above[x])+second*uint64(below[x])) << maskLane
		}
	}
}

// activations turns two sums, each of four interpolated shades, into their means from -1 to 1.
func activations(sums uint64) (low, high int16) {
	const sumBits = 2*tapBits + 2
	mean := func(sum uint32) int16 { return int16((sum+1<<(sumBits-1))>>sumBits)*2 - One }
	return mean(uint32(sums)), mean(uint32(sums >> 32))
}
