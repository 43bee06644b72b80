package imageio

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	pngHeaderEnd = 33 // The signature and IHDR.
	chunkFrame   = 12 // A chunk's length, kind and checksum.
)

// The colour types.
const pngGrey, pngRGB, pngIndexed, pngGreyAlpha, pngRGBA = 0, 2, 3, 4, 6

func pngChunk(kind string, body []byte) []byte {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(body))), []byte(kind), body)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// A pngFile holds the chunks that make the pixels. The standard decoder is given only those,
// in order, for it refuses a file over faults in others that viewers pass over.
type pngFile struct {
	head, palette, transparency []byte
	data                        [][]byte // Whole chunks, but for the last.
}

func openPNG(data []byte, _ *Options) (*header, error) {
	const deflateRatio = 1032
	const mostOfAKind = 200 // A small chunk can take long to inflate.
	if startsAs(data, []string{"????????????CgBI"}) {
		return nil, fault.Refusal("PNG files packed for iOS (CgBI) are not read: restore it with `pngcrush -revert-iphone-optimizations`")
	}
	f, h, seen := &pngFile{head: data[:min(pngHeaderEnd, len(data))]}, new(header), map[string]int{}
	for rest := data[len(f.head):]; len(rest) >= chunkFrame; {
		length := int64(binary.BigEndian.Uint32(rest))
		chunk := rest[:min(chunkFrame+length, int64(len(rest)))]
		kind, body := string(chunk[4:8]), chunk[8:len(chunk)-4]
		rest = rest[len(chunk):]
		switch {
		case kind == "IEND":
			rest = nil
		case kind == "IDAT":
			f.data = append(f.data, chunk)
		case kind == "PLTE":
			f.palette = chunk
		case kind == "tRNS":
			f.transparency = body
		case crc32.ChecksumIEEE(chunk[4:len(chunk)-4]) == binary.BigEndian.Uint32(chunk[len(chunk)-4:]):
			seen[kind]++
			if seen[kind] <= mostOfAKind {
				h.readChunk(kind, body)
			}
		}
	}
	config, err := png.DecodeConfig(f.reader(f.data))
	if err != nil {
		return nil, err
	}
	depth, interlaced := int(data[24]), int(data[28])
	h.size, h.density, h.footprint = image.Pt(config.Width, config.Height), deflateRatio*8/depth, max(4, depth/2)*(1+interlaced)
	h.decode = func() (image.Image, error) { return f.decode(h.size) }
	return h, nil
}

// reader returns a file with the given chunks of data.
func (f *pngFile) reader(data [][]byte) io.Reader {
	parts := [][]byte{f.head}
	if len(f.head) < pngHeaderEnd {
		return bytes.NewReader(f.head)
	}
	kind, transparency := f.head[25], f.transparency
	if kind == pngIndexed {
		parts, transparency = append(parts, f.palette), transparency[:min(len(transparency), len(f.palette)/3)]
	}
	if n := len(transparency); kind == pngIndexed && n > 0 || kind == pngGrey && n == 2 || kind == pngRGB && n == 6 {
		parts = append(parts, pngChunk("tRNS", transparency))
	}
	parts = append(parts, data...)
	if len(data) > 0 && !cutShort(data[len(data)-1]) {
		parts = append(parts, pngChunk("IEND", nil))
	}
	readers := make([]io.Reader, len(parts))
	for i, part := range parts {
		readers[i] = bytes.NewReader(part)
	}
	return io.MultiReader(readers...)
}

func cutShort(chunk []byte) bool {
	return int64(binary.BigEndian.Uint32(chunk)) > int64(len(chunk)-chunkFrame)
}

// decode tries again with just the rows, in case the stream only ends badly after them.
func (f *pngFile) decode(size image.Point) (image.Image, error) {
	img, err := png.Decode(f.reader(f.data))
	if err == nil || strings.Contains(err.Error(), "checksum") { // The decoder's errors are only text.
		return img, err
	}
	var stream []byte
	for _, chunk := range f.data {
		stream = append(stream, chunk[8:min(8+int64(binary.BigEndian.Uint32(chunk)), int64(len(chunk)))]...)
	}
	const zlibHeader = 2
	var plain bytes.Buffer
	store, _ := zlib.NewWriterLevel(&plain, zlib.NoCompression) // The level is valid.
	rows := flate.NewReader(bytes.NewReader(stream[min(zlibHeader, len(stream)):]))
	if _, err := io.CopyN(store, rows, f.rowBytes(size)); err != nil {
		return nil, err
	}
	if err := store.Close(); err != nil {
		return nil, err
	}
	return png.Decode(f.reader([][]byte{pngChunk("IDAT", plain.Bytes())}))
}

// rowBytes returns the length of all rows with their filters, in every pass.
func (f *pngFile) rowBytes(size image.Point) (total int64) {
	bits := int64(f.head[24]) * [...]int64{pngGrey: 1, pngRGB: 3, pngIndexed: 1, pngGreyAlpha: 2, pngRGBA: 4}[f.head[25]]
	passes := [][4]int{{0, 0, 1, 1}} // The first column and row, and the steps.
	if interlaced := f.head[28] != 0; interlaced {
		passes = [][4]int{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
	}
	for _, p := range passes {
		if columns, rows := (size.X-p[0]+p[2]-1)/p[2], (size.Y-p[1]+p[3]-1)/p[3]; columns > 0 {
			total += int64(rows) * (1 + (int64(columns)*bits+7)/8)
		}
	}
	return total
}
