package plain

import (
	"math"
	"slices"
)

// A shadow may be darker than the pale thing that casts it. Then
// the side of a step that is further from the ground is not the object's.

const (
	leastFade  = 0.9 // by how much a shadow deepens with each pixel from the open ground, on average
	fadeSlack  = 5   // the pixels for which it need not
	leastShade = 6   // its contrast, beyond the noise
	fadeVote   = -0.02

	smoothStep = 0.4 // the smoothness of a step that a shadow may have
)

// findBare notes the pixels that match the ground, and that the opinion takes for it too. It
// sees too little of a hole, so doubt of a part of one will do.
func (f *Figure) findBare() {
	const leastCore, coresPerDoubt = 60, 8
	bare, seen := make([]bool, f.Pixels()), 0
	for p, class := range f.class {
		bare[p] = class == matching && f.opinion(p) < 0
		if class == unclear && f.opinion(p) > sureOdds {
			seen++
		}
	}
	if seen < leastCore { // One that has missed all that is pale cannot tell.
		return
	}
	f.bare = bare
	for _, core := range regions(f.Size, func(p int) bool { return f.class[p] == matching && f.opinion(p) > -sureOdds }) {
		doubted := count(core, func(p int) bool { return f.opinion(p) < sureOdds })
		isEnclosed := count(core, func(p int) bool {
			return f.opinion(p) < 0 && f.Point(p).In(f.inside) && f.AnyNear(p, 1, func(q int) bool { return f.opinion(q) <= -sureOdds })
		}) == 0
		if len(core) >= leastCore && doubted > len(core)/coresPerDoubt && (isEnclosed || doubted > len(core)/2) {
			for _, p := range core {
				f.bare[p] = true
			}
		}
	}
}

// fades finds the shadows that deepen, without a step, from the bare ground, or from its very colour within a pale thing.
func (f *Figure) fades() []bool {
	steps, fading := make([]uint8, f.Pixels()), make([]bool, f.Pixels())
	var open []int32
	for p, class := range f.class {
		if class == matching && int(f.high[p]) > f.ground.Light && !f.onEdge(p) && (f.bare[p] || f.wide[p] < faintEdge && f.low[p] == 0) {
			open = append(open, int32(p))
		}
	}
	for _, p := range grow(f.Size, open, fading, func(p, q int) bool {
		steps[q] = steps[p] + 1
		return steps[q] < math.MaxUint8 && f.deepens(p, q, int(steps[q]))
	}) {
		fading[p] = int(f.contrast[p]) > f.ground.Light+leastShade
	}
	for p, fades := range slices.Clone(fading) { // The last pixels before a step belong to the shadow too.
		if !fades || f.wide[p] >= 2*faintEdge {
			continue
		}
		for q := range f.Near(p, edgeReach) {
			change, isDarkest := int(f.contrast[q])-int(f.contrast[p]), f.contrast[q] >= f.high[q]-f.high[q]/4
			fading[q] = fading[q] || isDarkest && change >= -f.usualStep && change <= leastShade && f.low[q] > 0
		}
	}
	return fading
}

// deepens reports whether a shadow goes on from p to q, which is so many steps from its start.
// Where the opinion is very sure of an object, it must grow darker at every step.
func (f *Figure) deepens(p, q, steps int) bool {
	from, to := int(f.contrast[p]), int(f.contrast[q])
	if f.class[q] != unclear || float64(to-f.ground.Light) < leastFade*float64(steps-fadeSlack) || to < from-f.usualStep {
		return false
	}
	return f.hasShadowHue(q) && f.smoothness(min(p, q), max(p, q)) > smoothStep && (to > from || f.opinion(q) < mostOpinion)
}

// discountShadows takes their votes from the shadows, and gives some to the paler thing at whose edge one ends.
func (f *Figure) discountShadows(votes []float32) {
	if f.bare == nil {
		return
	}
	fading := f.fades()
	for p, fades := range fading {
		if fades {
			votes[p] = min(votes[p], fadeVote)
			continue
		}
		if f.class[p] == foreign || int(f.high[p]) <= f.ground.Light+leastShade || f.opinion(p) < -sureOdds {
			continue
		}
		for _, stride := range [...]int{1, -1, f.Width, -f.Width} {
			next, beyond := p+stride, p+2*stride
			if beyond >= 0 && beyond < len(fading) && (fading[next] || fading[beyond]) && int(f.contrast[beyond]) > int(f.contrast[p])+leastShade &&
				f.smoothness(min(p, next), max(p, next)) < clearStep {
				votes[p] = innerVote / 2
			}
		}
	}
}
