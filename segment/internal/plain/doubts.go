package plain

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A real photo may be plain only at first sight: there are reflections, clouds and litter, and
// a subject may run out of it. These limits, shares of the figure's area or outline, were
// set on photos of the network's training set whose rims are plain.
const (
	clearSide = 0.95 // of a side of the rim, if nothing crosses it

	mostVague, mostSoft, mostMissed         = 0.012, 0.25, 0.25
	mostAddedIfCrossing, mostSoftIfCrossing = 0.04, 0.06
	mostVagueOnScreen, mostMissedOnScreen   = 0.08, 0.06 // Hair is vague.

	// A figure that lines much of its rectangle, which is much of the picture, may be a photo with a border.
	borderedRim, borderedArea, borderedAdded = 0.45, 0.5, 0.15

	mostAddedIfChosen = 0.3 // A click may mean one of several solid things that touch.

	// Things that stand alone, with a strong sharp outline, are worth more doubt.
	leastLoose, mostVagueIfLoose, mostSoftIfLoose = 0.008, 0.1, 0.04

	// A less even ground may be water or sand. Only strokes, as on paper, convince there.
	mostUneven, leastThin = 3, 0.3
	mostSpeckled          = 0.05 // on a ground that is at all uneven

	scenesPerLitter = 300 // A faint piece is litter if it is under one part in so many of the scene.
)

// doubts compare a figure with an opinion.
type doubts struct {
	contrast int     // the figure's mean
	soft     float64 // the share of its outline that is not sharp
	thin     float64 // the share of it that is outline
	added    float64 // the share of it that the opinion rejects
	vague    float64 // the same, but only where that has a soft or faint outline
	loose    float64 // the same, but only where that stands alone and is not vague
	missed   float64 // the share of the opinion's object that is left out, though it does not match the ground
	speckled float64 // the share of that object that is left out as mere ringing, as pale plumage may be
}

// IsConvincing reports whether the figure is more to be trusted than an opinion.
func (f *Figure) IsConvincing(odds func(p int) float32) bool {
	d, extent := f.doubt(odds), f.Extent(f.Labels, pixel.Object, f.Bounds())
	isCrossing := slices.Min(f.rim.Clear[:]) < clearSide
	switch {
	case f.Disputed || extent.Empty():
		return false
	case d.added > borderedAdded && f.isBordered(extent):
		return false
	case f.chosen && d.added > mostAddedIfChosen && d.thin < leastThin && d.contrast >= faintEdge && f.ground.Screen() == 0:
		return false
	case f.ground.Screen() > 0:
		return d.vague <= mostVagueOnScreen && d.missed <= mostMissedOnScreen
	case d.loose >= leastLoose && !isCrossing && f.rim.Uneven <= mostUneven+1:
		return d.vague <= mostVagueIfLoose && d.soft <= mostSoftIfLoose && d.missed <= mostMissed
	case d.thin < leastThin && (f.rim.Uneven > mostUneven || f.rim.Uneven > 1 && d.speckled > mostSpeckled):
		return false
	case isCrossing:
		return d.added <= mostAddedIfCrossing && d.soft <= mostSoftIfCrossing && max(d.missed, d.speckled) <= mostAddedIfCrossing
	}
	return d.vague <= mostVague && d.soft <= mostSoft && d.missed <= mostMissed
}

func (f *Figure) isBordered(extent image.Rectangle) bool {
	inner, covered := extent.Inset(edgeReach), 0
	size := pixel.SizeOf(inner)
	if float64(size.Pixels()) < borderedArea*float64(f.Pixels()) || f.inside != f.Bounds() {
		return false
	}
	size.EachBorder(func(p int) {
		if f.Labels[f.Index(size.Point(p).Add(inner.Min))] == pixel.Object {
			covered++
		}
	})
	return float64(covered) >= borderedRim*float64(2*(size.Width+size.Height))
}

func (f *Figure) doubt(odds func(p int) float32) doubts {
	var area, contrast, outline, soft, extra, speckled, missed int // Ground among the extra pixels discredits as many that are missed.
	near := f.OpenOutline(f.Labels, 1)
	for p, l := range f.Labels {
		switch {
		case l == pixel.Object:
			area, contrast = area+1, contrast+int(f.contrast[p])
			if near[p] != pixel.Undecided {
				break
			}
			if outline++; !f.isSharp(p) {
				soft++
			}
		case !f.refused[p] && f.Scene.Fixed[p] == pixel.Undecided && odds(p) > sureOdds:
			if extra++; f.class[p] == unclear && near[p] != pixel.Undecided && 2*int(f.contrast[p]) > int(f.wide[p]) {
				missed++
			} else if f.class[p] == matching {
				missed--
			} else if f.class[p] == ringing {
				speckled++
			}
		}
	}
	share := func(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
	d := doubts{contrast: contrast / max(area, 1), thin: share(outline, area), soft: share(soft, outline), missed: share(missed, area+extra)}
	d.speckled = share(speckled, area+extra)
	for _, region := range regions(f.Size, func(p int) bool { return f.Labels[p] == pixel.Object && odds(p) < 0 }) {
		d.added += share(len(region), area)
		attached := count(region, func(p int) bool {
			return near[p] == pixel.Undecided && f.AnyNear(p, 1, func(q int) bool { return f.Labels[q] == pixel.Object && odds(q) >= 0 })
		}) > 0
		if f.isVague(region, near, attached, d.contrast) {
			d.vague += share(len(region), area)
		} else if !attached && len(region) >= speckPixels/2 {
			d.loose += share(len(region), area)
		}
	}
	return d
}

// isVague reports whether a rejected region lacks the outline of a thing, as a shadow or a
// reflection does. A faint one will do only for a pale figure, or for a sizeable thing that stands alone.
func (f *Figure) isVague(region []int32, near []pixel.Label, attached bool, contrast int) bool {
	edge := count(region, func(p int) bool { return near[p] == pixel.Undecided })
	mayBeFaint := contrast < faintEdge || f.ground.Screen() > 0 || len(region) > f.Pixels()/scenesPerLitter && !attached
	if attached && !mayBeFaint && 2*edge < len(region) && 2*count(region, f.mayBeDeepShadow) > len(region)-edge {
		return true // A hard shadow has an outline too.
	}
	sharp := count(region, func(p int) bool {
		return near[p] == pixel.Undecided && (mayBeFaint || f.high[p] >= faintEdge*2/3) && f.isSharp(p)
	})
	return 4*sharp < 3*edge
}

// isSharp reports whether a step at a pixel makes much of the change round it.
func (f *Figure) isSharp(p int) bool {
	steepest := 0
	for _, q := range [...]int{p - 1, p + 1, p - f.Width, p + f.Width} {
		if q >= 0 && q < len(f.tones) {
			steepest = max(steepest, f.tones[p].Distance(f.tones[q]))
		}
	}
	return 4*steepest >= int(f.high[p]-f.low[p]) && steepest >= f.usualStep+leastStep && f.onEdge(p)
}
