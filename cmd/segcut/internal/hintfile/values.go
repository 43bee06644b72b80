package hintfile

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"image"
	"image/color"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// These values read the same from a flag, X,Y, as from JSON, [X, Y].

// A Point is X and Y.
type Point [2]int

// UnmarshalJSON reads X,Y, with or without brackets.
func (p *Point) UnmarshalJSON(text []byte) error { return parseNumbers(p[:], text, "X,Y") }

// A Box is the X and Y of its top left pixel, its width and its height.
type Box [4]int

// UnmarshalJSON reads X,Y,W,H, with or without brackets.
func (b *Box) UnmarshalJSON(text []byte) error {
	if err := parseNumbers(b[:], text, "X,Y,W,H"); err != nil {
		return err
	}
	if b[2] <= 0 || b[3] <= 0 {
		return fmt.Errorf("a box of %dx%d is empty: give X,Y,W,H with a positive width and height", b[2], b[3])
	}
	return nil
}

// parseNumbers takes 7.0 for 7, as scripts often write it.
func parseNumbers(numbers []int, list []byte, form string) (err error) {
	fields := strings.Split(strings.Trim(string(list), "[]() "), ",")
	for i := 0; i < min(len(numbers), len(fields)) && err == nil; i++ {
		numbers[i], err = text.Number(strings.Trim(strings.TrimSpace(fields[i]), `"`))
	}
	if err != nil || len(fields) != len(numbers) {
		return fmt.Errorf("%.60q is not %s: give %d whole numbers of pixels, of eight digits at most", list, form, len(numbers))
	}
	return nil
}

// Rectangle is empty if b is nil.
func (b *Box) Rectangle() image.Rectangle {
	if b == nil {
		return image.Rectangle{}
	}
	return image.Rect(b[0], b[1], b[0]+b[2], b[1]+b[3])
}

func imagePoints(points []Point) []image.Point {
	converted := make([]image.Point, len(points))
	for i, p := range points {
		converted[i] = image.Pt(p[0], p[1])
	}
	return converted
}

// A Colour is red, green and blue.
type Colour [3]byte

// UnmarshalText reads RRGGBB, #RRGGBB or a CSS name.
func (c *Colour) UnmarshalText(text []byte) error {
	text = bytes.TrimSpace(text)
	if named, ok := colornames.Map[strings.ToLower(string(text))]; ok {
		*c = Colour{named.R, named.G, named.B}
		return nil
	}
	channels, err := hex.DecodeString(strings.TrimPrefix(string(text), "#"))
	if err != nil || len(channels) != len(c) {
		return fmt.Errorf("%.60q is not a colour: give RRGGBB in hexadecimal, or a name such as white", text)
	}
	*c = Colour(channels)
	return nil
}

// MarshalText returns RRGGBB.
func (c *Colour) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, c[:]), nil }

// Color returns c as an opaque colour, or nil if c is nil.
func (c *Colour) Color() color.Color {
	if c == nil {
		return nil
	}
	return color.NRGBA{R: c[0], G: c[1], B: c[2], A: 0xff}
}
