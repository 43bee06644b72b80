package eval

import (
	"cmp"
	"errors"
	"image"
	"image/color"
	"maps"
	"math"
	"slices"

	"github.com/disintegration/imaging"
)

const (
	looseness  = 0.15 // how much of a box's size a loose one adds on each side
	looseInset = 2    // how many pixels a side that grows keeps from the picture's edge
	roughShift = 0.01 // how far a degraded truth moves right and down, as a share of each side
	roughSide  = 32   // its width and height
)

// tightBox returns the least box that holds all of the truth but its background.
func tightBox(truth *image.Gray) (box image.Rectangle) {
	for p, v := range truth.Pix {
		if v != background {
			x, y := p%truth.Stride, p/truth.Stride
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return box
}

// loosen grows a box as a hasty user would draw it.
func loosen(box, picture image.Rectangle) image.Rectangle {
	by := func(side int) int { return int(math.RoundToEven(looseness * float64(side))) }
	grow := image.Pt(by(box.Dx()), by(box.Dy()))
	return box.Union(image.Rectangle{box.Min.Sub(grow), box.Max.Add(grow)}.Intersect(picture.Inset(looseInset)))
}

// degrade returns the truth as a small network might give it: misplaced, soft and
// squeezed into a square.
func degrade(truth *image.Gray) image.Image {
	size := truth.Rect.Size()
	shift := image.Pt(int(math.Round(roughShift*float64(size.X))), int(math.Round(roughShift*float64(size.Y))))
	side := max(min(roughSide, size.X-1, size.Y-1), 1)
	return imaging.Resize(imaging.Paste(image.NewGray(truth.Rect), truth, shift), side, side, imaging.Box)
}

// enlarge returns a rough mask at the picture's size, with its lightest value as 255.
func enlarge(rough image.Image, size image.Point) *image.Gray {
	grey := levels(rough)
	lightest := max(int(slices.Max(grey.Pix)), 1)
	for p, v := range grey.Pix {
		grey.Pix[p] = uint8(int(v) * object / lightest)
	}
	return levels(imaging.Resize(grey, size.X, size.Y, imaging.Linear))
}

// findPens returns the colours of the strokes. Leaving out the canvas, which is the
// commonest colour, and transparent pixels, each pen is the commonest colour that
// lies mostly on its side of the truth. The background's is nil if it has no strokes.
func findPens(scribbles image.Image, truth *image.Gray) (fore, back color.Color, err error) {
	const halfOpaque = 128
	type count struct{ all, lead int } // lead: on the object less on the background
	counts, pix := map[[4]uint8]count{}, imaging.Clone(scribbles).Pix
	for p, want := range truth.Pix {
		var key [4]uint8
		if pixel := pix[4*p:]; pixel[3] >= halfOpaque {
			key = [4]uint8{pixel[0], pixel[1], pixel[2], 255}
		}
		counts[key] = count{counts[key].all + 1, counts[key].lead + cmp.Compare(want, unscored)}
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b [4]uint8) int {
		return cmp.Or(counts[b].all-counts[a].all, slices.Compare(a[:], b[:]))
	})
	for _, c := range colours[1:] {
		switch pen, lead := (color.NRGBA{c[0], c[1], c[2], c[3]}), counts[c].lead; {
		case pen.A == 0:
		case lead > 0 && fore == nil:
			fore = pen
		case lead < 0 && back == nil:
			back = pen
		}
	}
	if fore == nil {
		return nil, nil, errors.New("no colour of stroke lies mostly on the true object: give --fg-color and --bg-color")
	}
	return fore, back, nil
}
