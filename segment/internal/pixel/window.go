package pixel

import (
	"bytes"
	"image"
)

// A window is a rectangle of an array, counted from the array's corner.

// At returns the window of one pixel.
func At(at image.Point) image.Rectangle { return image.Rectangle{at, at.Add(image.Pt(1, 1))} }

// Cover returns the squares of some side that a window touches.
func Cover(window image.Rectangle, side int) image.Rectangle {
	return image.Rectangle{window.Min.Div(side), window.Max.Add(image.Pt(side-1, side-1)).Div(side)}
}

// Extent returns the least window round the pixels of an area that have a label.
func (s Size) Extent(labels []Label, of Label, area image.Rectangle) (window image.Rectangle) {
	area = area.Intersect(s.Bounds())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := labels[y*s.Width:][area.Min.X:area.Max.X]
		if first := bytes.IndexByte(row, of); first >= 0 {
			window = window.Union(image.Rect(area.Min.X+first, y, area.Min.X+bytes.LastIndexByte(row, of)+1, y+1))
		}
	}
	return window
}

// Crop copies a window out of an array of some size.
func Crop[T any](whole []T, s Size, window image.Rectangle) []T {
	part := make([]T, 0, window.Dx()*window.Dy())
	for y := window.Min.Y; y < window.Max.Y; y++ {
		part = append(part, whole[y*s.Width+window.Min.X:][:window.Dx()]...)
	}
	return part
}

// Paste is the reverse of Crop.
func Paste[T any](whole []T, s Size, window image.Rectangle, part []T) {
	for y := range window.Dy() {
		copy(whole[(window.Min.Y+y)*s.Width+window.Min.X:], part[y*window.Dx():][:window.Dx()])
	}
}
