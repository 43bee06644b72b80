package prior

import (
	"context"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/plain"
)

// The plain prior takes for object whatever differs from a smooth ground. It knows each
// pixel well enough to need no colour models, and so little smoothing that a dot survives.

const plainSmoothness = 0.1

// A grounded is the plain prior of one picture.
type grounded struct {
	noRevision
	*plain.Figure
}

func newPlain(ctx context.Context, in Input) (Prior, error) {
	return findFigure(ctx, in, func() (*surveyed, error) { return survey(ctx, in) })
}

// findFigure asks the network only if much may be a shadow or a pale object.
func findFigure(ctx context.Context, in Input, network func() (*surveyed, error)) (grounded, error) {
	figure, err := plain.Find(ctx, in.Full, in.Box, func(l *level.Level) (func(p int) float32, error) {
		s, err := network()
		if err != nil {
			return nil, err
		}
		return s.oddsOn(l), nil
	})
	return grounded{Figure: figure}, err
}

// Plan leaves only the figure's outline to the rounds.
func (g grounded) Plan() Plan {
	fixed := g.Scene.OpenOutline(g.Labels, 1)
	for p, hinted := range g.Scene.Fixed {
		if hinted != pixel.Undecided {
			fixed[p] = hinted
		}
	}
	return Plan{
		Name: "plain", Coarse: g.Scene.WithFixed(fixed), Labels: g.Labels, Rounds: 1,
		Smoothness: plainSmoothness, KeepSpecks: true, Decisive: plain.SureGain,
	}
}
