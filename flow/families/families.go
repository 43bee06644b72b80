// Package families generates the networks on which maximum-flow algorithms are
// usually compared.
//
// A value such as [Genrmf] holds a generator's parameters, and [Generate] turns
// it into a list of arcs. The same parameters and seed give the same list on
// every platform and with every version of Go.
package families

import (
	"context"
	"fmt"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/flow/graphio"
)

// MaxArcs is the most arcs that are generated. Their list takes 2 GiB.
const MaxArcs = 1 << 27

// maxCapacity keeps every flow, and genrmf's c2·a², within 63 bits.
const maxCapacity = 1_000_000_000

// A Generator is one of [Genrmf], [Washington], [AK], [AC], [CR], [CD], [Volume] and [Awkward].
type Generator interface {
	// arcs checks the parameters and bounds the number of arcs, as a float so
	// that no request overflows.
	arcs() (float64, error)
	generate(b *builder)
}

// Check reports whether g is impossible or too large, without generating it.
func Check(g Generator) error {
	_, err := countArcs(g)
	return err
}

// Generate returns the network of g for a seed, which [AK] and [CD] ignore.
func Generate(ctx context.Context, g Generator, seed uint64) (*graphio.Problem, error) {
	arcs, err := countArcs(g)
	if err != nil {
		return nil, err
	}
	b := &builder{Problem: graphio.Problem{Arcs: make([]flow.Arc, 0, arcs)}, stream: stream(seed), ctx: ctx}
	g.generate(b)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	problem := b.Problem
	return &problem, nil
}

func countArcs(g Generator) (int, error) {
	if g == nil {
		return 0, fmt.Errorf("the generator is nil: give one such as %T", Genrmf{})
	}
	arcs, err := g.arcs()
	if err != nil {
		return 0, err
	}
	if arcs > MaxArcs {
		return 0, fmt.Errorf("about %.3g arcs are over the limit of %d: ask for a smaller graph", arcs, MaxArcs)
	}
	return int(arcs), nil
}

func atLeast(name string, value, least int) error {
	if value < least {
		return fmt.Errorf("%s cannot be %d: give %d or more", name, value, least)
	}
	return nil
}

func checkCapacity(name string, value, least int64) error {
	if value < least || value > maxCapacity {
		return fmt.Errorf("%s cannot be %d: give %d to %d", name, value, least, maxCapacity)
	}
	return nil
}

// A builder is a problem in the making, and its source of chance.
type builder struct {
	graphio.Problem
	stream
	ctx context.Context
}

// running ends a generator's outer loop once the result is no longer wanted.
func (b *builder) running() bool { return b.ctx.Err() == nil }

// runningAt is running for a loop over nodes, and looks only now and then.
func (b *builder) runningAt(node int) bool { return node%4096 != 0 || b.running() }

func (b *builder) arc(from, to int, capacity int64) {
	b.Arcs = append(b.Arcs, flow.Arc{From: int32(from), To: int32(to), Capacity: capacity})
}

// span declares n vertices, of which the first is the source and the last the sink.
func (b *builder) span(n int) { b.Nodes, b.SourceID, b.SinkID = n-2, 1, n }

// link adds an arc between two vertices of the span, counted from 0.
func (b *builder) link(from, to int, capacity int64) {
	node := func(vertex int) int {
		switch vertex {
		case 0:
			return flow.Source
		case b.Nodes + 1:
			return flow.Sink
		}
		return vertex - 1
	}
	b.arc(node(from), node(to), capacity)
}
