package jpegscan

import (
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/imageio/internal/parallel"
)

// A pass is one scan of a progressive file: some bits of some coefficients, as in annex G.
type pass struct {
	*stream
	first, last uint // The coefficients, in the stream's order.
	low         uint // The lowest bit that it gives.
	refines     bool // It gives only that bit.
	idle        int  // The blocks to come that have no new coefficient.
}

// decodeProgressive gathers every coefficient before it transforms any.
func (f *File) decodeProgressive() image.Image {
	s, t := new(scan), newTables()
	for _, c := range f.components {
		s.planes = append(s.planes, plane{blocks: c.blocks})
	}
	img := s.allocate(f.Size)
	for i := range s.planes {
		s.planes[i].gathered = make([]block, len(s.planes[i].pix)/(side*side))
	}
	for _, segment := range f.segments {
		if segment.Marker == startOfScan && !s.readPass(f, segment, t) || segment.Marker != startOfScan && !t.read(segment) {
			return nil
		}
	}
	for i, p := range s.planes {
		scales, across := t.scales[f.components[i].table], p.stride/side
		if scales == nil {
			return nil
		}
		parallel.Rows(len(p.gathered)/across, func(top, bottom int) {
			for b := top * across; b < bottom*across; b++ {
				p.gathered[b].transform(p.pix[(b/across*p.stride+b%across)*side:], p.stride, scales)
			}
		})
	}
	return img
}

// readPass reports whether a scan was sound.
func (s *scan) readPass(f *File, segment Segment, t *tables) bool {
	header := segment.Body
	if len(header) < 6 || len(header) != 4+2*int(header[0]) || int(header[0]) > len(s.planes) {
		return false
	}
	tail := header[len(header)-3:]
	pass := &pass{stream: &s.stream, first: uint(tail[0]), last: uint(tail[1]), low: uint(tail[2] & 15), refines: tail[2]>>4 != 0}
	var planes []*plane
	for entry := range slices.Chunk(header[1:len(header)-3], 2) {
		i := slices.IndexFunc(f.components, func(c component) bool { return c.id == entry[0] })
		if i < 0 || pass.last >= side*side {
			return false
		}
		p := &s.planes[i]
		p.dc, p.ac, planes = t.codes[entry[1]>>4], t.codes[acClass|entry[1]&15], append(planes, p)
	}
	units, alone := s.units, len(planes) == 1
	if alone { // Then a unit is one block, and none lies outside the picture.
		cell := image.Pt(side*s.planes[0].blocks.X/planes[0].blocks.X, side*s.planes[0].blocks.Y/planes[0].blocks.Y)
		units = image.Pt((f.Size.X+cell.X-1)/cell.X, (f.Size.Y+cell.Y-1)/cell.Y)
	}
	s.unstuff(segment.coded)
	for unit := range units.X * units.Y {
		if unit == 0 || t.interval > 0 && unit%t.interval == 0 {
			pass.idle = 0
			if !s.restart() {
				return false
			}
		}
		for _, p := range planes {
			size := p.blocks
			if alone {
				size = image.Pt(1, 1)
			}
			for i := range size.X * size.Y {
				x, y := unit%units.X*size.X+i%size.X, unit/units.X*size.Y+i/size.X
				if !pass.read(&p.gathered[y*p.stride/side+x], p) || s.stream.at > 8*uint(s.limit) {
					return false
				}
			}
		}
	}
	return true
}

// read adds to a block, and reports whether its codes were sound.
func (p *pass) read(b *block, of *plane) bool {
	switch {
	case p.first > 0:
		return of.ac != nil && p.readBand(b, of.ac)
	case p.last > 0:
		return false
	case p.refines:
		b.coefficients[0] |= int16(p.bits(1)) << p.low
		return true
	case of.dc == nil:
		return false
	}
	next := of.dc.decode(p.word())
	p.at, of.predicted = p.at+uint(next.length), of.predicted+int32(next.value)
	b.coefficients[0] = int16(of.predicted << p.low)
	return next.length > 0
}

// readBand reads coefficients other than the first.
func (p *pass) readBand(b *block, codes *huffman) bool {
	k := p.first
	for ; p.idle == 0 && k <= p.last; k++ {
		word := p.word()
		symbol, length := codes.find(word)
		zeros, size := int(symbol>>4), uint(symbol&15)
		p.at += length + size
		if length == 0 {
			return false
		}
		if size == 0 && symbol != sixteenZeros {
			p.idle = 1<<zeros + p.bits(uint(zeros))
			break
		}
		k = p.skip(b, k, zeros)
		if k > p.last {
			return size == 0
		}
		b.coefficients[zigzag[k]], b.used = int16(signed(word<<length, size)<<p.low), b.used|1<<zigzag[k]
	}
	if p.idle > 0 {
		p.idle--
		p.skip(b, k, math.MaxInt16)
	}
	return true
}

// skip returns the place of the zero that follows so many others. A pass that refines has
// a bit for each coefficient on the way that is not zero.
func (p *pass) skip(b *block, k uint, zeros int) uint {
	if !p.refines {
		return k + uint(zeros)
	}
	for ; k <= p.last; k++ {
		switch c := &b.coefficients[zigzag[k]]; {
		case *c != 0:
			*c += (*c>>15 | 1) * int16(p.bits(1)) << p.low // Away from zero.
		case zeros == 0:
			return k
		default:
			zeros--
		}
	}
	return k
}
