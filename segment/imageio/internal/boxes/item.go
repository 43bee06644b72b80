package boxes

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"math"

	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

// The kinds of item that are pictures, and can be read.
const (
	HEVC    = "hvc1"
	AV1     = "av01"
	Grid    = "grid"
	Copy    = "iden"
	Overlay = "iovl"
)

// An Item is a coded picture, or one that is made of others.
type Item struct {
	Kind          string
	Data          []byte
	Properties    []Box
	Parts         []*Item // A grid's tiles, by rows.
	Alpha         *Item
	Premultiplied bool
}

// Coded returns the item, or else the first of its parts, that has no parts.
func (it *Item) Coded() *Item {
	for len(it.Parts) > 0 {
		it = it.Parts[0]
	}
	return it
}

// Property returns the body of the first property of a kind, or nil.
func (it *Item) Property(kind string) []byte { return find(it.Properties, kind) }

// Size returns the size that the item states, before any crop or turn.
func (it *Item) Size() image.Point {
	c := find(it.Properties, "ispe")
	c.versioned()
	return image.Pt(int(min(c.take(4), math.MaxInt32)), int(min(c.take(4), math.MaxInt32)))
}

// SizeProperty states a size.
func SizeProperty(size image.Point) Box {
	return Box{"ispe", binary.BigEndian.AppendUint64(make([]byte, 4), uint64(size.X)<<32|uint64(size.Y))}
}

// Layout returns a grid's columns and rows, and the size that it is cut to.
func (it *Item) Layout() (tiles, size image.Point) {
	c := cursor(it.Data)
	sideBytes, rows, columns := 2<<(c.take(2)&1), c.take(1), c.take(1)
	return image.Pt(int(columns)+1, int(rows)+1), image.Pt(int(c.take(sideBytes)), int(c.take(sideBytes)))
}

// Canvas returns an overlay's colour, and where each of its parts goes.
func (it *Item) Canvas() (ground color.NRGBA64, corners []image.Point) {
	c := cursor(it.Data)
	sideBytes := 2 << (c.take(2) & 1)
	signed := func() int { return int(int64(c.take(sideBytes)<<(64-8*sideBytes)) >> (64 - 8*sideBytes)) }
	ground = color.NRGBA64{R: uint16(c.take(2)), G: uint16(c.take(2)), B: uint16(c.take(2)), A: math.MaxUint16}
	c.bytes(2 + 2*sideBytes) // An opacity that writers leave at 0, and the size.
	for range it.Parts {
		corners = append(corners, image.Pt(signed(), signed()))
	}
	return ground, corners
}

// View returns the area of a decoded picture that is shown, and how it is then turned.
func (it *Item) View(decoded image.Point) (area image.Rectangle, turn raster.Turn) {
	area = image.Rectangle{Max: decoded}
	if stated := it.Size(); stated.X > 0 && stated.Y > 0 && it.Kind != AV1 {
		area = area.Intersect(image.Rectangle{Max: stated})
	}
	for _, p := range it.Properties {
		switch body := cursor(p.Body); p.Kind {
		case "irot":
			turn = turn.Then(raster.Undo([...]int{1, 8, 3, 6}[body.take(1)&3]))
		case "imir":
			turn = turn.Then(raster.Undo([...]int{4, 2}[body.take(1)&1]))
		case "clap":
			area = turn.Back(aperture(body, turn.Size(area.Size())), area.Size()).Add(area.Min)
		}
	}
	return area, turn
}

// aperture reads a crop: its size, and how far its centre is from the picture's. One that
// makes no sense is no crop.
func aperture(c cursor, size image.Point) image.Rectangle {
	whole := image.Rectangle{Max: size}
	var v [4]float64
	for i := range v {
		v[i] = float64(int32(c.take(4))) / float64(c.take(4))
		if !(math.Abs(v[i]) < math.MaxInt32/4) {
			return whole
		}
	}
	kept := image.Pt(int(math.Round(v[0])), int(math.Round(v[1])))
	corner := image.Pt(int(math.Floor(v[2]+float64(size.X-kept.X)/2)), int(math.Floor(v[3]+float64(size.Y-kept.Y)/2)))
	if crop := (image.Rectangle{corner, corner.Add(kept)}).Intersect(whole); !crop.Empty() {
		return crop
	}
	return whole
}

// Colours are a picture's code points, as in ITU-T H.273, and its ICC profile.
type Colours struct {
	Primaries, Transfer, Matrix int
	Limited                     bool
	Boxed                       bool // The container states the code points, and not only the stream.
	Profile                     []byte
}

const unspecified, codePoints, wholeProfile = 2, "nclx", "prof"

// Colours prefers what an item says to what its first part does, and both to the stream.
func (it *Item) Colours() Colours {
	colours := Colours{Primaries: unspecified, Transfer: unspecified, Matrix: unspecified, Limited: true}
	if len(it.Parts) > 0 {
		colours = it.Parts[0].Colours()
	} else if stream, ok := it.Stream(); ok {
		colours = stream.colours
	}
	for _, p := range it.Properties {
		c := cursor(p.Body)
		if kind := c.bytes(4); p.Kind == "colr" && bytes.Equal(kind, []byte(codePoints)) {
			colours.Primaries, colours.Transfer, colours.Matrix = int(c.take(2)), int(c.take(2)), int(c.take(2))
			colours.Limited, colours.Boxed = c.take(1)&0x80 == 0, true
		} else if p.Kind == "colr" && (string(kind) == wholeProfile || string(kind) == "rICC") {
			colours.Profile = c
		}
	}
	return colours
}

// SetColours replaces what the item says of its colours.
func (it *Item) SetColours(c Colours) {
	full := 0x80
	if c.Limited {
		full = 0
	}
	list := []Box{{"colr", append([]byte(codePoints), 0, byte(c.Primaries), 0, byte(c.Transfer), 0, byte(c.Matrix), byte(full))}}
	if c.Profile != nil {
		list = append(list, Box{"colr", append([]byte(wholeProfile), c.Profile...)})
	}
	for _, p := range it.Properties {
		if p.Kind != "colr" {
			list = append(list, p)
		}
	}
	it.Properties = list
}
