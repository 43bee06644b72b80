// Package ifd reads and extends image file directories: the tables of tags in TIFF,
// BigTIFF and EXIF. A damaged tag reads as an absent one.
package ifd

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
)

// A Tag is the number of a field.
type Tag uint16

// The tags in use, from TIFF 6.0, DNG, GeoTIFF and GDAL.
const (
	Subfile, OldSubfile, Width, Height, Depth       Tag = 254, 255, 256, 257, 258
	Compression, Photometric, FillOrder, Make       Tag = 259, 262, 266, 271
	Description, StripOffsets, Orientation          Tag = 270, 273, 274
	Channels, StripRows, StripLengths               Tag = 277, 278, 279
	XResolution, YResolution, Planar, FaxOptions    Tag = 282, 283, 284, 292
	ResolutionUnit, Predictor, Palette              Tag = 296, 317, 320
	TileWidth, TileHeight, TileOffsets, TileLengths Tag = 322, 323, 324, 325
	Children, InkSet, Extra, SampleFormat           Tag = 330, 332, 338, 339
	JPEGTables, SensorPattern, Profile              Tag = 347, 33422, 34675
	GeoKeys, NoData, DNGVersion                     Tag = 34735, 42113, 50706
)

// The types of field that are written.
const short, rational, undefined = 3, 5, 7

// typeBytes is the size of one value of each type.
var typeBytes = [...]uint64{1: 1, 2: 1, short: 2, 4: 4, rational: 8, 6: 1, undefined: 1, 8: 2, 9: 4, 13: 4, 16: 8, 17: 8, 18: 8}

// A File is the bytes that offsets count in.
type File struct {
	Data   []byte
	Little bool
	word   uint64 // The bytes in an offset: 4, or 8 in BigTIFF.
}

// A Directory is one table of tags.
type Directory struct {
	*File
	Whole bool // Editors cut EXIF short, so a table keeps the entries that are there.
	table []byte
	next  uint64
}

// First returns the first directory of a file.
func First(data []byte) (*Directory, error) {
	const headerBytes, bigTIFF = 8, '+'
	if len(data) < headerBytes {
		return nil, io.ErrUnexpectedEOF
	}
	f := &File{Data: data, Little: data[0] == 'I', word: 4}
	if f.number(data[2:4]) == bigTIFF {
		f.word = 8
	}
	d := f.directory(f.number(f.Slice(f.word, f.word)))
	if d == nil {
		return nil, io.ErrUnexpectedEOF
	}
	return d, nil
}

// All returns d, the directories chained after it, and then the children of those.
// Chains may loop and tables overlap, so it reads no more entries than the file can hold.
func (d *Directory) All() []*Directory {
	var all, parents []*Directory
	seen, budget := map[*byte]bool{}, len(d.Data)
	follow := func(d *Directory) {
		for ; d != nil && budget >= 0 && !seen[&d.table[0]]; d = d.directory(d.next) {
			seen[&d.table[0]], budget, all = true, budget-len(d.table), append(all, d)
		}
	}
	follow(d)
	parents = all
	for _, parent := range parents {
		children := parent.Field(Children)
		for i := 0; i < children.Len() && budget >= 0; i, budget = i+1, budget-1 {
			follow(d.directory(children.At(i)))
		}
	}
	return all
}

// directory returns nil if there is no entry at the offset.
func (f *File) directory(at uint64) *Directory {
	countBytes := uint64(2)
	if f.word == 8 {
		countBytes = 8
	}
	claimed := f.number(f.Slice(at, countBytes))
	if at == 0 || claimed == 0 {
		return nil
	}
	start := at + countBytes
	count := min(claimed, math.MaxUint16, (uint64(len(f.Data))-start)/f.entryBytes())
	if count == 0 {
		return nil
	}
	length := count * f.entryBytes()
	return &Directory{File: f, Whole: count == claimed, table: f.Slice(start, length), next: f.number(f.Slice(start+length, f.word))}
}

func (f *File) entryBytes() uint64 { return 4 + 2*f.word }

// Slice returns a part of the file, or nil if the file ends first.
func (f *File) Slice(at, length uint64) []byte {
	if size := uint64(len(f.Data)); at > size || length > size-at {
		return nil
	}
	return f.Data[at:][:length]
}

func (f *File) number(b []byte) uint64 {
	var word [8]byte
	if f.Little {
		copy(word[:], b)
		return binary.LittleEndian.Uint64(word[:])
	}
	copy(word[8-len(b):], b)
	return binary.BigEndian.Uint64(word[:])
}

// A Field is a tag's values. Those of an absent tag are none.
type Field struct {
	Bytes []byte
	file  *File
	width int
}

// Field finds a tag.
func (d *Directory) Field(tag Tag) Field {
	for entry := d.table; len(entry) > 0; entry = entry[d.entryBytes():] {
		if Tag(d.number(entry[:2])) != tag {
			continue
		}
		kind, count, value := d.number(entry[2:4]), d.number(entry[4:][:d.word]), entry[4+d.word:][:d.word]
		if kind >= uint64(len(typeBytes)) || typeBytes[kind] == 0 || count > uint64(len(d.Data)) {
			continue
		}
		length := count * typeBytes[kind]
		if length > d.word {
			return Field{d.Slice(d.number(value), length), d.File, int(typeBytes[kind])}
		}
		return Field{value[:length], d.File, int(typeBytes[kind])}
	}
	return Field{width: 1}
}

// Len returns how many values there are.
func (f Field) Len() int { return len(f.Bytes) / f.width }

// At returns a value as an unsigned number, or 0 past the last.
func (f Field) At(i int) uint64 {
	if i >= f.Len() {
		return 0
	}
	return f.file.number(f.Bytes[i*f.width:][:f.width])
}

// Text returns the values as a string, up to its terminator.
func (f Field) Text() string {
	text, _, _ := bytes.Cut(f.Bytes, []byte{0})
	return string(text)
}

// Has reports whether a tag has any value.
func (d *Directory) Has(tag Tag) bool { return d.Field(tag).Len() > 0 }

// Value returns a tag's first value, or else its default.
func (d *Directory) Value(tag Tag, absent int) int {
	if f := d.Field(tag); f.Len() > 0 {
		return int(min(f.At(0), math.MaxInt32))
	}
	return absent
}

// The values of ResolutionUnit.
const perInch, perCentimetre = 2, 3

// Resolution returns the pixels to an inch, across and down, or zeros.
func (d *Directory) Resolution() (dpi [2]float64) {
	inch := map[int]float64{perInch: 1, perCentimetre: 2.54}[d.Value(ResolutionUnit, perInch)]
	for i, tag := range []Tag{XResolution, YResolution} {
		ratio := d.Field(tag).Bytes
		if len(ratio) != 8 || d.number(ratio[4:]) == 0 {
			return [2]float64{}
		}
		dpi[i] = inch * float64(d.number(ratio[:4])) / float64(d.number(ratio[4:]))
	}
	return dpi
}
