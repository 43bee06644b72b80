// Package jpegscan splits a JPEG file into its segments, from ITU-T T.81. It mends the faults
// that viewers pass over, and decodes the common kinds of photograph quickly.
package jpegscan

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

// The markers in use. Those from baseline to lastFrame start a frame, but for three.
const (
	baseline, extended, progressive, lossless, huffmanTables = 0xc0, 0xc1, 0xc2, 0xc3, 0xc4
	reserved, arithmetic, conditioning, lastFrame            = 0xc8, 0xc9, 0xcc, 0xcf
	firstRestart, startOfImage, endOfImage, startOfScan      = 0xd0, 0xd8, 0xd9, 0xda
	quantisation, lineCount, restartInterval                 = 0xdb, 0xdc, 0xdd
	jfif, adobe, lastNote, jpegLS                            = 0xe0, 0xee, 0xef, 0xf7
)

// A Segment is a marker and what it introduces.
type Segment struct {
	Marker byte
	Body   []byte
	coded  []byte // After a scan's header.
}

// A component is a channel of the frame.
type component struct {
	id, table byte
	blocks    image.Point // In one unit of coding.
	final     uint64      // A bit for each coefficient whose last scan has begun.
}

// A File is the segments of one picture.
type File struct {
	Size        image.Point
	Progressive bool
	Ended       bool      // It has its end marker.
	Notes       []Segment // Those for applications.

	components []component
	segments   []Segment // Those that decoding needs.
	scans      int
}

// mostScans is far more than any encoder writes. A scan of a few bytes can cost a pass
// over the whole picture.
const mostScans = 256

// Channels returns how many the frame has.
func (f *File) Channels() int { return len(f.components) }

// Parse stops after the scan that completes the picture, since anything may follow.
func Parse(data []byte) (*File, error) {
	f := new(File)
	for rest := data[min(2, len(data)):]; len(rest) >= 2 && !f.Ended; {
		marker := rest[1]
		f.Ended = rest[0] == 0xff && marker == endOfImage
		if f.complete() && marker != lineCount {
			break
		}
		if rest[0] != 0xff || marker == 0xff || marker < baseline || marker >= firstRestart && marker <= endOfImage { // No length follows.
			rest = rest[1:]
			continue
		}
		if len(rest) < 4 || int(binary.BigEndian.Uint16(rest[2:])) > len(rest)-2 {
			break
		}
		end := max(2+int(binary.BigEndian.Uint16(rest[2:])), 4)
		s := Segment{Marker: marker, Body: rest[4:end]}
		if marker == startOfScan {
			s.coded = rest[end:][:codedLength(rest[end:])]
		}
		rest = rest[end+len(s.coded):]
		if err := f.add(s); err != nil {
			return nil, err
		}
	}
	if f.components == nil {
		return nil, io.ErrUnexpectedEOF
	}
	return f, nil
}

// codedLength returns where the first marker is that is not a restart.
func codedLength(data []byte) int {
	for at := 0; ; at++ {
		skip := bytes.IndexByte(data[at:], 0xff)
		at += skip
		if skip < 0 || at+1 == len(data) {
			return len(data)
		}
		if next := data[at+1]; next != 0 && next != 0xff && !isRestart(next) {
			return at
		}
	}
}

func isRestart(marker byte) bool { return marker&^7 == firstRestart }

func (f *File) complete() bool {
	return f.components != nil && !slices.ContainsFunc(f.components, func(c component) bool { return c.final != math.MaxUint64 })
}

func (f *File) add(s Segment) error {
	switch m := s.Marker; {
	case m >= jfif && m <= lastNote:
		f.Notes = append(f.Notes, s)
	case m == jpegLS:
		return fault.Unsupported("JPEG-LS coding")
	case m == startOfScan && f.scans == mostScans:
		return fault.Unsupported(fmt.Sprintf("more than %d scans", mostScans))
	case m == startOfScan:
		f.scans++
		f.noteScan(s.Body)
		f.segments = append(f.segments, s)
	case m == huffmanTables, m == quantisation, m == restartInterval:
		f.segments = append(f.segments, s)
	case m == lineCount && f.Size.Y == 0 && len(s.Body) == 2:
		f.Size.Y = int(binary.BigEndian.Uint16(s.Body))
	case m <= lastFrame && m != reserved && m != conditioning:
		f.segments = append(f.segments, s)
		return f.readFrame(s)
	}
	return nil
}

func (f *File) readFrame(s Segment) error {
	const fixedPart, mostChannels = 6, 4
	body := s.Body
	switch {
	case s.Marker >= arithmetic:
		return fault.Unsupported("arithmetic coding")
	case s.Marker >= lossless:
		return fault.Unsupported("lossless or hierarchical coding")
	case f.components != nil || len(body) <= fixedPart || len(body) != fixedPart+3*int(body[5]):
		return errors.New("its frame header is garbled")
	case body[0] != 8:
		return fault.Unsupported(fmt.Sprintf("%d-bit samples", body[0]))
	case body[5] == 2 || body[5] > mostChannels:
		return fault.Unsupported(fmt.Sprintf("%d channels", body[5]))
	}
	f.Size, f.Progressive = image.Pt(int(binary.BigEndian.Uint16(body[3:])), int(binary.BigEndian.Uint16(body[1:]))), s.Marker == progressive
	for entry := range slices.Chunk(body[fixedPart:], 3) {
		c := component{id: entry[0], blocks: image.Pt(int(entry[1]>>4), int(entry[1]&15)), table: entry[2]}
		f.components = append(f.components, c)
		if luma := f.components[0].blocks; len(f.components) <= 3 && (c.blocks.X > luma.X || c.blocks.Y > luma.Y) {
			return fault.Unsupported("luma subsampling") // The fallback decoder accepts it, and loses its place.
		}
	}
	return nil
}

// noteScan marks the coefficients that a scan completes.
func (f *File) noteScan(header []byte) {
	if len(header) < 4 {
		return
	}
	listed, last := header[1:len(header)-3], header[len(header)-3:]
	finished := uint64(math.MaxUint64)
	if f.Progressive {
		finished = finished << last[0] & (2<<min(last[1], 63) - 1)
		if lowBitsToCome := last[2] & 15; lowBitsToCome > 0 {
			return
		}
	}
	for entry := range slices.Chunk(listed, 2) {
		for i := range f.components {
			if f.components[i].id == entry[0] {
				f.components[i].final |= finished
			}
		}
	}
}

// usualTables returns the Huffman tables of the standard's annex K, which webcams leave out of
// their frames. The standard encoder writes just those.
var usualTables = sync.OnceValue(func() Segment {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // Nothing here can fail.
	f, _ := Parse(file.Bytes())
	return f.segments[slices.IndexFunc(f.segments, func(s Segment) bool { return s.Marker == huffmanTables })]
})

// Mended returns a file for a strict decoder: with the usual tables before its own, its height
// in its frame, nothing stray between segments, and an end marker.
func (f *File) Mended() ([]byte, error) {
	if !f.Ended && !f.complete() {
		return nil, io.ErrUnexpectedEOF
	}
	list := []Segment{usualTables()}
	for _, s := range f.Notes {
		if s.Marker == jfif || s.Marker == adobe { // They tell YCbCr from RGB and CMYK.
			list = append(list, s)
		}
	}
	out := []byte{0xff, startOfImage}
	for _, s := range append(list, f.segments...) {
		if s.Marker == baseline {
			s.Marker = extended // It differs only in allowing four tables.
		}
		out = append(binary.BigEndian.AppendUint16(append(out, 0xff, s.Marker), uint16(2+len(s.Body))), s.Body...)
		if s.Marker <= progressive {
			binary.BigEndian.PutUint16(out[len(out)-len(s.Body)+1:], uint16(f.Size.Y))
		}
		out = append(out, s.coded...)
	}
	return append(out, 0xff, endOfImage), nil
}
