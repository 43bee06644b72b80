package tiffblock

import (
	"bytes"
	"cmp"
	oldlzw "compress/lzw"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/segcut/segcut/segment/internal/ifd"
)

// The values of ifd.Compression that are read, and JPEG, which needs a [Decoder].
const (
	Plain = 1
	JPEG  = 7

	lempelZiv, deflate, packBits, oldDeflate, oldZstd, zstandard = 5, 8, 32773, 32946, 34926, 50000
)

var unreadCompressions = map[int]string{
	2: "fax", 3: "fax", 4: "fax", 32771: "fax", JPEG: "JPEG",
	6: "old-style JPEG", 32766: "NeXT", 32809: "ThunderScan", 32909: "PixarLog", 33003: "JPEG 2000", 33005: "JPEG 2000", 34661: "JBIG",
	34676: "SGILog", 34677: "SGILog", 34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
}

// checkCompression also finds the predictor, which only some compressions heed.
func (l *Layout) checkCompression() error {
	switch l.Compression {
	case lempelZiv, deflate, oldDeflate, oldZstd, zstandard:
		l.predictor = l.tags.Value(ifd.Predictor, noPredictor)
		if l.predictor > floating {
			return Unsupported(fmt.Sprint("predictor ", l.predictor))
		}
	case Plain, packBits:
	default:
		if l.decode == nil {
			return Unsupported(cmp.Or(unreadCompressions[l.Compression], fmt.Sprint("type ", l.Compression)) + " compression")
		}
	}
	return nil
}

// unzstd writes no more than its buffer has room for.
var unzstd = sync.OnceValues(func() (*zstd.Decoder, error) { return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) })

// decompress fills the first rows of a block. Its capacity holds them all.
func (r *Reader) decompress(l *Layout, block, data []byte) (err error) {
	const lowBitFirst = 2
	if l.tags.Value(ifd.FillOrder, 1) == lowBitFirst && l.Compression != JPEG {
		data = slices.Clone(data)
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	var stream io.Reader = bytes.NewReader(data)
	switch l.Compression {
	case Plain:
	case lempelZiv:
		if len(data) > 1 && data[0] == 0 && data[1]&1 == 1 { // Before TIFF 5, the first code came low bits first.
			stream = oldlzw.NewReader(stream, oldlzw.LSB, 8)
		} else {
			stream = lzw.NewReader(stream, lzw.MSB, 8)
		}
	case deflate, oldDeflate:
		if used, ok := r.zlib.(zlib.Resetter); ok {
			err = used.Reset(stream, nil)
		} else {
			r.zlib, err = zlib.NewReader(stream)
		}
		stream = r.zlib
	case zstandard, oldZstd:
		return unpackZstd(block, data)
	case packBits:
		return unpackBits(block, data)
	default:
		return l.decode(block, data)
	}
	if err == nil {
		_, err = io.ReadFull(stream, block)
	}
	if err == nil && stream == r.zlib {
		return checkSum(stream)
	}
	return err
}

// checkSum reads the end of a deflate stream, where damage shows. One that has rows to
// spare or no end is let be, as other readers do.
func checkSum(stream io.Reader) error {
	if _, err := stream.Read(make([]byte, 1)); errors.Is(err, zlib.ErrChecksum) {
		return err
	}
	return nil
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
