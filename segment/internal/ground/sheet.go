package ground

import (
	"image"
	"slices"
)

// On a sheet of paper all that is not ground is thin. So the median round each place is the
// ground, even under the shadow of a hand, which no quadric could follow.

const (
	sheetShift  = 3 // Its cells have the side 1<<sheetShift.
	medianReach = 2 // A median is of the samples so many to each side,
	medianStep  = 5 // which are so far apart.

	leastPaper  = 70 // the light of a sheet in the shade
	mostTint    = 8  // how far its hue strays
	steepestDim = 50 // and how much its light changes from one cell to the next

	sheetSlack   = 10   // how far from the medians the paper may lie, before the surface bends to it
	samplesPerOK = 2000 // One sample in so many may be lighter than a sheet. More show the side of something solid.
)

// MayBeSheet reports whether the rim has one hue, in light that the fit does not follow.
func (r *Rim) MayBeSheet() bool { return r.oneHue && (r.lit < mostlyLit || r.Uneven > leastSlack) }

// Sheet returns the ground of a picture that is all thin strokes on unevenly lit paper, and
// nil for any other.
func (r *Rim) Sheet() *Ground {
	if !r.MayBeSheet() {
		return nil
	}
	const stride, stiffness = 2, 2
	pic := r.picture
	g := &Ground{Surface: pic.medians(), Tolerance: Tolerance{Light: sheetSlack, Hue: mostTint}}
	if g.Surface == nil {
		return nil
	}
	for range 2 {
		g.Surface = g.Bend(pic, sheetShift, stride, stiffness, func(_ int, tone, ground Tone) bool { return g.Admits(tone, ground) })
	}
	g.measure(pic, 2*stride)
	lighter := 0
	eachSample(pic.Size, stride, func(at image.Point) {
		excess := int(ToneOf(pic.Colours[pic.Index(at)]).Light - g.At(at.X, at.Y).Light)
		if excess > g.Light+2*sheetSlack || excess > g.Light+2 && !pic.isBesideInk(at) {
			lighter++
		}
	})
	if lighter > pic.Pixels()/(stride*stride)/samplesPerOK {
		return nil
	}
	return g
}

// isBesideInk reports whether a pixel is near enough to a much darker one for JPEG to have lightened it.
func (pic Picture) isBesideInk(at image.Point) bool {
	const reach, leastInk = 6, 45
	own := ToneOf(pic.Colours[pic.Index(at)]).Light
	return pic.AnyNear(pic.Index(at), reach, func(q int) bool { return own-ToneOf(pic.Colours[q]).Light > leastInk })
}

// isOneHue reports whether nearly all patches could be paper of one tone, lit or shaded.
func isOneHue(patches []patch, paper Tone) bool {
	const patchesPerStray = 10
	strays := 0
	for i := range patches {
		if _, hue := patches[i].mean.Against(paper); hue > mostTint || patches[i].mean.Light < leastPaper {
			strays++
		}
	}
	return strays <= len(patches)/patchesPerStray
}

// medianAt returns the median of each channel round a place.
func (pic Picture) medianAt(x, y int) Tone {
	const side = 2*medianReach + 1
	var light, blue, red [side * side]int16
	for i := range light {
		column, row := x+(i%side-medianReach)*medianStep, y+(i/side-medianReach)*medianStep
		tone := ToneOf(pic.Colours[min(max(row, 0), pic.Height-1)*pic.Width+min(max(column, 0), pic.Width-1)])
		light[i], blue[i], red[i] = tone.Light, tone.Blue, tone.Red
	}
	median := func(values []int16) int16 { slices.Sort(values); return values[len(values)/2] }
	return Tone{median(light[:]), median(blue[:]), median(red[:])}
}

// medians returns the surface of the medians, or nil as soon as it shows a step or a second hue.
func (pic Picture) medians() *Surface {
	corner, isGentle := pic.medianAt(0, 0), true
	above, left := make([]Tone, pic.Width), corner
	s := newSurface(pic.Size, sheetShift, func(x, y int) node {
		if !isGentle {
			return node{}
		}
		tone := pic.medianAt(x, y)
		_, hue := tone.Against(corner)
		isGentle = hue <= 2*mostTint && tone.Light >= leastPaper &&
			(x == 0 || tone.Distance(left) <= steepestDim) && (y == 0 || tone.Distance(above[x]) <= steepestDim)
		above[x], left = tone, tone
		return fine(tone)
	})
	if !isGentle {
		return nil
	}
	return s
}
