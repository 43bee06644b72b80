package correct

import (
	"image"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	moveRadius = 2 // how far from a moved pixel finer ones may move, in pixels of its size
	narrowBand = 3 // the factor between two sizes above which the band is half as wide
)

// A patch is the outcome of a move in an area of the picture at some size.
type patch struct {
	area   image.Rectangle
	factor int           // how many pixels of the next finer size make one of these, along each side
	labels []pixel.Label // object where a pixel has the stroke's label
	moved  []pixel.Label // object where it had not before
}

// reach returns the area of a finer canvas in which a patch can change labels, with
// a rim of pixels that keep theirs.
func (pa *patch) reach(cv *canvas) image.Rectangle {
	size := pixel.SizeOf(pa.area)
	moved := size.Extent(pa.moved, pixel.Object, size.Bounds()).Add(pa.area.Min).Inset(-moveRadius)
	return image.Rectangle{moved.Min.Mul(pa.factor), moved.Max.Mul(pa.factor)}.Inset(-1).Intersect(cv.Bounds())
}

// verdicts returns what a patch says of the finer pixels in each of its own. They
// are undecided near the new outline, and background if they are to stay as they are.
func (pa *patch) verdicts() []pixel.Label {
	size := pixel.SizeOf(pa.area)
	verdicts := size.OpenOutline(pa.labels, 1)
	for p, steps := range size.Steps(pa.moved, pixel.Object) {
		if steps > moveRadius {
			verdicts[p] = pixel.Background
		}
	}
	return verdicts
}

// constrain fixes the pixels of l, an area of a canvas, that are not for a cut to decide.
func (pa *patch) constrain(l *level.Level, cv *canvas, area image.Rectangle, to pixel.Label) {
	verdicts, columns := pa.verdicts(), make([]int, l.Width)
	for x := range columns {
		columns[x] = (area.Min.X+x)/pa.factor - pa.area.Min.X
	}
	for y := range l.Height {
		var row []pixel.Label
		if at := (area.Min.Y+y)/pa.factor - pa.area.Min.Y; at >= 0 && at < pa.area.Dy() {
			row = verdicts[at*pa.area.Dx():][:pa.area.Dx()]
		}
		first, fixed := cv.Index(area.Min)+y*cv.Width, l.Fixed[y*l.Width:]
		for x, column := range columns {
			switch {
			case cv.labels[first+x] == to:
				fixed[x] = pixel.Object
			case cv.pins[first+x] != pixel.Undecided || column < 0 || column >= len(row):
				fixed[x] = pixel.Background
			case row[column] == pixel.Undecided && pa.factor > narrowBand:
				fixed[x] = pa.unanimous(area.Min.X+x, area.Min.Y+y)
			default:
				fixed[x] = row[column]
			}
		}
	}
}

// unanimous returns the label of a patch all round a finer pixel, as far as half of
// one of its own, or else undecided. That halves the band, which is most of a move's work.
func (pa *patch) unanimous(x, y int) pixel.Label {
	cells := func(at, first, end int) (low, high int) {
		return max((at-pa.factor/2)/pa.factor, first) - first, min((at+pa.factor/2)/pa.factor, end-1) - first
	}
	left, right := cells(x, pa.area.Min.X, pa.area.Max.X)
	top, bottom := cells(y, pa.area.Min.Y, pa.area.Max.Y)
	above, below := pa.labels[top*pa.area.Dx():], pa.labels[bottom*pa.area.Dx():]
	return pixel.Agreed(pixel.Agreed(above[left], above[right]), pixel.Agreed(below[left], below[right]))
}
