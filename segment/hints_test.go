package segment_test

import (
	"errors"
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment"
)

func TestEveryHintFindsTheDisc(t *testing.T) {
	// The hint images start at 0,0 and the picture does not. It is large enough to be reduced.
	img, truth := scene(image.Rect(-20, 10, 220, 170))
	box, centre, corner := image.Rect(50, 40, 150, 140), []image.Point{{100, 90}}, []image.Point{{0, 30}}
	core, around, edge := image.Rect(110, 70, 130, 90), image.Rect(70, 30, 170, 130), image.Rect(10, 10, 14, 150)
	scribbles := func(ground, fore, back color.Color) image.Image {
		return paint(paint(canvas(240, 160, ground), core, fore), edge, back)
	}
	rough, cream := image.Rect(90, 42, 160, 112), color.NRGBA{255, 255, 207, 255}
	trimap := paint(paint(canvas(240, 160, color.Black), around, color.Gray{90}), core, color.White)
	strokes := []segment.Stroke{
		{Points: []image.Point{{-50, 20}, {300, 25}}, Radius: 3},
		{Points: []image.Point{{-50, 20}, {300, 25}}, Radius: 4, Background: true},
		{Points: []image.Point{{90, 80}, {110, 100}}, Radius: 2},
	}
	for name, hints := range map[string]segment.Hints{
		"none":              {},
		"box":               {Box: box},
		"whole box":         {Box: img.Rect},
		"clipped box":       {Box: image.Rect(50, -99, 999, 140)},
		"click":             {Foreground: centre},
		"background click":  {Background: corner},
		"two clicks":        {Foreground: centre, Background: corner},
		"strokes":           {Strokes: strokes},
		"scribbles":         {Scribbles: scribbles(color.Transparent, green, red)},
		"object scribbles":  {Scribbles: scribbles(color.Black, green, color.Black)},
		"cream on white":    {Scribbles: scribbles(color.White, cream, blue), ForegroundColor: cream, BackgroundColor: blue},
		"white on black":    {Scribbles: scribbles(color.Black, color.White, red), ForegroundColor: color.White},
		"trimap":            {Trimap: trimap},
		"trimap, no white":  {Trimap: paint(canvas(240, 160, color.Black), around, color.Gray{128})},
		"trimap, no grey":   {Trimap: truth},
		"mask":              {InitMask: paint(canvas(240, 160, color.Black), rough, color.White)},
		"mask of ones":      {InitMask: paint(image.NewGray(image.Rect(0, 0, 240, 160)), rough, color.Gray{1})},
		"deep mask of ones": {InitMask: paint(image.NewGray16(image.Rect(0, 0, 240, 160)), rough, color.Gray16{1})},
		"white mask":        {InitMask: canvas(240, 160, color.White)},
		"box and click":     {Box: box, Foreground: centre},
		"all": {Box: box, Foreground: centre, Background: corner, Strokes: strokes,
			Scribbles: scribbles(color.White, green, red), Trimap: trimap, InitMask: truth},
	} {
		t.Run(name, func(t *testing.T) { wantMask(t, cut(t, img, hints, nil).Mask, truth) })
	}
}

func TestHintsAreBinding(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 300, 200))
	mask := cut(t, img, segment.Hints{
		Box: image.Rect(10, 10, 170, 190), Foreground: []image.Point{{20, 20}}, Background: []image.Point{{150, 100}},
	}, nil).Mask
	for at, want := range map[image.Point]uint8{{20, 20}: 255, {150, 100}: 0, {170, 100}: 0} {
		if got := mask.GrayAt(at.X, at.Y).Y; got != want {
			t.Errorf("%v is %d, want %d", at, got, want)
		}
	}
}

func TestBadHints(t *testing.T) {
	img := paint(canvas(20, 20, blue), image.Rect(0, 0, 2, 2), color.Transparent)
	at, spot, black := []image.Point{{5, 5}}, image.Rect(4, 4, 8, 8), canvas(20, 20, color.Black)
	for _, c := range []struct {
		hints      segment.Hints
		hint, says string
	}{
		{segment.Hints{Box: image.Rect(30, 30, 40, 40)}, "Box", "outside"},
		{segment.Hints{Box: image.Rect(3, 3, 3, 9)}, "Box", "0×6"},
		{segment.Hints{Background: []image.Point{{20, 0}}}, "Background", "outside"},
		{segment.Hints{Foreground: at, Background: at}, "Foreground", "both"},
		{segment.Hints{Foreground: at, Box: image.Rect(9, 9, 15, 15)}, "Foreground", "outside the box"},
		{segment.Hints{Foreground: []image.Point{{1, 1}}}, "Foreground", "transparent"},
		{segment.Hints{Strokes: []segment.Stroke{{Points: at, Radius: -1}}}, "Strokes", "radius"},
		{segment.Hints{Strokes: []segment.Stroke{{Points: []image.Point{{50, 50}}}}}, "Strokes", "no stroke"},
		{segment.Hints{Scribbles: canvas(9, 20, red)}, "Scribbles", "9×20"},
		{segment.Hints{Scribbles: paint(canvas(20, 20, color.White), spot, blue)}, "Scribbles", "ffffff, 0000ff"},
		{segment.Hints{Scribbles: paint(canvas(20, 20, color.Gray{128}), spot, red)}, "Scribbles", "green (object)"},
		{segment.Hints{Scribbles: black, ForegroundColor: red, BackgroundColor: red}, "Scribbles", "two colours"},
		{segment.Hints{Trimap: canvas(9, 20, red)}, "Trimap", "9×20"},
		{segment.Hints{Trimap: black}, "Trimap", "all black"},
		{segment.Hints{InitMask: canvas(9, 20, red)}, "InitMask", "9×20"},
		{segment.Hints{InitMask: paint(canvas(20, 20, color.Black), spot, red), Box: image.Rect(9, 9, 15, 15)}, "InitMask", "other hints"},
		{segment.Hints{InitMask: black}, "InitMask", "all black"},
	} {
		_, err := segment.Cut(t.Context(), img, c.hints, nil)
		if bad, ok := errors.AsType[*segment.HintError](err); !ok || bad.Hint != c.hint || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want an error in %s that says %q", err, c.hint, c.says)
		}
	}
}

func TestABoxRoundThePictureFindsItsSubject(t *testing.T) {
	img := sample(t, "coffee.jpg")
	subject := cut(t, img, segment.Hints{}, nil).Mask
	wantMask(t, cut(t, img, segment.Hints{Box: img.Bounds()}, nil).Mask, subject)

	disc, truth := scene(image.Rect(0, 0, 240, 160))
	for rim := range 4 {
		wantMask(t, cut(t, disc, segment.Hints{Box: disc.Rect.Inset(rim)}, nil).Mask, truth)
	}
}
