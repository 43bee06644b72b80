package prior

import "context"

// newAuto chooses one of the other kinds, and gives exactly what that would. Hints files
// rely on this, since they record the choice.
func newAuto(ctx context.Context, in Input) (Prior, error) {
	guide, err := survey(ctx, in)
	if err != nil {
		return nil, err
	}
	if !guide.foundObject() {
		return newColour(ctx, in)
	}
	return guide, nil
}
