package prior

import (
	"context"

	"github.com/segcut/segcut/segment/internal/plain"
)

// newAuto chooses one of the other kinds, and gives exactly what that would. Hints files
// rely on this, since they record the choice.
func newAuto(ctx context.Context, in Input) (Prior, error) {
	guide, err := survey(ctx, in)
	if err != nil {
		return nil, err
	}
	// A rough mask has said already what the object is.
	if in.Full.Guess == nil && plain.IsLikely(in.Full) {
		figure, err := findFigure(ctx, in, func() (*surveyed, error) { return guide, nil })
		if err != nil {
			return nil, err
		}
		if figure.IsConvincing(guide.oddsOn(figure.Scene)) {
			return figure, nil
		}
	}
	if !guide.foundObject() {
		return newColour(ctx, in)
	}
	return guide, nil
}
