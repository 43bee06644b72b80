package plain

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	// A piece of fewer pixels is a speck, unless it stands out from the noise, and either
	// has one part in speckShare of the object's mean contrast or has clearSpeck.
	speckPixels = 64
	speckShare  = 4
	clearSpeck  = 30

	sidesPerEdge = 100 // A scan's edge is no wider than one part in so many of the width plus height.
)

// A piece is a connected part of the object, with the pixels that touch it.
type piece struct {
	pixels  []int32
	area    int  // without those
	peak    int  // of its contrast
	marked  bool // as object, or by the rough mask
	denied  bool // It has a background mark, or runs out of the box.
	strayed bool // from the picture's edge
}

// judgePieces drops specks, and the pieces that the hints do not ask for. One that holds an object mark always stays.
func (f *Figure) judgePieces() {
	pieces, contrast := f.pieces()
	largest := 0
	for _, pc := range pieces {
		largest = max(largest, pc.area)
	}
	// In a box, a mark only adds to what is wanted.
	f.chosen = f.Scene.Guess != nil || f.inside == f.Bounds() && slices.ContainsFunc(pieces, func(pc piece) bool { return pc.marked })
	for _, pc := range pieces {
		isSpeck := pc.area < speckPixels && pc.peak < max(2*f.ground.Light+leastStep, min(contrast/speckShare, clearSpeck))
		if pc.area >= leastPiece && !isSpeck && (pc.marked || !f.chosen) {
			f.kept++
		}
		switch {
		case pc.marked:
			f.Disputed = f.Disputed || pc.denied
		case f.chosen || !pc.strayed || pc.denied && pc.area < largest:
			f.relabel(pc.pixels, pixel.Background)
			for _, p := range pc.pixels {
				f.refused[p] = true
			}
		case isSpeck:
			f.relabel(pc.pixels, pixel.Background)
		default:
			f.Disputed = f.Disputed || pc.denied
		}
	}
}

// pieces also returns the object's mean contrast. Parts with a gap of two pixels or less are one piece.
func (f *Figure) pieces() (pieces []piece, contrast int) {
	near, middle := f.OpenOutline(f.Labels, 1), f.Bounds().Inset((f.Width+f.Height)/sidesPerEdge)
	area := 0
	for _, region := range regions(f.Size, func(p int) bool { return near[p] != pixel.Background }) {
		pc := piece{pixels: region, strayed: middle.Empty()}
		for _, q := range region {
			p := int(q)
			if f.Labels[p] == pixel.Background {
				pc.denied = pc.denied || f.refused[p] || f.Scene.Fixed[p] == pixel.Background && f.class[p] == foreign && f.low[p] > f.high[p]/2
				continue
			}
			pc.area, pc.peak, contrast = pc.area+1, max(pc.peak, int(f.contrast[p])), contrast+int(f.contrast[p])
			pc.marked = pc.marked || f.Scene.Fixed[p] == pixel.Object || f.Scene.Guess != nil && pixel.IsObject(f.Scene.Guess[p])
			pc.strayed = pc.strayed || f.Point(p).In(middle)
		}
		pieces, area = append(pieces, pc), area+pc.area
	}
	return pieces, contrast / max(area, 1)
}
