package prior

import (
	"context"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// square returns a light square on a dark ground, with its middle marked as object.
func square(ctx context.Context) Input {
	size := pixel.Size{Width: 240, Height: 180}
	full := &level.Level{
		Size: size, Factor: 1, Workers: pixel.NewWorkers(ctx, 1),
		Colours: make([]pixel.RGB, size.Pixels()), Fixed: make([]pixel.Label, size.Pixels()),
	}
	middle := size.Index(image.Pt(120, 90))
	for p := range size.Near(middle, 40) {
		full.Colours[p] = pixel.RGB{220, 160, 60}
	}
	full.Fixed[middle] = pixel.Object
	return Input{Full: full, Picture: size.Bounds()}
}

func TestEveryKindKeepsTheContract(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, kind := range kinds {
		if found, err := Find(kind.Name); err != nil || found.Name != kind.Name {
			t.Errorf("%s is not found: %v", kind.Name, err)
		}
		if _, err := kind.New(ended, square(ended)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v from a context that had ended", kind.Name, err)
		}
		in := square(t.Context())
		guide, err := kind.New(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		plan := guide.Plan()
		if plan.Rounds < 1 || len(plan.Labels) != plan.Coarse.Pixels() || plan.Coarse.Size != in.Full.Reduced(plan.Coarse.Factor) {
			t.Errorf("%s plans %d rounds on %v with %d labels", kind.Name, plan.Rounds, plan.Coarse.Size, len(plan.Labels))
		}
		for _, l := range []*level.Level{plan.Coarse, in.Full} {
			gain := guide.Gains(l)
			inside, outside := gain(l.Index(image.Pt(110, 80).Div(l.Factor))), gain(l.Index(image.Pt(10, 10).Div(l.Factor)))
			if inside <= 0 || outside >= 0 {
				t.Errorf("%s at factor %d: the square gains %v and the ground %v", kind.Name, l.Factor, inside, outside)
			}
		}
		if was := square(t.Context()).Full; !slices.Equal(in.Full.Fixed, was.Fixed) || !slices.Equal(in.Full.Colours, was.Colours) {
			t.Errorf("%s changed its input", kind.Name)
		}
	}
	if _, err := Find("psychic"); err == nil || !strings.Contains(err.Error(), kinds[0].Name) {
		t.Errorf("got %v for an unknown prior", err)
	}
}
