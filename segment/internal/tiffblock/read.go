package tiffblock

import (
	"errors"
	"io"
	"slices"
)

// ErrAbsent is the error for a block that was never written.
var ErrAbsent = errors.New("a strip or tile is missing")

// A Reader keeps its buffers from one block to the next. The zero value is ready.
type Reader struct {
	block []byte
	zlib  io.ReadCloser
}

// Read puts a block's samples in their place in its plane, in the file's byte order.
// A plane holds rows of pixels, each with the layout's Together samples.
func (r *Reader) Read(l *Layout, block int, planes [][]byte) error {
	if l.offsets.At(block) == 0 {
		return ErrAbsent
	}
	stride := l.Stride()
	_, rows := l.rows(block, planes)
	r.block = slices.Grow(r.block[:0], stride*l.Block.Y)
	unpacked := r.block[: stride*len(rows) : stride*l.Block.Y]
	if err := r.decompress(l, unpacked, l.stored(block)); err != nil {
		return err
	}
	for y, row := range rows {
		l.readRow(row, unpacked[y*stride:][:stride])
	}
	return nil
}

// Fill gives every sample of a block the same bits, and returns its plane.
func (l *Layout) Fill(block int, planes [][]byte, bits uint64) (plane int) {
	plane, rows := l.rows(block, planes)
	for _, row := range rows {
		for sample := range slices.Chunk(row, l.SampleBytes()) {
			l.put(sample, bits)
		}
	}
	return plane
}

// rows returns the parts of a plane that a block fills.
func (l *Layout) rows(block int, planes [][]byte) (plane int, rows [][]byte) {
	plane, area := l.locate(block)
	pixel, rows := l.Together*l.SampleBytes(), make([][]byte, area.Dy())
	for y := range rows {
		rows[y] = planes[plane][((area.Min.Y+y)*l.Size.X+area.Min.X)*pixel:][:area.Dx()*pixel]
	}
	return plane, rows
}

// stored returns the bytes of a block. Writers overstate their number or leave it out, so
// the decoder is left to find that there are too few.
func (l *Layout) stored(block int) []byte {
	const worstGrowth, framing = 16, 1 << 10
	at, length := min(l.offsets.At(block), l.tags.Length)+l.Shift, l.tags.Length
	switch plain := uint64(l.Stride()) * uint64(l.Block.Y); {
	case l.Compression == Plain:
		length = plain
	case l.decode == nil:
		length = worstGrowth*plain + framing
	}
	if stated := l.lengths.At(block); stated > 0 && (l.Compression != Plain || l.count().Y > 1) { // ImageJ's one length can be wrong.
		length = min(length, stated)
	}
	return l.tags.Slice(at, min(length, l.tags.Length-min(at, l.tags.Length)))
}

func (l *Layout) put(sample []byte, v uint64) {
	for i := range sample {
		if !l.tags.Little {
			i = len(sample) - 1 - i
		}
		sample[i], v = byte(v), v>>8
	}
}

// readRow fills into with whole samples, and undoes the predictor, which looks back one
// pixel. It may overwrite row.
func (l *Layout) readRow(into, row []byte) {
	width := l.SampleBytes()
	if l.predictor == floating || l.predictor == horizontal && width == 1 {
		for i := l.Together; i < len(row); i++ {
			row[i] += row[i-l.Together]
		}
	}
	switch {
	case l.predictor == floating: // All the high bytes come first.
		for i := range len(into) / width {
			var v uint64
			for b := range width {
				v = v<<8 | uint64(row[b*len(row)/width+i])
			}
			l.put(into[i*width:][:width], v)
		}
	case l.Depth%8 != 0:
		for i := range len(into) / width {
			l.put(into[i*width:][:width], uint64(Packed(row, i, l.Depth)))
		}
	default:
		copy(into, row)
		back := l.Together * width
		for i := back; l.predictor == horizontal && width > 1 && i < len(into); i += width {
			l.put(into[i:i+width], l.tags.Number(into[i:i+width])+l.tags.Number(into[i-back:][:width]))
		}
	}
}

// Packed returns the i-th value of so many bits, where high bits come first.
func Packed(row []byte, i, depth int) (v uint32) {
	for bit := i * depth; bit < (i+1)*depth; bit++ {
		v = v<<1 | uint32(row[bit/8]>>(7-bit%8)&1)
	}
	return v
}
