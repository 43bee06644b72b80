package eval

import (
	"context"
	"image"
	"math"

	"github.com/segcut/segcut/segment"
)

// This file simulates a user who mends a mask by clicks (Xu and others, 2016).

const (
	maxClicks   = 20
	clickRadius = 3 // of the brush, where the mistake has room for it
)

// Effort counts the clicks after the first cut. A goal that is not reached counts as maxClicks.
type Effort struct {
	To90 float64 `json:"to_iou_90"`
	To95 float64 `json:"to_iou_95"`
	// Harmful counts those on the way that lowered the IoU.
	Harmful float64 `json:"harmful"`
}

func (t *trial) countClicks(ctx context.Context, opts *Options) (*Effort, error) {
	session, err := segment.NewSession(t.picture, &opts.Segment)
	if err != nil {
		return nil, err
	}
	effort, err := t.mend(ctx, session, opts.AsPoints)
	return &effort, err
}

// The two IoUs that an [Effort] counts clicks to.
const goodIoU, doneIoU = 0.90, 0.95

// mend clicks until the IoU reaches doneIoU. The clicks are corrections, or else points.
func (t *trial) mend(ctx context.Context, session *segment.Session, asPoints bool) (e Effort, err error) {
	hints, last := t.hints, 0.0
	for {
		res, err := session.Cut(ctx, hints)
		if err != nil {
			return e, err
		}
		both, wrong := tally(res.Mask, t.truth)
		iou := share(both, both+wrong)
		if iou < last {
			e.Harmful++
		}
		last = iou
		if iou >= doneIoU || e.To95 == maxClicks {
			return e, nil
		}
		if iou < goodIoU && e.To90 == e.To95 {
			e.To90++
		}
		e.To95++
		switch click := nextClick(res.Mask, t.truth); {
		case !asPoints:
			hints.Corrections = append(hints.Corrections, click)
		case click.Background:
			hints.Background = append(hints.Background, click.Points...)
		case hints.Box.Empty() || click.Points[0].In(hints.Box):
			hints.Foreground = append(hints.Foreground, click.Points...)
		}
	}
}

// nextClick returns a dab at the point of the largest wrong region that is
// farthest from the region's border. Some pixel must be wrong.
func nextClick(mask, truth *image.Gray) segment.Stroke {
	region, width := largestMistake(mask, truth), truth.Stride
	var box image.Rectangle
	for _, p := range region {
		box = box.Union(image.Rect(p%width-1, p/width-1, p%width+2, p/width+2))
	}
	// With each pixel's distance to the border in its own column, the rest is a search along one row.
	w := box.Dx()
	vertical := make([]int, w*box.Dy())
	for _, p := range region {
		vertical[(p/width-box.Min.Y)*w+p%width-box.Min.X] = math.MaxInt32
	}
	for p := w; p < len(vertical); p++ {
		vertical[p] = min(vertical[p], vertical[p-w]+1)
	}
	for p := len(vertical) - w - 1; p >= 0; p-- {
		vertical[p] = min(vertical[p], vertical[p+w]+1)
	}
	centre, most := 0, 0
	for p, dy := range vertical {
		least := dy * dy
		for dx := 1; dx*dx < least && least > most; dx++ {
			nearer := min(vertical[p-dx], vertical[p+dx])
			least = min(least, dx*dx+nearer*nearer)
		}
		if least > most {
			centre, most = p, least
		}
	}
	return segment.Stroke{
		Points:     []image.Point{box.Min.Add(image.Pt(centre%w, centre/w))},
		Radius:     min(clickRadius, int(math.Sqrt(float64(most)))-1),
		Background: truth.Pix[region[0]] == background,
	}
}

// largestMistake returns the most pixels that are joined and wrong in the same way.
func largestMistake(mask, truth *image.Gray) (largest []int) {
	seen, width := make([]bool, len(truth.Pix)), truth.Stride
	for start, want := range truth.Pix {
		if want == unscored || mask.Pix[start] == want || seen[start] {
			continue
		}
		var region []int
		join := func(p int, inside bool) {
			if inside && !seen[p] && truth.Pix[p] == want && mask.Pix[p] != want {
				seen[p], region = true, append(region, p)
			}
		}
		join(start, true)
		for i := 0; i < len(region); i++ {
			p := region[i]
			join(p-1, p%width > 0)
			join(p+1, (p+1)%width > 0)
			join(p-width, p >= width)
			join(p+width, p+width < len(seen))
		}
		if len(region) > len(largest) {
			largest = region
		}
	}
	return largest
}
