package outline

import (
	"context"
	"image"
	"image/draw"
	"slices"
)

// halfWhite is the darkest grey that belongs to the object.
const halfWhite = 128

// A runs holds a mask as the columns at which each row changes between background
// and object. The first change of a row enters the object, and the last leaves it.
type runs struct {
	top     int
	first   []int // where each row starts in changes, and where the last ends
	changes []int
	// pieces holds, for each change whose ring has been followed, the number of its
	// piece counted from 1.
	pieces []int
}

func readRuns(ctx context.Context, mask image.Image) (*runs, error) {
	bounds := mask.Bounds()
	r := &runs{top: bounds.Min.Y, first: []int{0}}
	if bounds.Empty() {
		return r, nil
	}
	spare := image.NewGray(image.Rect(0, 0, bounds.Dx(), 1))
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		inside := false
		for x, grey := range greyRow(mask, image.Pt(bounds.Min.X, y), spare) {
			if (grey >= halfWhite) != inside {
				r.changes, inside = append(r.changes, bounds.Min.X+x), !inside
			}
		}
		if inside {
			r.changes = append(r.changes, bounds.Max.X)
		}
		r.first = append(r.first, len(r.changes))
	}
	r.pieces = make([]int, len(r.changes))
	return r, nil
}

func greyRow(mask image.Image, start image.Point, spare *image.Gray) []uint8 {
	switch m := mask.(type) {
	case *image.Gray:
		return m.Pix[m.PixOffset(start.X, start.Y):][:len(spare.Pix)]
	case *image.Alpha:
		return m.Pix[m.PixOffset(start.X, start.Y):][:len(spare.Pix)]
	}
	draw.Draw(spare, spare.Rect, mask, start, draw.Src)
	return spare.Pix
}

// passed returns the index of the first change to the right of a pixel's left side.
// Rows have even numbers of changes, so it is odd just where the pixel is object.
func (r *runs) passed(pixel image.Point) int {
	y := pixel.Y - r.top
	if y < 0 || y >= len(r.first)-1 {
		return 0
	}
	i, _ := slices.BinarySearch(r.changes[r.first[y]:r.first[y+1]], pixel.X+1)
	return r.first[y] + i
}

// eachRing visits the borders between object and background, from the top down, as
// the corners at which they turn. A piece's outer ring comes before its holes.
func eachRing(ctx context.Context, mask image.Image, visit func(piece int, stairs []image.Point)) error {
	r, err := readRuns(ctx, mask)
	if err != nil {
		return err
	}
	count := 0
	for y := range len(r.first) - 1 {
		for i := r.first[y]; i < r.first[y+1]; i++ {
			if r.pieces[i] != 0 {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			corner := image.Pt(r.changes[i], r.top+y)
			if i%2 == 0 {
				count++
				visit(count-1, r.follow(corner, image.Pt(1, 0), count))
			} else {
				piece := r.pieces[i-1] // A hole belongs to the run that it ends.
				visit(piece-1, r.follow(corner, image.Pt(0, 1), piece))
			}
		}
	}
	return ctx.Err()
}

// follow walks from a corner along the sides of pixels, with the object on its right.
func (r *runs) follow(start, heading image.Point, piece int) (stairs []image.Point) {
	stairs = append(stairs, start)
	for at := start; ; {
		next := at.Add(heading)
		if heading.X == 0 {
			r.pieces[r.passed(image.Pt(at.X, min(at.Y, next.Y)))-1] = piece
		}
		at = next
		if at == start {
			return stairs
		}
		right := image.Pt(-heading.Y, heading.X)
		switch left := right.Mul(-1); {
		case r.holds(at, heading.Add(left)):
			heading, stairs = left, append(stairs, at)
		case !r.holds(at, heading.Add(right)):
			heading, stairs = right, append(stairs, at)
		}
	}
}

// holds reports whether the pixel that lies diagonally from a corner is object.
func (r *runs) holds(corner, diagonal image.Point) bool {
	return r.passed(corner.Add(image.Pt(min(diagonal.X, 0), min(diagonal.Y, 0))))%2 == 1
}

// heading returns the step of one pixel that leads along a stair from a to b.
func heading(a, b image.Point) image.Point {
	return image.Pt(max(-1, min(b.X-a.X, 1)), max(-1, min(b.Y-a.Y, 1)))
}
