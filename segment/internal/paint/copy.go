package paint

import (
	"errors"
	"image"
	"image/color"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file recognises scribbles that were painted on a copy of the picture, and
// finds the pixels that were painted. The picture's own colours then count for nothing.

const (
	probesAcross = 96 // probes lie on a grid of this many rows and columns at most
	copySlack    = 72 // how far saving may move a colour
	leastChange  = 30 // how far paint must move one, besides the file's noise

	keptPerErased  = 4 // a copy keeps more than so many probes for each that is blank,
	paintedPerKept = 2 // and has fewer than so many painted for each that it keeps

	groundTries = 61           // about how many probes are tried as the ground's colour
	groundShare = 5            // a ground covers one part in so many, at least
	groundSlack = inkSlack / 4 // how much it may vary
)

// ErrUnpainted is the fault of scribbles that are the picture itself.
var ErrUnpainted = errors.New("it is a copy of the picture with no strokes: paint on it, in colours that show, and save it again")

// A probe is one place's colour in the picture and in the hint.
type probe struct{ picture, hint color.NRGBA }

func opaquePart(c color.NRGBA) pixel.RGB { return pixel.RGB{c.R, c.G, c.B} }

func takeProbes(picture, hint image.Image) (probes []probe) {
	at := func(img image.Image, p image.Point) color.NRGBA {
		p = p.Add(img.Bounds().Min)
		return color.NRGBAModel.Convert(img.At(p.X, p.Y)).(color.NRGBA)
	}
	size := picture.Bounds().Size()
	for y := 0; y < size.Y; y += 1 + size.Y/probesAcross {
		for x := 0; x < size.X; x += 1 + size.X/probesAcross {
			probes = append(probes, probe{at(picture, image.Pt(x, y)), at(hint, image.Pt(x, y))})
		}
	}
	return probes
}

// copied returns the probes at which the hint shows the picture, or nil if it is
// no copy. White on white proves nothing: the picture may have a plain backdrop.
func copied(probes []probe) (alike []probe) {
	kept, erased, painted := 0, 0, 0
	for _, p := range probes {
		near := p.hint.A == opaque && pixel.Difference(opaquePart(p.picture), opaquePart(p.hint)) <= copySlack
		blank := p.hint.A < opaque || toCanvas(opaquePart(p.hint)) <= inkSlack
		switch {
		case p.picture.A < opaque:
		case near && blank:
			alike = append(alike, p)
		case near:
			alike, kept = append(alike, p), kept+1
		case blank:
			erased++
		default:
			painted++
		}
	}
	if kept <= keptPerErased*erased || kept <= painted/paintedPerKept {
		return nil
	}
	return alike
}

// hasGround reports whether a fair part of the hint has one colour, or none.
func hasGround(probes []probe) bool {
	for i := 0; i < len(probes); i += 1 + len(probes)/groundTries {
		ground, count := probes[i].hint, 0
		for _, p := range probes {
			if max(ground.A, p.hint.A) < halfOpaque || pixel.Difference(opaquePart(ground), opaquePart(p.hint)) <= groundSlack {
				count++
			}
		}
		if count >= len(probes)/groundShare {
			return true
		}
	}
	return false
}

// A change is a painted pixel, with its colour before and after.
type change struct {
	at          int
	under, over pixel.RGB
}

// A painting is what was painted on a copy of the picture.
type painting struct {
	pixel.Size
	changes []change
	least   int // the least difference that can be paint
}

// findPainting returns nil if the hint is no copy of the picture.
func findPainting(picture, hint image.Image, probes []probe) *painting {
	probes = copied(probes)
	if probes == nil {
		return nil
	}
	k, noise := fitCast(probes)
	// A copy would not share the stretching of a deep picture.
	under, over := pixel.ReadShownColours(picture, picture.Bounds(), nil), pixel.ReadShownColours(hint, hint.Bounds(), nil)
	for p, c := range under {
		under[p] = k.apply(c)
	}
	pixel.EachTransparent(picture, func(p int) { under[p] = over[p] })
	found := &painting{Size: pixel.SizeOf(picture.Bounds()), least: leastChange + 2*noise}
	for p := range over {
		if pixel.Difference(under[p], over[p]) > found.least && found.isPainted(under, over, p) {
			found.changes = append(found.changes, change{p, under[p], over[p]})
		}
	}
	return found
}

// isPainted tells paint from the faults of lossy files. Their ringing cancels
// out among neighbours, and their blur stays between the neighbours' colours.
func (g *painting) isPainted(under, over []pixel.RGB, p int) bool {
	var sum [3]int
	low, high, count := under[p], under[p], 0
	for q := range g.Near(p, 1) {
		for i, v := range under[q] {
			sum[i] += int(over[q][i]) - int(v)
			low[i], high[i] = min(low[i], v), max(high[i], v)
		}
		count++
	}
	moved, beyond := 0, 0
	for i, v := range over[p] {
		moved += max(sum[i], -sum[i])
		beyond += max(int(low[i])-int(v), int(v)-int(high[i]), 0)
	}
	leastBeyond := g.least * 2 / 3 // Part of a true change lies within the neighbours' range.
	return moved > g.least*count && beyond > leastBeyond
}
