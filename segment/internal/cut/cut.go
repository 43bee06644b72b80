// Package cut splits a picture into object and background, by minimum cuts.
//
// On a coarse level it fits colour models and cuts in turns, as GrabCut does (Rother,
// Kolmogorov and Blake, 2004). It then refines the labels level by level up to full
// size, each time in a band round the outline and along thin parts.
//
// A pixel's gain, which is how much less it costs as object, is the prior's log odds
// plus those of its colour. All that is known of an object's shape is the prior's.
package cut

import (
	"context"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/prior"
)

// Options adjusts Run.
type Options struct {
	Network
	// Abstain lets pixels take neither label, by the KZ2 model, before they are settled.
	Abstain bool
	// Exact makes the last cut over all undecided pixels, and not only a band.
	Exact bool
	// Progress, if not nil, is called after each cut.
	Progress func(done, total int)
}

// An Outcome is a level that has been cut.
type Outcome struct {
	Prior  string // the plan's name
	Labels []pixel.Label
	// Doubted is nil without Options.Abstain. It is Labels before the pixels that took
	// neither label were settled.
	Doubted []pixel.Label
	// Rounds is how often the colour models were fitted on the coarse level.
	Rounds int
	// Last tells of the last cut or, with Options.Abstain, of the one that gave Doubted.
	Last Report
}

// A cutter holds the state of one call of Run.
type cutter struct {
	opts  Options
	prior prior.Prior
	plan  prior.Plan
	model *colour.Model
	last  Report

	done, total int // cuts
}

// Run labels every pixel of a full-size level, for which the prior was made.
func Run(ctx context.Context, full *level.Level, guide prior.Prior, opts Options) (Outcome, error) {
	c := &cutter{opts: opts, prior: guide, plan: guide.Plan(), model: colour.NewModel()}
	coarser, factors := c.plan.Coarse, c.plan.Coarse.FinerFactors()
	if c.plan.Decisive > 0 {
		factors = []int{1}
	}
	c.total = c.plan.Rounds + len(factors)
	if opts.Abstain {
		c.total += 1 + len(factors)
	}
	out := Outcome{Prior: c.plan.Name}
	var err error
	out.Labels, out.Rounds, err = c.iterate(ctx)
	if err != nil {
		return Outcome{}, err
	}
	c.done = c.plan.Rounds
	if opts.Abstain {
		// This cut is over the whole coarse level, so that doubt can arise far from the outline.
		out.Doubted, err = c.doubt(ctx, coarser, coarser.Fixed)
		if err != nil {
			return Outcome{}, err
		}
	}
	for _, factor := range factors {
		l := full.Reduce(factor)
		if opts.Abstain {
			out.Labels, out.Doubted, err = c.doubtAndSettle(ctx, l, coarser, out.Labels, out.Doubted)
		} else {
			out.Labels, err = c.refine(ctx, l, coarser, out.Labels)
		}
		if err != nil {
			return Outcome{}, err
		}
		coarser = l
	}
	out.Last = c.last
	return out, nil
}

// gains returns how much less each pixel of a level costs as object.
func (c *cutter) gains(l *level.Level) func(p int) float32 {
	place, weight := c.prior.Gains(l), c.plan.ColourWeight
	if weight == 0 {
		return place
	}
	// The conversion forbids fused multiply-add.
	return func(p int) float32 { return place(p) + float32(weight*c.model.Gain(l.Colours[p])) }
}

// networkOptions describes the network of a level under some constraints.
func (c *cutter) networkOptions(l *level.Level, fixed []pixel.Label, smoothness float64) *cvgraphs.BinaryOptions {
	return c.opts.options(l, fixed, level.ScaleSmoothness(smoothness*c.plan.Smoothness, c.plan.Coarse.Size))
}

// cut solves a network, and reports progress.
func (c *cutter) cut(ctx context.Context, net *cvgraphs.Binary, gain func(p int) float32) ([]pixel.Label, error) {
	labels, solved, err := solve(ctx, net, gain)
	if err != nil {
		return nil, err
	}
	c.record(solved, net.Graph())
	return labels, nil
}

// record notes a finished cut, and reports progress.
func (c *cutter) record(solved *flow.Result, graph flow.Graph) {
	c.last = c.opts.report(solved, graph)
	c.done++
	if c.opts.Progress != nil {
		c.opts.Progress(c.done, c.total)
	}
}
