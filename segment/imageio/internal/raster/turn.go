package raster

import (
	"image"
	"slices"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/internal/parallel"
)

// A Turn makes a stored picture upright: it mirrors, and then it may swap the axes.
// The zero value changes nothing.
type Turn struct{ MirrorX, MirrorY, Swap bool }

// Undo returns the turn for an EXIF orientation. Values other than 2 to 8 need none.
func Undo(orientation int) Turn {
	among := func(list ...int) bool { return slices.Contains(list, orientation) }
	return Turn{MirrorX: among(2, 3, 7, 8), MirrorY: among(3, 4, 6, 7), Swap: among(5, 6, 7, 8)}
}

// Then returns the one turn that does t and then next.
func (t Turn) Then(next Turn) Turn {
	if t.Swap {
		next.MirrorX, next.MirrorY = next.MirrorY, next.MirrorX
	}
	return Turn{t.MirrorX != next.MirrorX, t.MirrorY != next.MirrorY, t.Swap != next.Swap}
}

// Size returns what becomes of a size.
func (t Turn) Size(size image.Point) image.Point {
	if t.Swap {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// Back returns where a part of the upright picture lies in a stored one of some size.
func (t Turn) Back(part image.Rectangle, stored image.Point) image.Rectangle {
	part = image.Rectangle{t.Size(part.Min), t.Size(part.Max)}
	if t.MirrorX {
		part.Min.X, part.Max.X = stored.X-part.Max.X, stored.X-part.Min.X
	}
	if t.MirrorY {
		part.Min.Y, part.Max.Y = stored.Y-part.Max.Y, stored.Y-part.Min.Y
	}
	return part
}

// steps returns where the first stored pixel goes in the upright picture's bytes, and
// how far the next across and the next down are from it.
func (t Turn) steps(stored image.Point, pixelBytes int) (origin, across, down int) {
	across, down = pixelBytes, pixelBytes*stored.X
	if t.Swap {
		across, down = pixelBytes*stored.Y, pixelBytes
	}
	if t.MirrorX {
		origin, across = (stored.X-1)*across, -across
	}
	if t.MirrorY {
		origin, down = origin+(stored.Y-1)*down, -down
	}
	return origin, across, down
}

// Upright cuts an area out of a picture and turns it. It keeps the picture's depth, and the
// result's origin is 0,0.
func (t Turn) Upright(img image.Image, area image.Rectangle) image.Image {
	if t == (Turn{}) && area == img.Bounds() {
		return img
	}
	size := area.Size()
	bounds := image.Rectangle{Max: t.Size(size)}
	moved := func(pix []byte, stride, pixelBytes int) ([]byte, int) {
		corner := area.Min.Sub(img.Bounds().Min)
		return t.move(pix[corner.Y*stride+corner.X*pixelBytes:], stride, size, pixelBytes), bounds.Dx() * pixelBytes
	}
	switch m := img.(type) {
	case *image.Gray:
		pix, stride := moved(m.Pix, m.Stride, 1)
		return &image.Gray{Pix: pix, Stride: stride, Rect: bounds}
	case *image.Paletted:
		pix, stride := moved(m.Pix, m.Stride, 1)
		return &image.Paletted{Pix: pix, Stride: stride, Rect: bounds, Palette: m.Palette}
	case *image.Gray16:
		pix, stride := moved(m.Pix, m.Stride, 2)
		return &image.Gray16{Pix: pix, Stride: stride, Rect: bounds}
	case *image.NRGBA:
		pix, stride := moved(m.Pix, m.Stride, 4)
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: bounds}
	case *image.RGBA64:
		pix, stride := moved(m.Pix, m.Stride, 8)
		return &image.RGBA64{Pix: pix, Stride: stride, Rect: bounds}
	case *image.NRGBA64:
		pix, stride := moved(m.Pix, m.Stride, 8)
		return &image.NRGBA64{Pix: pix, Stride: stride, Rect: bounds}
	case *image.YCbCr:
		if turned := t.planes(m, area); turned != nil {
			return turned
		}
	}
	return t.Upright(imaging.Crop(img, area), image.Rectangle{Max: size})
}

// planes turns a photograph without converting it, which would take over twice the memory.
// It returns nil unless the turn keeps each chroma sample with its pixels.
func (t Turn) planes(m *image.YCbCr, area image.Rectangle) image.Image {
	size := m.Rect.Size()
	for cell, ratio := range Ratios {
		if ratio != m.SubsampleRatio || area != (image.Rectangle{Max: size}) || area != m.Rect || t.MirrorX && size.X%cell.X != 0 || t.MirrorY && size.Y%cell.Y != 0 {
			continue
		}
		chroma := image.Pt((size.X+cell.X-1)/cell.X, (size.Y+cell.Y-1)/cell.Y)
		return &image.YCbCr{
			Y: t.move(m.Y, m.YStride, size, 1), Cb: t.move(m.Cb, m.CStride, chroma, 1), Cr: t.move(m.Cr, m.CStride, chroma, 1),
			YStride: t.Size(size).X, CStride: t.Size(chroma).X, SubsampleRatio: Ratios[t.Size(cell)], Rect: image.Rectangle{Max: t.Size(size)},
		}
	}
	return nil
}

// move returns a turned copy of some pixels. It goes down short columns, which a swap
// writes side by side.
func (t Turn) move(pix []byte, stride int, size image.Point, pixelBytes int) []byte {
	out := Bytes(size.X * size.Y * pixelBytes)
	origin, across, down := t.steps(size, pixelBytes)
	parallel.Rows(size.Y, func(top, bottom int) {
		for x := range size.X {
			to, from, end := origin+x*across+top*down, top*stride+x*pixelBytes, bottom*stride
			for ; pixelBytes == 1 && from < end; to, from = to+down, from+stride {
				out[to] = pix[from]
			}
			for ; from < end; to, from = to+down, from+stride {
				copy(out[to:to+pixelBytes], pix[from:])
			}
		}
	})
	return out
}
