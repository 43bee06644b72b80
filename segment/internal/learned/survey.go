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
	wholeShare   = 64 // the sum of two tiles' shares of a pixel
)

// Survey returns the log odds of every pixel of a scene, in which One is a nat. A first
// look finds the object. A second, with that answer as the mask, sees it larger, and four
// more see a corner of it each. A mask that was given stays for all of them, or the network
// would drift to its own idea of the object. If the workers stop, the odds are unfinished.
func (s Scene) Survey(workers *pixel.Workers) []int16 {
	odds, within := slices.Repeat([]int16{unseen}, s.Pixels()), s.Bounds()
	if !s.Box.Empty() {
		within = s.AroundBox(s.Box)
	}
	window, given := s.closeIn(within), s.Mask
	for range wholeLooks {
		s.lookBothWays(odds, window, workers)
		s.Mask = Likelihoods(odds)
		window = s.closeIn(within)
		if given != nil {
			s.Mask = given
		}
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
	closer := make([]int32, len(odds))
	for i, tile := range tiles {
		across, down := shares(size.X, window.Dx(), i%2 == 1), shares(size.Y, window.Dy(), i/2 == 1)
		tile.EachRow(func(y int, row []int16) {
			into, share := closer[y*s.Width+tile.Window.Min.X:], down[y-tile.Window.Min.Y]
			for x, v := range row {
				into[x] += int32(v) * across[x] * share
			}
		})
	}
	for y := window.Min.Y; y < window.Max.Y; y++ {
		for p := y*s.Width + window.Min.X; p < y*s.Width+window.Max.X; p++ {
			odds[p] = int16(((100-closePercent)*int32(odds[p]) + closePercent*(closer[p]/(wholeShare*wholeShare))) / 100)
		}
	}
}

// shares returns what each pixel counts along one of the two tiles that cover a length. Where
// they overlap, each fades towards its edge: it sees least there, and would leave a seam.
func shares(tile, length int, isSecond bool) []int32 {
	list, overlap := slices.Repeat([]int32{wholeShare}, tile), 2*tile-length
	for i := range overlap {
		rising := int32(wholeShare * (2*i + 1) / (2 * overlap))
		if isSecond {
			list[i] = rising
		} else {
			list[tile-overlap+i] = wholeShare - rising
		}
	}
	return list
}
