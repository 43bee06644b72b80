package paint

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// ReadMask returns each pixel's probability of being object, from 0 to 255, at the
// picture's size. The lightest pixel counts as certain, so that masks of 0 and 1,
// of 0 and 255, and of 16 bits read alike.
func ReadMask(mask image.Image, size image.Point) ([]uint8, error) {
	bounds := mask.Bounds()
	if got := bounds.Size(); !scalesTo(got, size) {
		return nil, fmt.Errorf("it has %d×%d pixels and the picture %d×%d: give it the picture's proportions, or make it a smaller square",
			got.X, got.Y, size.X, size.Y)
	}
	light := lightness(mask)
	lightest := uint32(slices.Max(light))
	if lightest == 0 {
		return nil, errors.New("it is all black: paint the object white")
	}
	grey := image.NewGray(bounds)
	for p, value := range light {
		grey.Pix[p] = uint8(uint32(value) * pixel.Certain / lightest)
	}
	if bounds.Size() == size {
		return grey.Pix, nil
	}
	scaled, guess := imaging.Resize(grey, size.X, size.Y, imaging.Linear), make([]uint8, size.X*size.Y)
	for p := range guess {
		guess[p] = scaled.Pix[pixel.Channels*p]
	}
	if !pixel.IsObject(slices.Max(guess)) {
		return nil, errors.New("its object vanishes at the picture's size: paint a larger one")
	}
	return guess, nil
}

// scalesTo reports whether a mask can stand for the whole of a picture: either one
// scale brings both sides within a pixel, or it is a square of fewer pixels, into
// which a neural network has squeezed the picture.
func scalesTo(mask, picture image.Point) bool {
	w, h, width, height := int64(mask.X), int64(mask.Y), int64(picture.X), int64(picture.Y)
	skew := w*height - h*width
	return w > 0 && h > 0 && (max(skew, -skew) < max(width, height, w, h) || w == h && w*h < width*height)
}
