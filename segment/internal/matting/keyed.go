package matting

import (
	"context"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/ground"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// On a backdrop only the object's colour is unknown. A hair takes it from the solid part
// that it grows from, and a stroke with no such part from its strongest pixels.

// The two models of the object, which take the places of a node's sides.
const (
	solid = iota
	strongest
)

const (
	leastSolid      = 2  // the depth from which a pixel is solid,
	reachesPerSolid = 12 // and one more for so much of the band's reach
	keyedSpread     = 3  // over how many nodes the models are spread

	hueBlur     = 0.12 // the share of an edge's change of hue that JPEG may have moved
	shadowDoubt = 0.3  // of a shadow's depth
	mostSkew    = 0.3  // of its contrast: how far from the solid colour's line a pixel may lie

	erasedMix, erasedReach = 0.8, 2 // A pixel outside with such a mix was meant to go, with those so near.

	spillFloor = 0.12 // what a mix inside must clear on a screen, or else it is spilt light
)

// fitObject finds the models, and for each site the solid one that it is nearest to through the object.
func (b *band) fitObject(ctx context.Context) {
	b.fitSides(ctx, keyedSpread, func(s *site) (weights [2]float32) {
		if s.side == inside {
			strength := float32(b.backdrop.contrast(s)+1) / math.MaxUint8
			weights[solid], weights[strongest] = b.solidity(s), eighthPower(strength)
		}
		return weights
	})
	b.cells.fill(ctx, strongest)
	b.roots = make([]int32, len(b.sites))
	queue := make([]int32, 0, len(b.sites))
	for i := range b.sites {
		b.roots[i] = -1
		if s := &b.sites[i]; s.side == inside && b.solidity(s) > 0 {
			b.roots[i] = int32(i)
			if b.backdrop.screen > 0 || int(s.depth) <= b.leastSolid()+1 { // Deeper ones have no neighbour to pass it to.
				queue = append(queue, int32(i))
			}
		}
	}
	queue = b.passRoots(ctx, queue, func(s *site) bool { return s.side == inside || b.backdrop.contrast(s) > b.backdrop.lit.Light })
	if b.backdrop.screen > 0 { // A broken hair must not keep the screen's colour as its own.
		b.passRoots(ctx, queue, func(*site) bool { return true })
	}
}

// passRoots hands on roots, breadth first, from the sites that pass a test. It returns all that have one.
func (b *band) passRoots(ctx context.Context, queue []int32, passes func(*site) bool) []int32 {
	for head := 0; head < len(queue) && !ended(ctx, head); head++ {
		s := &b.sites[queue[head]]
		if !passes(s) {
			continue
		}
		for _, d := range around {
			if j := b.index.get(s.x+d[0], s.y+d[1]); j >= 0 && b.roots[j] < 0 {
				b.roots[j], queue = b.roots[queue[head]], append(queue, int32(j))
			}
		}
	}
	return queue
}

func eighthPower(v float32) float32 { v *= v; v *= v; return v * v }

func (b *band) leastSolid() int { return leastSolid + b.reach/reachesPerSolid }

// solidity weighs a site inside as a sample of the object's own colour. It is 0 for one that may be mixed.
func (b *band) solidity(s *site) float32 {
	least := b.leastSolid()
	switch d := b.backdrop; {
	case s.rim > 0 && int(s.depth) >= least:
		return 1
	case d.screen > 0 && int(s.depth) >= least && b.isDyed(s):
	case d.screen > 0 && (int(s.depth) <= least || d.isTinted(s)), int(s.depth) < least:
		return 0
	}
	depth := clamp(float32(s.depth) / float32(b.reach))
	return depth * depth * depth * depth
}

// isDyed reports whether a site has much of a screen's hue, and too evenly for spill or hair.
func (b *band) isDyed(s *site) bool {
	const leastKey, mostChange = 25, 8
	c := shallow(s.colour)
	return ground.Key(c, b.backdrop.screen) >= leastKey && !slices.ContainsFunc(around[:], func(d [2]int32) bool {
		n := b.at(s.x+d[0], s.y+d[1])
		return n != nil && pixel.Difference(c, shallow(n.colour)) > mostChange
	})
}

// keyedModels returns the colours of the ground and of the object at a site.
func (b *band) keyedModels(i int) (back, fore gaussian) {
	s, d := &b.sites[i], b.backdrop
	under, level := d.under(s), pixel.Widen*b.scale
	rgb := under.RGB()
	stray := level * (float32(d.lit.Light)/3 + shadowDoubt*float32(under.Distance(d.lit.At(int(s.x/d.stride), int(s.y/d.stride)))))
	back = gaussian{vector{float32(rgb[0]), float32(rgb[1]), float32(rgb[2])}.times(level), isotropic(stray * stray)}
	offset := b.vector(s).minus(back.mean)
	skew := func(g gaussian) float32 { // squared
		line := g.mean.minus(back.mean)
		off := offset.minus(line.times(max(offset.dot(line), 0) / max(line.dot(line), noise)))
		return off.dot(off)
	}
	root := b.roots[i]
	if root < 0 {
		return back, b.cells.model(s, strongest)
	}
	fore = b.cells.model(&b.sites[root], solid)
	if skew(fore) > mostSkew*mostSkew*offset.dot(offset)+backNoise*noise {
		if near := b.cells.model(s, strongest); 2*skew(near) < skew(fore) {
			return back, near
		}
	}
	return back, fore
}

// unmixKeyed is unmix on a backdrop.
func (b *band) unmixKeyed(ctx context.Context) {
	b.eachSite(ctx, func(i int, s *site) {
		back, fore := b.keyedModels(i)
		line := fore.mean.minus(back.mean)
		light := line.dot(vector{0.3, 0.59, 0.11})
		blur := line.minus(vector{light, light, light}).times(hueBlur).squared()
		if s.side == inside {
			b.project(s, fore, back, blur)
		} else {
			b.project(s, back, fore, blur)
		}
	})
}

// settleKeyed is settle on a backdrop. A strand counts however far it is from the outline,
// and so on a screen does all that is not its colour.
func (b *band) settleKeyed(ctx context.Context) {
	if b.Trimap || !b.backdrop.marked {
		b.findStrands(ctx)
	}
	b.dropErased(ctx)
	b.measureSteps(ctx)
	screen := b.backdrop.screen > 0
	b.eachSite(ctx, func(_ int, s *site) {
		depth, reach := float32(s.depth), float32(b.reach)
		beyond, _ := b.beyondEdge(s, b.Trimap || screen)
		floor := leastMix + s.doubt*nearDoubt*(1+ramp(depth, 1, deepDepth))
		switch {
		case s.side == outside && (screen || s.strand):
			floor, reach = floor+pastFloor*beyond*leastSpill, hairReaches*reach
		case screen:
			floor, reach = floor+pastFloor*beyond+spillFloor*ramp(depth, sharpEdgeEnd-1, 2*sharpEdgeEnd), spillReaches*reach
		default:
			floor += pastFloor*beyond + s.doubt*deepDoubt*ramp(depth, 1, deepDepth)
		}
		trust := ramp(s.doubt, blindDoubt, trustyDoubt)
		if !b.Trimap { // the band's end must not show
			trust *= ramp(depth, reach+1, fadeShare*reach)
		}
		found := trust * s.mix
		s.mix = found * ramp(s.mix, floor, 2*floor)
		if s.depth == 1 {
			s.spill = found * ramp(found, leastMix, leastSpill)
		}
		if s.depth == 1 && trust < 1 {
			s.mix += (1 - trust) * b.antiAliased(s)
		}
	})
}

// dropErased leaves to the mask what is plainly no ground and yet outside it, such as a
// stand that a correction took away. Another prior's mask may just have missed a strand.
func (b *band) dropErased(ctx context.Context) {
	isFull := func(s *site) bool { return s != nil && s.side == outside && s.mix > erasedMix }
	for i := 0; i < len(b.sites) && !b.Trimap && !ended(ctx, i); i++ {
		s := &b.sites[i]
		if s.depth == 1 || !isFull(s) || !b.Plain && s.strand {
			continue
		}
		for dy := int32(-erasedReach); dy <= erasedReach; dy++ {
			for dx := int32(-erasedReach); dx <= erasedReach; dx++ {
				if n := b.at(s.x+dx, s.y+dy); n != nil && n.side == outside {
					n.doubt = blindDoubt
				}
			}
		}
	}
}
