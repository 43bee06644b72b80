package cut

import (
	"context"
	"slices"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	refitSamples = 16000 // the most pixels from which a finer level learns its colours
	refitDoubt   = 2     // the gain against the object at which a pixel of it is left out of them
)

// refine cuts a level again near the outline that a coarser one found.
func (c *cutter) refine(ctx context.Context, l, coarser *level.Level, before []pixel.Label) ([]pixel.Label, error) {
	c.refit(l, coarser, before)
	gain := c.wary(l, coarser, before)
	fixed := c.reopen(l, coarser, before, gain)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	net, err := cvgraphs.NewBinary(l.Width, l.Height, c.networkOptions(l, fixed, l.Smoothness(c.plan.Coarse)))
	if err != nil {
		return nil, err
	}
	if c.exact(l) || c.plan.KeepSpecks {
		return c.cut(ctx, net, gain)
	}
	var band []int32 // It lets go of fixed, which is as large as the level.
	l.EachUndecided(fixed, func(x, y int) { band = append(band, int32(y*l.Width+x)) })
	gain = remembered(gain, band)
	labels, err := c.cut(ctx, net, gain)
	if err != nil {
		return nil, err
	}
	if c.isFaired() && l.Factor == 1 && l.Pixels() <= mostFaired {
		gain = remembered(c.faired(l, labels, gain), band)
		labels, err = c.cutAgain(ctx, net, gain)
		if err != nil {
			return nil, err
		}
	}
	found := flagSpecks(labels, l, band, coarser, before)
	if !found {
		return labels, nil
	}
	return c.cutAgain(ctx, net, withoutSpecks(labels, gain))
}

// cutAgain mends the last cut by new gains. To change its labels would be quicker, but
// they must stay the network's minimum cut.
func (c *cutter) cutAgain(ctx context.Context, net *cvgraphs.Binary, gain func(p int) float32) ([]pixel.Label, error) {
	labels, solved, err := solve(ctx, net, gain)
	if err != nil {
		return nil, err
	}
	c.last.Flow = solved.Flow
	return labels, nil
}

// remembered works out the gains of a band once, for all the cuts of its network.
func remembered(gain func(p int) float32, band []int32) func(p int) float32 {
	known, next := make([]float32, len(band)), 0
	for i, p := range band {
		known[i] = gain(int(p))
	}
	return func(p int) float32 {
		if next == len(band) || int(band[next]) != p { // They are mostly asked for in order.
			next, _ = slices.BinarySearch(band, int32(p))
		}
		next++
		return known[next-1]
	}
}

// refit learns the colours again from a sample of a finer level, where they vary
// more than their means did. It leaves out the pixels of the object that look like
// background, or slits would teach it their colour.
func (c *cutter) refit(l, coarser *level.Level, labels []pixel.Label) {
	if c.plan.ColourWeight == 0 {
		return
	}
	step := l.FactorFor(refitSamples)
	columns, rows := l.Within(coarser)
	colours, sides := make([]pixel.RGB, 0, refitSamples), make([]pixel.Label, 0, refitSamples)
	for y := 0; y < l.Height; y += step {
		for x := 0; x < l.Width; x += step {
			sample, side := l.Colours[y*l.Width+x], labels[rows[y]+columns[x]]
			if side == pixel.Background || c.model.Gain(sample) > -refitDoubt {
				colours, sides = append(colours, sample), append(sides, side)
			}
		}
	}
	if pixel.Has(sides, pixel.Object) && pixel.Has(sides, pixel.Background) {
		c.model.Fit(colours, sides, colour.FineNoise)
	}
}

// exact reports whether a level is cut over all its undecided pixels.
func (c *cutter) exact(l *level.Level) bool { return c.opts.Exact && l.Factor == 1 }

// reopen returns the constraints under which a level is cut after a coarser one.
func (c *cutter) reopen(l, coarser *level.Level, labels []pixel.Label, gain func(p int) float32) []pixel.Label {
	if c.exact(l) {
		return l.Fixed
	}
	fixed := l.Band(coarser, labels)
	trace(l, fixed, gain)
	if sure := c.plan.Decisive; sure > 0 {
		l.EachUndecided(fixed, func(x, y int) {
			p := y*l.Width + x
			switch g := gain(p); {
			case g >= sure:
				fixed[p] = pixel.Object
			case g <= -sure:
				fixed[p] = pixel.Background
			}
		})
	}
	return fixed
}
