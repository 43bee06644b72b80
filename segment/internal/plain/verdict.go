package plain

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A network knows photographs of solid things, and cuts them better than the ground can: it keeps
// pale plumage, and drops perches, reflections and litter. So a figure wins only if it is of a
// kind that a network does not see, or if the ground is one that nature does not have.
//
// The limits were set on generated scenes, and on photos of the network's training set.
const (
	clearSide = 0.95 // of a side of the rim, if nothing crosses it

	// How uneven a ground may be, in levels.
	evenStudio, evenTable, evenPaper = 1, 2, 4

	// Shares of an outline that may be soft.
	drawnOutline, crispOutline, fineOutline, photoOutline, paleOutline = 0.01, 0.05, 0.15, 0.25, 0.4

	// Shares of an area.
	trace, little, some, much = 0.015, 0.04, 0.14, 0.3

	strokeThin, chainThin, chainFilled = 0.45, 0.2, 0.2
	paleContrast                       = 45
	several                            = 3

	// A figure that lines much of its rectangle, which is much of the picture, may be a photo with a border.
	borderedRim, borderedArea, framedArea = 0.45, 0.5, 0.8
)

// IsConvincing reports whether the figure is more to be trusted than an opinion.
func (f *Figure) IsConvincing(odds func(p int) float32) bool {
	extent := f.Extent(f.Labels, pixel.Object, f.Bounds())
	if f.Disputed {
		return false
	}
	if extent.Empty() {
		return f.isBlank()
	}
	d, uneven := f.doubt(odds, extent), max(f.rim.Uneven, f.rim.Rough)
	isClear := slices.Min(f.rim.Clear[:]) >= clearSide
	switch {
	case d.added > some && f.isBordered(extent, d.filled):
		return false
	case f.ground.Screen() > 0: // Hair is vague, and so are plain clothes.
		return d.lost <= some && (d.vague-d.crossing <= some/2 && uneven <= evenTable || d.vague <= some/2)
	case d.thin >= strokeThin && d.soft <= crispOutline && d.vague <= some: // writing
		return (uneven <= evenPaper || f.rim.MayBeSheet()) && (d.crossing <= little || uneven <= evenStudio || f.ruling != nil)
	case uneven > evenTable:
		return false
	case d.thin >= chainThin && d.filled <= chainFilled: // a chain or a wire
		return d.soft <= fineOutline && d.vague <= little && (d.crossing <= little || uneven <= evenStudio)
	case f.chosen && d.added > much && d.contrast >= faintEdge: // A click may mean one of several things that touch.
		return false
	case d.crossing > little: // a table or a perch, unless it is the body of a drawn head
		return d.crossing > 1-2*much && d.soft < drawnOutline && uneven <= evenStudio && d.loose < trace
	case d.soft <= crispOutline && d.vague <= some && (d.pieces >= several && d.lost <= much || d.loose >= trace/2 || d.loose > 0 && uneven <= evenStudio): // a logo, or things laid out
		return isClear || uneven == 0 || f.ruling != nil
	case uneven > evenStudio:
		return false
	case d.pieces > several && d.soft <= fineOutline && d.vague <= trace && d.lost <= some: // things with their shadows
		return isClear
	case d.contrast < paleContrast: // An opinion takes in the shadows of a pale thing.
		return isClear && d.soft <= paleOutline && d.vague <= little && d.lost <= much
	case d.soft > photoOutline || d.vague > trace:
		return false
	case d.added >= trace && d.soft <= drawnOutline: // a thin part
		return isClear && d.lost <= little
	case d.opened >= trace: // a hole
		return d.lost <= d.opened+little
	}
	// Only a studio or a drawing has a ground without noise. There its outline is the more exact.
	return uneven == 0 && (d.lost <= trace || d.soft <= drawnOutline && d.lost <= some/2)
}

// isBlank reports whether a box holds nothing but ground, where an opinion would make something up.
func (f *Figure) isBlank() bool {
	const pixelsPerStray = 200
	strays := 0
	for _, class := range pixel.Crop(f.class, f.Size, f.inside) {
		if class != matching {
			strays++
		}
	}
	return f.inside != f.Bounds() && f.ground.Light <= evenPaper+leastStep && strays <= pixel.SizeOf(f.inside).Pixels()/pixelsPerStray
}

func (f *Figure) isBordered(extent image.Rectangle, filled float64) bool {
	inner, covered := extent.Inset(edgeReach), 0
	size := pixel.SizeOf(inner)
	if float64(size.Pixels()) < borderedArea*float64(f.Pixels()) || f.inside != f.Bounds() {
		return false
	}
	if share(size.Pixels(), f.Pixels()) > framedArea && filled > borderedArea && f.isSolid() { // Its dark parts may merge with a dark border.
		return true
	}
	size.EachBorder(func(p int) {
		if f.Labels[f.Index(size.Point(p).Add(inner.Min))] == pixel.Object {
			covered++
		}
	})
	return float64(covered) >= borderedRim*float64(2*(size.Width+size.Height))
}
