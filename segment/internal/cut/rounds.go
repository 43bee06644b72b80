package cut

import (
	"context"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// tolerance is the share of the object that may still change in the last round.
const tolerance = 0.005

// iterate fits the colour models and cuts the coarse level in turn, until few labels
// change. One network serves all rounds, so each starts from the flow of the last.
func (c *cutter) iterate(ctx context.Context) (labels []pixel.Label, rounds int, err error) {
	l, labels := c.plan.Coarse, c.plan.Labels
	net, err := cvgraphs.NewBinary(l.Width, l.Height, c.networkOptions(l, l.Fixed, level.CoarseSmoothness))
	if err != nil {
		return nil, 0, err
	}
	for done := false; !done; {
		if c.plan.ColourWeight != 0 {
			c.model.Fit(l.Colours, labels, colour.CoarseNoise)
		}
		next, err := c.cut(ctx, net, c.gains(l))
		if err != nil {
			return nil, 0, err
		}
		rounds++
		last := rounds >= c.plan.Rounds
		mayEnd := c.prior.Revise(next, last)
		done, labels = last || mayEnd && settled(labels, next), next
	}
	c.prior.Finish(labels)
	return labels, rounds, nil
}

// settled reports whether the object has all but stopped changing, or is gone.
func settled(before, after []pixel.Label) bool {
	changed, size := 0, 0
	for p, l := range after {
		if l != before[p] {
			changed++
		}
		if l == pixel.Object {
			size++
		}
	}
	return size == 0 || float64(changed) <= tolerance*float64(size)
}
