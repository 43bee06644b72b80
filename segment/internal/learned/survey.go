package learned

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// unseen is the odds of a pixel that no window holds.
const unseen = -8 * One

// Survey returns the log odds of every pixel of a scene, in which One is a nat. A first
// look finds the object, and a second, with that answer as the mask, sees it larger.
// If the workers stop, the odds are unfinished.
func (s Scene) Survey(workers *pixel.Workers) []int16 {
	odds := slices.Repeat([]int16{unseen}, s.Pixels())
	window := s.Bounds()
	switch {
	case !s.Box.Empty():
		window = s.AroundBox(s.Box)
	case s.Mask != nil:
		window = s.aroundObject()
	}
	s.lookBothWays(odds, window, workers)
	s.Mask = Likelihoods(odds)
	if s.Box.Empty() {
		window = s.aroundObject()
	}
	s.lookBothWays(odds, window, workers)
	return odds
}

// aroundObject returns the window round the mask and the object's marks, or the whole
// scene if there is neither.
func (s *Scene) aroundObject() image.Rectangle {
	labels := slices.Clone(s.Marks)
	for p, shade := range s.Mask {
		if pixel.IsObject(shade) {
			labels[p] = pixel.Object
		}
	}
	found := s.Extent(labels, pixel.Object, s.Bounds())
	if found.Empty() {
		return s.Bounds()
	}
	return s.AroundMask(found)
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
