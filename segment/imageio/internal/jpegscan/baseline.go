package jpegscan

import (
	"bytes"
	"errors"
	"image"
	"runtime"
	"slices"
	"sync"

	"github.com/segcut/segcut/segment/imageio/internal/parallel"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

const side = 8 // of a block

var errOdd = errors.New("the scan is not plain")

// A plane is one channel, with the tables that decode it.
type plane struct {
	pix       []byte
	stride    int
	blocks    image.Point // In one unit.
	scales    *scales
	dc, ac    *huffman
	predicted int32
	gathered  []block // By rows, in a progressive file.
}

// A scan is all the pixels of a file, in the course of being decoded.
type scan struct {
	planes   []plane
	units    image.Point
	interval int // The units between restarts.

	mutex    sync.Mutex // It guards the rest, and the planes' predictions.
	stream   stream
	nextRow  int
	restarts []int // Where each interval that is still to come ends in the stream.
	limit    int   // Where this one ends.
}

// Decode decodes a grey or YCbCr picture with a common sampling, that is progressive or has one
// scan. It returns nil for any other, and for one with any fault.
func (f *File) Decode() image.Image {
	switch {
	case !f.isPlain() || !f.Ended && !f.complete() || f.Size.X*f.Size.Y == 0:
		return nil
	case f.Progressive:
		return f.decodeProgressive()
	}
	return f.decodeBaseline()
}

// decodeBaseline shares a scan among workers.
// The codes must be read in order, and the cosine transforms need not be. So each worker
// in turn reads a row of units, and transforms it while the others read theirs.
func (f *File) decodeBaseline() image.Image {
	s, img := f.newScan()
	if s == nil || parallel.Each(runtime.GOMAXPROCS(0), func(int) error { return s.work() }) != nil {
		return nil
	}
	return img
}

// isPlain reports whether the frame is one that Decode takes.
func (f *File) isPlain() bool {
	const transformAt, fromYCbCr = 11, 1
	if len(f.components) != 3 {
		return len(f.components) == 1
	}
	_, common := raster.Ratios[f.components[0].blocks]
	untransformed := func(s Segment) bool {
		return s.Marker == adobe && len(s.Body) > transformAt && s.Body[transformAt] != fromYCbCr
	}
	return common && f.components[1].blocks == image.Pt(1, 1) && f.components[2].blocks == image.Pt(1, 1) &&
		f.components[0].id != 'R' && !slices.ContainsFunc(f.Notes, untransformed)
}

func (f *File) newScan() (*scan, image.Image) {
	last := len(f.segments) - 1
	header := f.segments[last].Body
	if f.segments[last].Marker != startOfScan || len(header) != 4+2*len(f.components) {
		return nil, nil
	}
	t := newTables()
	for _, segment := range f.segments[:last] {
		if !t.read(segment) {
			return nil, nil
		}
	}
	s := &scan{interval: t.interval}
	for i, c := range f.components {
		choice := header[2+2*i]
		p := plane{blocks: c.blocks, scales: t.scales[c.table], dc: t.codes[choice>>4], ac: t.codes[acClass|choice&15]}
		if header[1+2*i] != c.id || p.scales == nil || p.dc == nil || p.ac == nil {
			return nil, nil
		}
		s.planes = append(s.planes, p)
	}
	img := s.allocate(f.Size)
	s.unstuff(f.segments[last].coded)
	return s, img
}

// allocate returns the picture, whose planes have room for whole units.
func (s *scan) allocate(size image.Point) image.Image {
	if len(s.planes) == 1 {
		s.planes[0].blocks = image.Pt(1, 1)
	}
	unit, bounds := s.planes[0].blocks.Mul(side), image.Rectangle{Max: size}
	s.units = image.Pt((size.X+unit.X-1)/unit.X, (size.Y+unit.Y-1)/unit.Y)
	if s.interval == 0 {
		s.interval = s.units.X * s.units.Y
	}
	for i := range s.planes {
		p := &s.planes[i]
		p.stride = s.units.X * p.blocks.X * side
		p.pix = raster.Bytes(p.stride * s.units.Y * p.blocks.Y * side)
	}
	luma := s.planes[0]
	if len(s.planes) == 1 {
		return &image.Gray{Pix: luma.pix, Stride: luma.stride, Rect: bounds}
	}
	return &image.YCbCr{
		Y: luma.pix, Cb: s.planes[1].pix, Cr: s.planes[2].pix, YStride: luma.stride, CStride: s.planes[1].stride,
		SubsampleRatio: raster.Ratios[luma.blocks], Rect: bounds,
	}
}

// unstuff copies the codes without their escapes and restart markers, so that reading them
// needs no checks. It stops at a restart that is out of turn.
func (s *scan) unstuff(coded []byte) {
	out := make([]byte, 0, len(coded)+longestBlock)
	s.restarts, s.limit = nil, 0
	for {
		before, after, _ := bytes.Cut(coded, []byte{0xff})
		out = append(out, before...)
		for len(after) > 0 && after[0] == 0xff { // padding
			after = after[1:]
		}
		if len(after) > 0 && after[0] == 0 {
			out = append(out, 0xff)
		} else if len(after) > 0 && after[0] == firstRestart+byte(len(s.restarts)%8) {
			s.restarts = append(s.restarts, len(out))
		} else {
			break
		}
		coded = after[1:]
	}
	s.restarts, s.stream.data = append(s.restarts, len(out)), out[:cap(out)]
}

func (s *scan) work() error {
	perUnit := 0
	for i := range s.planes {
		perUnit += s.planes[i].blocks.X * s.planes[i].blocks.Y
	}
	blocks := make([]block, s.units.X*perUnit)
	for {
		row, err := s.readRow(blocks)
		if err != nil || row == s.units.Y {
			return err
		}
		rest := blocks
		for unit := range s.units.X {
			for i := range s.planes {
				p := &s.planes[i]
				for y := row * p.blocks.Y; y < (row+1)*p.blocks.Y; y++ {
					for x := unit * p.blocks.X; x < (unit+1)*p.blocks.X; x++ {
						rest[0].transform(p.pix[(y*p.stride+x)*side:], p.stride, p.scales)
						rest = rest[1:]
					}
				}
			}
		}
	}
}

// readRow reads the next row of units, and returns its number. That is the number of rows
// if none is left.
func (s *scan) readRow(blocks []block) (row int, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	row, s.nextRow = s.nextRow, s.units.Y // After a fault, none is left.
	if row == s.units.Y {
		return row, nil
	}
	for unit := row * s.units.X; unit < (row+1)*s.units.X; unit++ {
		if unit%s.interval == 0 && !s.restart() {
			return row, errOdd
		}
		for i := range s.planes {
			p := &s.planes[i]
			for range p.blocks.X * p.blocks.Y {
				if !s.stream.readBlock(&blocks[0], p) || s.stream.at > 8*uint(s.limit) {
					return row, errOdd
				}
				blocks = blocks[1:]
			}
		}
	}
	s.nextRow = row + 1
	return row, nil
}

// restart moves to the next interval, if there is one.
func (s *scan) restart() bool {
	if len(s.restarts) == 0 {
		return false
	}
	s.stream.at, s.limit, s.restarts = 8*uint(s.limit), s.restarts[0], s.restarts[1:]
	for i := range s.planes {
		s.planes[i].predicted = 0
	}
	return true
}
