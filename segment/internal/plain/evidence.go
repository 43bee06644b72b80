package plain

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/ground"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// What a pixel's colour says by itself.
const (
	matching uint8 = iota // the ground, within its noise
	ringing               // no further from it than JPEG strays beside a strong edge
	veiled                // a screen that shows through hair
	unclear               // a shadow, a patch of light or a pale object
	foreign               // the object
)

// Contrasts are in levels of tone, and lengths in pixels of the scene.
const (
	edgeReach    = 2  // how far an edge's two sides are from its middle
	ringingReach = 4  // and how much further it rings,
	ringingShare = 10 // by one part in so many of its contrast

	// Hue is kept more coarsely. It rings into the next block of this side, and by more.
	hueBlock, hueRingingShare = 8, 5

	hueMargin     = 4  // beyond twice the tolerance, from which a hue is foreign,
	shadowHue     = 5  // and one part more in so many of the change in light
	darkestShadow = 3  // A shadow keeps one part in so many of the ground's light,
	brightestSpot = 50 // and a patch of light adds no more than this.

	lineReach, lineShare = 3, 3 // A line falls, so far to both sides, to one part in so many.
	leastLine            = 24   // its contrast, beyond the noise

	faintEdge = 60 // the contrast below which an edge may be that of a pale object

	leastStep        = 2    // that counts as an edge on a ground without grain
	stepRingingShare = 20   // It grows by one part in so many of a contrast nearby.
	clearStep        = 0.25 // the smoothness of such a step
	rampShare        = 0.8  // of each step two pixels away, which is taken from a step as mere slope
)

// Evidence is how each pixel of a scene compares with the ground.
type evidence struct {
	pixel.Size
	ground       *ground.Ground
	tones, under []ground.Tone // of the picture, and of the ground
	class        []uint8
	contrast     []uint8 // with the ground
	low, high    []uint8 // the least and greatest contrast within edgeReach
	wide         []uint8 // the greatest within ringingReach more
	vivid        []uint8 // for each block, the greatest contrast of hue in it and round it
	ruling       []int32 // the pixels of the paper's lines, which have been given the ground's tone
	usualStep    int
}

func weigh(scene *level.Level, g *ground.Ground) evidence {
	n, step := scene.Pixels(), leastStep+3*g.Grain/2
	e := evidence{
		Size: scene.Size, ground: g, tones: make([]ground.Tone, n), under: g.Tones(scene.Size),
		class: make([]uint8, n), contrast: make([]uint8, n), usualStep: step,
	}
	for p, c := range scene.Colours {
		e.tones[p] = ground.ToneOf(c)
		e.contrast[p] = uint8(e.tones[p].Distance(e.under[p]))
	}
	e.ruling = e.eraseRuling()
	blocks := e.Reduced(hueBlock)
	e.vivid = make([]uint8, blocks.Pixels())
	for y := range e.Height {
		vivid := e.vivid[y/hueBlock*blocks.Width:]
		for x, tone := range e.tones[y*e.Width:][:e.Width] {
			step := tone.Minus(e.under[y*e.Width+x])
			vivid[x/hueBlock] = max(vivid[x/hueBlock], uint8(max(step.Blue, -step.Blue, step.Red, -step.Red)))
		}
	}
	e.high, e.low = greatest(e.Size, e.contrast, edgeReach, 1), inverted(greatest(e.Size, inverted(slices.Clone(e.contrast)), edgeReach, 1))
	e.wide, e.vivid = greatest(e.Size, e.high, 1, ringingReach), greatest(blocks, e.vivid, 1, 1)
	for p := range e.class {
		e.class[p] = e.classify(p)
	}
	return e
}

func (e *evidence) classify(p int) uint8 {
	noise, contrast := e.ground.Tolerance, int(e.contrast[p])
	if contrast < min(noise.Light, noise.Hue) {
		return matching
	}
	light, hue := e.tones[p].Against(e.under[p])
	change := max(light, -light)
	if change <= noise.Light && hue <= noise.Hue {
		return matching
	}
	isFlat := e.low[p] == e.high[p]
	if !isFlat {
		hue -= e.hueRinging(p)
	}
	switch {
	case !isFlat && hue <= noise.Hue && (change <= noise.Light || change <= e.slack(p) && e.wide[p] >= faintEdge):
		return ringing
	case !isFlat && e.isVeiled(e.tones[p], p):
		return veiled
	case 2*contrast <= int(e.high[p]): // mostly ground, if it is a mixture
		return unclear
	case hue > 2*noise.Hue+hueMargin+change/shadowHue,
		light > brightestSpot+2*noise.Light,
		darkestShadow*e.tones[p].Light < e.under[p].Light && change > brightestSpot,
		contrast > leastLine+2*noise.Light && (e.isLine(p, 1) || e.isLine(p, e.Width)) && (2*contrast > int(e.wide[p]) || !e.hasShadowHue(p)):
		return foreign
	}
	return unclear
}

// hasShadowHue reports whether a pixel is the ground in less light.
func (e *evidence) hasShadowHue(p int) bool {
	light, hue := e.tones[p].Against(e.under[p])
	return light < 0 && hue <= e.ground.Hue+hueMargin/2-light/(2*shadowHue)
}

// isVeiled reports whether a tone at a pixel is more a screen's than the object's, and not the strongest there.
func (e *evidence) isVeiled(tone ground.Tone, p int) bool {
	const leastKey, mostContrast = 0.6, 0.8 // of the screen's key, and of the greatest contrast nearby
	screen := e.ground.Screen()
	return screen > 0 && float64(ground.Key(tone.RGB(), screen)) > leastKey*float64(ground.Key(e.under[p].RGB(), screen)) &&
		float64(tone.Distance(e.under[p])) < mostContrast*float64(e.wide[p])
}

// slack returns the contrast that noise and ringing may give a pixel of the ground.
func (e *evidence) slack(p int) int { return e.ground.Light + int(e.wide[p])/ringingShare }

// hueRinging returns the most that JPEG may have changed a pixel's hue.
func (e *evidence) hueRinging(p int) int {
	at := e.Point(p).Div(hueBlock)
	return int(e.vivid[at.Y*((e.Width+hueBlock-1)/hueBlock)+at.X]) / hueRingingShare
}

// isLine reports whether a pixel stands out from both sides along an axis, as no shadow does.
func (e *evidence) isLine(p, stride int) bool {
	before, after := p-lineReach*stride, p+lineReach*stride
	return before >= 0 && after < len(e.contrast) && max(e.contrast[before], e.contrast[after]) <= e.contrast[p]/lineShare
}

// smoothness runs from 1, where two neighbours differ only by noise or by the slope round
// them, towards 0 at a clear step. The conversions forbid fused multiply-add.
func (e *evidence) smoothness(p, q int) float64 {
	step, stride := e.step(p, q), q-p
	size, slope := step.Dot(step), 0
	if size <= 1 {
		return 1
	}
	if p-2*stride >= 0 && q+2*stride < len(e.tones) {
		for _, at := range [2]int{p - 2*stride, q + stride} {
			slope += min(max(e.step(at, at+stride).Dot(step), 0), size)
		}
	}
	excess := max(float64(size)-float64(rampShare*float64(slope)), 0)
	usual := e.usualStep + int(min(e.wide[p], e.wide[q]))/stepRingingShare
	t := float64(usual*usual) / (float64(usual*usual) + excess*excess/float64(size))
	return t * t
}

// step returns the change from one pixel to another. Hue counts half, since JPEG's blocks show in it.
func (e *evidence) step(p, q int) ground.Tone {
	step := e.tones[q].Minus(e.tones[p])
	step.Blue, step.Red = step.Blue/2, step.Red/2
	return step
}

// onEdge reports whether a clear step parts a pixel from one of its four neighbours.
func (e *evidence) onEdge(p int) bool {
	for _, stride := range [2]int{1, e.Width} {
		if p >= stride && e.smoothness(p-stride, p) < clearStep || p+stride < len(e.tones) && e.smoothness(p, p+stride) < clearStep {
			return true
		}
	}
	return false
}
