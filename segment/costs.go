package segment

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/segcut/segcut/segment/internal/costs"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// Costs says what each of 2 to 256 labels costs each pixel.
type Costs struct {
	Width, Height, Labels int
	// Values holds the cost of label l at x, y under the index (y*Width+x)*Labels + l.
	// +Inf forbids a label.
	Values []float32
	// Probabilities says that the values are not costs but probabilities. Each p then
	// costs -ln p, as if it were at least a millionth.
	Probabilities bool
}

// ReadCostsOptions adjusts [ReadCosts]. Nil and the zero value are the defaults.
type ReadCostsOptions struct {
	// Probabilities is as in [Costs]. A single one for each pixel is that of label 1 against label 0.
	Probabilities bool
	// LabelsFirst says that the shape is labels × height × width.
	LabelsFirst bool
	// MaxValues is the most values that may be read. The default is no limit.
	MaxValues int64
}

// ErrLabelsFirst is wrapped by an error of [ReadCosts] or [LabelCosts] if the array seems to be
// labels × height × width, as PyTorch has it. Read it again with LabelsFirst.
var ErrLabelsFirst = costs.ErrLabelsFirst

// ReadCosts reads a NumPy .npy file of the shape height × width × labels, or a batch of
// one such. To fit a float32, it may take the same amount off all the costs of a pixel,
// which changes no labelling.
func ReadCosts(r io.Reader, opts *ReadCostsOptions) (*Costs, error) {
	if opts == nil {
		opts = &ReadCostsOptions{}
	}
	array, err := costs.Read(r, costs.ReadOptions(*opts))
	if err != nil {
		return nil, err
	}
	return (*Costs)(array), nil
}

// CostOptions adjusts [LabelCosts]. Nil and the zero value are the defaults.
type CostOptions struct {
	LabelOptions
	// Smoothness is what two neighbours pay for differing, in the costs' units. The
	// default follows how much a pixel's second label usually costs more than its best.
	Smoothness *float64
	// Neighbours is 4 or 8. The default is 4. Diagonal ones pay less, by √2.
	Neighbours int
}

// LabelCosts gives every pixel a label, so that their costs and the smoothness add up to
// little. The picture may be nil. If not, it has the size of the costs, and neighbours
// pay less across its edges. The palette index of the result is the label.
//
// The costs are left as they were. Otherwise it behaves as [Label] does.
func LabelCosts(ctx context.Context, img image.Image, c *Costs, opts *CostOptions) (*Labelling, error) {
	if c == nil {
		return nil, errors.New("the costs are nil: give some")
	}
	if opts == nil {
		opts = &CostOptions{}
	}
	if err := (&Options{Neighbours: opts.Neighbours, Threads: opts.Threads}).check(); err != nil {
		return nil, err
	}
	o := costs.Options{Smoothness: opts.Smoothness, Neighbours: opts.Neighbours, Solver: opts.Solver, Threads: opts.Threads, Progress: opts.Progress}
	bounds := image.Rect(0, 0, c.Width, c.Height)
	if img != nil {
		if err := c.fit(img.Bounds().Size()); err != nil {
			return nil, err
		}
		bounds = img.Bounds()
		o.Picture = &level.Level{Size: pixel.SizeOf(bounds), Factor: 1, Colours: pixel.ReadColours(img, bounds, nil)}
	}
	// Nothing refers to c after the next call, so the collector may free it during the moves.
	regions := &image.Paletted{Stride: c.Width, Rect: bounds, Palette: pixel.Palette(min(max(c.Labels, 0), costs.MaxLabels))}
	out, err := costs.Run(ctx, (*costs.Array)(c), o)
	if err != nil {
		return nil, err
	}
	regions.Pix = out.Labels
	return &Labelling{Regions: regions, Moves: out.Moves, Smoothness: out.Smoothness, source: img}, nil
}

func (c *Costs) fit(picture image.Point) error {
	if picture == image.Pt(c.Width, c.Height) {
		return nil
	}
	shapes := fmt.Sprintf("its shape is (%d, %d, %d) and the picture is %d high and %d wide", c.Height, c.Width, c.Labels, picture.Y, picture.X)
	if picture == image.Pt(c.Labels, c.Width) {
		return fmt.Errorf("%s, so %w", shapes, ErrLabelsFirst)
	}
	return errors.New(shapes + ": scale one to the other")
}
