package segment_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment"
)

func TestMasksOfOtherSizesSnap(t *testing.T) {
	img, truth := scene(image.Rect(-7, 9, 233, 169))
	for size, accepted := range map[image.Point]bool{
		{30, 20}: true, {16, 11}: true, {480, 320}: true, {32, 32}: true, {192, 192}: true,
		{20, 30}: false, {240, 150}: false, {240, 240}: false, {}: false,
	} {
		rough := imaging.Resize(truth, size.X, size.Y, imaging.Box)
		res, err := segment.Cut(t.Context(), img, segment.Hints{InitMask: rough}, nil)
		if (err == nil) != accepted {
			t.Errorf("%v: got %v", size, err)
		} else if accepted {
			wantMask(t, res.Mask, truth)
		}
	}
}

// A patch of the object has the background's colour, so only the mask speaks for it.
func TestMasksAreProbabilities(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 240, 160))
	patch := image.Rect(140, 55, 200, 105)
	for grey, want := range map[uint8]uint8{255: 255, 135: 0} {
		_, rough := scene(img.Rect)
		res := cut(t, img, segment.Hints{InitMask: paint(rough, patch, color.Gray{grey})}, nil)
		if got := res.Mask.GrayAt(178, 80).Y; got != want {
			t.Errorf("a patch of %d became %d, want %d", grey, got, want)
		}
	}
}

func TestARoughMaskOfAPartStaysThatPart(t *testing.T) {
	img, err := imaging.Open("../samples/astronaut.jpg")
	if err != nil {
		t.Fatal(err)
	}
	head := image.NewGray(img.Bounds())
	for p := range head.Pix {
		if math.Hypot(float64(p%head.Stride-222)/70, float64(p/head.Stride-105)/92) < 1 {
			head.Pix[p] = 255
		}
	}
	mask := cut(t, img, segment.Hints{InitMask: imaging.Resize(head, 32, 32, imaging.Lanczos)}, nil).Mask
	if face, collar := mask.GrayAt(222, 120).Y, mask.GrayAt(222, 240).Y; face != 255 || collar != 0 {
		t.Errorf("the face is %d and the collar %d", face, collar)
	}
}
