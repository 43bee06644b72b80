// Package raster holds the work on pixels that the decoders share.
package raster

import (
	"image"
	"image/color"
)

// Ratios names the common samplings of chroma, by the pixels to a sample.
var Ratios = map[image.Point]image.YCbCrSubsampleRatio{
	{1, 1}: image.YCbCrSubsampleRatio444, {2, 1}: image.YCbCrSubsampleRatio422,
	{1, 2}: image.YCbCrSubsampleRatio440, {2, 2}: image.YCbCrSubsampleRatio420,
}

// New returns a blank picture, and a function that sets one of its pixels from a
// colour with straight alpha. A grey picture takes the red channel.
func New(size image.Point, grey, deep bool) (image.Image, func(x, y int, c color.NRGBA64)) {
	bounds := image.Rectangle{Max: size}
	switch {
	case grey && deep:
		img := image.NewGray16(bounds)
		return img, func(x, y int, c color.NRGBA64) { img.SetGray16(x, y, color.Gray16{Y: c.R}) }
	case grey:
		img := image.NewGray(bounds)
		return img, func(x, y int, c color.NRGBA64) { img.SetGray(x, y, color.Gray{Y: narrow(c.R)}) }
	case deep:
		img := image.NewNRGBA64(bounds)
		return img, img.SetNRGBA64
	}
	img := image.NewNRGBA(bounds)
	return img, func(x, y int, c color.NRGBA64) {
		img.SetNRGBA(x, y, color.NRGBA{R: narrow(c.R), G: narrow(c.G), B: narrow(c.B), A: narrow(c.A)})
	}
}

func narrow(v uint16) uint8 { return uint8((uint32(v) + 128) / 257) }

// Widen scales a value in 0..top to 16 bits.
func Widen(v, top uint32) uint16 {
	return uint16((uint64(min(v, top))*0xffff + uint64(top/2)) / uint64(top))
}
