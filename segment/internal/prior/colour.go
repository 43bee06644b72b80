package prior

import (
	"context"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// The colour prior knows nothing of objects. It goes by distances along the picture's
// colours, measured from a rough mask, from the surroundings or from the seeds.

const (
	colourRounds = 8
	seedWeight   = 4 // the most that nearness to a seed counts
)

func newColour(ctx context.Context, in Input) (Prior, error) {
	if in.Adrift {
		fixBorder(in.Full, in.Picture)
	}
	coarse := in.Full.Reduce(in.Full.FactorFor(level.CoarsePixels))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	switch {
	case coarse.Guess != nil:
		return followGuess(coarse), nil
	case in.Enclosed:
		return standOut(coarse), nil
	}
	return followSeeds(coarse), nil
}

// fixBorder makes background of the picture's border, where a window of it reaches that.
func fixBorder(window *level.Level, picture image.Rectangle) {
	inner := picture.Inset(1)
	window.EachBorder(func(p int) {
		if window.Fixed[p] == pixel.Undecided && !window.Point(p).In(inner) {
			window.Fixed[p] = pixel.Background
		}
	})
}

// A field is what the forms of the colour prior share: gains on the coarse level.
type field struct {
	noRevision
	coarse *level.Level
	gain   []float32     // for each pixel, how much its place speaks for the object
	labels []pixel.Label // what the first models are fitted to
}

func newField(coarse *level.Level) *field {
	return &field{coarse: coarse, gain: make([]float32, coarse.Pixels()), labels: slices.Clone(coarse.Fixed)}
}

func (f *field) Plan() Plan {
	return Plan{Name: "colour", Coarse: f.coarse, Labels: f.labels, Rounds: colourRounds, ColourWeight: 1, Smoothness: 1}
}

// Gains gives each pixel the gain of its square.
func (f *field) Gains(l *level.Level) func(p int) float32 {
	details := newDetailer(l, f.coarse)
	return func(p int) float32 {
		if square, difference := details.compare(p); difference <= leastDetail {
			return f.gain[square]
		}
		return 0
	}
}

// ruleOut makes pixels background, and sets them against the object whatever their colour.
func (f *field) ruleOut(labels []pixel.Label, pixels []int) {
	for _, p := range pixels {
		labels[p], f.gain[p] = pixel.Background, -colour.Limit
	}
}

// sources returns the fixed labels, with the border as background if nothing else is.
func sources(l *level.Level) []pixel.Label {
	labels := slices.Clone(l.Fixed)
	if !pixel.Has(labels, pixel.Background) {
		l.EachBorder(func(p int) {
			if labels[p] == pixel.Undecided {
				labels[p] = pixel.Background
			}
		})
	}
	return labels
}
