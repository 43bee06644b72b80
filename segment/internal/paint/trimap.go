package paint

import (
	"errors"
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	lastClass = 3 // the highest number in a trimap of class numbers

	lightest     = math.MaxUint8
	greySlack    = 8  // how far a lossy file may take black and white
	ringing      = 64 // how far its ringing may take a grey,
	ringingReach = 2  // and over how many pixels that cancels out
)

// ReadTrimap labels a trimap of black, white and grey, or of class numbers.
func ReadTrimap(trimap image.Image) ([]pixel.Label, error) {
	labels := readNumbered(trimap)
	if labels == nil {
		labels = readGreys(trimap)
	}
	if !pixel.Has(labels, pixel.Object) && !pixel.Has(labels, pixel.Undecided) {
		return nil, errors.New("it is all black: paint the object white and what is unknown grey")
	}
	return labels, nil
}

// readNumbered reads a trimap that holds class numbers up to 3, and so looks
// black. It returns nil for any other.
func readNumbered(trimap image.Image) []pixel.Label {
	if !pixel.IsOpaque(trimap) {
		return nil
	}
	light, unit := lightness(trimap), uint16(opaque)
	if pixel.IsDeep(trimap) {
		unit = 1
	}
	if slices.Max(light) > lastClass*unit {
		return nil
	}
	numbers, width := make([]pixel.Label, len(light)), trimap.Bounds().Dx()
	var besideZero [lastClass + 1]int
	for p := range light {
		numbers[p] = pixel.Label(light[p] / unit)
		for _, q := range [...]int{p - min(p%width, 1), p - min(p/width, 1)*width} {
			if min(numbers[p], numbers[q]) == 0 {
				besideZero[max(numbers[p], numbers[q])]++
			}
		}
	}
	// This is OpenCV's order. The other has the unknown in the middle, as it lies in the picture.
	meaning := [lastClass + 1]pixel.Label{pixel.Background, pixel.Object, pixel.Undecided, pixel.Undecided}
	if slices.Max(numbers) == 2 && (besideZero[1] >= besideZero[2] || !pixel.Has(numbers, 1)) {
		meaning = [lastClass + 1]pixel.Label{pixel.Background, pixel.Undecided, pixel.Object}
	}
	for p, number := range numbers {
		numbers[p] = meaning[number]
	}
	return numbers
}

// readGreys reads a trimap of black, white and grey.
func readGreys(trimap image.Image) []pixel.Label {
	// A pixel's level is its grey. Colours are unknown, and go in the middle.
	const middle = lightest/2 + 1
	levels := classify(trimap, middle, func(c pixel.RGB) pixel.Label {
		low, high := min(c[0], c[1], c[2]), max(c[0], c[1], c[2])
		switch {
		case high < middle:
			return high
		case low > middle:
			return low
		}
		return middle
	})
	var counts [lightest + 1]int
	for _, level := range levels {
		counts[level]++
	}
	slack := greySlack
	if greys := counts[1:lightest]; counts[0] > 0 && counts[lightest] > 0 && counts[0]+slices.Max(greys)+counts[lightest] == len(levels) {
		slack = 0 // It has three exact shades, so no lossy file has touched it.
	}
	greys := counts[slack+1 : lightest-slack]
	grey := slack + 1 + slices.Index(greys, slices.Max(greys))
	grid := pixel.SizeOf(trimap.Bounds())
	// Ringing takes single pixels of a dark grey to black, but not their surroundings.
	reaches := func(p, end int) bool {
		away := func(level int) int { return max(level-end, end-level) }
		if own := away(int(levels[p])); own > slack || slack == 0 || counts[grey] == 0 || away(grey) > ringing {
			return own <= slack
		}
		lean := 0
		for q := range grid.Near(p, ringingReach) {
			lean += 2*away(int(levels[q])) - away(grey)
		}
		return lean < 0
	}
	labels := make([]pixel.Label, len(levels))
	for p := range labels {
		if reaches(p, lightest) {
			labels[p] = pixel.Object
		} else if reaches(p, 0) {
			labels[p] = pixel.Background
		}
	}
	return labels
}
