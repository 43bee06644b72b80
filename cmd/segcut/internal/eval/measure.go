// Package eval scores segmentation against a folder of labelled pictures.
package eval

import (
	"image"
	"math"
)

// The values of a truth mask.
const (
	background = 0
	unscored   = 128
	object     = 255
)

// boundaryTolerance is how far apart two outlines may be and still match, as a
// share of the picture's diagonal.
const boundaryTolerance = 0.008

// A Score compares a mask with the truth.
type Score struct {
	Error    float64 `json:"error"` // wrong pixels, in percent of an area
	IoU      float64 `json:"iou"`
	Boundary float64 `json:"boundary_f"`
}

// measure scores a mask, whose error is taken as a share of area. Both images
// start at 0,0 and have the same size.
func measure(mask, truth *image.Gray, area int) Score {
	both, wrong := tally(mask, truth)
	return Score{100 * float64(wrong) / float64(area), share(both, both+wrong), boundaryScore(mask, truth)}
}

// tally counts the scored pixels that are rightly object, and those that are wrong.
func tally(mask, truth *image.Gray) (both, wrong int) {
	for p, want := range truth.Pix {
		switch got := mask.Pix[p] >= unscored; {
		case want == unscored:
		case got != (want == object):
			wrong++
		case got:
			both++
		}
	}
	return both, wrong
}

// share is 1 when there is nothing to get right.
func share(part, whole int) float64 {
	if whole == 0 {
		return 1
	}
	return float64(part) / float64(whole)
}

// boundaryScore is the harmonic mean of the shares of each outline that lie near the other.
func boundaryScore(mask, truth *image.Gray) float64 {
	width, height := truth.Rect.Dx(), truth.Rect.Dy()
	radius := int(math.Ceil(boundaryTolerance * math.Hypot(float64(width), float64(height))))
	got := outline(mask, func(v uint8) bool { return v >= unscored })
	inner := outline(truth, func(v uint8) bool { return v == object })
	// The true outline may run anywhere through the pixels that are not scored.
	allowed := make([]bool, len(got))
	for p, want := range truth.Pix {
		allowed[p] = inner[p] || want == unscored
	}
	precision, recall := matched(got, allowed, width, radius), matched(inner, got, width, radius)
	if precision+recall == 0 {
		return 0
	}
	return 2 * precision * recall / (precision + recall)
}

// outline marks the pixels inside a shape that have one of their four neighbours
// outside it. The picture's edge is no outline.
func outline(img *image.Gray, inside func(uint8) bool) []bool {
	marks, width := make([]bool, len(img.Pix)), img.Stride
	for p, v := range img.Pix {
		marks[p] = inside(v) && (p >= width && !inside(img.Pix[p-width]) || p+width < len(marks) && !inside(img.Pix[p+width]) ||
			p%width > 0 && !inside(img.Pix[p-1]) || (p+1)%width > 0 && !inside(img.Pix[p+1]))
	}
	return marks
}

// matched returns the share of the marks that have a target within radius.
func matched(marks, targets []bool, width, radius int) float64 {
	// With each pixel's distance to a target in its own column, a disc is searched along one row.
	vertical := make([]int32, len(targets))
	for p, target := range targets {
		if !target {
			vertical[p] = int32(radius + 1)
			if p >= width {
				vertical[p] = min(vertical[p], vertical[p-width]+1)
			}
		}
	}
	for p := len(targets) - width - 1; p >= 0; p-- {
		vertical[p] = min(vertical[p], vertical[p+width]+1)
	}
	near, all := 0, 0
	for p, marked := range marks {
		if !marked {
			continue
		}
		all++
		for dx := -min(radius, p%width); dx <= min(radius, width-1-p%width); dx++ {
			if dy := int(vertical[p+dx]); dx*dx+dy*dy <= radius*radius {
				near++
				break
			}
		}
	}
	return share(near, all)
}

// levels returns a mask as grey from 0,0. Transparent is black, and a mask whose
// lightest value is 1 is stretched to 255.
func levels(mask image.Image) *image.Gray {
	bounds := mask.Bounds()
	grey, lightest := image.NewGray(bounds.Sub(bounds.Min)), uint16(0)
	light := make([]uint16, 0, len(grey.Pix))
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			r, g, b, _ := mask.At(x, y).RGBA()
			value := uint16(max(r, g, b))
			light, lightest = append(light, value), max(lightest, value)
		}
	}
	const one = 0x101 // of 8 bits, in 16
	for p, value := range light {
		grey.Pix[p] = uint8(value >> 8)
		if lightest <= one && value > lightest/2 {
			grey.Pix[p] = object
		}
	}
	return grey
}
