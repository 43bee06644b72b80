package segment

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/hint"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/regions"
)

// LabelOptions adjusts [Label], and is part of [CostOptions]. Nil and the zero value are the defaults.
type LabelOptions struct {
	// Solver finds the minimum cuts. The default is "auto".
	Solver flow.Solver
	// Threads is the most goroutines that work at once. The default is GOMAXPROCS.
	Threads int
	// Progress is called on the caller's goroutine after each stage. The last call
	// has done equal to total.
	Progress func(done, total int)
}

// A Labelling is a picture split into regions.
type Labelling struct {
	// Regions has the picture's bounds. From [Label], its palette holds the strokes'
	// colours, sorted by red, then green, then blue.
	Regions *image.Paletted
	// Rounds is how often the colour models were fitted.
	Rounds int
	// Moves is how many expansion moves were made, each of them one cut.
	Moves int
	// Smoothness is the one that [LabelCosts] used.
	Smoothness float64

	source image.Image
}

// Label gives every pixel the colour of one of the scribbles: strokes in 2 to 32
// colours on black, white, transparent or a copy of the picture, at the picture's size.
// Pixels under a stroke keep its colour; its soft edge counts for nothing.
//
// A fault in the scribbles is a [*HintError]. If ctx ends first, Label returns
// its error. The result is the same for every solver, thread count and run. It
// refers to img, which must not change while its methods are in use.
func Label(ctx context.Context, img, scribbles image.Image, opts *LabelOptions) (*Labelling, error) {
	if img == nil || img.Bounds().Empty() || img.Bounds().Dx() > maxPixels/img.Bounds().Dy() {
		return nil, fmt.Errorf("the picture is empty or too large: give one of 1 to %d pixels", maxPixels)
	}
	if opts == nil {
		opts = &LabelOptions{}
	}
	if err := checkThreads(opts.Threads); err != nil {
		return nil, err
	}
	inks, seeds, err := readInks(img, scribbles)
	if err != nil {
		return nil, &HintError{"Scribbles", err}
	}
	bounds := img.Bounds()
	full := &level.Level{Size: pixel.SizeOf(bounds), Factor: 1, Colours: pixel.ReadColours(img, bounds, nil), Fixed: seeds}
	out, err := regions.Run(ctx, full, len(inks), regions.Options{Solver: opts.Solver, Threads: opts.Threads, Progress: opts.Progress})
	if err != nil {
		return nil, err
	}
	for p := range out.Labels {
		out.Labels[p]-- // A palette counts from 0.
	}
	picture := &image.Paletted{Pix: out.Labels, Stride: bounds.Dx(), Rect: bounds}
	for _, c := range inks {
		picture.Palette = append(picture.Palette, color.RGBA{c[0], c[1], c[2], math.MaxUint8})
	}
	return &Labelling{Regions: picture, Rounds: out.Rounds, Moves: out.Moves, source: img}, nil
}

func readInks(img, scribbles image.Image) (inks []pixel.RGB, seeds []pixel.Label, err error) {
	if scribbles == nil {
		return nil, nil, errors.New("there are none: give an image of strokes")
	}
	if err := hint.CheckSize(scribbles, img.Bounds()); err != nil {
		return nil, nil, err
	}
	return paint.ReadInks(img, scribbles)
}
