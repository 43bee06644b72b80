package volumeio

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/segcut/segcut/segment/internal/npy"
)

// The values of tagCompression that are read.
const tiffPlain, tiffLZW, tiffDeflate, tiffOldDeflate, tiffPackBits, tiffZstandard = 1, 5, 8, 32946, 32773, 50000

// The values of tagPredictor.
const noPredictor, horizontalPredictor, floatPredictor = 1, 2, 3

// A raster is what all pages of a stack must share.
type raster struct {
	width, height, samples int
	number
}

// A page is stored in blocks: strips, which are as wide as it, or tiles.
type page struct {
	directory
	raster
	bits, compression, predictor int
	blockWidth, blockHeight      int
	planes                       int // the samples, if each has blocks of its own; else 1
	offsets, lengths             uint64
}

func newPage(d directory) (*page, error) {
	const separatePlanes = 2
	p := &page{
		directory: d, raster: raster{width: d.value(tagWidth, 0), height: d.value(tagHeight, 0), samples: d.value(tagSamples, 1)},
		bits: d.value(tagBits, 1), compression: d.value(tagCompression, tiffPlain), predictor: d.value(tagPredictor, noPredictor),
		planes: 1, offsets: tagStripOffsets, lengths: tagStripLengths,
	}
	p.number = number{map[int]npy.Kind{1: npy.Uint, 2: npy.Int, 3: npy.Float}[d.value(tagSampleFormat, 1)], (p.bits + 7) / 8}
	p.blockWidth, p.blockHeight = p.width, min(d.value(tagStripRows, p.height), p.height)
	if tile := d.value(tagTileWidth, 0); tile != 0 {
		p.blockWidth, p.blockHeight, p.offsets, p.lengths = tile, d.value(tagTileHeight, 0), tagTileOffsets, tagTileLengths
	}
	if d.value(tagPlanar, 1) == separatePlanes {
		p.planes = p.samples
	}
	const widestTile = 1 << 14 // unless the page is wider
	switch {
	case d.err != nil:
		return nil, d.err
	case min(p.width, p.height, p.samples, p.blockWidth, p.blockHeight) < 1 || p.blockWidth > max(2*p.width, widestTile) || p.samples > widestTile:
		return nil, damaged(errors.New("a page has an impossible size"))
	case !slices.Contains([]number{u8, u16, u32, u64, i8, i16, i32, i64, f32, f64}, p.number) || p.bits%8 != 0 && p.bits != 1:
		return nil, fmt.Errorf("its values of %d bits are of a type that is not read: save it from Fiji with 8, 16 or 32 bits", p.bits)
	case !slices.Contains([]int{tiffPlain, tiffLZW, tiffDeflate, tiffOldDeflate, tiffPackBits, tiffZstandard}, p.compression):
		names := map[int]string{2: "fax", 3: "fax", 4: "fax", 6: "JPEG", 7: "JPEG", 33003: "JPEG 2000", 33005: "JPEG 2000", 34712: "JPEG 2000", 34925: "LZMA"}
		return nil, fmt.Errorf("its %s compression is not read: save it again from Fiji, or with zlib", cmp.Or(names[p.compression], fmt.Sprint("type ", p.compression)))
	case p.predictor < noPredictor || p.predictor > floatPredictor:
		return nil, fmt.Errorf("its predictor %d is not read: save it again without one", p.predictor)
	}
	return p, nil
}

// plain reports whether the page takes as many bytes in the file as in memory.
func (p *page) plain() bool { return p.compression == tiffPlain && p.bits > 1 }

// A blockReader unpacks blocks row by row, and keeps its buffers from one to the next.
type blockReader struct {
	source     *source
	buffer     *bufio.Reader
	zlib       io.ReadCloser
	zstd       *zstd.Decoder
	row, spare []byte
}

func (b *blockReader) close() {
	if b.zstd != nil {
		b.zstd.Close()
	}
}

// readPage fills data with a page's samples, interleaved. Its blocks lie shift
// bytes further on than its directory says.
func (b *blockReader) readPage(data []byte, p *page, shift uint64) error {
	across, down := (p.width-1)/p.blockWidth+1, (p.height-1)/p.blockHeight+1
	count := across * down * p.planes
	offsets, lengths := p.values(p.offsets, count), p.values(p.lengths, count)
	if len(offsets) < count || len(lengths) < count {
		return cmp.Or(p.err, damaged(errors.New("a page lacks some of its strips or tiles")))
	}
	pixel := p.samples / p.planes * p.size // the bytes of one in a block
	if err := b.source.afford(2 * int64(p.blockWidth) * int64(pixel)); err != nil {
		return err
	}
	b.row, b.spare = slices.Grow(b.row[:0], p.blockWidth*pixel)[:p.blockWidth*pixel], slices.Grow(b.spare[:0], p.blockWidth*pixel)
	for i := range count {
		if p.plain() { // ImageJ's lengths can be wrong, and are not needed.
			lengths[i] = uint64(p.file.Size()) - min(offsets[i]+shift, uint64(p.file.Size()))
		}
		if !p.holds(offsets[i]+shift, lengths[i]) {
			return p.err
		}
		block, err := b.open(p, io.NewSectionReader(p.file, int64(offsets[i]+shift), int64(lengths[i])))
		if err != nil {
			return damaged(err)
		}
		plane, left, top := i/(across*down), i%across*p.blockWidth, i/across%down*p.blockHeight
		for y := top; y < top+min(p.blockHeight, p.height-top); y++ {
			if err := b.readRow(p, block); err != nil {
				return damaged(err)
			}
			row, into := b.row[:min(p.blockWidth, p.width-left)*pixel], data[((y*p.width+left)*p.samples+plane)*p.size:]
			if p.planes == 1 {
				copy(into, row)
			}
			for at := 0; p.planes > 1 && at < len(row); at += pixel {
				copy(into[at*p.planes:], row[at:at+pixel])
			}
		}
	}
	return b.source.ctx.Err()
}

// open returns what a block unpacks to.
func (b *blockReader) open(p *page, block io.Reader) (_ io.Reader, err error) {
	if b.buffer == nil {
		b.buffer = bufio.NewReader(nil)
	}
	b.buffer.Reset(cancellable{b.source.ctx, block})
	switch p.compression {
	case tiffLZW:
		return lzw.NewReader(b.buffer, lzw.MSB, 8), nil
	case tiffPackBits:
		return &packBits{source: b.buffer}, nil
	case tiffDeflate, tiffOldDeflate:
		if resetter, ok := b.zlib.(zlib.Resetter); ok {
			return b.zlib, resetter.Reset(b.buffer, nil)
		}
		b.zlib, err = zlib.NewReader(b.buffer)
		return b.zlib, err
	case tiffZstandard:
		const mostWindow = 128 * mebibyte
		if b.zstd != nil {
			return b.zstd, b.zstd.Reset(b.buffer)
		}
		b.zstd, err = zstd.NewReader(b.buffer, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(mostWindow))
		return b.zstd, err
	default:
		return b.buffer, nil
	}
}

// readRow leaves a block's next row in b.row, little-endian and with the predictor undone.
func (b *blockReader) readRow(p *page, block io.Reader) error {
	row, samples := b.row, p.samples/p.planes
	stored := row
	switch {
	case p.bits == 1:
		stored = b.spare[:(len(row)+7)/8]
	case p.predictor == floatPredictor:
		stored = b.spare[:len(row)]
	}
	if _, err := io.ReadFull(block, stored); err != nil {
		return err
	}
	switch {
	case p.bits == 1:
		for i := range row {
			row[i] = stored[i/8] >> (7 - i%8) & 1
		}
	case p.predictor == floatPredictor: // It holds differences of bytes, and all the high bytes come first.
		values := len(row) / p.size
		for i := range stored {
			if i >= samples {
				stored[i] += stored[i-samples]
			}
			row[i%values*p.size+p.size-1-i/values] = stored[i]
		}
	default:
		(&coding{number: p.number, bigEndian: p.order == binary.BigEndian}).toLittleEndian(row)
		if p.predictor == horizontalPredictor {
			accumulate(row, p.size, samples*p.size)
		}
	}
	return nil
}

// accumulate adds to each little-endian value of some size the one that lies back bytes before.
func accumulate(row []byte, size, back int) {
	for at := back; at < len(row); at += size {
		carry := 0
		for i := at; i < at+size; i++ {
			carry += int(row[i]) + int(row[i-back])
			row[i], carry = byte(carry), carry>>8
		}
	}
}

// packBits unpacks runs, each of which is some bytes as they are or one byte repeated.
type packBits struct {
	source *bufio.Reader
	room   [128]byte
	run    []byte // not yet yielded
}

func (u *packBits) Read(p []byte) (int, error) {
	for len(u.run) == 0 {
		code, err := u.source.ReadByte()
		switch n := int(int8(code)); {
		case err != nil:
		case n >= 0:
			u.run = u.room[:n+1]
			_, err = io.ReadFull(u.source, u.run)
		case n > -len(u.room):
			u.run = u.room[:1-n]
			code, err = u.source.ReadByte()
			for i := range u.run {
				u.run[i] = code
			}
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(p, u.run)
	u.run = u.run[n:]
	return n, nil
}
