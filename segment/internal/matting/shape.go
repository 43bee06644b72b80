package matting

import "context"

const (
	strandReach = 2 // how far to each side of a strand the ground shows

	calmDoubt, noisyDoubt = 0.06, 0.16 // between which a mix is smoothed more and more
	smoothings            = 3
	fading                = 0.75 // what it keeps from one depth to the next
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
// averaged along the outline, and may only fade away from it. The more they do, the more
// the mask's own shape counts instead.
func (b *band) smooth(ctx context.Context) {
	var noisy []int32
	for i := range b.sites {
		if s := &b.sites[i]; s.rim == 0 && s.doubt > calmDoubt && !s.strand && (s.mix > 0 || s.depth == 1) {
			noisy = append(noisy, int32(i))
		}
	}
	for round := range smoothings {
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
			switch {
			case s.depth > 1:
				s.mix = min(s.mix+(min(sum/count, fading*nearer)-s.mix)*ramp(s.doubt, calmDoubt, noisyDoubt), nearer)
			case round == 0: // Its stairs tell where the outline runs, so they are not averaged.
				s.mix += (b.antiAliased(s) - s.mix) * ramp(s.doubt, (calmDoubt+noisyDoubt)/2, trustyDoubt)
			}
		}
	}
}

// antiAliased returns the mix of a site on the outline if that ran smoothly through the mask's
// stairs. It leaves a straight edge along the grid as it is.
func (b *band) antiAliased(s *site) float32 {
	const (
		reach = 3
		// The shares of the neighbours on the other side, beside a straight edge and where the outline halves a pixel.
		straight, halved = 0.382, 0.5
		mostMix          = 0.6
		thinPart         = 0.62 // With more, the site is a part of its own, which must not fade.
	)
	across, all, size := 0, 0, b.Mask.Rect.Size()
	for dy := -reach; dy <= reach; dy++ {
		row := b.Mask.Pix[min(max(int(s.y)+dy, 0), size.Y-1)*b.Mask.Stride:]
		for dx := -reach; dx <= reach; dx++ {
			weight := max(reach*(reach+1)+1-dx*dx-dy*dy, 0)
			all += weight
			if sideOf(row[min(max(int(s.x)+dx, 0), size.X-1)]) != s.side {
				across += weight
			}
		}
	}
	share := float32(across) / float32(all)
	if share > thinPart {
		return mostMix / 2
	}
	return min(max(share-straight, 0)/(halved-straight)/2, mostMix)
}
