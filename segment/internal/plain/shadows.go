package plain

import (
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A shadow may be darker than the pale thing that casts it, or lie in a hole of it. Then
// the side of a step that is further from the ground is not the object's.

const (
	leastFade  = 0.9 // by how much a shadow deepens with each pixel from the open ground, on average
	fadeSlack  = 5   // the pixels for which it need not
	leastShade = 6   // its contrast, beyond the noise
	fadeVote   = -0.02

	smoothStep = 0.4 // the smoothness of a step that a shadow may have
)

// mayBeShadow reports whether a pixel is the ground in no more light.
func (f *Figure) mayBeShadow(p int) bool {
	return f.class[p] == matching || f.class[p] == ringing || f.class[p] == unclear && f.hasShadowHue(p)
}

// findBare notes the pixels that match the ground, and that the opinion takes for it too. It
// sees too little of a hole, so doubt of a part of one will do.
func (f *Figure) findBare() {
	const leastCore, coresPerDoubt = 60, 8
	f.bare = make([]bool, f.Pixels())
	for p, class := range f.class {
		f.bare[p] = class == matching && f.opinion(p) < 0
	}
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

// fades finds the shadows that deepen, without a step, from ground that the opinion is sure of too.
func (f *Figure) fades() []bool {
	steps, fading := make([]uint8, f.Pixels()), make([]bool, f.Pixels())
	var open []int32
	for p, isBare := range f.bare {
		if isBare && int(f.high[p]) > f.ground.Light && !f.onEdge(p) {
			open = append(open, int32(p))
		}
	}
	for _, p := range grow(f.Size, open, fading, func(p, q int) bool {
		steps[q] = steps[p] + 1
		return f.class[q] == unclear && leastFade*float64(int(steps[q])-fadeSlack) <= float64(int(f.contrast[q])-f.ground.Light) && steps[q] > 0 &&
			int(f.contrast[q])+f.usualStep >= int(f.contrast[p]) && f.mayBeShadow(q) && f.smoothness(min(p, q), max(p, q)) > smoothStep && !f.onEdge(p)
	}) {
		fading[p] = int(f.contrast[p]) > f.ground.Light+leastShade
	}
	return fading
}

// discountShadows takes their votes from the shadows, and gives some to the paler thing at whose edge one ends.
func (f *Figure) discountShadows(votes []float32) {
	if f.opinion == nil {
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

// openShadedHoles opens the smooth regions that show the ground in shadow, behind a wall
// that is slender for their size, such as a mug's handle.
func (f *Figure) openShadedHoles(toOpen []int32) {
	if f.opinion == nil {
		return
	}
	edges := make([]uint8, f.Pixels())
	for p, l := range f.Labels {
		if toOpen[p] == 0 || f.class[p] == foreign || l == pixel.Object && f.onEdge(p) {
			edges[p] = 1
		}
	}
	edges = greatest(f.Size, edges, 1, 1) // which closes small gaps
	seen := make([]bool, f.Pixels())
	for _, region := range regions(f.Size, func(p int) bool { return edges[p] == 0 }) {
		if !f.isShadedHole(region, edges, toOpen) {
			continue
		}
		const margin = 2 // back to the wall
		for range margin {
			size := len(region)
			for _, p := range region[:size] {
				seen[p] = true
			}
			for _, p := range region[:size] {
				for _, q := range [...]int{int(p) - 1, int(p) + 1, int(p) - f.Width, int(p) + f.Width} {
					if q >= 0 && q < len(seen) && !seen[q] && f.class[q] != foreign {
						seen[q], region = true, append(region, int32(q))
					}
				}
			}
		}
		f.relabel(region, pixel.Background)
	}
}

func (f *Figure) isShadedHole(region []int32, edges []uint8, toOpen []int32) bool {
	const (
		leastHole  = 100 // in pixels
		leastWall  = 4   // how far from the open ground its smooth part lies, at least
		wallPerGap = 3   // and at most, times its area for each pixel of its wall
	)
	if len(region) < leastHole || 10*count(region, f.mayBeShadow) < 9*len(region) || count(region, func(p int) bool { return f.isMark(p, pixel.Object) }) > 0 {
		return false
	}
	var wall []int32
	for _, p := range region {
		if f.AnyNear(int(p), 1, func(q int) bool { return edges[q] > 0 }) {
			wall = append(wall, p)
		}
	}
	within := func(pixels int) int {
		return count(wall, func(p int) bool { return int(toOpen[p]) <= pixels*pixel.ChamferStep })
	}
	if 10*within(leastWall) > len(wall) || 4*within(leastWall+thinWall+wallPerGap*len(region)/max(len(wall), 1)) < len(wall) {
		return false
	}
	isLit := 10*count(region, func(p int) bool { return f.class[p] == matching }) > len(region)
	isPale := 2*count(wall, func(p int) bool { return f.wide[p] < faintEdge }) > len(wall)
	believed := count(region, func(p int) bool { return f.opinion(p) > sureOdds })
	denied := count(region, func(p int) bool { return f.opinion(p) < 0 })
	// A plate has its rim all round, while a handle has the body on one side.
	return 2*denied > len(region) || isLit && (2*believed < len(region) || isPale && 6*within(leastWall+thinWall) < 5*len(wall))
}
