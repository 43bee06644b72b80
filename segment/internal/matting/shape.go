package matting

import "context"

const (
	strandReach = 2 // how far to each side of a strand the ground shows

	calmDoubt, noisyDoubt = 0.06, 0.16 // between which a mix is smoothed more and more
	smoothings            = 3
	fading, mostNoisyMix  = 0.75, 0.5 // what it keeps from one depth to the next, and at the outline
)

// findStrands notes the sites outside that lie on a thin line, such as a loose hair.
func (b *band) findStrands(ctx context.Context) {
	for i := 0; i < len(b.sites) && !ended(ctx, i); i++ {
		s := &b.sites[i]
		s.strand = s.side == outside && s.mix > leastSpill && b.isStrand(s)
	}
}

// isStrand reports whether a site has twice the mix of the pixels to both sides of it, along some line.
func (b *band) isStrand(s *site) bool {
	isBare := func(dx, dy int32) bool {
		n := b.at(s.x+strandReach*dx, s.y+strandReach*dy)
		return n == nil || n.side == outside && 2*n.mix < s.mix
	}
	for _, d := range [...][2]int32{{1, 0}, {0, 1}, {1, 1}, {1, -1}} {
		if isBare(d[0], d[1]) && isBare(-d[0], -d[1]) {
			return true
		}
	}
	return false
}

// smooth takes the crumbs out of an edge whose sides look much alike. There a mix is
// averaged along the outline, and may only fade away from it.
func (b *band) smooth(ctx context.Context) {
	var noisy []int32
	for i := range b.sites {
		if s := &b.sites[i]; s.rim == 0 && s.doubt > calmDoubt && !s.strand && (s.mix > 0 || s.depth == 1) {
			noisy = append(noisy, int32(i))
		}
	}
	for range smoothings {
		for k := 0; k < len(noisy) && !ended(ctx, k); k++ {
			s := &b.sites[noisy[k]]
			sum, count, nearer := s.mix, float32(1), float32(0)
			for _, d := range around {
				switch n := b.at(s.x+d[0], s.y+d[1]); {
				case n == nil || n.side != s.side:
				case n.depth == s.depth:
					sum, count = sum+n.mix, count+1
				case n.depth < s.depth:
					nearer = max(nearer, n.mix)
				}
			}
			smoothed := min(sum/count, fading*nearer)
			if s.depth == 1 { // Its stairs are all that tells where the outline runs.
				smoothed = min(s.mix, max(sum/count, b.antiAliased(s)), mostNoisyMix)
			}
			s.mix += (smoothed - s.mix) * ramp(s.doubt, calmDoubt, noisyDoubt)
		}
	}
}
