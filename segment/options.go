package segment

import (
	"fmt"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/cut"
	"github.com/segcut/segcut/segment/internal/prior"
)

// A Model is the shape of the network that labels the pixels.
type Model string

const (
	// BVZ has a node for each pixel, which is object or background.
	BVZ Model = "bvz"
	// KZ2 has two nodes for each pixel, so that it can be object, background or
	// neither. It gives Result.Unsure, and takes longer.
	KZ2 Model = "kz2"
)

// A Prior is what tells a cut where the object is likely to be.
type Prior string

const (
	// Auto chooses a prior for each picture.
	Auto Prior = "auto"
	// Learned is a small network, trained on photographs, that knows what things look like.
	Learned Prior = "learned"
	// Colour knows only colours and distances from the hints. It suits what is not a
	// photograph of things, such as a micrograph or a map.
	Colour Prior = "colour"
	// Plain takes for object whatever differs from a smooth ground, with every piece and every
	// hole. It suits products, logos, signatures and green screens.
	Plain Prior = "plain"
)

// UnmarshalText reads the name of a prior, and refuses one that is unknown.
func (p *Prior) UnmarshalText(name []byte) error {
	_, err := prior.Find(string(name))
	if err == nil {
		*p = Prior(name)
	}
	return err
}

// Options adjusts a cut. A nil *Options and the zero value are the defaults.
type Options struct {
	// Prior tells where the object is likely to be. The default is Auto.
	Prior Prior
	// Model is the network's shape. The default is BVZ.
	Model Model
	// Solver finds the minimum cuts. The default is "auto".
	Solver flow.Solver
	// Threads is the most goroutines that work at once. The default is GOMAXPROCS.
	Threads int
	// Exact makes the last cut over all undecided pixels, and not only a band.
	Exact bool
	// Neighbours is 4 or 8. The default is 8.
	Neighbours int
	// HardEdges gives cut-outs the mask's own outline, with no soft edge.
	HardEdges bool
	// KeepGraph asks for Result.Graph.
	KeepGraph bool
	// Progress is called on the caller's goroutine after each cut. The last call
	// has done equal to total.
	Progress func(done, total int)
}

// check refuses options that no cut could follow.
func (o *Options) check() error {
	if m := o.Model; m != "" && m != BVZ && m != KZ2 {
		return fmt.Errorf("unknown model %q: use %s or %s", m, BVZ, KZ2)
	}
	if n := o.Neighbours; n != 0 && n != 4 && n != 8 {
		return fmt.Errorf("a pixel has 4 or 8 neighbours, not %d", n)
	}
	return checkThreads(o.Threads)
}

func checkThreads(threads int) error {
	if threads < 0 {
		return fmt.Errorf("the options ask for %d threads: give a positive number, or 0 for the default", threads)
	}
	return nil
}

func (o *Options) network() cut.Network {
	return cut.Network{Solver: o.Solver, Threads: o.Threads, Neighbours: o.Neighbours, KeepGraph: o.KeepGraph}
}
