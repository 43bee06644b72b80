package matting

import (
	"context"
	"image/color"
	"math"

	"github.com/segcut/segcut/segment/internal/ground"
)

// backNoise is how many times noisier the background is taken to be, in cleaning colours.
const backNoise = 4

// cleanColours returns the mixed and tinted pixels, each with the likeliest colour of the
// object, given its α and the two models.
func (b *band) cleanColours(ctx context.Context) []Pixel {
	isSoft := func(s *site) bool { return s.mix > 0 || s.side == inside && (s.spill > 0 || b.isSpiltOn(s)) }
	count := 0
	for i := range b.sites {
		if isSoft(&b.sites[i]) {
			count++
		}
	}
	soft := make([]Pixel, 0, count)
	for i := 0; i < len(b.sites) && !ended(ctx, i); i++ {
		s := &b.sites[i]
		if !isSoft(s) {
			continue
		}
		back, fore := b.models(i)
		alpha, opacity := s.mix, s.mix
		if s.side == inside {
			alpha, opacity = 1-max(s.mix, s.spill), 1-s.mix
		}
		// Where α nears 1, the colour must near the pixel's own, whatever the model.
		freedom := fore.spread.plus(isotropic(noise))
		spread := freedom.times(alpha * alpha).plus(back.spread.plus(isotropic(backNoise * noise)).times((1 - alpha) * (1 - alpha)))
		misfit := b.vector(s).minus(fore.mean.times(alpha)).minus(back.mean.times(1 - alpha))
		c := fore.mean.plus(freedom.apply(spread.inverse().apply(misfit)).times(alpha))
		c = b.despill(i, c, fore.mean)
		channel := func(v float32) uint16 { return uint16(min(max(v/b.scale, 0), math.MaxUint16) + 0.5) }
		soft = append(soft, Pixel{s.x, s.y, color.NRGBA64{
			R: channel(c.r), G: channel(c.g), B: channel(c.b), A: uint16(opacity*float32(s.own) + 0.5),
		}})
	}
	return soft
}

// isSpiltOn reports whether a screen's channel outshines the others at a site that may change.
func (b *band) isSpiltOn(s *site) bool {
	return b.backdrop != nil && b.backdrop.screen > 0 && s.rim == 0 && ground.Key(shallow(s.colour), b.backdrop.screen) > 0
}

// despill lowers a screen's channel until it outshines the others no more than in the object's own colour.
func (b *band) despill(i int, c, own vector) vector {
	s := &b.sites[i]
	if b.backdrop == nil || b.backdrop.screen == 0 || s.rim > 0 {
		return c
	}
	if root := b.roots[i]; root >= 0 {
		own = b.cells.model(&b.sites[root], solid).mean
	}
	channel, key := &c.g, func(v vector) float32 { return v.g - max(v.r, v.b) }
	if b.backdrop.screen != 1 {
		channel, key = &c.b, func(v vector) float32 { return v.b - max(v.r, v.g) }
	}
	share, reach := float32(1), float32(spillReaches*b.reach)
	if s.side == inside && !b.Trimap {
		share = ramp(float32(s.depth), reach+1, fadeShare*reach)
	}
	*channel -= share * max(key(c)-max(key(own), 0), 0)
	return c
}
