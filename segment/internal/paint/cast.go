package paint

import (
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	castTerms = 5
	castUnit  = 128 // brings a channel to about 1

	castRounds   = 3
	outlierRatio = 3 // a probe fits badly beyond so many times the median error, plus one
)

// A cast is the shift of colour that an editor gave the copy: for each channel,
// the weights of the terms that are added to it.
type cast [3][castTerms]float64

// terms lets a cast mix the channels, as a colour profile does, and bend them, as gamma does.
func terms(c pixel.RGB, channel int) [castTerms]float64 {
	own := float64(c[channel])/castUnit - 1
	return [castTerms]float64{1, own, (float64(c[(channel+1)%3]) - float64(c[channel])) / castUnit,
		(float64(c[(channel+2)%3]) - float64(c[channel])) / castUnit, float64(own * own)}
}

// The conversions in this file forbid fused multiply-add, so that every processor finds the same strokes.
func (k *cast) shift(c pixel.RGB, channel int) (sum float64) {
	for i, term := range terms(c, channel) {
		sum += float64(k[channel][i] * term)
	}
	return sum
}

func (k *cast) apply(c pixel.RGB) (shifted pixel.RGB) {
	for i := range c {
		shifted[i] = uint8(min(max(float64(c[i])+k.shift(c, i)+0.5, 0), math.MaxUint8))
	}
	return shifted
}

// fit moves each weight in turn to its least-squares value. The damping keeps
// those at zero that the picture's colours do not determine.
func (k *cast) fit(probes []probe) {
	const sweeps, damping = 100, 1
	for channel := range k {
		var products [castTerms][castTerms]float64
		var wanted [castTerms]float64
		for _, p := range probes {
			from, to := opaquePart(p.picture), opaquePart(p.hint)
			t := terms(from, channel)
			for i := range t {
				wanted[i] += float64(t[i] * (float64(to[channel]) - float64(from[channel])))
				for j := range t {
					products[i][j] += float64(t[i] * t[j])
				}
			}
		}
		weights := &k[channel]
		for step := range sweeps * len(weights) {
			i := step % len(weights)
			rest := wanted[i]
			weights[i] = 0
			for j, weight := range weights {
				rest -= float64(products[i][j] * weight)
			}
			weights[i] = rest / (products[i][i] + damping)
		}
	}
}

// fitCast returns the cast, and the median error that remains. Each round leaves
// out the probes that fitted the last one badly, which may be thinly painted.
func fitCast(probes []probe) (k cast, noise int) {
	miss := func(p probe) int { return pixel.Difference(k.apply(opaquePart(p.picture)), opaquePart(p.hint)) }
	misses, trusted := make([]int, len(probes)), probes
	for range castRounds {
		k.fit(trusted)
		for i, p := range probes {
			misses[i] = miss(p)
		}
		slices.Sort(misses)
		noise = misses[len(misses)/2]
		trusted = slices.DeleteFunc(slices.Clone(probes), func(p probe) bool { return miss(p) > outlierRatio*(noise+1) })
	}
	return k, noise
}
