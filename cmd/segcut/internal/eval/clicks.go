package eval

import (
	"context"
	"image"

	"github.com/segcut/segcut/segment"
)

// This file simulates a user who mends a mask by clicks (Xu and others, 2016), or by strokes.

const maxClicks = 20

// Effort counts the clicks or strokes after the first cut. A goal that is not reached
// counts as maxClicks.
type Effort struct {
	To90 float64 `json:"to_iou_90"`
	To95 float64 `json:"to_iou_95"`
	// Harmful counts those on the way that lowered the IoU.
	Harmful float64 `json:"harmful"`
	// Mended counts the wrong pixels that they put right, and Spoiled the right ones that they made wrong.
	Mended  float64 `json:"mended"`
	Spoiled float64 `json:"spoiled"`
}

// The two IoUs that an [Effort] counts clicks to.
const goodIoU, doneIoU = 0.90, 0.95

// countClicks corrects the mask until the IoU reaches doneIoU.
func (t *trial) countClicks(ctx context.Context, opts *Options) (*Effort, error) {
	session, err := segment.NewSession(t.picture, &opts.Segment)
	if err != nil {
		return nil, err
	}
	e, hints, mask := new(Effort), t.hints, t.mask
	for t.iou(mask) < doneIoU && e.To95 < maxClicks {
		if t.iou(mask) < goodIoU && e.To90 == e.To95 {
			e.To90++
		}
		e.To95++
		opts.point(&hints, worstMistake(mask, t.truth))
		res, err := session.Cut(ctx, hints)
		if err != nil {
			return nil, err
		}
		if t.iou(res.Mask) < t.iou(mask) {
			e.Harmful++
		}
		e.count(mask, res.Mask, t.truth)
		mask = res.Mask
	}
	return e, nil
}

func (t *trial) iou(mask *image.Gray) float64 {
	both, wrong := tally(mask, t.truth)
	return share(both, both+wrong)
}

// point adds the hint with which the user points at a mistake.
func (o *Options) point(hints *segment.Hints, m *mistake) {
	switch click := m.click(); {
	case o.Strokes:
		hints.Corrections = append(hints.Corrections, m.stroke())
	case !o.AsPoints:
		hints.Corrections = append(hints.Corrections, click)
	case click.Background:
		hints.Background = append(hints.Background, click.Points...)
	case hints.Box.Empty() || click.Points[0].In(hints.Box):
		hints.Foreground = append(hints.Foreground, click.Points...)
	}
}

// count adds up the scored pixels that changed.
func (e *Effort) count(before, after, truth *image.Gray) {
	for p, want := range truth.Pix {
		switch {
		case want == unscored || before.Pix[p] == after.Pix[p]:
		case after.Pix[p] == want:
			e.Mended++
		default:
			e.Spoiled++
		}
	}
}

// plus returns the sum of two efforts, of which the second is divided by n.
func (e Effort) plus(f Effort, n float64) Effort {
	return Effort{e.To90 + f.To90/n, e.To95 + f.To95/n, e.Harmful + f.Harmful/n, e.Mended + f.Mended/n, e.Spoiled + f.Spoiled/n}
}

// each returns a count of pixels for one click.
func (e Effort) each(pixels float64) float64 {
	if e.To95 == 0 {
		return 0
	}
	return pixels / e.To95
}
