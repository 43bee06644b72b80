package job

import (
	"image"
	"image/draw"
	"strings"
	"testing"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/segment"
)

func TestDoubts(t *testing.T) {
	boxed, clicked := hintfile.File{Box: &hintfile.Box{50, 50, 200, 200}}, hintfile.File{Foreground: []hintfile.Point{{100, 100}}}
	mended := boxed
	mended.Corrections = []hintfile.Stroke{{}}
	for _, c := range []struct {
		hints  hintfile.File
		prior  segment.Prior
		object image.Rectangle
		want   string
	}{
		{boxed, segment.Learned, image.Rect(70, 70, 230, 230), ""},
		{boxed, segment.Plain, image.Rect(60, 120, 240, 180), ""},
		{boxed, segment.Learned, image.Rect(100, 100, 160, 160), "small part of its box"},
		{mended, segment.Learned, image.Rect(100, 100, 160, 160), ""},
		{boxed, segment.Learned, image.Rect(50, 50, 250, 250), "whole box"},
		{clicked, segment.Learned, image.Rect(100, 100, 102, 102), "clicked"},
		{clicked, segment.Learned, image.Rect(95, 95, 105, 105), ""},
		{hintfile.File{}, segment.Learned, image.Rect(9, 9, 14, 14), "speck"},
		{hintfile.File{}, segment.Plain, image.Rect(0, 10, 300, 300), "does not look plain"},
	} {
		mask := image.NewGray(image.Rect(0, 0, 300, 300))
		draw.Draw(mask, c.object, image.White, image.Point{}, draw.Src)
		got := (&cut{hints: &c.hints, result: &segment.Result{Mask: mask, Prior: c.prior, Certainty: 1}}).doubt()
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%v under %s: got %q, want %q", c.object, c.prior, got, c.want)
		}
	}
}

func TestAnUnsureNetworkIsOwnedUpToUntilTheMaskIsMended(t *testing.T) {
	mask := image.NewGray(image.Rect(0, 0, 300, 300))
	draw.Draw(mask, image.Rect(70, 70, 230, 230), image.White, image.Point{}, draw.Src)
	c := &cut{hints: &hintfile.File{}, result: &segment.Result{Mask: mask, Prior: segment.Learned, Certainty: 0.5}}
	if got := c.doubt(); !strings.Contains(got, "unsure") {
		t.Errorf("got %q", got)
	}
	c.hints.Corrections = []hintfile.Stroke{{}}
	if got := c.doubt(); got != "" {
		t.Errorf("after a correction, got %q", got)
	}
}
