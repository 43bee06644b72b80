package tiffpage

import (
	"bytes"
	"cmp"
	oldlzw "compress/lzw"
	"errors"
	"fmt"
	"image"
	"io"
	"math/bits"
	"slices"
	"sync"

	"github.com/disintegration/imaging"
	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/fax"
	"github.com/segcut/segcut/segment/imageio/internal/ifd"
)

// The values of ifd.Compression that are read.
const (
	plain, faxRuns, fax3, fax4, lempelZiv, jpegBlocks, deflate = 1, 2, 3, 4, 5, 7, 8
	faxWordRuns, packBits, oldDeflate, oldZstd, zstandard      = 32771, 32773, 32946, 34926, 50000
)

var unreadCompressions = map[int]string{
	6: "old-style JPEG", 32766: "NeXT", 32809: "ThunderScan", 32909: "PixarLog", 33003: "JPEG 2000", 33005: "JPEG 2000", 34661: "JBIG",
	34676: "SGILog", 34677: "SGILog", 34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
}

// checkCompression also finds the predictor, which only some compressions heed.
func (p *page) checkCompression() error {
	switch p.compression {
	case lempelZiv, deflate, oldDeflate, oldZstd, zstandard:
		p.predictor = p.tags.Value(ifd.Predictor, noPredictor)
		if p.predictor > floating {
			return fault.Unsupported(fmt.Sprint("predictor ", p.predictor))
		}
	case jpegBlocks:
		if p.Depth != 8 || p.together == 2 || p.together > 4 {
			return fault.Unsupported(fmt.Sprintf("JPEG compression of %d channels of %d bits", p.together, p.Depth))
		}
	case faxRuns, faxWordRuns, fax3, fax4:
		if p.Depth != 1 || p.together != 1 {
			return errors.New("it has fax compression, but is not black and white")
		}
	case plain, packBits:
	default:
		return fault.Unsupported(cmp.Or(unreadCompressions[p.compression], fmt.Sprint("type ", p.compression)) + " compression")
	}
	return nil
}

func (p *page) faxCoding() (coding fax.Coding, ok bool) {
	const mixedBit = 1
	if p.compression == fax3 && p.tags.Value(ifd.FaxOptions, 0)&mixedBit != 0 {
		return fax.Group3Mixed, true
	}
	coding, ok = map[int]fax.Coding{faxRuns: fax.ByteRuns, faxWordRuns: fax.WordRuns, fax3: fax.Group3, fax4: fax.Group4}[p.compression]
	return coding, ok
}

// unzstd writes no more than its buffer has room for.
var unzstd = sync.OnceValues(func() (*zstd.Decoder, error) { return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) })

// decompress fills the first rows of a block. Its capacity holds them all.
func (p *page) decompress(block, data []byte) error {
	const lowBitFirst = 2
	if p.compression == plain {
		data = data[:min(len(data), len(block))]
	}
	if p.tags.Value(ifd.FillOrder, 1) == lowBitFirst && p.compression != jpegBlocks {
		data = slices.Clone(data)
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	var r io.Reader = bytes.NewReader(data)
	var err error
	switch p.compression {
	case plain:
	case lempelZiv:
		if len(data) > 1 && data[0] == 0 && data[1]&1 == 1 { // Before TIFF 5, the first code came low bits first.
			r = oldlzw.NewReader(r, oldlzw.LSB, 8)
		} else {
			r = lzw.NewReader(r, lzw.MSB, 8)
		}
	case deflate, oldDeflate:
		r, err = zlib.NewReader(r)
	case zstandard, oldZstd:
		return unpackZstd(block, data)
	case packBits:
		return unpackBits(block, data)
	case jpegBlocks:
		return p.unpackJPEG(block, data)
	default:
		coding, _ := p.faxCoding()
		clear(block)
		return fax.Decode(block, data, p.block.X, coding)
	}
	if err == nil {
		_, err = io.ReadFull(r, block)
	}
	return err
}

func unpackZstd(block, data []byte) error {
	decoder, err := unzstd()
	if err != nil {
		return err
	}
	out, err := decoder.DecodeAll(data, block[:0])
	if copy(block, out) < len(block) {
		return cmp.Or(err, io.ErrUnexpectedEOF)
	}
	return err
}

func unpackBits(block, data []byte) error {
	const nothing = -128
	for len(block) > 0 {
		if len(data) < 2 {
			return io.ErrUnexpectedEOF
		}
		switch n := int(int8(data[0])); {
		case n >= 0:
			end := min(n+2, len(data))
			block, data = block[copy(block, data[1:end]):], data[end:]
		case n == nothing:
			data = data[1:]
		default:
			block, data = block[copy(block, bytes.Repeat(data[1:2], 1-n)):], data[2:]
		}
	}
	return nil
}

// unpackJPEG completes a block's stream with the page's tables. Unless the page is YCbCr,
// it adds Adobe's mark for channels that are stored as they are.
func (p *page) unpackJPEG(block, data []byte) error {
	const start, end, untransformed = "\xff\xd8", "\xff\xd9", "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"
	const largestUnit = 32 // A block may be rounded up to whole units of coding.
	head := []byte(start)
	if p.photometric != photoYCbCr {
		head = append(head, untransformed...)
	}
	tables := bytes.TrimSuffix(bytes.TrimPrefix(p.tags.Field(ifd.JPEGTables).Bytes, []byte(start)), []byte(end))
	img, err := p.jpeg(slices.Concat(head, tables, bytes.TrimPrefix(data, []byte(start))), p.block.Add(image.Pt(largestUnit, largestUnit)))
	if err != nil {
		return err
	}
	area := image.Rect(0, 0, p.block.X, len(block)/p.stride())
	inks, four := img.(*image.CMYK)
	if !area.In(img.Bounds()) || four != (p.together == 4) {
		return errors.New("a JPEG block does not suit the page")
	}
	var flip byte
	if four { // The decoder has inverted them, as Adobe's files need.
		img, flip = &image.NRGBA{Pix: inks.Pix, Stride: inks.Stride, Rect: inks.Rect}, 0xff
	}
	pix := imaging.Crop(img, area).Pix
	for i := range block {
		block[i] = pix[i/p.together*4+i%p.together] ^ flip
	}
	return nil
}
