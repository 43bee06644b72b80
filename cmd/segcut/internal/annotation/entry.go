package annotation

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
)

// An entry is a box, with all that its file says of it.
type entry struct {
	place     string // in the file, for messages
	box       corners
	fractions bool // The box is in shares of the picture's width and height.
	boxless   bool // Its object was found without a box.
	moved     bool // The box is no longer the one in its source.
	passive   bool // It is no box to cut, and passes into its own format as it is.
	class     *class
	source    value  // in a JSON file, as it stood
	extra     record // in a text file, the fields beside the box and the class
	tail      string // in YOLO, the score and the track as they stood
	err       error
}

// corners are the left, top, right and bottom of a box.
type corners [4]float64

func cornersOf(r image.Rectangle) corners {
	return corners{float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)}
}

func fromSize(v corners) corners { return corners{v[0], v[1], v[0] + v[2], v[1] + v[3]} }

func fromCentre(v corners) corners {
	return corners{v[0] - v[2]/2, v[1] - v[3]/2, v[0] + v[2]/2, v[1] + v[3]/2}
}

// around returns the box of some points, given as x, y, x, y and so on.
func around(coordinates []float64) corners {
	c := corners{coordinates[0], coordinates[1], coordinates[0], coordinates[1]}
	for p := range slices.Chunk(coordinates, 2) {
		c = corners{min(c[0], p[0]), min(c[1], p[1]), max(c[2], p[0]), max(c[3], p[1])}
	}
	return c
}

// largestFraction leaves room for a detector's box that juts out of the picture.
const largestFraction = 1.5

// small reports whether the numbers can only be fractions. As pixels they would
// make a speck in the picture's corner.
func (c corners) small() bool { return max(slices.Max(c[:]), -slices.Min(c[:])) <= largestFraction }

func (e *entry) inPixels(size image.Point) corners {
	if !e.fractions {
		return e.box
	}
	width, height := float64(size.X), float64(size.Y)
	return corners{e.box[0] * width, e.box[1] * height, e.box[2] * width, e.box[3] * height}
}

// rectangle returns the nearest whole pixels within the picture.
func (e *entry) rectangle(size image.Point) (image.Rectangle, error) {
	if e.err != nil || e.boxless {
		return image.Rectangle{}, e.err
	}
	c := e.inPixels(size)
	spelled := fmt.Sprintf("the box from %.6g,%.6g to %.6g,%.6g", c[0], c[1], c[2], c[3])
	if !(c[0] < c[2] && c[1] < c[3]) {
		return image.Rectangle{}, errors.New(spelled + " has no area: correct it, or remove it")
	}
	if c[2] <= 0 || c[3] <= 0 || c[0] >= float64(size.X) || c[1] >= float64(size.Y) {
		return image.Rectangle{}, fmt.Errorf("%s lies outside the picture of %dx%d pixels: correct it, or remove it", spelled, size.X, size.Y)
	}
	within := func(v float64, least, most int) int {
		return int(max(float64(least), min(math.Round(v), float64(most))))
	}
	x, y := within(c[0], 0, size.X-1), within(c[1], 0, size.Y-1)
	return image.Rect(x, y, within(c[2], x+1, size.X), within(c[3], y+1, size.Y)), nil
}
