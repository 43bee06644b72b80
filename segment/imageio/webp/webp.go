// Package webp encodes WebP for [imageio.Picture.EncodeWith]:
//
//	err := picture.EncodeWith(file, imageio.WebP, webp.Encode)
//
// It stands apart because it runs libwebp as WebAssembly. Build with -tags nodynamic
// to keep a program static.
package webp

import (
	"fmt"
	"image"
	"io"
	_ "unsafe" // for go:linkname

	"github.com/disintegration/imaging"
	libwebp "github.com/gen2brain/webp"
)

// Without the nodynamic tag, the encoder prefers the system's library, whose bytes vary
// with its version. It exports no switch for that.

//go:linkname system github.com/gen2brain/webp.dynamic
var system bool

func init() { system = false }

// Encode writes lossy colours of 8 bits a channel, and their transparency without loss.
func Encode(w io.Writer, img image.Image) error {
	const quality, effort, longestSide = 90, 2, 16383
	size := img.Bounds().Size()
	if img.Bounds().Empty() || max(size.X, size.Y) > longestSide {
		return fmt.Errorf("WebP holds 1 to %d pixels a side: use PNG", longestSide)
	}
	packed, ok := img.(*image.NRGBA)
	if !ok || packed.Stride != 4*size.X { // The encoder ignores a stride, and takes any alpha as straight.
		packed = imaging.Clone(img)
	}
	return libwebp.Encode(w, packed, libwebp.Options{Quality: quality, Method: effort})
}
