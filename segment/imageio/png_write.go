package imageio

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"image"
	"image/png"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/segcut/segcut/segment/imageio/internal/parallel"
)

// encodePNG compresses lightly: at the default level, writing a cut-out takes
// longer than finding it.
func encodePNG(w io.Writer, img image.Image) error {
	if m, ok := img.(interface{ Unpadded() *image.NRGBA }); ok { // It is transparent outside that part.
		return encodeColourPNG(w, m.Unpadded(), img.Bounds())
	}
	if m, ok := img.(*image.NRGBA); ok {
		return encodeColourPNG(w, m, m.Rect)
	}
	if m, ok := img.(*image.RGBA); ok && m.Opaque() {
		return encodeColourPNG(w, (*image.NRGBA)(m), m.Rect)
	}
	if m, ok := img.(*image.Gray); ok {
		return encodeGreyPNG(w, m)
	}
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	return encoder.Encode(w, img)
}

// stretch is how many bytes of a row are passed over at once where they filter to zeros,
// as most of a mask or a cut-out does.
const stretch = 256

var zeros [stretch]byte

// encodeColourPNG writes 8-bit pixels with straight alpha. The standard encoder
// tries five filters on every row, which takes longer than finding the cut-out;
// this one always uses the average of the pixels to the left and above.
func encodeColourPNG(w io.Writer, img *image.NRGBA, bounds image.Rectangle) error {
	const filterAverage = 3
	p := pngWriter{size: bounds.Size(), kind: pngRGBA, channels: 4, filter: filterAverage, level: flate.BestSpeed}
	if img.Rect == bounds && img.Opaque() {
		p.kind, p.channels = pngRGB, 3
	}
	p.blank = func(top, bottom int) bool {
		return bounds.Min.Y+bottom <= img.Rect.Min.Y || bounds.Min.Y+top > img.Rect.Max.Y
	}
	row := func(spare []byte, y int) []byte {
		y += bounds.Min.Y
		if y < img.Rect.Min.Y || y >= img.Rect.Max.Y {
			clear(spare)
			return spare
		}
		stored := img.Pix[img.PixOffset(img.Rect.Min.X, y):][:4*img.Rect.Dx()]
		if len(stored) == len(spare) {
			return stored
		}
		copy(spare[4*(img.Rect.Min.X-bounds.Min.X):], stored)
		return spare
	}
	return p.write(w, 4, row, func(into, row, above []byte) { subtractAverage(into, row, above, p.channels) })
}

// encodeGreyPNG writes 8-bit grey. It subtracts the row above, which leaves a mask
// nothing but zeros away from its outline.
func encodeGreyPNG(w io.Writer, img *image.Gray) error {
	const filterUp = 2
	const level = 7 // The lower ones code long runs badly, and make a mask four times as large.
	p := pngWriter{size: img.Rect.Size(), kind: pngGrey, channels: 1, filter: filterUp, level: level}
	row := func(spare []byte, y int) []byte {
		if y < 0 {
			return spare
		}
		return img.Pix[y*img.Stride:][:len(spare)]
	}
	p.blank = func(top, bottom int) bool {
		spare := make([]byte, p.size.X)
		for y := top; y < bottom; y++ {
			if !bytes.Equal(row(spare, y), row(spare, y-1)) {
				return false
			}
		}
		return true
	}
	return p.write(w, 1, row, func(into, row, above []byte) {
		for start := 0; start < len(row); start += stretch {
			if end := min(start+stretch, len(row)); !bytes.Equal(row[start:end], above[start:end]) {
				for x := start; x < end; x++ {
					into[x] = row[x] - above[x]
				}
			}
		}
	})
}

// subtractAverage filters a row, four channels to a word, with no carry between
// them. With three channels, each pixel overwrites the alpha of the last.
func subtractAverage(into, row, above []byte, channels int) {
	const high = 0x80808080
	var left uint32
	for start := 0; start < len(row); start += stretch {
		end := min(start+stretch, len(row))
		if left == 0 && isZeros(row[start:end]) && isZeros(above[start:end]) {
			continue
		}
		for x := start / 4; x < end/4; x++ {
			pixel, up := binary.LittleEndian.Uint32(row[4*x:]), binary.LittleEndian.Uint32(above[4*x:])
			average := left&up + (left^up)>>1&^high
			binary.LittleEndian.PutUint32(into[channels*x:], ((pixel|high)-average&^high)^(pixel^^average)&high)
			left = pixel
		}
	}
}

func isZeros(part []byte) bool { return bytes.Equal(part, zeros[:len(part)]) }

// A pngWriter writes 8-bit channels with one filter. It packs strips of rows on their own,
// so that processors can share them, and joins them into one stream.
type pngWriter struct {
	size            image.Point
	kind, filter    byte
	channels, level int
	// blank may report that some rows filter to zeros. All such strips are packed as one.
	blank func(top, bottom int) bool
}

// A strip is some rows, packed.
type strip struct {
	bytes.Buffer
	sum checksum
}

// write asks for each row, from the one of zeros above the first, and lends a buffer that starts
// as zeros. It gives subtract a line of zeros to fill, with a spare byte at its end.
func (p *pngWriter) write(w io.Writer, pixelBytes int, row func(spare []byte, y int) []byte, subtract func(into, row, above []byte)) error {
	const stripBytes, atOnce, zlibHeader = 1 << 20, 16, "\x78\x01"
	lineBytes, rowBytes := 1+p.channels*p.size.X, pixelBytes*p.size.X
	height := max(stripBytes/lineBytes, 1)
	packers := sync.Pool{New: func() any {
		packer, _ := flate.NewWriter(nil, p.level) // The level is valid.
		return packer
	}}
	pack := func(s *strip, top int) error {
		packer, line := packers.Get().(*flate.Writer), make([]byte, lineBytes+1)
		spares := [2][]byte{make([]byte, rowBytes), make([]byte, rowBytes)}
		above := row(spares[(top+1)%2], top-1)
		defer packers.Put(packer)
		packer.Reset(s)
		for y := top; y < min(top+height, p.size.Y); y++ {
			this := row(spares[y%2], y)
			clear(line)
			line[0] = p.filter
			subtract(line[1:], this, above)
			above = this
			s.sum.add(line[:lineBytes])
			if _, err := packer.Write(line[:lineBytes]); err != nil {
				return err
			}
		}
		if top+height >= p.size.Y {
			return packer.Close()
		}
		return packer.Flush()
	}
	var blank struct {
		once sync.Once
		strip
		err error
	}
	packOrCopy := func(s *strip, top int) error {
		if top+height >= p.size.Y || !p.blank(top, top+height) {
			return pack(s, top)
		}
		blank.once.Do(func() { blank.err = pack(&blank.strip, top) })
		s.Write(blank.Bytes())
		s.sum = blank.sum
		return blank.err
	}

	header := binary.BigEndian.AppendUint64(nil, uint64(p.size.X)<<32|uint64(p.size.Y))
	out := append([]byte(pngSignature), pngChunk("IHDR", append(header, 8, p.kind, 0, 0, 0))...)
	var sum checksum
	var strips [atOnce]strip
	strips[0].WriteString(zlibHeader)
	for top := 0; top < p.size.Y; top += atOnce * height {
		count := min((p.size.Y-top+height-1)/height, atOnce)
		if err := parallel.Each(count, func(i int) error { return packOrCopy(&strips[i], top+i*height) }); err != nil {
			return err
		}
		for i := range count {
			s := &strips[i]
			sum.join(s.sum)
			if top+(i+1)*height >= p.size.Y {
				s.Write(binary.BigEndian.AppendUint32(nil, sum.adler()))
			}
			if _, err := w.Write(append(out, pngChunk("IDAT", s.Bytes())...)); err != nil {
				return err
			}
			out, s.sum = nil, checksum{}
			s.Reset()
		}
	}
	_, err := w.Write(pngChunk("IEND", nil))
	return err
}

// A checksum is Adler's, in a form whose parts can be joined: the number of some bytes,
// their sum, and the sum of their running sums.
type checksum struct{ length, sum, sums uint64 }

const adlerModulus = 65521

func (c *checksum) join(next checksum) {
	c.sums = (c.sums + c.sum*next.length + next.sums) % adlerModulus
	c.length, c.sum = (c.length+next.length)%adlerModulus, (c.sum+next.sum)%adlerModulus
}

func (c *checksum) add(data []byte) {
	for len(data) > 0 {
		end, blank := 0, isZeros(data[:min(stretch, len(data))])
		for end < len(data) && isZeros(data[end:min(end+stretch, len(data))]) == blank {
			end = min(end+stretch, len(data))
		}
		part := checksum{length: uint64(end) % adlerModulus}
		if !blank {
			adler := uint64(adler32.Checksum(data[:end])) // It starts its sum at 1.
			part.sum, part.sums = adler&0xffff+adlerModulus-1, adler>>16+adlerModulus-part.length
		}
		c.join(part)
		data = data[end:]
	}
}

func (c *checksum) adler() uint32 {
	return uint32((c.sums+c.length)%adlerModulus<<16 | (c.sum+1)%adlerModulus)
}
