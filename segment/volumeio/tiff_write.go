package volumeio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/ifd"
	"github.com/segcut/segcut/segment/internal/tiffblock"
)

// writeTIFF lays a stack out as ImageJ does: the first directory, all the slices
// uncompressed, and then the other directories.
func writeTIFF(w io.Writer, l *Labels) error {
	const (
		header, rational, entry  = 8, 8, 12   // lengths
		text, short, long, ratio = 2, 3, 4, 5 // types
		blackIsZero, noUnit      = 1, 1
	)
	little, depth, pageBytes := binary.LittleEndian, l.Size[2], l.Size[0]*l.Size[1]
	description := fmt.Sprintf("ImageJ=1.11a\nimages=%d\nslices=%[1]d\nspacing=%v\nloop=false\nmin=0\nmax=%d\n", depth, l.Spacing[2], max(1, slices.Max(l.Values)))
	if unit := asciiUnit(l.Unit); unit != "" {
		description += "unit=" + unit + "\n"
	}
	description += "\x00\x00"[:2-len(description)%2] // Directories start at even offsets.
	directory := func(z, values, next int) []byte {
		tags := []struct {
			tag                ifd.Tag
			kind, count, value int
		}{
			{ifd.Width, long, 1, l.Size[0]}, {ifd.Height, long, 1, l.Size[1]}, {ifd.Depth, short, 1, 8},
			{ifd.Compression, short, 1, tiffblock.Plain}, {ifd.Photometric, short, 1, blackIsZero},
			{ifd.Description, text, len(description), header + 2*rational}, {ifd.StripOffsets, long, 1, values + z*pageBytes},
			{ifd.Channels, short, 1, 1}, {ifd.StripRows, long, 1, l.Size[1]}, {ifd.StripLengths, long, 1, pageBytes},
			{ifd.XResolution, ratio, 1, header}, {ifd.YResolution, ratio, 1, header + rational}, {ifd.ResolutionUnit, short, 1, noUnit},
		}
		data := little.AppendUint16(make([]byte, 0, entry*(len(tags)+1)), uint16(len(tags)))
		for _, t := range tags {
			data = little.AppendUint16(little.AppendUint16(data, uint16(t.tag)), uint16(t.kind))
			data = little.AppendUint32(little.AppendUint32(data, uint32(t.count)), uint32(t.value))
		}
		if z == depth-1 {
			next = 0
		}
		return little.AppendUint32(data, uint32(next))
	}
	first, length := header+2*rational+len(description), len(directory(0, 0, 0))
	values, padding := first+length, make([]byte, len(l.Values)%2)
	others := values + len(l.Values) + len(padding)
	if int64(others)+int64(depth)*int64(length) > math.MaxUint32 {
		return errors.New("a TIFF cannot hold more than 4 GiB: end the name in .nrrd or .nii.gz")
	}
	start := little.AppendUint32([]byte("II*\x00"), uint32(first))
	for _, spacing := range l.Spacing[:2] {
		units, pixels := fraction(spacing)
		start = little.AppendUint32(little.AppendUint32(start, pixels), units)
	}
	var end []byte
	for z := 1; z < depth; z++ {
		end = append(end, directory(z, values, others+z*length)...)
	}
	return writeAll(w, start, []byte(description), directory(0, values, others), l.Values, padding, end)
}

// fraction returns the last convergent of x's continued fraction that fits 32 bits.
// A spacing that was read from a TIFF so gets its own fraction back.
func fraction(x float64) (above, below uint32) {
	x = max(1.0/math.MaxInt32, min(x, math.MaxInt32))
	p, q, lastP, lastQ := 1.0, 0.0, 0.0, 1.0
	for rest := x; p/q != x; {
		whole := math.Floor(rest)
		nextP, nextQ := whole*p+lastP, whole*q+lastQ
		if !(max(nextP, nextQ) <= math.MaxUint32) {
			break
		}
		p, q, lastP, lastQ, rest = nextP, nextQ, p, q, 1/(rest-whole)
	}
	return uint32(p), uint32(q)
}
