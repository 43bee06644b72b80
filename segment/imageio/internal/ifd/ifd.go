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
	Subfile        Tag = 254
	OldSubfile     Tag = 255
	Width          Tag = 256
	Height         Tag = 257
	Depth          Tag = 258
	Compression    Tag = 259
	Photometric    Tag = 262
	FillOrder      Tag = 266
	Make           Tag = 271
	Description    Tag = 270
	StripOffsets   Tag = 273
	Orientation    Tag = 274
	Channels       Tag = 277
	StripRows      Tag = 278
	StripLengths   Tag = 279
	XResolution    Tag = 282
	YResolution    Tag = 283
	Planar         Tag = 284
	FaxOptions     Tag = 292
	ResolutionUnit Tag = 296
	Predictor      Tag = 317
	Palette        Tag = 320
	TileWidth      Tag = 322
	TileHeight     Tag = 323
	TileOffsets    Tag = 324
	TileLengths    Tag = 325
	Children       Tag = 330
	InkSet         Tag = 332
	Extra          Tag = 338
	SampleFormat   Tag = 339
	JPEGTables     Tag = 347
	SensorPattern  Tag = 33422
	Profile        Tag = 34675
	GeoKeys        Tag = 34735
	NoData         Tag = 42113
	DNGVersion     Tag = 50706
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
	if f.Number(data[2:4]) == bigTIFF {
		f.word = 8
	}
	d := f.directory(f.Number(f.Slice(f.word, f.word)))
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
	claimed := f.Number(f.Slice(at, countBytes))
	if at == 0 || claimed == 0 {
		return nil
	}
	start := at + countBytes
	count := min(claimed, math.MaxUint16, (uint64(len(f.Data))-start)/f.entryBytes())
	if count == 0 {
		return nil
	}
	length := count * f.entryBytes()
	return &Directory{File: f, Whole: count == claimed, table: f.Slice(start, length), next: f.Number(f.Slice(start+length, f.word))}
}

func (f *File) entryBytes() uint64 { return 4 + 2*f.word }

// Slice returns a part of the file, or nil if the file ends first.
func (f *File) Slice(at, length uint64) []byte {
	if size := uint64(len(f.Data)); at > size || length > size-at {
		return nil
	}
	return f.Data[at:][:length]
}

// Number reads up to eight bytes in the file's order.
func (f *File) Number(b []byte) uint64 {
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
		if Tag(d.Number(entry[:2])) != tag {
			continue
		}
		kind, count, value := d.Number(entry[2:4]), d.Number(entry[4:][:d.word]), entry[4+d.word:][:d.word]
		if kind >= uint64(len(typeBytes)) || typeBytes[kind] == 0 || count > uint64(len(d.Data)) {
			continue
		}
		length := count * typeBytes[kind]
		if length > d.word {
			return Field{d.Slice(d.Number(value), length), d.File, int(typeBytes[kind])}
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
	return f.file.Number(f.Bytes[i*f.width:][:f.width])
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
		if len(ratio) != 8 || d.Number(ratio[4:]) == 0 {
			return [2]float64{}
		}
		dpi[i] = inch * float64(d.Number(ratio[:4])) / float64(d.Number(ratio[4:]))
	}
	return dpi
}
