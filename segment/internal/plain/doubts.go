package plain

import (
	"image"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	leastPiece      = 12  // pixels, to count as one of several
	scenesPerLitter = 300 // A faint piece is litter if it is under one part in so many of the scene.
	opinionBlur     = 2   // how far an opinion's outline may be off, in pixels
)

// doubts compare a figure with an opinion. The shares are of the figure's area, unless they say otherwise.
type doubts struct {
	contrast int     // the figure's mean
	pieces   int     // how many it has
	soft     float64 // the share of its outline that is not sharp
	thin     float64 // the share of it that is outline
	filled   float64 // the share of its rectangle that it fills

	added    float64 // what the opinion rejects
	vague    float64 // the same, but only where that has a soft or faint outline
	loose    float64 // the same, but only where that stands alone and is not vague
	crossing float64 // the same, but only where that runs out of the picture or the box

	opened float64 // what the opinion adds, where that is clean ground
	lost   float64 // what else it is sure of
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

func (f *Figure) doubt(odds func(p int) float32, extent image.Rectangle) doubts {
	var area, contrast, outline, soft, opened, lost int
	near, believed := f.OpenOutline(f.Labels, 1), make([]pixel.Label, f.Pixels())
	for p := range believed {
		believed[p] = pixel.Background
		if odds(p) >= 0 {
			believed[p] = pixel.Object
		}
	}
	firm := f.OpenOutline(believed, opinionBlur)
	for p, l := range f.Labels {
		switch {
		case l == pixel.Object:
			area, contrast = area+1, contrast+int(f.contrast[p])
			if near[p] != pixel.Undecided {
				break
			}
			outline++
			if !f.isSharp(p) {
				soft++
			}
		case firm[p] != pixel.Object || f.refused[p] || f.Scene.Fixed[p] != pixel.Undecided:
		case near[p] == pixel.Background && f.isClean(p):
			opened++
		case odds(p) > sureOdds:
			lost++
		}
	}
	d := doubts{
		contrast: contrast / max(area, 1), pieces: f.kept, soft: share(soft, outline), thin: share(outline, area),
		filled: share(area, extent.Dx()*extent.Dy()), opened: share(opened, area+opened), lost: share(lost, area+lost),
	}
	inner := f.inside.Inset(1)
	for _, region := range regions(f.Size, func(p int) bool { return f.Labels[p] == pixel.Object && believed[p] == pixel.Background }) {
		part := share(len(region), area)
		attached := count(region, func(p int) bool {
			return f.AnyNear(p, 1, func(q int) bool { return f.Labels[q] == pixel.Object && believed[q] == pixel.Object })
		}) > 0
		d.added += part
		if count(region, func(p int) bool { return !f.Point(p).In(inner) }) > 0 {
			d.crossing += part
		}
		if f.isVague(region, near, attached, d.contrast) {
			d.vague += part
		} else if !attached && len(region) >= speckPixels/2 {
			d.loose += part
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
