package hintfile

import (
	"image"
	"image/draw"
	"slices"
)

// HasWide reports whether any correction is wide, as those of version 1 are.
func (f *File) HasWide() bool {
	return slices.ContainsFunc(f.Corrections, func(s Stroke) bool { return s.Wide }) ||
		slices.ContainsFunc(f.Objects, func(o File) bool { return o.HasWide() })
}

// AsCut returns a picture as it is to be cut by these hints. Wide corrections were made
// when a JPEG's chroma was repeated and not interpolated, and they would flood elsewhere now.
func (f *File) AsCut(picture image.Image) image.Image {
	if _, subsampled := picture.(*image.YCbCr); !subsampled || !f.HasWide() {
		return picture
	}
	repeated := image.NewRGBA(picture.Bounds())
	draw.Draw(repeated, repeated.Rect, picture, repeated.Rect.Min, draw.Src)
	return repeated
}
