package cut

import (
	"context"
	"math"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	// unsurePenalty is the cost of neither label in KZ2. It is below ln 2, which
	// is what either label costs at even odds.
	unsurePenalty = 0.4
	// unsureSmoothness is each layer's share of the smoothness. A pixel saves at most
	// the penalty, so with more a whole object would be left out to spare its outline.
	unsureSmoothness = 0.15
)

// doubtAndSettle is refine by the KZ2 model. Its first cut is over the pixels that
// the coarser level left out and a band round every change of label there. A grid
// cut then settles the pixels that this one leaves out, with the others fixed.
func (c *cutter) doubtAndSettle(
	ctx context.Context, l, coarser *level.Level, before, doubtedBefore []pixel.Label,
) (labels, doubted []pixel.Label, err error) {
	doubted, err = c.doubt(ctx, l, c.reopen(l, coarser, doubtedBefore, c.gains(l)))
	if err != nil {
		return nil, nil, err
	}
	doubting := c.last
	labels, err = c.refine(ctx, l.WithFixed(doubted), coarser, before)
	c.last = doubting // The caller is told of the KZ2 cut.
	return labels, doubted, err
}

// doubt cuts a level into object, background and undecided.
func (c *cutter) doubt(ctx context.Context, l *level.Level, fixed []pixel.Label) ([]pixel.Label, error) {
	net, err := cvgraphs.NewAbstaining(l.Width, l.Height, c.networkOptions(l, fixed, unsureSmoothness*l.Smoothness(c.plan.Coarse)))
	if err != nil {
		return nil, err
	}
	gain := c.gains(l)
	if err := net.SetCosts(func(p int) (float64, float64, float64) {
		// A label costs minus the log of its probability, given the gain as log odds.
		odds := float64(gain(p))
		asObject := math.Log1p(math.Exp(-odds))
		return asObject, asObject + odds, unsurePenalty
	}); err != nil {
		return nil, err
	}
	labels, solved, err := net.Solve(ctx)
	if err != nil {
		return nil, err
	}
	c.record(solved, net.Graph())
	return labels, nil
}
