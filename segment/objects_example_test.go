package segment_test

import (
	"context"
	"fmt"
	"image"
	"image/draw"
	"log"

	"github.com/segcut/segcut/segment"
)

// Each box is one object, and gets a mask of its own.
func ExampleCutObjects() {
	img := image.NewGray(image.Rect(0, 0, 100, 50))
	draw.Draw(img, image.Rect(10, 10, 40, 40), image.White, image.Point{}, draw.Src)
	draw.Draw(img, image.Rect(60, 20, 90, 30), image.White, image.Point{}, draw.Src)

	objects := []segment.Hints{{Box: image.Rect(5, 5, 45, 45)}, {Box: image.Rect(55, 15, 95, 35)}}
	res, err := segment.CutObjects(context.Background(), img, objects, segment.Hints{}, &segment.Options{Prior: segment.Colour})
	if err != nil {
		log.Fatal(err)
	}
	for _, mask := range res.Objects() {
		fmt.Println(mask.Rect)
	}
	// Output:
	// (10,10)-(40,40)
	// (60,20)-(90,30)
}

// The second pixel leans to label 1, but not enough to differ from both its neighbours.
func ExampleLabelCosts() {
	costs := &segment.Costs{Width: 5, Height: 1, Labels: 2, Probabilities: true, Values: []float32{
		0.9, 0.1, 0.4, 0.6, 0.9, 0.1, 0.1, 0.9, 0.1, 0.9,
	}}
	res, err := segment.LabelCosts(context.Background(), nil, costs, &segment.CostOptions{Smoothness: new(1.0)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", res.Regions.Pix)
	// Output: [0 0 0 1 1]
}
