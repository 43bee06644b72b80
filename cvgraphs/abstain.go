package cvgraphs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/segcut/segcut/flow"
)

// An Abstaining is the network that labels each pixel [Object] or [Background],
// or leaves it [Undecided] at a penalty.
//
// It has the shape of Kolmogorov and Zabih's stereo network (2001). A pixel has
// an assignment to each label, and at most one of them is active. Neighbours pay
// their smoothness cost for each assignment that only one of them has: twice
// between object and background, and once beside an undecided pixel.
//
//	o(p) --- o(q)     object: active on the source's side
//	 |        |       infinite, downwards: never both
//	b(p) --- b(q)     background: active on the sink's side
//
// Reading the two layers in opposite ways makes uniqueness an arc, so one cut
// finds the least cost exactly. The i-th pixel that is not fixed has the nodes
// 2i and 2i+1.
//
// An Abstaining is for one goroutine at a time.
type Abstaining struct {
	layer   *Binary // what both layers share; its graph is let go
	net     *flow.Network
	session *flow.Session
}

// NewAbstaining builds the network of a picture, with all data costs and
// penalties zero. A fixed pixel has the assignment to its label.
func NewAbstaining(width, height int, opts *BinaryOptions) (*Abstaining, error) {
	layer, err := newBinary(width, height, opts, false)
	if err != nil {
		return nil, err
	}
	a := &Abstaining{layer: layer}
	return a, a.double()
}

// double makes the network out of two copies of the layer's.
func (a *Abstaining) double() error {
	layer, g := a.layer, a.layer.graph
	net := flow.NewNetwork(2 * g.Nodes())
	net.Grow(2*g.Edges() + g.Nodes())
	a.net, a.session = net, flow.NewSession(net, &flow.Options{Solver: layer.opts.Solver, Threads: layer.opts.Threads})
	for i := range g.Nodes() {
		net.AddEdge(2*i, 2*i+1, flow.Infinite, 0)
		a.setGains(i, 0, 0)
	}
	for i := range g.Edges() {
		e := g.Edge(i)
		net.AddEdge(2*e.From, 2*e.To, e.Capacity, e.Reverse)
		net.AddEdge(2*e.From+1, 2*e.To+1, e.Capacity, e.Reverse)
	}
	layer.graph = nil
	return net.Err()
}

// SetCosts replaces the data costs. It asks, for each pixel that is not fixed, in
// order, what it costs to be object, background and neither. Only their
// differences count.
func (a *Abstaining) SetCosts(costs func(pixel int) (object, background, neither float64)) error {
	if costs == nil {
		return errors.New("the data costs are nil: give a function")
	}
	scale := cmp.Or(a.layer.opts.Scale, 1)
	var unscaled [][2]float64 // the gains, while they wait for a scale
	for _, r := range a.layer.runs {
		for i := range r.length {
			p := r.y*a.layer.width + r.x + i
			object, background, neither := costs(p)
			asObject, asBackground := (neither-object)*scale, (neither-background)*scale
			if !(math.Abs(asObject) <= MaxCapacity && math.Abs(asBackground) <= MaxCapacity) {
				return fmt.Errorf("pixel %s has the data costs %v and %v and the penalty %v: give finite costs within %g of the penalty, or fix its label",
					a.layer.name(p), object, background, neither, MaxCapacity/scale)
			}
			if a.layer.opts.Scale == 0 {
				unscaled = append(unscaled, [2]float64{asObject, asBackground})
			} else {
				a.setGains(r.node+i, int64(math.RoundToEven(asObject)), int64(math.RoundToEven(asBackground)))
			}
		}
	}
	if a.layer.opts.Scale == 0 {
		return a.setUnscaledGains(unscaled)
	}
	return nil
}

// setUnscaledGains settles on a scale, and records the gains of all pixels.
func (a *Abstaining) setUnscaledGains(gains [][2]float64) error {
	var data extent
	for _, gain := range gains {
		data.add(gain[0])
		data.add(gain[1])
	}
	rebuilt, err := a.layer.rescale(data)
	if rebuilt && err == nil {
		err = a.double()
	}
	if err != nil {
		return err
	}
	for i, gain := range gains {
		// A penalty too high to be paid is lowered, or both gains would be cut to one size.
		excess := max(max(gain[0], gain[1])-MaxCapacity/a.layer.scale, 0)
		a.setGains(i, a.layer.capacity(gain[0]-excess), a.layer.capacity(gain[1]-excess))
	}
	return nil
}

// setGains records what each assignment of the i-th pixel saves when it is active.
// Fixed object is on the source's side in both layers, so both lean the same way.
func (a *Abstaining) setGains(i int, object, background int64) {
	lean := int64(a.layer.lean[i])
	for k, gain := range [2]int64{lean + object, lean - background} {
		a.net.SetTerminals(2*i+k, max(gain, 0), max(-gain, 0))
	}
}

// Solve returns the labels of least cost for all pixels, and the cut behind them.
// Of several such labellings it returns the one with the largest object and the
// smallest background. Each call after the first starts from the flow of the last.
func (a *Abstaining) Solve(ctx context.Context) ([]Label, *flow.Result, error) {
	cut, err := a.session.Solve(ctx)
	if err != nil {
		return nil, nil, err
	}
	labels := a.layer.fixed.labels()
	for _, r := range a.layer.runs {
		row, sides := labels[r.y*a.layer.width+r.x:], cut.SourceSide[2*r.node:]
		for i := range r.length {
			switch {
			case sides[2*i]:
				row[i] = Object
			case !sides[2*i+1]:
				row[i] = Background
			}
		}
	}
	return labels, cut, nil
}

// Graph returns the network as it stands. It belongs to a: do not change it.
func (a *Abstaining) Graph() flow.Graph { return a.net }

// Scale returns what the costs in [Abstaining.Graph], and so its flow, are multiplied by.
func (a *Abstaining) Scale() float64 { return a.layer.scale }
