package prior

import (
	"context"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/learned"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// The learned prior asks a network, which knows what things look like but sees the
// picture coarsely. Colours and edges place the outline where its odds are near even,
// and find the parts that are too thin for it.

const (
	// What colours, edges and a rough mask count beside the network's odds, as a share of
	// what they count under the colour prior. With a smaller share for colours than for
	// edges, a line one pixel wide could not pay for its outline.
	learnedShare = 0.55

	// A rough mask counts little if its outline fits the picture's edges only by chance,
	// as when the object has moved, and wholly from this fit.
	leastTrust, trustedFit = 0.2, 1.3
	// From this gain, deep in a trusted mask or far from it, the network begins to yield. At twice that it has no say.
	deepGuess = 8

	// A box that leaves out only so thin a rim stands for the whole picture. The network
	// is not shown it, or it would look for an object that reaches all four sides.
	rimPercent = 2

	mostOdds     = 8 // that the network may give
	groundOdds   = 6 // against a pixel that shows the ground's texture
	teachingOdds = 1 // from which a pixel teaches its colour
)

// A surveyed is the learned prior of one picture.
type surveyed struct {
	noRevision
	scene, coarse *level.Level
	odds          []int16 // on scene
	guess         Prior   // what a rough mask says by itself, or nil
	trust         float32
}

func newLearned(ctx context.Context, in Input) (Prior, error) { return survey(ctx, in) }

func survey(ctx context.Context, in Input) (*surveyed, error) {
	scene := in.Full.Reduce(in.Full.FactorFor(learned.ScenePixels))
	asked := sceneOf(scene, in.Box)
	s := &surveyed{scene: scene, coarse: scene.Reduce(scene.FactorFor(level.CoarsePixels)), odds: asked.Survey(scene.Workers)}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if asked.Mask != nil {
		s.guess = followGuess(s.coarse)
		s.trust = learnedShare * float32(min(max((wholeFit(s.coarse)-chanceFit)/(trustedFit-chanceFit), leastTrust), 1))
	}
	return s, nil
}

// sceneOf tells the hints apart again: the network takes the outside of a box as a box,
// and not as marks. A rough mask with no outline says nothing.
func sceneOf(l *level.Level, box image.Rectangle) *learned.Scene {
	s := &learned.Scene{Size: l.Size, Colours: l.Colours, Marks: l.Fixed}
	if slices.ContainsFunc(l.Guess, func(shade uint8) bool { return !pixel.IsObject(shade) }) {
		s.Mask = l.Guess
	}
	if box.Empty() {
		return s
	}
	s.Box = pixel.Cover(box, l.Factor)
	inside := s.Box
	if l.Factor > 1 {
		inside = s.Box.Inset(1) // The squares that the box's sides run through are fixed too.
	}
	s.Marks = make([]pixel.Label, l.Pixels())
	pixel.Paste(s.Marks, l.Size, inside, pixel.Crop(l.Fixed, l.Size, inside))
	if l.Bounds().Inset(min(l.Width, l.Height) * rimPercent / 100).In(s.Box) {
		s.Box = image.Rectangle{}
	}
	return s
}

// foundObject reports whether the network takes any pixel for object that may be.
func (s *surveyed) foundObject() bool {
	for p, odds := range s.odds {
		if odds > 0 && s.scene.Fixed[p] != pixel.Background {
			return true
		}
	}
	return false
}

func (s *surveyed) Plan() Plan {
	gain, labels := s.Gains(s.coarse), slices.Clone(s.coarse.Fixed)
	for p, fixed := range labels {
		switch odds := gain(p); {
		case fixed != pixel.Undecided:
		case odds > teachingOdds:
			labels[p] = pixel.Object
		case odds < -teachingOdds:
			labels[p] = pixel.Background
		}
	}
	return Plan{Name: "learned", Coarse: s.coarse, Labels: labels, Rounds: 1, ColourWeight: learnedShare, Smoothness: learnedShare}
}

// oddsOn returns the network's own log odds for the pixels of a level.
func (s *surveyed) oddsOn(l *level.Level) func(p int) float32 {
	odds := learned.Sample(s.odds, s.scene.Size, s.scene.Factor, l.Size, l.Factor)
	return func(p int) float32 { return float32(odds(p)) / learned.One }
}

func (s *surveyed) Gains(l *level.Level) func(p int) float32 {
	odds, details := s.oddsOn(l), newDetailer(l, s.coarse)
	leastOnGround := leastDetail
	if l != s.coarse {
		leastOnGround = details.leastAmong(func(p int) bool { return odds(p) < -groundOdds })
	}
	byNetwork := func(p int) float32 {
		own := odds(p)
		if _, difference := details.compare(p); difference > leastOnGround || difference > leastDetail && own > 0 {
			return 0
		}
		return min(max(own, -mostOdds), mostOdds)
	}
	if s.guess == nil {
		return byNetwork
	}
	byGuess := s.guess.Gains(l)
	return func(p int) float32 {
		guess := byGuess(p)
		depth := min(max((max(guess, -guess)-deepGuess)/deepGuess, 0), 1)
		// The conversions forbid fused multiply-add.
		return float32(byNetwork(p)*(1-float32(depth*s.trust/learnedShare))) + float32(s.trust*guess)
	}
}
