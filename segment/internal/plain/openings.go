package plain

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A hole with a shadow in it has steps all round, so the cut takes it for a pale part.

// openLoops opens the smooth regions that go on, behind a thin wall, as the shaded ground does outside it.
func (f *Figure) openLoops(behindThinWall func(p int) bool) {
	seen := make([]bool, f.Pixels())
	for _, region := range regions(f.Size, func(p int) bool { return f.Labels[p] == pixel.Object && f.class[p] == unclear && f.isCalm(p) }) {
		near := count(region, behindThinWall)
		alike := count(region, func(p int) bool {
			return behindThinWall(p) && f.wide[p] >= 2*f.contrast[p] && f.wide[p] >= faintEdge && f.ground.Admits(f.tones[p], f.shaded[p])
		})
		if near < leastCore || 2*alike < near || count(region, func(p int) bool { return f.isMark(p, pixel.Object) }) > 0 {
			continue
		}
		f.relabel(grow(f.Size, region, seen, func(p, q int) bool {
			return f.Labels[q] == pixel.Object && 2*int(f.contrast[q]) < int(f.high[q])+int(f.low[q]) && f.low[q] <= f.high[p] && !f.isCalm(q) && f.class[q] != foreign
		}), pixel.Background)
	}
}

// openHandles opens the smooth regions that show the ground in shadow, behind a wall
// that is slender for their size, such as a mug's handle.
func (f *Figure) openHandles(toOpen []int32) {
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
	for _, region := range regions(f.Size, func(p int) bool { return edges[p] == 0 }) {
		if !f.isShadedHole(region, edges, toOpen) {
			continue
		}
		for _, p := range region {
			for q := range f.Near(int(p), edgeReach) { // back to the wall
				if f.class[q] != foreign && f.Scene.Fixed[q] == pixel.Undecided {
					f.Labels[q] = pixel.Background
				}
			}
		}
	}
}

func (f *Figure) isShadedHole(region []int32, edges []uint8, toOpen []int32) bool {
	const (
		leastHole  = 100 // in pixels
		leastWall  = 4   // how far from the open ground its smooth part lies, at least,
		wallPerGap = 3   // and how much further for its area per pixel of its wall

		few, quarter, half, nearlyAll = 0.1, 0.25, 0.5, 0.85
	)
	part := func(of []int32, test func(p int) bool) float64 { return share(count(of, test), len(of)) }
	isGround := func(p int) bool { return f.class[p] == matching || f.class[p] == ringing || f.hasShadowHue(p) }
	if len(region) < leastHole || part(region, isGround) < 1-few || part(region, func(p int) bool { return f.isMark(p, pixel.Object) }) > 0 {
		return false
	}
	wall := slices.DeleteFunc(slices.Clone(region), func(p int32) bool { return !f.AnyNear(int(p), 1, func(q int) bool { return edges[q] > 0 }) })
	within := func(pixels int) float64 {
		return part(wall, func(p int) bool { return int(toOpen[p]) <= pixels*pixel.ChamferStep })
	}
	if within(leastWall) > few || within(leastWall+thinWall+wallPerGap*len(region)/max(len(wall), 1)) < quarter {
		return false
	}
	if part(region, func(p int) bool { return f.class[p] == matching }) <= few { // With no full light, it might be a flat grey part.
		middle := int(f.contrast[region[len(region)/2]])
		isUneven := part(region, func(p int) bool { return max(int(f.contrast[p])-middle, middle-int(f.contrast[p])) > f.ground.Light }) > quarter
		return isUneven && part(region, func(p int) bool { return f.opinion(p) < 0 }) > half
	}
	// An opinion often fills a pale handle. That has the body on one side, while a plate has its rim all round.
	isPale := part(wall, func(p int) bool { return f.wide[p] < faintEdge }) > half
	return part(region, func(p int) bool { return f.opinion(p) > sureOdds }) < half || isPale && within(leastWall+thinWall) < nearlyAll
}
