package output

import (
	"image"
	"image/color"
)

// Padded is a picture that is transparent outside a part, and stores only that part.
// The PNG encoder takes it as it is.
type Padded struct {
	Stored *image.NRGBA
	Rect   image.Rectangle
}

// Bounds returns Rect.
func (p Padded) Bounds() image.Rectangle { return p.Rect }

// ColorModel returns that of the stored part.
func (p Padded) ColorModel() color.Model { return color.NRGBAModel }

// At returns a pixel.
func (p Padded) At(x, y int) color.Color { return p.Stored.NRGBAAt(x, y) }

// Unpadded returns the stored part.
func (p Padded) Unpadded() *image.NRGBA { return p.Stored }
