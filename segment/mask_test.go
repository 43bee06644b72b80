package segment_test

import (
	"image"
	"image/color"
	"image/draw"
	"reflect"
	"testing"

	"github.com/segcut/segcut/segment"
)

func copyOf(mask *image.Gray) *image.Gray {
	out := image.NewGray(mask.Rect)
	draw.Draw(out, out.Rect, mask, mask.Rect.Min, draw.Src)
	return out
}

// The erased and the added area both cross the disc's soft edge.
func TestOutputsFollowAChangedMask(t *testing.T) {
	img, _ := softDisc(4)
	erased, added := image.Rect(-10, 20, 30, 120), image.Rect(55, 60, 80, 80)
	edit := func(mask *image.Gray) *image.Gray {
		return paint(paint(mask, erased, color.Gray{100}), added, color.Gray{200})
	}
	trimap := paint(paint(canvas(100, 100, color.Black), image.Rect(15, 15, 85, 85), color.Gray{128}), image.Rect(40, 40, 60, 60), color.White)
	for _, hints := range []segment.Hints{{}, {Trimap: trimap}, {Corrections: []segment.Stroke{click(20, 70, false)}}} {
		early := cut(t, img, hints, nil)
		edit(early.Mask)
		want := early.Cutout().(*image.NRGBA64)
		for p := range 100 * 100 {
			at := image.Pt(p%100-10, p/100+20)
			if alpha := want.NRGBA64At(at.X, at.Y).A; at.In(erased) && at.X > 16 && at.Y > 65 && at.Y < 75 && alpha != 0 || at.In(added) && at.X > 65 && alpha != 0xffff {
				t.Fatalf("%v has the alpha %#x", at, alpha)
			}
		}
		if alpha := want.NRGBA64At(40, 45).A; alpha == 0 || alpha == 0xffff {
			t.Errorf("the edge that was left alone has the alpha %#x", alpha)
		}
		for name, change := range map[string]func(res *segment.Result){
			"in place":       func(res *segment.Result) { edit(res.Mask) },
			"replaced":       func(res *segment.Result) { res.Mask = edit(copyOf(res.Mask)) },
			"through a crop": func(res *segment.Result) { edit(res.Crop(res.Mask.Rect).Mask) },
			"by a larger one": func(res *segment.Result) {
				larger := paint(image.NewGray(img.Rect.Inset(-5)), img.Rect.Inset(-5), color.White)
				draw.Draw(larger, img.Rect, edit(copyOf(res.Mask)), img.Rect.Min, draw.Src)
				res.Mask = larger
			},
		} {
			res := cut(t, img, hints, nil)
			res.Cutout() // finds the soft edge of the mask as it was
			change(res)
			part := image.Rect(20, 40, 70, 72)
			if !reflect.DeepEqual(res.Cutout(), image.Image(want)) || !reflect.DeepEqual(res.Alpha(), early.Alpha()) ||
				!reflect.DeepEqual(res.Over(img), early.Over(img)) || !reflect.DeepEqual(res.Overlay(), early.Overlay()) ||
				!reflect.DeepEqual(res.Crop(part).Cutout(), early.Crop(part).Cutout()) || res.Extent() != early.Extent() {
				t.Errorf("changed %s, the mask gives other outputs", name)
			}
		}
	}
}

func TestAnEqualMaskChangesNothing(t *testing.T) {
	img, _ := softDisc(4)
	res := cut(t, img, segment.Hints{}, nil)
	for _, r := range []*segment.Result{res.Crop(image.Rect(30, 30, 70, 70)), res} {
		want := r.Cutout()
		r.Mask = copyOf(r.Mask)
		if !reflect.DeepEqual(r.Cutout(), want) {
			t.Errorf("the cut-out of %v differs", r.Mask.Rect)
		}
	}
}

func TestAMaskThatMissesThePictureHasNoObject(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 60, 40))
	res, away := cut(t, img, segment.Hints{}, nil), image.Rect(100, 100, 120, 120)
	for _, mask := range []*image.Gray{nil, {}, paint(image.NewGray(away), away, color.White)} {
		res.Mask = mask
		for _, out := range []image.Image{res.Cutout(), res.Alpha(), res.Over(img), res.Overlay(), res.Crop(img.Rect).Cutout()} {
			if !out.Bounds().Empty() || !res.Extent().Empty() {
				t.Errorf("an output has the bounds %v, and the object %v", out.Bounds(), res.Extent())
			}
		}
	}
}
