// Package regions splits a picture into several regions, one for each colour of stroke.
//
// It goes as package cut does, in rounds on a coarse level and then in bands on finer
// ones, but by expansion moves (Boykov, Veksler and Zabih, 2001). Labels count from 1.
package regions

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	maxRounds = 8
	tolerance = 0.005 // the share of a mean region that may still change in the last round

	// Finer levels are labelled in tiles, so that moves cost time only near outlines.
	tileSide    = 48
	tileOverlap = 8 // lets a tile mend the seam that the last one left
)

// Options adjusts Run.
type Options struct {
	Solver  flow.Solver
	Threads int
	// Progress, if not nil, is called after each level.
	Progress func(done, total int)
}

// An Outcome is a level that has been labelled.
type Outcome struct {
	Labels []pixel.Label
	Rounds int // how often the colour models were fitted
	Moves  int // how many expansion moves were made
}

// A labeller holds the state of one call of Run.
type labeller struct {
	opts          Options
	count         int // of labels
	model         *model
	rounds, moves int
}

// Run labels every pixel of a full-size level, whose fixed pixels are seeds of
// the labels 1 to count.
func Run(ctx context.Context, full *level.Level, count int, opts Options) (Outcome, error) {
	r := &labeller{opts: opts, count: count}
	coarser := r.reduce(full, full.FactorFor(level.CoarsePixels))
	factors := coarser.FinerFactors()
	progress := func(refined int) {
		if opts.Progress != nil {
			opts.Progress(1+refined, 1+len(factors))
		}
	}
	labels, err := r.iterate(ctx, coarser)
	if err != nil {
		return Outcome{}, err
	}
	progress(0)
	for i, factor := range factors {
		l := r.reduce(full, factor)
		labels, err = r.refine(ctx, l, coarser, labels)
		if err != nil {
			return Outcome{}, err
		}
		progress(i + 1)
		coarser = l
	}
	return Outcome{Labels: labels, Rounds: r.rounds, Moves: r.moves}, nil
}

// reduce is Level.Reduce for several labels. Where strokes share a square, the
// label with the fewest seeds takes it, so that a dot survives beside a daub.
func (r *labeller) reduce(full *level.Level, factor int) *level.Level {
	l := full.Reduce(factor)
	if factor == 1 {
		return l
	}
	seeds := make([]int, 1+r.count)
	seeds[pixel.Undecided] = math.MaxInt
	for _, seed := range full.Fixed {
		if seed != pixel.Undecided {
			seeds[seed]++
		}
	}
	clear(l.Fixed)
	for p, seed := range full.Fixed {
		if seed == pixel.Undecided {
			continue
		}
		if square := l.Index(full.Point(p).Div(factor)); seeds[seed] < seeds[l.Fixed[square]] {
			l.Fixed[square] = seed
		}
	}
	return l
}

// iterate fits the colour models and expands in turn, until few labels change.
func (r *labeller) iterate(ctx context.Context, l *level.Level) ([]pixel.Label, error) {
	var labels, taught []pixel.Label
	r.model, labels, taught = newModel(l, r.count)
	s := r.newStage(l, l.Fixed, labels)
	for changed := len(labels); r.rounds < maxRounds && float64(changed) > tolerance*float64(len(labels)/r.count); r.rounds++ {
		r.model.byColour.Fit(l.Colours, taught)
		before := taught
		if err := s.expand(ctx, l.Bounds()); err != nil {
			return nil, err
		}
		taught, changed = r.model.dropStrays(labels), 0
		for p := range taught {
			if taught[p] != before[p] || taught[p] == pixel.Undecided {
				changed++
			}
		}
	}
	return labels, nil
}

// refine labels a level again near the outlines that a coarser one found.
func (r *labeller) refine(ctx context.Context, l, coarser *level.Level, coarse []pixel.Label) ([]pixel.Label, error) {
	labels := slices.Clone(l.Fixed)
	columns, rows := l.Within(coarser)
	for y, first := range rows {
		row := labels[y*l.Width:][:l.Width]
		for x, column := range columns {
			if row[x] == pixel.Undecided {
				row[x] = coarse[first+column]
			}
		}
	}
	band := l.Band(coarser, coarse)
	s := r.newStage(l, band, labels)
	for y := 0; y < l.Height; y += tileSide {
		for x := 0; x < l.Width; x += tileSide {
			tile := image.Rect(x, y, x+tileSide, y+tileSide)
			if l.Extent(band, pixel.Undecided, tile).Empty() {
				continue
			}
			if err := s.expand(ctx, l.Extent(band, pixel.Undecided, tile.Inset(-tileOverlap))); err != nil {
				return nil, err
			}
		}
	}
	return labels, nil
}
