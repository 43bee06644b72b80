package costs

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	// The default smoothness is so many usual margins between a pixel's two best labels.
	// For probabilities it has a limit, in nats, lest a network that is sure of the
	// background lose its small objects. A picture's edges make up for a larger one.
	defaultMargins, mostDefault, withEdges = 1.5, 2, 2

	// The sweeps end after one that lowers the energy by less than this share.
	leastGain = 1e-4
)

// Options adjusts Run.
type Options struct {
	// Smoothness is what two neighbours pay for differing. Nil chooses one.
	Smoothness *float64
	// Picture, if not nil, has the array's size, and lowers the smoothness across its edges.
	Picture    *level.Level
	Neighbours int
	Solver     flow.Solver
	Threads    int
	// Progress, if not nil, is called after each move.
	Progress func(done, total int)
}

// An Outcome is an array that has been labelled.
type Outcome struct {
	Labels     []uint8
	Moves      int
	Smoothness float64
}

// Run starts from the cheapest label of each pixel, and expands the labels in turn.
func Run(ctx context.Context, a *Array, o Options) (out Outcome, err error) {
	if err := a.check(); err != nil {
		return out, err
	}
	margin := a.usualMargin()
	out.Smoothness = o.smoothness(a, margin)
	if !(out.Smoothness >= 0) || math.IsInf(out.Smoothness, 0) {
		return out, fmt.Errorf("the smoothness is %v: give a finite number, 0 or more", out.Smoothness)
	}
	labels := make([]int32, a.Width*a.Height)
	for p := range labels {
		labels[p] = int32(a.cheapest(p))
	}
	if out.Smoothness > 0 {
		labels, out.Moves, err = o.expand(ctx, a, labels, newScale(out.Smoothness, margin))
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Outcome{}, err
	}
	out.Labels = make([]uint8, len(labels))
	for p, l := range labels {
		out.Labels[p] = uint8(l)
	}
	o.progress(1, 1)
	return out, nil
}

func (o *Options) smoothness(a *Array, margin float64) float64 {
	if o.Smoothness != nil {
		return *o.Smoothness
	}
	smoothness := defaultMargins * margin
	if a.Probabilities {
		smoothness = min(smoothness, mostDefault)
	}
	if o.Picture != nil {
		smoothness *= withEdges
	}
	return smoothness
}

func (o *Options) progress(done, total int) {
	if o.Progress != nil {
		o.Progress(done, total)
	}
}

func (o *Options) expand(ctx context.Context, a *Array, cheapest []int32, s scale) (labels []int32, moves int, err error) {
	count, data := a.Labels, s.dataCosts(a, cheapest, pixel.NewWorkers(ctx, o.Threads))
	net, err := cvgraphs.NewBVZ(a.Width, a.Height, count, data, &cvgraphs.BVZOptions{
		Initial: cheapest, Neighbours: o.Neighbours, Weight: s.weights(a.Width, o.Picture), Solver: o.Solver, Threads: o.Threads,
	})
	if err != nil {
		return nil, 0, err
	}
	const usualSweeps = 3
	for sweep := true; sweep; {
		before := net.Energy()
		_, err = net.Minimise(ctx, &cvgraphs.SweepOptions{MaxSweeps: 1, OnMove: func(cvgraphs.Move, flow.Graph) error {
			moves++
			o.progress(moves, max(usualSweeps*count, moves+1))
			return nil
		}})
		sweep = err == nil && float64(before-net.Energy()) > leastGain*float64(net.Energy())
	}
	return net.Labels(), moves, err
}
