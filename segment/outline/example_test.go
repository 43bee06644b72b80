package outline_test

import (
	"context"
	"fmt"
	"image"
	"image/draw"

	"github.com/segcut/segcut/segment/outline"
)

// A frame is one polygon with one hole, or two paths.
func Example() {
	mask := image.NewGray(image.Rect(0, 0, 40, 30))
	draw.Draw(mask, image.Rect(5, 5, 35, 25), image.White, image.Point{}, draw.Src)
	draw.Draw(mask, image.Rect(10, 10, 20, 20), image.Black, image.Point{}, draw.Src)

	polygons, err := outline.Trace(context.Background(), mask, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(polygons[0].Outer, polygons[0].Holes)

	paths, err := outline.Smooth(context.Background(), mask, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("<path d=\"%s%s\"/>\n", paths[0], paths[1])
	// Output:
	// [(5,5) (35,5) (35,25) (5,25)] [[(10,10) (10,20) (20,20) (20,10)]]
	// <path d="M10,10L10,20L20,20L20,10ZM5,5L35,5L35,25L5,25Z"/>
}
