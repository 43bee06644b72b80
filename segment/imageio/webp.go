package imageio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"

	"golang.org/x/image/webp"

	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

const webpHeaderEnd = 12

// webpChunks returns the body of the first chunk of each kind, and the number of frames.
func webpChunks(data []byte) (first map[string][]byte, frames int) {
	first = map[string][]byte{}
	for len(data) >= 8 {
		kind, length := string(data[:4]), int64(binary.LittleEndian.Uint32(data[4:]))
		if length > int64(len(data)-8) {
			break
		}
		if first[kind] == nil {
			first[kind] = data[8:][:length]
		}
		if kind == "ANMF" {
			frames++
		}
		data = data[min(8+length+length&1, int64(len(data))):]
	}
	return first, frames
}

func openWebP(data []byte, _ *Options) (*header, error) {
	chunks, frames := webpChunks(data[webpHeaderEnd:])
	h := &header{footprint: 12, profile: chunks["ICCP"]}
	h.readEXIF(chunks["EXIF"])
	h.firstOf(frames, "frames")
	extended := chunks["VP8X"]
	var at image.Point
	if frame := chunks["ANMF"]; len(frame) >= 16 {
		at = webpPoint(frame).Mul(2)
		chunks, _ = webpChunks(frame[16:])
	}
	still, size, err := webpStill(chunks)
	if err != nil {
		return nil, err
	}
	h.size = size
	if len(extended) >= 10 {
		h.size = webpPoint(extended[4:]).Add(image.Pt(1, 1))
	}
	if at.X+size.X > h.size.X || at.Y+size.Y > h.size.Y {
		return nil, errors.New("the frame lies outside the picture")
	}
	h.decode = func() (image.Image, error) {
		img, err := webp.Decode(bytes.NewReader(still))
		if err != nil {
			return nil, err
		}
		img, err = webpColours(img)
		if err != nil {
			return nil, err
		}
		return onScreen(img, at, h.size), nil
	}
	return h, nil
}

// webpPoint reads two 24-bit numbers.
func webpPoint(b []byte) image.Point {
	return image.Pt(int(b[0])|int(b[1])<<8|int(b[2])<<16, int(b[3])|int(b[4])<<8|int(b[5])<<16)
}

// webpStill makes a file of one frame's chunks, since the decoder takes no animation.
func webpStill(chunks map[string][]byte) (file []byte, size image.Point, err error) {
	kind := "VP8L"
	if chunks[kind] == nil {
		kind = "VP8 "
	}
	if chunks[kind] == nil {
		return nil, size, io.ErrUnexpectedEOF
	}
	pixels := riffChunk(kind, chunks[kind])
	file = riffChunk("RIFF", []byte("WEBP"), pixels)
	config, err := webp.DecodeConfig(bytes.NewReader(file))
	size = image.Pt(config.Width, config.Height)
	if alpha := chunks["ALPH"]; alpha != nil && kind == "VP8 " {
		file = riffChunk("RIFF", []byte("WEBP"), webpExtended(webpHasAlpha, size), riffChunk("ALPH", alpha), pixels)
	}
	return file, size, err
}

func riffChunk(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(binary.LittleEndian.AppendUint32([]byte(kind), uint32(len(body))), body, make([]byte, len(body)&1))
}

// The flags of an extended file.
const webpHasEXIF, webpHasAlpha, webpHasProfile = 0x08, 0x10, 0x20

// webpExtended returns the chunk that opens a file with more in it than colours.
func webpExtended(flags byte, size image.Point) []byte {
	sides := binary.LittleEndian.AppendUint64(nil, uint64(size.X-1)|uint64(size.Y-1)<<24)
	return riffChunk("VP8X", []byte{flags, 0, 0, 0}, sides[:6])
}

// webpColours converts a lossy picture, which the decoder mislabels as full range.
func webpColours(img image.Image) (image.Image, error) {
	frame := raster.Frame{Size: img.Bounds().Size(), Cell: image.Pt(2, 2), Matrix: raster.BT601, Limited: true}
	plane := func(pix []byte, stride int) raster.Plane { return raster.Plane{Pix: pix, Stride: stride, Depth: 8} }
	if m, ok := img.(*image.NYCbCrA); ok {
		img, frame.Alpha = &m.YCbCr, plane(m.A, m.AStride)
	}
	m, lossy := img.(*image.YCbCr)
	if !lossy {
		return img, nil
	}
	frame.Y, frame.Cb, frame.Cr = plane(m.Y, m.YStride), plane(m.Cb, m.CStride), plane(m.Cr, m.CStride)
	return frame.Picture(m.Rect, raster.Turn{})
}
