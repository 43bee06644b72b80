package imageio

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"
	"math/bits"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

// A pnmFile is a PBM, PGM, PPM or PAM file in the course of being read.
type pnmFile struct {
	rest          []byte
	kind          byte // The digit after P.
	size          image.Point
	channels, top int
	err           error // The first one.
}

func openPNM(data []byte, _ *Options) (*header, error) {
	f := &pnmFile{rest: data[2:], kind: data[1], channels: 1, top: 1}
	if f.kind == '7' {
		f.readPAMHeader()
	} else {
		f.readHeader()
	}
	if f.kind == '3' || f.kind == '6' {
		f.channels = 3
	}
	if f.err == nil && (f.top < 1 || f.top > 0xffff || f.channels < 1) {
		f.err = errors.New("its depth or greatest value is out of range")
	}
	if f.channels > 4 {
		f.fail(fault.Unsupported("more than four channels"))
	}
	h := &header{size: f.size, footprint: 8, density: 8}
	h.decode = func() (image.Image, error) {
		img := f.pixels()
		if next := bytes.TrimSpace(f.rest); len(next) > 2 && next[0] == 'P' {
			h.warn("the file has several pictures, and the first was used")
		}
		return img, f.err
	}
	return h, f.err
}

func (f *pnmFile) readHeader() {
	f.size = image.Pt(f.number(10), f.number(10))
	if bitmap := f.kind == '1' || f.kind == '4'; !bitmap {
		f.top = f.number(10)
	}
}

func (f *pnmFile) readPAMHeader() {
	fields := map[string]*int{"WIDTH": &f.size.X, "HEIGHT": &f.size.Y, "DEPTH": &f.channels, "MAXVAL": &f.top}
	for f.skipSpace(); f.err == nil; f.skipSpace() {
		end := max(bytes.IndexAny(f.rest, " \t\r\n"), 0)
		word := string(f.rest[:end])
		f.rest = f.rest[end:]
		if word == "ENDHDR" {
			return
		}
		if field := fields[word]; field != nil {
			*field = f.number(10)
		} else {
			_, f.rest, _ = bytes.Cut(f.rest, []byte("\n"))
		}
	}
}

// skipSpace passes over white space and comments, to something that must be there.
func (f *pnmFile) skipSpace() {
	for comment := false; len(f.rest) > 0; f.rest = f.rest[1:] {
		c := f.rest[0]
		comment = c == '#' || comment && c != '\n' && c != '\r'
		if !comment && c > ' ' {
			return
		}
	}
	f.fail(io.ErrUnexpectedEOF)
}

func (f *pnmFile) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// number reads a decimal of up to so many digits.
func (f *pnmFile) number(digits int) int {
	f.skipSpace()
	n, value := 0, int64(0)
	for ; n < min(digits, len(f.rest)) && f.rest[n]-'0' <= 9; n++ {
		value = 10*value + int64(f.rest[n]-'0')
	}
	f.rest = f.rest[n:]
	if n == 0 {
		f.fail(errors.New("a number is missing"))
	}
	return int(min(value, 1<<31-1))
}

func (f *pnmFile) byte() (b int) {
	if len(f.rest) == 0 {
		f.fail(io.ErrUnexpectedEOF)
		return 0
	}
	b, f.rest = int(f.rest[0]), f.rest[1:]
	return b
}

// sample reads the next value, in column x. In a bitmap, 1 is black.
func (f *pnmFile) sample(x int) int {
	switch {
	case f.kind == '1':
		return 1 - f.number(1)&1
	case f.kind < '4':
		return f.number(10)
	case f.kind == '4' && (x%8 == 7 || x == f.size.X-1 || len(f.rest) == 0):
		return 1 - f.byte()>>(7-x%8)&1
	case f.kind == '4':
		return 1 - int(f.rest[0])>>(7-x%8)&1
	case f.top > 0xff:
		return f.byte()<<8 | f.byte()
	}
	return f.byte()
}

// endHeader passes the one space before binary samples: the next may be a pixel. A line
// end from Windows counts as one if the samples then just fill the file.
func (f *pnmFile) endHeader() {
	rowBytes := f.size.X * f.channels * ((bits.Len(uint(f.top)) + 7) / 8)
	if f.kind == '4' {
		rowBytes = (f.size.X + 7) / 8
	}
	if samples, ok := bytes.CutPrefix(f.rest, []byte("\r\n")); ok && len(samples) == rowBytes*f.size.Y {
		f.byte()
	}
	f.byte()
}

func (f *pnmFile) pixels() image.Image {
	if f.kind >= '4' {
		f.endHeader()
	}
	levels := make([]uint16, f.top+1)
	for v := range levels {
		levels[v] = raster.Widen(uint32(v), uint32(f.top))
	}
	img, set := raster.New(f.size, f.channels == 1, f.top > 0xff)
	for y := 0; y < f.size.Y && f.err == nil; y++ {
		for x := range f.size.X {
			v := [4]uint16{0xffff, 0xffff, 0xffff, 0xffff}
			for i := range f.channels {
				v[i] = levels[min(f.sample(x), f.top)]
			}
			if f.channels < 3 {
				v = [4]uint16{v[0], v[0], v[0], v[1]}
			}
			set(x, y, color.NRGBA64{R: v[0], G: v[1], B: v[2], A: v[3]})
		}
	}
	return img
}
