package volume

import (
	"cmp"
	"math"
)

// This file finds the size of an object that no seeds of the ground surround.

const (
	// A search starts so many voxels out, and steps on by a factor.
	firstReach, reachStep = 5, 1.6
	// steady is the most by which the log of a volume changes in a step, if its object is really there.
	steady = 0.25
)

// trySizes moves the horizon outwards step by step. An object that is really there stays
// the same while it does, and ends at edges. One that is only guessed grows with it.
func (j *job) trySizes(anchors []anchor, around []bearing) (best *coarse, err error) {
	var last *coarse
	leastDoubt, lastVolume := math.Inf(1), 0.0
	reach, span := firstReach*math.Cbrt(j.spacing[0]*j.spacing[1]*j.spacing[2]), j.middle(Box{Max: j.limit.size()}).distance(point{})
	for steps := 0.0; ; reach *= reachStep {
		c, err := j.cutToReach(anchors, around, reach)
		if err != nil {
			return nil, err
		}
		bounds, cells, seeded := c.found()
		volume := c.volume()
		change := math.Abs(math.Log(volume / lastVolume))
		if 2*product(bounds.size())*product(c.factor) > product(j.limit.size()) { // It has no room to grow.
			change = max(change, 3*math.Log(reachStep))
		}
		found := cells > 2*seeded && cells > int(leastFill*float64(c.expected))
		if found && change < steady && c.alike < usualLikeness {
			if volume < lastVolume { // It has only become coarser.
				c = last
			}
			c.guessed = c.alike > clearLikeness
			return c, nil
		}
		if doubt := change + likenessDoubt*c.alike + stepDoubt*steps; found && doubt < leastDoubt {
			best, leastDoubt = c, doubt
		}
		if c.alike > clearLikeness/2 { // A sharp object is followed for free, as along a vessel.
			steps++
		}
		if stepDoubt*steps > leastDoubt || reach > span {
			best = cmp.Or(best, c)
			best.guessed = true
			return best, nil
		}
		last, lastVolume = c, volume
	}
}

// cutToReach cuts with a horizon at some reach from the objects' seeds, where the ground has none nearer.
func (j *job) cutToReach(anchors []anchor, around []bearing, reach float64) (*coarse, error) {
	const rounds = 3
	var horizon, guessed []anchor
	for _, b := range around {
		a := anchor{b.edge.plus(b.direction, min(reach, b.gap)), ground}
		if horizon = append(horizon, a); b.gap > reach {
			guessed = append(guessed, a)
		}
	}
	window := j.windowRound(horizon, false)
	return j.cutCoarse(window, append(j.anchorsIn(window, anchors), guessed...), trust{rounds, surfaceHeight, pointWeight, guessedCore}, 0)
}
