package cvgraphs

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/segcut/segcut/flow"
)

// A Label says which side of the cut a pixel is on.
type Label = uint8

// The labels of a [Binary].
const (
	Undecided Label = iota
	Object
	Background
)

// MaxCapacity is the largest size of a scaled cost. It keeps the sum over all
// pixels within 63 bits.
const MaxCapacity = 1 << 27

// BinaryOptions adjusts a [Binary]. Nil and the zero value are the defaults.
type BinaryOptions struct {
	// Fixed holds the hard constraints, one for each pixel. Nil leaves all undecided.
	Fixed []Label
	// Neighbours is 4 or 8. The default is 8.
	Neighbours int
	// Smoothness is the cost of giving the neighbours p < q different labels. It
	// is divided by √2 on a diagonal. Nil means no cost.
	Smoothness func(p, q int) float64
	// Scale multiplies every cost before it is rounded. The default is 1 for whole
	// numbers, and is chosen to suit any others. Smoothness may then be asked again
	// when the data costs are set, and must give the same answers.
	Scale float64
	// Solver and Threads are as in [flow.Options]. They never change the result.
	Solver  flow.Solver
	Threads int
}

// A Binary is the network that labels each pixel [Object] or [Background].
//
// Only undecided pixels are in it: an edge to a fixed pixel becomes a terminal
// capacity. It is a grid over their bounding rectangle or, when they are a
// small share of that, a general network.
//
// A Binary is for one goroutine at a time.
type Binary struct {
	width, height int
	opts          BinaryOptions // without Fixed, which stays the caller's
	fixed         constraints
	allowGrid     bool
	scale         float64
	smoothness    extent // of its costs; measured only if no scale is given
	runs          []run
	// lean holds, for each undecided pixel in order, the capacity of its edges to
	// fixed object less that of its edges to fixed background.
	lean    []int32
	graph   graph
	session *flow.Session
}

// graph is what a grid and a general network have in common.
type graph interface {
	flow.Graph
	SetTerminals(node int, source, sink int64)
}

// A run is a stretch of undecided pixels in one row. Their nodes are consecutive.
type run struct{ x, y, length, node int }

// NewBinary builds the network of a picture, with all data costs zero.
func NewBinary(width, height int, opts *BinaryOptions) (*Binary, error) {
	return newBinary(width, height, opts, true)
}

func newBinary(width, height int, opts *BinaryOptions, allowGrid bool) (*Binary, error) {
	b := &Binary{width: width, height: height, allowGrid: allowGrid}
	if opts != nil {
		b.opts = *opts
	}
	b.opts.Neighbours, b.scale = cmp.Or(b.opts.Neighbours, 8), cmp.Or(b.opts.Scale, 1)
	if err := b.check(); err != nil {
		return nil, err
	}
	fixed := b.opts.Fixed
	if fixed == nil {
		fixed = make([]Label, width*height)
	}
	b.fixed, b.opts.Fixed = constraintsOf(fixed), nil
	for _, s := range b.fixed {
		if s.label > Background {
			return nil, fmt.Errorf("pixel %s is fixed to %d: use Undecided, Object or Background", b.name(bytes.IndexByte(fixed, s.label)), s.label)
		}
	}
	b.findRuns(fixed)
	if err := b.build(fixed); err != nil {
		return nil, err
	}
	return b, nil
}

func (b *Binary) check() error {
	o := &b.opts
	switch {
	case b.width < 1 || b.height < 1 || b.width > math.MaxInt32/b.height:
		return fmt.Errorf("a picture of %d×%d pixels is empty or too large", b.width, b.height)
	case o.Neighbours != 4 && o.Neighbours != 8:
		return fmt.Errorf("a pixel has 4 or 8 neighbours, not %d", o.Neighbours)
	case !(b.scale > 0) || math.IsInf(o.Scale, 0):
		return fmt.Errorf("the scale is %v: give a positive number", o.Scale)
	case o.Fixed != nil && len(o.Fixed) != b.width*b.height:
		return fmt.Errorf("%d fixed labels for %d×%d pixels: give one for each", len(o.Fixed), b.width, b.height)
	}
	return nil
}

func (b *Binary) name(p int) string { return fmt.Sprintf("%d,%d", p%b.width, p/b.width) }

func (b *Binary) findRuns(fixed []Label) {
	nodes := 0
	for y := range b.height {
		row := fixed[y*b.width:][:b.width]
		for x := 0; ; {
			skip := bytes.IndexByte(row[x:], Undecided)
			if skip < 0 {
				break
			}
			start := x + skip
			for x = start; x < len(row) && row[x] == Undecided; {
				x++
			}
			b.runs = append(b.runs, run{start, y, x - start, nodes})
			nodes += x - start
		}
	}
	b.lean = make([]int32, nodes)
}

// SetCosts replaces the data costs. It asks, for each undecided pixel in order,
// what it costs to be object and to be background. Only their difference counts.
func (b *Binary) SetCosts(costs func(pixel int) (object, background float64)) error {
	if costs == nil {
		return errors.New("the data costs are nil: give a function")
	}
	if b.opts.Scale == 0 {
		return b.setUnscaledCosts(costs)
	}
	lean := b.lean
	for _, r := range b.runs {
		first := r.y*b.width + r.x
		for i := range r.length {
			object, background := costs(first + i)
			gain := (background - object) * b.scale
			if !(math.Abs(gain) <= MaxCapacity) {
				return b.badCosts(first+i, object, background)
			}
			b.setGain(r.node+i, int64(math.RoundToEven(gain))+int64(lean[i]))
		}
		lean = lean[r.length:]
	}
	return nil
}

// setUnscaledCosts sees all the costs before it settles on a scale.
func (b *Binary) setUnscaledCosts(costs func(pixel int) (object, background float64)) error {
	gains := make([]float64, 0, len(b.lean))
	var data extent
	for _, r := range b.runs {
		first := r.y*b.width + r.x
		for p := first; p < first+r.length; p++ {
			object, background := costs(p)
			if !(math.Abs(background-object) <= MaxCapacity) {
				return b.badCosts(p, object, background)
			}
			gains = append(gains, data.add(background-object))
		}
	}
	if _, err := b.rescale(data); err != nil {
		return err
	}
	lean := b.lean
	for _, r := range b.runs {
		for i, gain := range gains[:r.length] {
			b.setGain(r.node+i, b.capacity(gain)+int64(lean[i]))
		}
		gains, lean = gains[r.length:], lean[r.length:]
	}
	return nil
}

func (b *Binary) badCosts(p int, object, background float64) error {
	return fmt.Errorf("pixel %s has the data costs %v and %v: give finite ones that differ by at most %g, or fix its label",
		b.name(p), object, background, b.limit())
}

// setGain records how much less a node costs as object than as background.
func (b *Binary) setGain(node int, gain int64) {
	b.graph.SetTerminals(node, max(gain, 0), max(-gain, 0))
}

// Solve returns the labels of least cost for all pixels, and the cut behind
// them. Of several such labellings it returns the one with the largest object.
// Each call after the first starts from the flow of the last.
func (b *Binary) Solve(ctx context.Context) ([]Label, *flow.Result, error) {
	if b.session == nil {
		b.session = flow.NewSession(b.graph, &flow.Options{Solver: b.opts.Solver, Threads: b.opts.Threads})
	}
	cut, err := b.session.Solve(ctx)
	if err != nil {
		return nil, nil, err
	}
	labels := b.fixed.labels()
	for _, r := range b.runs {
		row := labels[r.y*b.width+r.x:]
		for i, object := range cut.SourceSide[r.node:][:r.length] {
			row[i] = Background
			if object {
				row[i] = Object
			}
		}
	}
	return labels, cut, nil
}

// Graph returns the network as it stands. It belongs to b: do not change it.
func (b *Binary) Graph() flow.Graph { return b.graph }

// Scale returns what the costs in [Binary.Graph], and so its flow, are multiplied by.
func (b *Binary) Scale() float64 { return b.scale }
