package jpegscan

import "encoding/binary"

// The inverse cosine transform is factored as by Arai, Agui and Nakajima (1988), so that all but
// five of a line's products join the quantiser's steps. It is in whole numbers, and so gives
// the same bytes on every processor.

// A block is the coefficients of 8 by 8 pixels, by rows.
type block struct {
	coefficients [side * side]int16
	used         uint64 // A bit for each that may not be zero.
}

const (
	fraction = 16 // The bits after the point, in every number here.
	one      = 1 << fraction

	rootTwo   = 92682  // √2
	twoCos    = 121095 // 2 cos(π/8)
	cosLess   = 70936  // 2 cos(π/8) − 2 sin(π/8)
	cosPlus   = 171254 // 2 cos(π/8) + 2 sin(π/8)
	greyLevel = 128*one + one/2
)

// weights are 1, and then √2 cos(kπ/16).
var weights = [side]int64{one, 90901, 85627, 77062, one, 51491, 35468, 18081}

// scales take each coefficient to the transform's input.
type scales [side * side]int64

func newScales(steps []byte) *scales {
	s := new(scales)
	for k, place := range zigzag {
		s[place] = (int64(steps[k])*weights[place/side]*weights[place%side] + side*one/2) / (side * one)
	}
	return s
}

// Parts of a block, as bits of its used.
const (
	firstColumn = 0x0101010101010101
	firstRow    = 0xff
	leftHalf    = 0x0f0f0f0f0f0f0f0f
	upperHalf   = 0xffffffff
)

// transform writes the block's pixels, and leaves it all zeros. Most blocks have only a
// few low coefficients. The short cuts for those leave out zeros, and change no byte.
func (b *block) transform(pix []byte, stride int, s *scales) {
	c, used := &b.coefficients, b.used
	if used <= firstRow {
		var row uint64
		if used <= 1 {
			row = uint64(level(int64(c[0])*s[0]+greyLevel)) * firstColumn
		} else {
			e0, e1, e2, e3 := even(int64(c[0])*s[0]+greyLevel, int64(c[2])*s[2], int64(c[4])*s[4], int64(c[6])*s[6])
			o0, o1, o2, o3 := odd(int64(c[1])*s[1], int64(c[3])*s[3], int64(c[5])*s[5], int64(c[7])*s[7])
			row = levels(e0+o0, e1+o1, e2+o2, e3+o3, e3-o3, e2-o2, e1-o1, e0-o0)
		}
		for y := range side {
			binary.LittleEndian.PutUint64(pix[y*stride:], row)
		}
		clear(c[:side])
		return
	}
	var t [side * side]int64
	columns := side
	if used&^leftHalf == 0 {
		columns = side / 2
	}
	for x := range columns {
		var e0, e1, e2, e3, o0, o1, o2, o3 int64
		switch column := used >> x & firstColumn; {
		case column <= 1:
			e0 = int64(c[x]) * s[x]
			e1, e2, e3 = e0, e0, e0
		case column <= upperHalf:
			e0, e1, e2, e3 = even(int64(c[x])*s[x], int64(c[x+16])*s[x+16], 0, 0)
			o0, o1, o2, o3 = odd(int64(c[x+8])*s[x+8], int64(c[x+24])*s[x+24], 0, 0)
		default:
			e0, e1, e2, e3 = even(int64(c[x])*s[x], int64(c[x+16])*s[x+16], int64(c[x+32])*s[x+32], int64(c[x+48])*s[x+48])
			o0, o1, o2, o3 = odd(int64(c[x+8])*s[x+8], int64(c[x+24])*s[x+24], int64(c[x+40])*s[x+40], int64(c[x+56])*s[x+56])
		}
		t[x], t[x+8], t[x+16], t[x+24], t[x+32], t[x+40], t[x+48], t[x+56] = e0+o0, e1+o1, e2+o2, e3+o3, e3-o3, e2-o2, e1-o1, e0-o0
	}
	clear(c[:])
	for y := range side {
		row, out := (*[side]int64)(t[y*side:]), (*[side]byte)(pix[y*stride:])
		var e0, e1, e2, e3, o0, o1, o2, o3 int64
		switch {
		case used&^firstColumn == 0:
			binary.LittleEndian.PutUint64(out[:], uint64(level(row[0]+greyLevel))*firstColumn)
			continue
		case columns < side:
			e0, e1, e2, e3 = even(row[0]+greyLevel, row[2], 0, 0)
			o0, o1, o2, o3 = odd(row[1], row[3], 0, 0)
		default:
			e0, e1, e2, e3 = even(row[0]+greyLevel, row[2], row[4], row[6])
			o0, o1, o2, o3 = odd(row[1], row[3], row[5], row[7])
		}
		out[0], out[7], out[1], out[6] = level(e0+o0), level(e0-o0), level(e1+o1), level(e1-o1)
		out[2], out[5], out[3], out[4] = level(e2+o2), level(e2-o2), level(e3+o3), level(e3-o3)
	}
}

// levels returns a row's pixels as a word, the first in its low byte.
func levels(row ...int64) (word uint64) {
	for i, v := range row {
		word |= uint64(level(v)) << (8 * i & 63)
	}
	return word
}

// even returns the first half of a line's symmetric part.
func even(f0, f2, f4, f6 int64) (e0, e1, e2, e3 int64) {
	outer := f2 + f6
	inner := (f2-f6)*rootTwo>>fraction - outer
	return f0 + f4 + outer, f0 - f4 + inner, f0 - f4 - inner, f0 + f4 - outer
}

// odd returns the first half of its antisymmetric part.
func odd(f1, f3, f5, f7 int64) (o0, o1, o2, o3 int64) {
	shared := (f1 - f7 + f5 - f3) * twoCos
	o0 = f1 + f7 + f5 + f3
	o1 = (shared-(f5-f3)*cosPlus)>>fraction - o0
	o2 = (f1+f7-f5-f3)*rootTwo>>fraction - o1
	return o0, o1, o2, (shared-(f1-f7)*cosLess)>>fraction - o2
}

func level(v int64) byte {
	v >>= fraction
	if uint64(v) > 0xff {
		v = ^v >> 63
	}
	return byte(v)
}
