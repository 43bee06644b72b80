// Package level holds a picture and its hints at one size, and measures it: what it
// costs to part two neighbours, and how far each pixel is from a seed.
//
// A cut starts on a coarse level and climbs a pyramid of finer ones to full size.
// At each it decides only a band round the outline that the last one found.
package level

import (
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	// CoarsePixels is the most pixels of the level on which a cut usually starts.
	CoarsePixels = 16000

	maxJump    = 4 // the most by which one level is finer than the last
	bandRadius = 2 // in pixels of the coarser level
)

// A Level is the picture and its hints at one size.
type Level struct {
	pixel.Size
	Factor  int // each pixel stands for a square of this side at full size
	Colours []pixel.RGB
	Fixed   []pixel.Label
	Guess   []uint8        // a rough mask: the probability of object, up to pixel.Certain; or nil
	Workers *pixel.Workers // or nil. If they stop, what the methods return is unfinished.
}

// WithFixed returns the same picture under other constraints.
func (l *Level) WithFixed(fixed []pixel.Label) *Level {
	other := *l
	other.Fixed = fixed
	return &other
}

// Window returns the colours of an area as a picture of its own, with nothing fixed.
func (l *Level) Window(area image.Rectangle) *Level {
	size := pixel.SizeOf(area)
	return &Level{Size: size, Factor: 1, Colours: pixel.Crop(l.Colours, l.Size, area), Fixed: make([]pixel.Label, size.Pixels())}
}

// FactorFor returns the least factor that reduces l to about so many pixels, or fewer.
func (l *Level) FactorFor(pixels int) int {
	return int(math.Ceil(math.Sqrt(float64(l.Pixels()) / float64(pixels))))
}

// FinerFactors returns the factors of the levels that lead from l to full size.
// The last is 1, and is there even if l has full size.
func (l *Level) FinerFactors() (factors []int) {
	for factor := l.Factor; len(factors) == 0 || factor > 1; {
		factor = (factor + maxJump - 1) / maxJump
		factors = append(factors, factor)
	}
	return factors
}

// Reduce averages squares of side factor. A square takes the label of any fixed
// pixel in it, so that a seed of one pixel survives; object comes first.
func (l *Level) Reduce(factor int) *Level {
	if factor == 1 {
		return l
	}
	r := &Level{Size: l.Reduced(factor), Factor: l.Factor * factor, Workers: l.Workers}
	r.Colours, r.Fixed = make([]pixel.RGB, r.Pixels()), make([]pixel.Label, r.Pixels())
	if l.Guess != nil {
		r.Guess = make([]uint8, r.Pixels())
	}
	l.Workers.Strips(r.Height, factor*l.Width, func(first, end int) { l.average(r, first, end) })
	return r
}

// average fills some rows of a reduced level.
func (l *Level) average(r *Level, first, end int) {
	factor := r.Factor / l.Factor
	for y := first; y < end; y++ {
		top, bottom := y*factor, min((y+1)*factor, l.Height)
		for x := range r.Width {
			left, side := x*factor, min(factor, l.Width-x*factor)
			var red, green, blue uint32
			var seen pixel.LabelSet
			for row := top; row < bottom; row++ {
				fixed := l.Fixed[row*l.Width+left:][:side]
				for i, c := range l.Colours[row*l.Width+left:][:side] {
					red, green, blue, seen = red+uint32(c[0]), green+uint32(c[1]), blue+uint32(c[2]), seen.With(fixed[i])
				}
			}
			p, n := y*r.Width+x, uint32(side*(bottom-top))
			r.Colours[p], r.Fixed[p] = pixel.RGB{uint8(red / n), uint8(green / n), uint8(blue / n)}, seen.Foremost()
			if l.Guess != nil {
				r.Guess[p] = l.Guess[(top+bottom)/2*l.Width+left+side/2]
			}
		}
	}
}

// Within returns, for each column of l, the column of a coarser level that holds
// its centre, and for each row the number of the first pixel of that row there.
func (l *Level) Within(coarse *Level) (columns, rows []int) {
	axis := func(length, limit, stride int) []int {
		places := make([]int, length)
		for i := range places {
			places[i] = min((i*l.Factor+l.Factor/2)/coarse.Factor, limit-1) * stride
		}
		return places
	}
	return axis(l.Width, coarse.Width, 1), axis(l.Height, coarse.Height, coarse.Width)
}

// Band returns the constraints of l under which only the pixels near the outline
// of a coarser labelling are undecided.
func (l *Level) Band(coarse *Level, labels []pixel.Label) []pixel.Label {
	opened, fixed := coarse.OpenOutline(labels, bandRadius), slices.Clone(l.Fixed)
	columns, rows := l.Within(coarse)
	l.Workers.Strips(l.Height, l.Width, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			row, inherited := fixed[y*l.Width:][:l.Width], opened[rows[y]:]
			for x, column := range columns {
				if row[x] == pixel.Undecided {
					row[x] = inherited[column]
				}
			}
		}
	})
	return fixed
}
