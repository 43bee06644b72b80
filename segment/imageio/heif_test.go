package imageio

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
)

// codedItem returns a picture of 64x64 pixels that ImageMagick has coded, and its pixels.
func codedItem(t *testing.T, format, gradient string) (boxes.Item, image.Image) {
	t.Helper()
	data := magick(t, nil, "-size", "64x64", "gradient:"+gradient, "-swirl", "200", "-depth", "8", format+":-")
	file, err := boxes.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return *file.Primary, decoded(t, data).Image
}

func composed(t *testing.T, item boxes.Item) image.Image {
	t.Helper()
	return decoded(t, (&boxes.File{Primary: &item}).Bytes()).Image
}

func TestHEIFCropIsMade(t *testing.T) {
	var crop []byte
	for _, v := range []int32{40, 1, 20, 1, -8, 2, 6, 1} { // Its centre is 4 left of the picture's, and 6 below.
		crop = be.AppendUint32(crop, uint32(v))
	}
	area, clap, turn := image.Rect(8, 28, 48, 48), boxes.Box{Kind: "clap", Body: crop}, boxes.Box{Kind: "irot", Body: []byte{1}}
	for _, format := range []string{"heic", "avif"} {
		item, stored := codedItem(t, format, "#c84-#469")
		plain := item.Properties
		item.Properties = append(slices.Clip(plain), clap, turn)
		if d := distance(composed(t, item), imaging.Rotate90(imaging.Crop(stored, area))); d > 0 {
			t.Errorf("%s, cropped and turned: %.2f levels off", format, d)
		}
		item.Properties = append(slices.Clip(plain), turn, clap)
		if d := distance(composed(t, item), imaging.Crop(imaging.Rotate90(stored), area)); d > 0 {
			t.Errorf("%s, turned and cropped: %.2f levels off", format, d)
		}
	}
}

func TestHEICPartsArePutTogether(t *testing.T) {
	left, leftPixels := codedItem(t, "heic", "#c84-#469")
	right, rightPixels := codedItem(t, "heic", "#888-#222")
	want := imaging.Paste(imaging.Paste(imaging.New(101, 59, color.Black), leftPixels, image.Point{}), rightPixels, image.Pt(64, 0))
	size := []boxes.Box{boxes.SizeProperty(want.Rect.Size())}
	for kind, data := range map[string][]byte{
		boxes.Grid: {0, 0, 0, 1, 0, 101, 0, 59}, boxes.Overlay: append(make([]byte, 10), 0, 101, 0, 59, 0, 0, 0, 0, 0, 64, 0, 0),
	} {
		if d := distance(composed(t, boxes.Item{Kind: kind, Data: data, Properties: size, Parts: []*boxes.Item{&left, &right}}), want); d > 0 {
			t.Errorf("%s: %.2f levels off", kind, d)
		}
	}
	right.Properties = append(right.Properties, boxes.Box{Kind: "auxC", Body: []byte("\x00\x00\x00\x00urn:mpeg:hevc:2015:auxid:1\x00")})
	left.Alpha = &right
	top, bottom := composed(t, left).(*image.NRGBA).NRGBAAt(0, 0).A, composed(t, left).(*image.NRGBA).NRGBAAt(0, 63).A
	if top < 0x80 || top > 0x90 || bottom > 0x30 {
		t.Errorf("the alpha runs from %#x to %#x", top, bottom)
	}
}
