package heif

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"io"
	"slices"

	"github.com/gen2brain/avif"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
)

// EncodeAVIF writes a lossy AVIF file of 8 bits a channel, with its transparency.
// It is an encoder for [imageio.Picture.EncodeWith].
func EncodeAVIF(w io.Writer, img image.Image) error {
	const quality, lossless, longestSide = 80, 100, 16384 // Readers refuse much more.
	size := img.Bounds().Size()
	if img.Bounds().Empty() || max(size.X, size.Y) > longestSide {
		return fmt.Errorf("AVIF holds 1 to %d pixels a side: use PNG", longestSide)
	}
	packed := image.NewRGBA(image.Rectangle{Max: size}) // The encoder ignores a stride.
	draw.Draw(packed, packed.Rect, img, img.Bounds().Min, draw.Src)
	return avif.Encode(w, packed, avif.Options{Quality: quality, QualityAlpha: lossless, ChromaSubsampling: image.YCbCrSubsampleRatio444})
}

// decodeAVIF adds the crop and the turns, which libavif leaves to its caller. It is strict
// about containers, so a picture that it refuses is offered again in a plain one.
func decodeAVIF(data []byte, item *boxes.Item) (image.Image, error) {
	img, err := avif.Decode(bytes.NewReader(data))
	if err != nil {
		img, err = avif.Decode(bytes.NewReader((&boxes.File{Primary: item}).Bytes()))
	}
	if err != nil || blank(img) {
		return nil, errPixels
	}
	return view(img, item), nil
}

// blank reports whether no byte was written, which is the decoder's only sign of
// a damaged stream.
func blank(img image.Image) bool {
	var pix []byte
	switch m := img.(type) {
	case *image.RGBA:
		pix = m.Pix
	case *image.RGBA64:
		pix = m.Pix
	default:
		return false
	}
	return !slices.ContainsFunc(pix, func(b byte) bool { return b != 0 })
}
