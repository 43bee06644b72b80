package segment_test

import (
	"bytes"
	"image"
	"image/color"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment"
)

func TestKZ2IsSureOfAPlainScene(t *testing.T) {
	img, truth := scene(image.Rect(-7, 11, 313, 251))
	hints := segment.Hints{Box: img.Rect.Inset(30)}
	for _, opts := range []segment.Options{{}, {Exact: true}, {Neighbours: 4}} {
		var done, total int
		opts.Prior, opts.Model, opts.KeepGraph, opts.Progress = segment.Colour, segment.KZ2, true, func(d, t int) { done, total = d, t }
		res := cut(t, img, hints, &opts)
		wantMask(t, res.Mask, truth)
		wantMask(t, res.Unsure, image.NewGray(img.Rect))
		if again, err := flow.Solve(t.Context(), res.Graph, nil); err != nil || again.Flow != res.Flow || done != total {
			t.Errorf("%+v: %v, or the graph has another flow, or progress ends at %d of %d", opts, err, done, total)
		}
	}
	if cut(t, img, hints, nil).Unsure != nil {
		t.Error("bvz has unsure pixels")
	}
	if _, err := segment.Cut(t.Context(), img, hints, &segment.Options{Model: "kz3"}); err == nil {
		t.Error("an unknown model was accepted")
	}
}

// On a flat picture, nothing says where between two marks the outline lies.
func TestKZ2DoubtsAnAreaButNoHint(t *testing.T) {
	img := canvas(200, 100, color.Gray{128})
	trimap := paint(paint(canvas(200, 100, color.Gray{128}), image.Rect(0, 0, 20, 100), color.White), image.Rect(180, 0, 200, 100), color.Black)
	res := cut(t, img, segment.Hints{Trimap: trimap}, &segment.Options{Prior: segment.Colour, Model: segment.KZ2})
	row := res.Unsure.Pix[50*200:][:200]
	if width := bytes.Count(row, []byte{255}); width < 10 || width != bytes.Count(row[20:180], []byte{255}) {
		t.Errorf("the unsure pixels of a row are %v", row)
	}
}
