package learned

import "math/bits"

// Convolutions are poor at asking "where else is this colour?", and histograms are good
// at it. So the network is given odds by colour twice: from the hints, as an input, and
// from its own draft of the mask, when it draws the outline.

const (
	binsPerAxis = 16
	bins        = binsPerAxis * binsPerAxis * binsPerAxis
	frameCells  = 2 // along the window's edge, which suggest the background's colours
)

// A histogram weighs the colours of the object or of the background.
type histogram [bins]int64

func binOf(cell *inputCell) uint {
	axis := func(v int16) uint { return uint(v+One) / (2 * One / binsPerAxis) }
	return ((axis(cell[red])*binsPerAxis+axis(cell[green]))*binsPerAxis + axis(cell[blue])) % bins
}

// addHintedOdds fills in the channel byColour from the other channels.
func addHintedOdds(in *tensor) {
	const (
		boxWeight, maskWeight, markWeight = 1, 4, 64
		frameWeight, leastWeight          = One / 4, 1
	)
	// The fourth power of its nearness keeps a mark's weight close to it.
	mark := func(near int16) int64 {
		squared := int64(near) * int64(near)
		return markWeight * squared * squared >> (3 * oneBits)
	}
	var object, background histogram
	for y := range in.side {
		row := in.row(y)
		for x := range in.side {
			cell := inputAt(row, x)
			box, mask := boxWeight*int64(cell[inBox]), maskWeight*int64(cell[maskSoFar])
			forBackground := max(-box, 0) + max(-mask, 0) + mark(cell[nearBackground])
			if min(x, y) < frameCells || max(x, y) >= in.side-frameCells {
				forBackground += frameWeight
			}
			bin := binOf(cell)
			object[bin] += max(box, 0) + max(mask, 0) + mark(cell[nearObject]) + leastWeight
			background[bin] += forBackground
		}
	}
	setColourOdds(in, byColour, in, &object, &background)
}

// setDraftedOdds fills a tensor of the input's size with the odds by colour that a draft of the mask gives.
func setDraftedOdds(out, in, draft *tensor) {
	const sure = 4 * One // the odds at which a cell has its full weight
	var object, background histogram
	factor := in.side / draft.side
	for y := range in.side {
		row := in.row(y)
		for column := range draft.side {
			lean, side := int64(min(max(draft.cell(column, y/factor)[0], -sure), sure)), &object
			if lean < 0 {
				lean, side = -lean, &background
			}
			for x := column * factor; x < (column+1)*factor; x++ {
				side[binOf(inputAt(row, x))] += lean
			}
		}
	}
	setColourOdds(out, 0, in, &object, &background)
}

// setColourOdds writes to a channel of out a quarter of the log odds of each input cell's
// colour. It uses up the histograms.
func setColourOdds(out *tensor, channel int, in *tensor, object, background *histogram) {
	object.toLogShares()
	background.toLogShares()
	for y := range in.side {
		from, to := in.row(y), out.row(y)[channel:]
		for x := range in.side {
			bin := binOf(inputAt(from, x))
			to[x*out.channels] = int16((object[bin] - background[bin]) / (4 << (logBits - oneBits)))
		}
	}
}

// toLogShares smooths a histogram, and replaces each bin with the log of its share of the
// whole, less a constant. Each share gains that of an even spread, so that none is 0.
func (h *histogram) toLogShares() {
	for stride := 1; stride < bins; stride *= binsPerAxis {
		for plane := 0; plane < bins; plane += stride * binsPerAxis {
			for line := range stride {
				h.smooth(plane+line, stride)
			}
		}
	}
	total := int64(1)
	for _, count := range h {
		total += count
	}
	whole := logarithm(total)
	for bin, count := range h {
		h[bin] = 0
		if count > 0 {
			h[bin] = logarithm(count*bins+total) - whole
		}
	}
}

// smooth filters one line of bins by 1, 2, 1.
func (h *histogram) smooth(first, stride int) {
	var before int64
	for i, bin := 0, first; i < binsPerAxis; i, bin = i+1, bin+stride {
		sum := before + 2*h[bin]
		if i+1 < binsPerAxis {
			sum += h[bin+stride]
		}
		before, h[bin] = h[bin], sum
	}
}

const logBits = 16 // below the point, in a logarithm

// logarithm returns the natural log of a positive number, to within 0.006. Between two
// powers of 2 it follows a parabola.
func logarithm(n int64) int64 {
	const (
		one   = 1 << logBits
		bulge = one * 3466 / 10000
		ln2   = one * 69315 / 100000
	)
	power := bits.Len64(uint64(n)) - 1
	fraction := int64(uint64(n) << (64 - power) >> (64 - logBits))
	log2 := int64(power)*one + fraction + fraction*(one-fraction)/one*bulge/one
	return log2 * ln2 / one
}
