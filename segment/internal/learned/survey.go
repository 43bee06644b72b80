package learned

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	unseen = -8 * One // the odds of a pixel that no window holds

	wholeLooks   = 2
	tilePercent  = 62 // of a window's sides, in each of the four tiles that cover it
	closePercent = 60 // of the odds, that come from the tiles
)

// Survey returns the log odds of every pixel of a scene, in which One is a nat. A first
// look finds the object. A second, with that answer as the mask, sees it larger, and four
// more see a corner of it each. If the workers stop, the odds are unfinished.
func (s Scene) Survey(workers *pixel.Workers) []int16 {
	odds, within := slices.Repeat([]int16{unseen}, s.Pixels()), s.Bounds()
	if !s.Box.Empty() {
		within = s.AroundBox(s.Box)
	}
	window := s.closeIn(within)
	for range wholeLooks {
		s.lookBothWays(odds, window, workers)
		s.Mask = Likelihoods(odds)
		window = s.closeIn(within)
	}
	if max(window.Dx(), window.Dy()) > trained().side { // Or else it has seen every pixel.
		s.lookClosely(odds, window, workers)
	}
	return odds
}

// closeIn returns the part of a window that is round the mask and the object's marks, or
// all of it if there is no mask or no object.
func (s *Scene) closeIn(window image.Rectangle) image.Rectangle {
	if s.Mask == nil {
		return window
	}
	labels := slices.Clone(s.Marks)
	for p, shade := range s.Mask {
		if pixel.IsObject(shade) {
			labels[p] = pixel.Object
		}
	}
	found := s.Extent(labels, pixel.Object, window)
	if found.Empty() {
		return window
	}
	return s.AroundMask(found).Intersect(window)
}

// lookBothWays replaces the odds in a window by the mean of a look and one in a mirror,
// which makes other mistakes.
func (s *Scene) lookBothWays(odds []int16, window image.Rectangle, workers *pixel.Workers) {
	var both [2]*Odds
	workers.Each(len(both), func(i int) { both[i] = s.Look(window, i == 1) })
	if workers.Stopped() {
		return
	}
	for i, mirrored := range both[1].cells.values {
		both[0].cells.values[i] = int16((int32(both[0].cells.values[i]) + int32(mirrored)) / 2)
	}
	both[0].EachRow(func(y int, row []int16) { copy(odds[y*s.Width+window.Min.X:], row) })
}

// lookClosely blends into the odds those of four tiles, which overlap and cover a window.
func (s *Scene) lookClosely(odds []int16, window image.Rectangle, workers *pixel.Workers) {
	size := window.Size().Mul(tilePercent).Div(100).Add(image.Pt(1, 1))
	var tiles [4]*Odds
	workers.Each(len(tiles), func(i int) {
		column, row := i%2, i/2
		corner := window.Min.Add(image.Pt(column*(window.Dx()-size.X), row*(window.Dy()-size.Y)))
		tiles[i] = s.Look(image.Rectangle{corner, corner.Add(size)}, column != row)
	})
	if workers.Stopped() {
		return
	}
	sums, counts := make([]int32, len(odds)), make([]uint8, len(odds))
	for _, tile := range tiles {
		tile.EachRow(func(y int, row []int16) {
			start := y*s.Width + tile.Window.Min.X
			for x, v := range row {
				sums[start+x] += int32(v)
				counts[start+x]++
			}
		})
	}
	for p, count := range counts {
		if count > 0 {
			odds[p] = int16(((100-closePercent)*int32(odds[p]) + closePercent*sums[p]/int32(count)) / 100)
		}
	}
}
