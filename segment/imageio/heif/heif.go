// Package heif decodes HEIC and AVIF for [imageio.Decode], and encodes AVIF:
//
//	picture, err := imageio.Decode(file, &imageio.Options{HEIF: heif.Decode})
//
// It stands apart because it is large, and because libheif and libde265, which it
// runs as WebAssembly, are under the LGPL. Build with -tags nodynamic to keep a
// program static.
package heif

import (
	"image"
	_ "unsafe" // for go:linkname

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

// Without the nodynamic tag, the AVIF package prefers the system's library, whose
// pixels vary with its version. It exports no switch for that.

//go:linkname systemAVIF github.com/gen2brain/avif.dynamic
var systemAVIF bool

func init() { systemAVIF = false }

// errPixels stands for the decoders' errors, which do not tell damage from a feature
// that they lack.
const errPixels fault.Refusal = "the HEIF file's pixels cannot be decoded: copy it again, or if other programs open it, convert it to PNG"

// Decode returns the primary picture of a file, upright. It checks no limit and
// recovers no panic, so call it through [imageio.Options].
func Decode(data []byte) (image.Image, error) {
	file, err := boxes.Parse(data)
	if err != nil {
		return nil, err
	}
	if file.Primary.Coded().Kind == boxes.AV1 {
		return decodeAVIF(data, file.Primary)
	}
	return decodeHEIC(file.Primary)
}

// view crops and turns a decoded picture as its item says.
func view(img image.Image, item *boxes.Item) image.Image {
	area, turn := item.View(img.Bounds().Size())
	return turn.Upright(img, area)
}
