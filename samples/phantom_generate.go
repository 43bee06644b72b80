//go:build ignore

// This program writes phantom.nii.gz and phantom.seeds.nii.gz: a bean-shaped organ that
// touches another of nearly its own intensity, under noise and uneven brightness.
package main

import (
	"bytes"
	"log"
	"math"
	"math/rand/v2"
	"os"

	"github.com/segcut/segcut/segment/volumeio"
)

func main() {
	g := volumeio.Geometry{
		Size: [3]int{72, 60, 28}, Spacing: [3]float64{1, 1, 2}, Unit: "mm",
		Affine: [3][4]float64{{-1, 0, 0, 36}, {0, -1, 0, 30}, {0, 0, 2, -28}},
	}
	scan, seeds, noise := volumeio.Labels{Geometry: g}, volumeio.Labels{Geometry: g}, rand.New(rand.NewPCG(1, 1))
	for i := range g.Size[0] * g.Size[1] * g.Size[2] {
		x, y, z := float64(i%g.Size[0]), float64(i/g.Size[0]%g.Size[1]), float64(i/g.Size[0]/g.Size[1])*g.Spacing[2]
		// radius is 1 on an ellipsoid.
		radius := func(cx, cy, cz, rx, ry, rz float64) float64 {
			return math.Hypot(math.Hypot((x-cx)/rx, (y-cy)/ry), (z-cz)/rz)
		}
		organ, value := radius(26+(y-30)*(y-30)/60, 30, 26, 13, 19, 17), 60.0
		switch {
		case organ < 1:
			value = 150
		case radius(51, 28, 30, 13, 13, 13) < 1:
			value = 132
		}
		scan.Values = append(scan.Values, uint8(value*(0.9+y/300)+4*math.Round(1.5*noise.NormFloat64())))
		// One slice has a stroke in the organ, and a loop round it.
		var seed uint8
		switch {
		case z != 26:
		case x >= 26 && x <= 27 && math.Abs(y-30) < 11:
			seed = 1
		case organ > 1.3 && organ < 1.42:
			seed = 2
		}
		seeds.Values = append(seeds.Values, seed)
	}
	for name, labels := range map[string]volumeio.Labels{"phantom.nii.gz": scan, "phantom.seeds.nii.gz": seeds} {
		var file bytes.Buffer
		if err := labels.Write(&file, volumeio.NIfTIGzip); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(name, file.Bytes(), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
