// Package pixel holds what every step needs of an array of pixels: its size, its
// labels, reading it from an image, walking and flooding it, and sharing out its rows.
//
// An array is a plain slice, row after row with no gaps, and a pixel is known by its
// number in it. The package imports nothing else of segcut.
package pixel

import (
	"image"
	"iter"
)

// A Size is the shape of an array of pixels.
type Size struct{ Width, Height int }

// SizeOf returns the size of an area.
func SizeOf(area image.Rectangle) Size { return Size{area.Dx(), area.Dy()} }

// Pixels returns how many pixels there are.
func (s Size) Pixels() int { return s.Width * s.Height }

// Bounds returns the rectangle of this size at 0,0.
func (s Size) Bounds() image.Rectangle { return image.Rect(0, 0, s.Width, s.Height) }

// Index returns the number of the pixel at a point.
func (s Size) Index(at image.Point) int { return at.Y*s.Width + at.X }

// Point returns where a pixel lies.
func (s Size) Point(p int) image.Point { return image.Pt(p%s.Width, p/s.Width) }

// Reduced returns the size of which each pixel is a square of side factor, rounded up.
func (s Size) Reduced(factor int) Size { return SizeOf(Cover(s.Bounds(), factor)) }

// Near yields the square of pixels within reach of p, and p among them.
func (s Size) Near(p, reach int) iter.Seq[int] {
	return func(yield func(int) bool) {
		column, row := p%s.Width, p/s.Width
		left, right := max(column-reach, 0), min(column+reach+1, s.Width)
		for y := max(row-reach, 0); y < min(row+reach+1, s.Height); y++ {
			for q := y*s.Width + left; q < y*s.Width+right; q++ {
				if !yield(q) {
					return
				}
			}
		}
	}
}

// AnyNear reports whether a pixel within reach of p passes a test.
func (s Size) AnyNear(p, reach int, test func(q int) bool) bool {
	for q := range s.Near(p, reach) {
		if test(q) {
			return true
		}
	}
	return false
}

// EachBorder visits the pixels of each of the four sides, and so the corners twice.
func (s Size) EachBorder(visit func(p int)) {
	for x := range s.Width {
		visit(x)
		visit((s.Height-1)*s.Width + x)
	}
	for y := range s.Height {
		visit(y * s.Width)
		visit(y*s.Width + s.Width - 1)
	}
}
