package volume_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"

	"github.com/segcut/segcut/segment/volume"
	"github.com/segcut/segcut/segment/volumeio"
)

// This cuts an organ out of a scan from painted seeds, and writes a mask that lies on the scan.
func Example() {
	ctx := context.Background()
	open := func(name string) *bytes.Reader {
		data, err := os.ReadFile("../../samples/" + name)
		if err != nil {
			log.Fatal(err)
		}
		return bytes.NewReader(data)
	}
	scan, err := volumeio.Read(ctx, open("phantom.nii.gz"), nil)
	if err != nil {
		log.Fatal(err)
	}
	seeds, err := volumeio.ReadSeeds(ctx, open("phantom.seeds.nii.gz"), scan.Geometry, nil)
	if err != nil {
		log.Fatal(err)
	}
	res, err := volume.Cut(ctx, scan, volume.Hints{Seeds: seeds.Values}, nil)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	mask := volumeio.Labels{Geometry: scan.Geometry, Values: res.Labels}
	if err := mask.Write(&file, volumeio.NIfTIGzip); err != nil {
		log.Fatal(err)
	}
	millilitres := scan.Spacing[0] * scan.Spacing[1] * scan.Spacing[2] / 1000
	fmt.Printf("%.0f mL\n", millilitres*float64(bytes.Count(res.Labels, []byte{volume.Object})))
	// Output: 18 mL
}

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
	fmt.Println(bytes.Count(res.Labels, []byte{volume.Object}), "voxels")
	// Output: 480 voxels
}
