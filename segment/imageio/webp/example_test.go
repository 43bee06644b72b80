package webp_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"log"

	"github.com/segcut/segcut/segment/imageio"
	"github.com/segcut/segcut/segment/imageio/webp"
)

// A cut-out keeps its transparency and its resolution. Reading WebP needs only imageio.
func ExampleEncode() {
	cutout := image.NewNRGBA(image.Rect(0, 0, 16, 16))
	cutout.SetNRGBA(8, 8, color.NRGBA{R: 255, A: 128})
	picture := imageio.Picture{Image: cutout, Resolution: [2]float64{300, 300}}
	var file bytes.Buffer
	if err := picture.EncodeWith(&file, imageio.WebP, webp.Encode); err != nil {
		log.Fatal(err)
	}
	read, err := imageio.Decode(&file, nil)
	if err != nil {
		log.Fatal(err)
	}
	_, _, _, alpha := read.Image.At(8, 8).RGBA()
	fmt.Println(read.Format, read.Resolution, alpha>>8)
	// Output: WebP [300 300] 128
}
