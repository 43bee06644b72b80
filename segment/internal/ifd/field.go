package ifd

import (
	"bytes"
	"image"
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

// A Field is a tag's values. Those of an absent tag are none.
type Field struct {
	Bytes []byte
	Lost  bool // The tag is there, but its values lie beyond the end of the file.
	file  *File
	width int
}

// Field finds a tag.
func (d *Directory) Field(tag Tag) Field { return d.Head(tag, math.MaxInt) }

// Head is Field for no more than the first so many values.
func (d *Directory) Head(tag Tag, most int) Field {
	for entry := d.table; len(entry) > 0; entry = entry[d.entryBytes():] {
		if Tag(d.Number(entry[:2])) != tag {
			continue
		}
		kind, count, value := d.Number(entry[2:4]), d.Number(entry[4:][:d.word]), entry[4+d.word:][:d.word]
		if kind >= uint64(len(typeBytes)) || typeBytes[kind] == 0 || count > math.MaxUint32 {
			continue
		}
		width := typeBytes[kind]
		f, wanted := Field{file: d.File, width: int(width)}, min(count, uint64(most))*width
		switch {
		case count*width <= d.word:
			f.Bytes = value[:wanted]
		case d.holds(d.Number(value), count*width):
			f.Bytes = d.Slice(d.Number(value), wanted)
		default:
			f.Lost = true
		}
		return f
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
func (d *Directory) Has(tag Tag) bool { return d.Head(tag, 1).Len() > 0 }

// Value returns a tag's first value, or else its default.
func (d *Directory) Value(tag Tag, absent int) int {
	if f := d.Head(tag, 1); f.Len() > 0 {
		return int(min(f.At(0), math.MaxInt32))
	}
	return absent
}

// Size returns the width and the height of a page.
func (d *Directory) Size() image.Point { return image.Pt(d.Value(Width, 0), d.Value(Height, 0)) }

// Ratio returns the two parts of a tag's fraction, or zeros.
func (d *Directory) Ratio(tag Tag) (above, below float64) {
	ratio := d.Head(tag, 2).Bytes
	if len(ratio) != 8 {
		return 0, 0
	}
	return float64(d.Number(ratio[:4])), float64(d.Number(ratio[4:]))
}

// The values of ResolutionUnit.
const perInch, perCentimetre = 2, 3

// Resolution returns the pixels to an inch, across and down, or zeros.
func (d *Directory) Resolution() (dpi [2]float64) {
	inch := map[int]float64{perInch: 1, perCentimetre: 2.54}[d.Value(ResolutionUnit, perInch)]
	for i, tag := range []Tag{XResolution, YResolution} {
		above, below := d.Ratio(tag)
		if below == 0 {
			return [2]float64{}
		}
		dpi[i] = inch * above / below
	}
	return dpi
}
