package volumeio_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"

	"github.com/segcut/segcut/segment/volumeio"
)

// This reads a scan, and writes a mask of its bright voxels that lies on it in any viewer.
func Example() {
	file, err := os.Open("../../samples/phantom.nii.gz")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	scan, err := volumeio.Read(context.Background(), file, nil)
	if err != nil {
		log.Fatal(err)
	}
	mask, row := volumeio.Labels{Geometry: scan.Geometry}, make([]float32, scan.Size[0])
	for i := range scan.Size[1] * scan.Size[2] {
		scan.Row(row, 0, i%scan.Size[1], i/scan.Size[1])
		for _, value := range row {
			mask.Values = append(mask.Values, uint8(value/128))
		}
	}
	var written bytes.Buffer
	if err := mask.Write(&written, volumeio.NRRD); err != nil {
		log.Fatal(err)
	}
	fmt.Println(scan.Size, scan.Spacing, scan.Unit)
	// Output: [72 60 28] [1 1 2] mm
}
