package boxes

import (
	"bytes"
	"image"
)

// A bitReader reads an HEVC parameter set, and zeros past its end.
type bitReader struct {
	data []byte
	at   int
}

func (r *bitReader) ended() bool { return r.at >= 8*len(r.data) }

func (r *bitReader) bits(n int) (v int) {
	for ; n > 0; n, r.at = n-1, r.at+1 {
		v <<= 1
		if !r.ended() {
			v |= int(r.data[r.at/8] >> (7 - r.at%8) & 1)
		}
	}
	return v
}

func (r *bitReader) flag() bool { return r.bits(1) == 1 }

// code reads an exponential Golomb code.
func (r *bitReader) code() int {
	zeros := 0
	for zeros < 24 && !r.flag() {
		zeros++
	}
	return 1<<zeros - 1 + r.bits(zeros)
}

// codes reads n small codes, and returns the last. The cap bounds the loops that they govern.
func (r *bitReader) codes(n int) (v int) {
	for range n {
		v = min(r.code(), 64)
	}
	return v
}

// sequenceParameters returns the sequence parameter set in an hvcC box, or nil.
func sequenceParameters(c cursor) []byte {
	const fixedPart, sequenceUnit = 22, 33
	c.take(fixedPart)
	for range c.take(1) {
		kind := c.take(1) & 0x3f
		for units := c.take(2); units > 0 && len(c) > 0; units-- {
			length := int(c.take(2))
			if kind == sequenceUnit {
				return bytes.ReplaceAll(c[:min(length, len(c))], []byte{0, 0, 3}, []byte{0, 0})
			}
			c.take(length)
		}
	}
	return nil
}

// A Stream is what an HEVC picture says of itself. The container may say otherwise.
type Stream struct {
	Size               image.Point
	Grey               bool
	Depth, ChromaDepth int

	colours Colours // Most files state them nowhere else.
}

// Stream reads an HEVC item's parameters, if it has any. It follows ITU-T H.265, 7.3.2.2.
func (it *Item) Stream() (s Stream, ok bool) {
	r := &bitReader{data: sequenceParameters(it.Property("hvcC"))}
	if r.ended() {
		return s, false
	}
	layers := r.skipProfiles()
	r.code()
	const grey, fullChroma = 0, 3
	format := r.code() & 3
	cell := [...]image.Point{{1, 1}, {2, 2}, {2, 1}, {1, 1}}[format] // The pixels to a chroma sample.
	s.Grey = format == grey
	if format == fullChroma {
		r.at++ // separate planes
	}
	s.Size = image.Pt(r.code(), r.code())
	if r.flag() { // the conformance window
		s.Size.X -= (r.code() + r.code()) * cell.X
		s.Size.Y -= (r.code() + r.code()) * cell.Y
	}
	s.Depth, s.ChromaDepth = 8+r.codes(1), 8+r.codes(1)
	orderBits := r.codes(1) + 4
	r.codes(3 + 3*layers*r.bits(1)) // buffering
	r.skipCodingTools(orderBits)
	s.colours = r.readColours()
	return s, true
}

// readColours reads the start of the usability information, as in E.2.1.
func (r *bitReader) readColours() Colours {
	const explicitRatio = 255
	c := Colours{Primaries: unspecified, Transfer: unspecified, Matrix: unspecified, Limited: true}
	if !r.flag() {
		return c
	}
	if r.flag() && r.bits(8) == explicitRatio {
		r.at += 32
	}
	r.bits(r.bits(1)) // overscan
	if !r.flag() {
		return c
	}
	r.at += 3
	c.Limited = !r.flag()
	if r.flag() {
		c.Primaries, c.Transfer, c.Matrix = r.bits(8), r.bits(8), r.bits(8)
	}
	return c
}

// skipProfiles returns how many layers there are above the first.
func (r *bitReader) skipProfiles() (layers int) {
	r.at += 16 + 4
	layers, profiles := r.bits(3), 0
	r.at += 1 + 96
	for range layers {
		profiles += 88*r.bits(1) + 8*r.bits(1)
	}
	if layers > 0 {
		r.at += 2*(8-layers) + profiles
	}
	return layers
}

func (r *bitReader) skipCodingTools(orderBits int) {
	r.codes(6) // block sizes
	if scaled := r.flag(); scaled && r.flag() {
		r.skipScalingLists()
	}
	r.at += 2
	if r.flag() { // PCM
		r.at += 8
		r.codes(2)
		r.at++
	}
	r.skipReferenceSets()
	if r.flag() { // long-term references
		count := r.codes(1)
		r.at += count * (orderBits + 1)
	}
	r.at += 2
}

func (r *bitReader) skipScalingLists() {
	// For each size of block: its lists, and the codes in each.
	for _, size := range [][2]int{{6, 16}, {6, 64}, {6, 65}, {2, 65}} {
		for range size[0] {
			if r.flag() {
				r.codes(size[1])
			} else {
				r.codes(1)
			}
		}
	}
}

func (r *bitReader) skipReferenceSets() {
	pictures := 0 // in the previous set
	for set := range r.codes(1) {
		if set == 0 || !r.flag() {
			pictures = r.codes(1) + r.codes(1)
			for range pictures {
				r.codes(1)
				r.at++
			}
			continue
		}
		r.at++
		r.codes(1)
		candidates := pictures + 1
		for pictures = 0; candidates > 0; candidates-- {
			if used := r.flag(); used || r.flag() {
				pictures++
			}
		}
	}
}
