package matting

import (
	"context"
	"math"
)

// noise is the variance that every channel has, however flat its samples.
const noise = 1e-4

// Unmixing.
const (
	ownShare, otherShare = 0.7, 0.3 // of the two sides' spreads, in the metric
	leastContrast        = 1e-3
	usualMisfit          = 6 // the squared distance from the line beyond which doubt grows
)

// Settling. Each pair is where a ramp starts and where it ends.
const (
	softStep, sharpStep     = 0.35, 0.55 // of α across the outline
	sharpEdgeEnd            = 3          // the depth by which a sharp edge has ended
	withinEdge, pastEdge    = 0.7, 2.5   // depths, in widths of the edge
	blindDoubt, trustyDoubt = 0.45, 0.2
	fadeShare               = 0.7 // of the reach, from which a mix fades towards the band's end

	// The floor that a mix must clear is leastMix, plus its doubt times nearDoubt at the
	// outline and deepDoubt more from deepDepth on, plus pastFloor beyond the edge.
	leastMix             = 0.01
	nearDoubt, deepDoubt = 0.3, 1.2
	deepDepth            = 4
	pastFloor            = 0.4

	leastSpill = 0.05 // that spoils a sample
	stepBlurs  = 3    // over how many nodes the steps of α are averaged
)

// unmix projects each colour on the line between the means of the two sides, in
// the metric of their spread, so that what varies within a side counts for little.
func (b *band) unmix(ctx context.Context) {
	b.eachSite(ctx, func(_ int, s *site) {
		if s.depth == 1 || s.doubt == 0 || !b.isSettled(s) {
			b.project(s, b.cells.model(s, s.side), b.cells.model(s, 1-s.side), matrix{})
		}
	})
}

// project finds the mix of one site, given any spread that neither side has.
func (b *band) project(s *site, own, other gaussian, spread matrix) {
	metric := own.spread.times(ownShare).plus(other.spread.times(otherShare)).plus(spread).plus(isotropic(noise)).inverse()
	line, offset := other.mean.minus(own.mean), b.vector(s).minus(own.mean)
	along := metric.apply(line)
	contrast := max(along.dot(line), leastContrast)
	mix := along.dot(offset) / contrast
	// A colour far from the line is no mixture of these two.
	misfit := offset.minus(line.times(clamp(mix)))
	variance := max(1, metric.apply(misfit).dot(misfit)/usualMisfit) / contrast
	s.mix, s.doubt = clamp(mix), float32(math.Sqrt(float64(variance)))
}

// isSettled reports whether an earlier matte found a site pure, and far enough
// from the outline for that to stand.
func (b *band) isSettled(s *site) bool {
	return s.mix == 0 && !s.tinted && int(s.depth) > b.reach/2 && !b.Trimap
}

// settle takes the noise out of mix. Where the colours cannot tell the sides
// apart, it falls back on the mask, anti-aliased.
func (b *band) settle(ctx context.Context) {
	if b.Trimap { // which says that there is something to find
		b.findStrands(ctx)
	}
	b.measureSteps(ctx)
	b.eachSite(ctx, func(_ int, s *site) {
		depth := float32(s.depth)
		beyond, sharp := b.beyondEdge(s, b.Trimap)
		// A mix must stand clear of its doubt, the more so away from the outline.
		floor := leastMix + s.doubt*(nearDoubt+deepDoubt*ramp(depth, 1, deepDepth)) + pastFloor*beyond
		if s.strand {
			floor = leastMix + s.doubt*(nearDoubt+deepDoubt)/2
		}
		mix := s.mix * ramp(s.mix, floor, 2*floor)
		if !b.Trimap { // the band's end must not show
			mix *= ramp(depth, float32(b.reach+1), fadeShare*float32(b.reach))
		}
		trust := ramp(s.doubt, blindDoubt, trustyDoubt)
		spill := trust * s.mix * ramp(s.mix, leastMix+s.doubt/2, 2*leastMix+s.doubt)
		s.tinted = spill > leastSpill && s.mix > s.doubt && sharp < 1
		s.spill = spill * (1 - beyond*beyond) * ramp(depth, float32(b.reach+1), float32(b.reach/2))
		s.mix = trust * mix
		if s.depth == 1 && trust < 1 {
			s.mix += (1 - trust) * b.antiAliased(s)
		}
	})
}

// beyondEdge says, from 0 to 1, whether a site lies beyond the edge, where a faint mixture is
// shading or shadow, and whether the edge is sharp. If wisps are expected, only a sharp edge ends.
func (b *band) beyondEdge(s *site, wisps bool) (beyond, sharp float32) {
	depth, step := float32(s.depth), float32(0)
	if n := b.cells.nearest(s); n.edges > 0 {
		step = n.steps / n.edges
	}
	sharp = ramp(step, softStep, sharpStep)
	beyond = sharp * ramp(depth, 1, sharpEdgeEnd)
	if !wisps { // An edge is about 1/step wide.
		beyond = max(beyond, ramp(depth*step, withinEdge, pastEdge))
	}
	return beyond, sharp
}

// measureSteps averages how much α falls across the outline: 1 at the sharpest.
func (b *band) measureSteps(ctx context.Context) {
	for i := 0; i < len(b.sites) && b.sites[i].depth == 1 && !ended(ctx, i); i++ {
		s := &b.sites[i]
		for _, d := range around[:nearest] {
			if n := b.at(s.x+d[0], s.y+d[1]); n != nil && n.side != s.side {
				node := b.cells.nearest(s)
				node.steps += 1 - s.mix - n.mix
				node.edges++
			}
		}
	}
	for range stepBlurs {
		b.cells.blur(ctx, func(to, from *node, k float32) {
			to.steps, to.edges = to.steps+k*from.steps, to.edges+k*from.edges
		})
	}
}

// connect lowers each mix to the most that a path from the outline keeps all the
// way. A hair stays, but a patch of the background that looks like the object
// does not show, and no hole opens within. The levels are buckets, for linear time.
func (b *band) connect(ctx context.Context) {
	const levels = 255
	var buckets [levels + 1][]int32
	reached := make([]bool, len(b.sites))
	visit := func(i int, most float32) {
		s := &b.sites[i]
		reached[i], s.mix = true, min(s.mix, most)
		if s.mix > 0 {
			level := int(s.mix * levels)
			buckets[level] = append(buckets[level], int32(i))
		}
	}
	onScreen := b.backdrop != nil && b.backdrop.screen > 0 // which may show through anywhere
	for i := range b.sites {
		if s := &b.sites[i]; s.depth == 1 || onScreen && s.side == inside {
			visit(i, 1)
		}
	}
	for level := levels; level >= 0; level-- {
		for head := 0; head < len(buckets[level]) && !ended(ctx, head); head++ {
			s := &b.sites[buckets[level][head]]
			for _, d := range around {
				if j := b.index.get(s.x+d[0], s.y+d[1]); j >= 0 && !reached[j] && b.sites[j].side == s.side {
					visit(j, s.mix)
				}
			}
		}
		buckets[level] = nil
	}
	for i := range b.sites {
		if !reached[i] {
			b.sites[i].mix = 0
		}
	}
}
