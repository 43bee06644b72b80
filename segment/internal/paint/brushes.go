package paint

import (
	"cmp"
	"image"
	"maps"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file tells which ink made each painted pixel of a copy of the picture.

// cover returns how thickly, out of 255, an ink would have to be laid on to give
// the change, and how far from the change that leaves it. It is 0 if no thickness will do.
func (c change) cover(ink pixel.RGB) (thickness, miss int) {
	along, length := 0, 1
	for i := range ink {
		way := int(ink[i]) - int(c.under[i])
		along, length = along+way*(int(c.over[i])-int(c.under[i])), length+way*way
	}
	const slack, share = 12, 5 // It may miss by so much, and by one part in so many of the change.
	miss = offBlend(c.over, c.under, ink)
	if miss > slack+pixel.Difference(c.under, c.over)/share {
		return 0, math.MaxInt
	}
	return min(max(opaque*along/length, 0), opaque), miss
}

// inks returns the colours of the brushes, up to one too many. A soft brush leaves
// many colours, and its ink is the one whose blends explain the most of them.
func (g *painting) inks() (inks []pixel.RGB) {
	const sampled = 4000
	const fewest, share = 6, 100 // An ink has so many pixels at least, and one in so many.
	var rest []change
	for i := 0; i < len(g.changes); i += 1 + len(g.changes)/sampled {
		rest = append(rest, g.changes[i])
	}
	least := max(fewest, len(rest)/share)
	for len(inks) <= maxInks {
		best, most := pixel.RGB{}, 0
		for _, ink := range commonColours(rest, least) {
			score := 0
			for _, c := range rest {
				if thickness, miss := c.cover(ink); thickness > 0 {
					score += max(blurSlack-miss, 0)
				}
			}
			if score > most {
				best, most = ink, score
			}
		}
		if most == 0 {
			break
		}
		inks = append(inks, best)
		// Colours bleed across a stroke's edge in lossy files, so the net is cast wide.
		rest = slices.DeleteFunc(rest, func(c change) bool { return offBlend(c.over, c.under, best) <= blurSlack })
	}
	return inks
}

// commonColours returns the median colours of the fullest cells of a coarse histogram.
func commonColours(changes []change, least int) (colours []pixel.RGB) {
	const tried, cellSide = 24, 24
	cells := map[pixel.RGB][]pixel.RGB{}
	for _, c := range changes {
		cell := pixel.RGB{c.over[0] / cellSide, c.over[1] / cellSide, c.over[2] / cellSide}
		cells[cell] = append(cells[cell], c.over)
	}
	for _, cell := range slices.SortedFunc(maps.Keys(cells), func(a, b pixel.RGB) int {
		return cmp.Or(len(cells[b])-len(cells[a]), slices.Compare(a[:], b[:]))
	}) {
		members := cells[cell]
		if len(members) < least || len(colours) == tried {
			break
		}
		var median pixel.RGB
		for i := range median {
			slices.SortFunc(members, func(a, b pixel.RGB) int { return int(a[i]) - int(b[i]) })
			median[i] = members[len(members)/2][i]
		}
		colours = append(colours, median)
	}
	return colours
}

// strokes gives each change the label of the ink that explains it best. It leaves
// out soft edges, and specks, which are more often noise than paint.
func (g *painting) strokes(inks []pixel.RGB, labelOf []pixel.Label) []pixel.Label {
	labels, covers := make([]pixel.Label, g.Pixels()), make([]int, len(g.changes))
	var counts [maxInks + 2][]int
	for i, c := range g.changes {
		least := blurSlack
		for k, ink := range inks {
			if thickness, miss := c.cover(ink); miss < least {
				labels[c.at], covers[i], least = labelOf[k], thickness, miss
			}
		}
		counts[labels[c.at]] = append(counts[labels[c.at]], covers[i])
	}
	const middle = 80         // the percentile of thickness that stands for the middle of a stroke
	var full [len(counts)]int // the thickness in the middle of each label's strokes
	for l, thicknesses := range counts {
		slices.Sort(thicknesses)
		if len(thicknesses) > 0 {
			full[l] = thicknesses[len(thicknesses)*middle/100]
		}
	}
	for i, c := range g.changes {
		if covers[i] < max(full[labels[c.at]]/2, faintest) {
			labels[c.at] = pixel.Undecided
		}
	}
	g.dropSpecks(labels)
	return labels
}

// dropSpecks clears the patches of one label that hold too little paint in all.
// Coarse JPEG leaves such patches of the opposite colour beside a bright stroke.
func (g *painting) dropSpecks(labels []pixel.Label) {
	const leastPixels = 40                 // of the faintest kind; a few strong ones weigh as much
	amounts := make([]uint16, len(labels)) // of paint; 0 once a pixel has joined a patch
	for _, c := range g.changes {
		amounts[c.at] = uint16(pixel.Difference(c.under, c.over))
	}
	var flood pixel.Flood
	var patch []int
	for _, c := range g.changes {
		own, total := labels[c.at], 0
		if own == pixel.Undecided || amounts[c.at] == 0 {
			continue
		}
		patch = patch[:0]
		flood.Add(c.at)
		for p := range flood.Spread(g.Size, 1) {
			if amounts[p] > 0 && labels[p] == own {
				patch, total, amounts[p] = append(patch, p), total+int(amounts[p]), 0
				flood.Add(p)
			}
		}
		if total < leastPixels*g.least {
			for _, p := range patch {
				labels[p] = pixel.Undecided
			}
		}
	}
}

// read labels the strokes of two pens. It also lists the inks, and reports
// whether one of them belongs to neither pen.
func (g *painting) read(fore, back pen) (labels []pixel.Label, found []pixel.RGB, overlooked bool) {
	var inks []pixel.RGB
	var labelOf []pixel.Label
	add := func(l pixel.Label, colours ...pixel.RGB) {
		inks, labelOf = append(inks, colours...), append(labelOf, slices.Repeat([]pixel.Label{l}, len(colours))...)
	}
	add(pixel.Object, fore.shades()...)
	add(pixel.Background, back.shades()...)
	found = g.inks()
	for _, ink := range found {
		if l := choosePen(fore, back, ink); l != pixel.Undecided {
			add(l, ink)
		}
	}
	labels = g.strokes(inks, labelOf)
	strays := 0
	for _, c := range g.changes {
		if !slices.ContainsFunc(inks, func(ink pixel.RGB) bool { return offBlend(c.over, c.under, ink) <= blurSlack }) {
			strays++
		}
	}
	return labels, found, strays > len(g.changes)/strayShare
}

// onClearGround returns scribbles as they are, or, if they are a painted copy of
// the picture, their strokes alone in flat colours.
func onClearGround(picture, scribbles image.Image) (image.Image, error) {
	g := findPainting(picture, scribbles, takeProbes(picture, scribbles))
	if g == nil {
		return scribbles, nil
	}
	inks := g.inks()
	if len(inks) == 0 {
		return nil, ErrUnpainted
	}
	labelOf := make([]pixel.Label, len(inks))
	for k := range labelOf {
		labelOf[k] = pixel.Label(k + 1)
	}
	layer := image.NewNRGBA(g.Bounds())
	for p, l := range g.strokes(inks, labelOf) {
		if l != pixel.Undecided {
			copy(layer.Pix[pixel.Channels*p:], inks[l-1][:])
			layer.Pix[pixel.Channels*p+pixel.Alpha] = opaque
		}
	}
	return layer, nil
}
