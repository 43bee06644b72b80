package segment_test

import (
	"errors"
	"image"
	"image/color"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment"
)

var byColour = &segment.Options{Prior: segment.Colour}

func cutObjects(t testing.TB, img image.Image, objects []segment.Hints, common segment.Hints, opts *segment.Options) *segment.Result {
	t.Helper()
	res, err := segment.CutObjects(t.Context(), img, objects, common, opts)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func boxes(all ...image.Rectangle) (objects []segment.Hints) {
	for _, box := range all {
		objects = append(objects, segment.Hints{Box: box})
	}
	return objects
}

// A counted is a caller's own kind of picture, which notes where it is read.
type counted struct {
	image.Image
	read image.Rectangle
}

func (c *counted) At(x, y int) color.Color {
	c.read = c.read.Union(image.Rect(x, y, x+1, y+1))
	return c.Image.At(x, y)
}

func TestOneObjectIsCutAsAlone(t *testing.T) {
	img, _ := scene(image.Rect(-30, 10, 270, 130))
	box, dot := image.Rect(80, 30, 160, 110), []segment.Stroke{{Points: []image.Point{{120, 70}}, Radius: 3, Background: true}}
	for i, hints := range []segment.Hints{
		{Box: box}, {Box: box, Foreground: []image.Point{{82, 33}}, Background: []image.Point{{-29, 11}}},
		{Box: box, Strokes: dot}, {Box: box, Corrections: dot}, {Foreground: []image.Point{{120, 70}}},
	} {
		want := cut(t, img, hints, nil).Mask
		wantMask(t, cutObjects(t, img, []segment.Hints{hints}, segment.Hints{}, nil).Mask, want)
		if own := boxes(hints.Box); i > 0 {
			hints.Box = image.Rectangle{}
			wantMask(t, cutObjects(t, img, own, hints, nil).Mask, want)
		}
	}
	watched := &counted{Image: img}
	if cutObjects(t, watched, boxes(box), segment.Hints{}, nil); !watched.read.In(box.Inset(-20)) {
		t.Errorf("the box %v made it read %v", box, watched.read)
	}
}

func TestADisputedPixelGoesToTheLikelier(t *testing.T) {
	table, cup, book := image.Rect(20, 20, 120, 90), image.Rect(40, 40, 60, 60), image.Rect(120, 30, 170, 80)
	img := paint(paint(paint(canvas(200, 110, color.White), table, blue), cup, red), book, green)
	want := image.NewPaletted(img.Rect, nil)
	for n, area := range []image.Rectangle{table, cup, book} {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				want.SetColorIndex(x, y, uint8(1+n))
			}
		}
	}
	if alone := cut(t, img, segment.Hints{Box: table.Inset(-4)}, byColour); alone.Mask.GrayAt(50, 50).Y == 0 {
		t.Fatal("the table does not claim the cup")
	}
	for _, threads := range []int{1, 3} {
		objects := boxes(table.Inset(-4), cup.Inset(-4), book.Inset(-4))
		res := cutObjects(t, img, objects, segment.Hints{}, &segment.Options{Prior: segment.Colour, Threads: threads})
		if got := res.Numbered().(*image.Paletted); !slices.Equal(got.Pix, want.Pix) {
			t.Errorf("%d threads: the objects are misnumbered", threads)
		}
		objects[0].Foreground = []image.Point{{50, 50}}
		if res = cutObjects(t, img, objects, segment.Hints{}, byColour); res.Objects()[0].GrayAt(50, 50).Y == 0 || res.Objects()[1].GrayAt(50, 50).Y != 0 {
			t.Error("a mark did not keep its pixel")
		}
	}
}

func TestTheSmallerObjectDoesNotAlwaysWin(t *testing.T) {
	large, small := image.Rect(20, 20, 100, 100), image.Rect(100, 40, 140, 80)
	img := paint(paint(canvas(180, 120, color.White), large, blue), small, red)
	res := cutObjects(t, img, boxes(large.Inset(-4), image.Rect(80, 34, 146, 86)), segment.Hints{}, nil)
	if first, second := res.Objects()[0].GrayAt(90, 60).Y, res.Objects()[1].GrayAt(120, 60).Y; first == 0 || second == 0 {
		t.Errorf("the large object's pixel in the small one's box is %d, and the small one's own %d", first, second)
	}
}

func TestNoObjectsAndMany(t *testing.T) {
	img := canvas(16*12, 17*12, color.White)
	var objects []segment.Hints
	for i := range 16 * 17 {
		cell := image.Rect(1, 1, 11, 11).Add(image.Pt(i%16*12, i/16*12))
		paint(img, cell.Inset(2), red)
		objects = append(objects, segment.Hints{Box: cell})
	}
	if got := cutObjects(t, img, objects, segment.Hints{}, byColour).Numbered().(*image.Gray16); got.Gray16At(186, 198).Y != 272 || got.Gray16At(0, 0).Y != 0 {
		t.Errorf("the last object is number %d", got.Gray16At(186, 198).Y)
	}
	if none := cutObjects(t, img, nil, segment.Hints{}, nil); !none.Extent().Empty() {
		t.Errorf("no objects cover %v", none.Extent())
	}
}

func TestASessionCutsOnlyTheObjectsThatChanged(t *testing.T) {
	img := paint(paint(canvas(120, 60, color.White), image.Rect(10, 10, 50, 50), red), image.Rect(70, 10, 110, 50), blue)
	cuts := 0
	s, err := segment.NewSession(img, &segment.Options{Prior: segment.Colour, Progress: func(int, int) { cuts++ }})
	if err != nil {
		t.Fatal(err)
	}
	objects := boxes(image.Rect(5, 5, 55, 55), image.Rect(65, 5, 115, 55))
	for _, want := range []int{2, 3, 4} {
		res, err := s.CutObjects(t.Context(), objects, segment.Hints{})
		if err != nil || cuts != want || !reflect.DeepEqual(res.Objects(), cutObjects(t, img, objects, segment.Hints{}, byColour).Objects()) {
			t.Fatalf("%d cuts, want %d, or the objects differ from a fresh cut's: %v", cuts, want, err)
		}
		objects[1].Corrections = append(objects[1].Corrections, segment.Stroke{Points: []image.Point{{30, 10 * want}}, Radius: 2})
	}
}

func TestFaultsNameTheirObject(t *testing.T) {
	img, box := canvas(200, 100, red), image.Rect(5, 5, 20, 20)
	for want, hints := range map[string]segment.Hints{
		"the box at 300,0 lies outside the picture, which runs from 0,0 to 199,99":   {Box: image.Rect(300, 0, 310, 9)},
		"the point 500,5 lies outside the picture, which runs from 0,0 to 199,99":    {Box: box, Background: []image.Point{{500, 5}}},
		"pixel 150,50 is marked as object but lies outside the box: enlarge the box": {Box: box, Foreground: []image.Point{{150, 50}}},
	} {
		_, err := segment.CutObjects(t.Context(), img, []segment.Hints{{Box: box}, hints}, segment.Hints{}, byColour)
		if fault, ok := errors.AsType[*segment.ObjectError](err); !ok || fault.Index != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for want, common := range map[string]segment.Hints{"lies in no box": {Foreground: []image.Point{{150, 50}}}, "give it to one": {Corrections: make([]segment.Stroke, 1)}} {
		if _, err := segment.CutObjects(t.Context(), img, boxes(box, box), common, byColour); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// BenchmarkBoxes cuts the same 100 boxes out of a small picture and a large one.
func BenchmarkBoxes(b *testing.B) {
	for name, size := range map[string]image.Point{"1MP": {1000, 1000}, "13MP": {4160, 3120}} {
		img := canvas(size.X, size.Y, color.White)
		var objects []segment.Hints
		for i := range 100 {
			box := image.Rect(10, 10, 90, 90).Add(image.Pt(i%10, i/10).Mul(100))
			paint(img, box.Inset(10), red)
			objects = append(objects, segment.Hints{Box: box})
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				cutObjects(b, img, objects, segment.Hints{}, nil)
			}
		})
	}
}
