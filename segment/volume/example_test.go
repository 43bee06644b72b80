package volume_test

import (
	"context"
	"fmt"
	"log"

	"github.com/segcut/segcut/segment/volume"
)

// This finds a bright block of 10×8×6 voxels from one point in it.
func ExampleCut() {
	const side = 32
	values := make([]int16, side*side*side)
	for i := range values {
		if x, y, z := i%side, i/side%side, i/side/side; x >= 4 && x < 14 && y >= 10 && y < 18 && z >= 20 && z < 26 {
			values[i] = 300
		}
	}
	scan, err := volume.NewScan(values, [3]int{side, side, side}, [3]float64{1, 1, 1.5})
	if err != nil {
		log.Fatal(err)
	}
	res, err := volume.Cut(context.Background(), scan, volume.Hints{Object: [][3]int{{8, 13, 22}}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Voxels[volume.Object], "voxels")
	// Output: 480 voxels
}
