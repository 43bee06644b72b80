package ifd

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"
)

var le = binary.LittleEndian

// An Entry is a tag to be written.
type Entry struct {
	tag   Tag
	kind  uint16
	value []byte
}

// ProfileEntry holds an ICC profile.
func ProfileEntry(profile []byte) Entry { return Entry{Profile, undefined, profile} }

// ResolutionEntries state the pixels to an inch.
func ResolutionEntries(dpi [2]float64) []Entry {
	ratio := func(v float64) []byte {
		denominator := 1.0
		for v*denominator != math.Round(v*denominator) && v*denominator < math.MaxUint32/100 && denominator < 1e4 {
			denominator *= 10
		}
		return le.AppendUint32(le.AppendUint32(nil, uint32(math.Round(v*denominator))), uint32(denominator))
	}
	return []Entry{
		{XResolution, rational, ratio(dpi[0])}, {YResolution, rational, ratio(dpi[1])}, {ResolutionUnit, short, le.AppendUint16(nil, perInch)},
	}
}

// New returns EXIF data that holds only the entries.
func New(entries ...Entry) []byte { return Extend([]byte("II*\x00\x00\x00\x00\x00"), entries...) }

// Extend appends to a little-endian TIFF file the entries' values, and then a copy of
// its directory that has them too. It may overwrite file.
func Extend(file []byte, entries ...Entry) []byte {
	const entryBytes, inline = 12, 4
	table := map[Tag][]byte{}
	if d, err := First(file); err == nil {
		for entry := range slices.Chunk(d.table, entryBytes) {
			table[Tag(le.Uint16(entry))] = slices.Clone(entry)
		}
	}
	even := func(b []byte) []byte { return append(b, make([]byte, len(b)&1)...) }
	file = even(file)
	for _, e := range entries {
		entry := le.AppendUint32(le.AppendUint16(le.AppendUint16(nil, uint16(e.tag)), e.kind), uint32(len(e.value))/uint32(typeBytes[e.kind]))
		if len(e.value) <= inline {
			table[e.tag] = slices.Concat(entry, e.value, make([]byte, inline-len(e.value)))
			continue
		}
		table[e.tag] = le.AppendUint32(entry, uint32(len(file)))
		file = even(append(file, e.value...))
	}
	le.PutUint32(file[4:], uint32(len(file)))
	file = le.AppendUint16(file, uint16(len(table)))
	for _, tag := range slices.Sorted(maps.Keys(table)) {
		file = append(file, table[tag]...)
	}
	return le.AppendUint32(file, 0)
}
