// Package prior says where the object is likely to be, before colours are modelled
// and edges are weighed.
//
// A [Prior] prices pixels, and brings whatever it knows of an object's shape. The cut
// knows none of those rules, and always keeps the hints. To add a prior, implement the
// interface in a file of its own and give it a row in kinds.
//
// Gains are in nats, for one pixel, and are positive where they speak for the object.
package prior

import (
	"context"
	"fmt"
	"image"
	"strings"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// kinds lists the priors. The first is the default.
var kinds = []Kind{
	{Name: "auto", New: newAuto},
	{Name: "learned", New: newLearned},
	{Name: "colour", New: newColour},
	{Name: "plain", New: newPlain},
}

// A Kind is one way to find a prior.
type Kind struct {
	Name string
	// New looks at a picture. It returns the context's error if that ends first.
	New func(ctx context.Context, in Input) (Prior, error)
}

// Find returns the kind of prior with a name, or the default for "".
func Find(name string) (Kind, error) {
	var names []string
	for _, kind := range kinds {
		if name == kind.Name || name == "" {
			return kind, nil
		}
		names = append(names, kind.Name)
	}
	return Kind{}, fmt.Errorf("unknown prior %q: use %s", name, strings.Join(names, ", "))
}

// An Input is what a prior is made from. The prior may fix more pixels of Full, and
// must change nothing else.
type Input struct {
	// Full is the window that is being cut, at full size: its colours, its fixed
	// labels, the rough mask if there is one, and the workers.
	Full *level.Level
	// Picture is the whole picture and Box the box that was given, or empty. Both are
	// counted from the corner of Full.
	Picture, Box image.Rectangle
	// Enclosed says that the object is known by what surrounds it, more than by seeds.
	Enclosed bool
	// Adrift says that no hint tells where the object is, or where it ends.
	Adrift bool
}

// A Prior guides one cut, on one goroutine. The cut asks for the plan, and then on
// the coarse level for Gains and Revise in each round and for Finish after the last.
// On each finer level it asks only for Gains.
type Prior interface {
	// Plan says how the cut is to run.
	Plan() Plan
	// Gains returns, for each pixel of a level, the log odds that it is object, apart
	// from its colour. The level is the plan's coarse one or a finer one of the same
	// window, so a prior may keep its odds at any resolution. Most pixels of a finer
	// level are never asked for.
	Gains(l *level.Level) func(p int) float32
	// Revise may change the labels that a round found, from which the next learns its
	// colours, and its own gains. It reports whether the rounds may end here. They
	// end anyway if last is set.
	Revise(labels []pixel.Label, last bool) (mayEnd bool)
	// Finish may change the labels that the rounds ended with, and its own gains.
	Finish(labels []pixel.Label)
}

// A Plan is how a prior wants the cut to run.
type Plan struct {
	// Name is that of the kind that made the plan, or that "auto" chose.
	Name string
	// Coarse is the level of the rounds: Input.Full, reduced as far as the prior likes.
	Coarse *level.Level
	// Labels, on Coarse, teach the first colour models. Undecided pixels are left out.
	Labels []pixel.Label
	// Rounds is the most times that colours are fitted and Coarse is cut. It is at least 1.
	Rounds int
	// ColourWeight multiplies the log odds of a pixel's colour, before they are added
	// to the prior's. With 0, no colours are fitted.
	ColourWeight float32
	// Smoothness multiplies what an outline costs. Sharp odds need less than 1.
	Smoothness float64
	// KeepSpecks lets a finer level keep the pieces and holes that it finds unattached.
	KeepSpecks bool
	// Decisive, unless it is 0, is the gain from which a pixel needs no cut. Such gains are
	// worth as much at full size, so no level lies between that and Coarse.
	Decisive float32
}

// noRevision is for embedding in a prior that takes the labels of each round as they are.
type noRevision struct{}

func (noRevision) Revise([]pixel.Label, bool) bool { return true }
func (noRevision) Finish([]pixel.Label)            {}
