package volumeio

import (
	"bytes"
	"strings"
	"testing"
)

// TestSeedsArePlacedByGeometry crops a corner, turns it each of the 48 ways, and saves it in each format that has a place.
func TestSeedsArePlacedByGeometry(t *testing.T) {
	scan, from, size := ramp(), [3]int{1, 1, 2}, [3]int{2, 3, 3}
	for way := range 48 {
		order := [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}[way/8]
		part, want := &Labels{}, make([]uint8, len(scan.Values))
		var steps, first [3]int
		for axis, along := range order {
			part.Size[axis], steps[axis], first[along] = size[along], 1, from[along]
			if way>>axis&1 == 1 {
				steps[axis], first[along] = -1, from[along]+size[along]-1
			}
			part.Affine[along][axis] = scan.Affine[along][along] * float64(steps[axis])
			part.Affine[along][3] = scan.Affine[along][3] + scan.Affine[along][along]*float64(first[along])
		}
		for i := range int(part.voxels()) {
			at := first
			for axis, step := range [3]int{i % part.Size[0], i / part.Size[0] % part.Size[1], i / part.Size[0] / part.Size[1]} {
				at[order[axis]] += step * steps[axis]
			}
			p := at[0] + 3*(at[1]+4*at[2])
			part.Values, want[p] = append(part.Values, scan.Values[p]), scan.Values[p]
		}
		for _, format := range []Format{NIfTI, Segmentation, MetaImage} {
			got, err := ReadSeeds(t.Context(), bytes.NewReader(encode(t, part, format)), scan.Geometry, nil)
			if err != nil || !bytes.Equal(got.Values, want) {
				t.Fatalf("way %d, %s: %v, %v", way, format, got, err)
			}
		}
	}
}

func TestSeedsFitEitherFormAndAnyUnit(t *testing.T) {
	scan := decode(t, twoForms(nifti1))
	onQform, inMetres := ramp(), ramp()
	onQform.Affine = scan.nifti.qform()
	inMetres.Geometry = inMetres.in("m")
	for _, seeds := range []*Labels{onQform, inMetres} {
		got, err := ReadSeeds(t.Context(), bytes.NewReader(encode(t, seeds, NRRD)), scan.Geometry, nil)
		if err != nil || !bytes.Equal(got.Values, seeds.Values) {
			t.Errorf("%v: %v, %v", seeds.Affine, got, err)
		}
	}
}

func TestSeedsThatDoNotFitSayHow(t *testing.T) {
	for want, spoil := range map[string]func(*Labels){
		"measure 1x0.75x3 and the scan's 0.5x0.75x3": func(l *Labels) { l.Affine[0][0] = -1 },
		"turned by 36.9°": func(l *Labels) {
			l.Affine[0], l.Affine[1] = [4]float64{-0.4, -0.45, 0, 10}, [4]float64{-0.3, 0.6, 0, -20}
		},
		"starts at 0.00,0.00,0.50":            func(l *Labels) { l.Affine[2][3] += 1.5 },
		"falls on 0,0,5, outside":             func(l *Labels) { l.Affine[2][3] += 3 },
		"reverse order":                       func(l *Labels) { l.Affine, l.Size = affine{}, [3]int{5, 4, 3} },
		"6x2x5 voxels and the scan has 3x4x5": func(l *Labels) { l.Affine, l.Size = affine{}, [3]int{6, 2, 5} },
	} {
		seeds := ramp()
		spoil(seeds)
		_, err := ReadSeeds(t.Context(), bytes.NewReader(encode(t, seeds, NIfTI)), ramp().Geometry, nil)
		wantError(t, err, want)
	}
}

func TestSeedValuesAndLayers(t *testing.T) {
	const (
		plain  = "NRRD0004\ntype: float\ndimension: 1\nsizes: 3\nencoding: ascii\n\n"
		layers = "NRRD0004\ntype: uchar\ndimension: 2\nsizes: 2 3\nkinds: list domain\nencoding: ascii\n"
		shared = layers + "Segment0_Name:=a\nSegment0_Layer:=0\nSegment0_LabelValue:=1\nSegment1_Name:=b\nSegment1_Layer:=1\nSegment1_LabelValue:=1\n\n"
	)
	for file, want := range map[string]string{
		plain + "2 nan 255":      "\x02\x00\xff",
		plain + "0 0.5 1":        "voxel 1,0,0 has the value 0.5",
		plain + "0 0 -1":         "value -1",
		plain + "256 0 0":        "value 256",
		layers + "\n1 0 0 0 0 1": "2 channels",
		shared + "1 0 0 0 0 1":   "\x01\x00\x02",
		shared + "0 0 1 1 0 0":   `"a" and "b" overlap at 1,0,0`,
		shared + "3 0 0 0 0 0":   "any segment",
		layers + "Segment0_ID:=a\nSegment1_ID:=b\n\n0 255 1 0 0 0": "\x02\x01\x00",
	} {
		got, err := ReadSeeds(t.Context(), strings.NewReader(file), Geometry{Size: [3]int{3, 1, 1}}, nil)
		if len(want) != 3 {
			wantError(t, err, want)
		} else if err != nil || string(got.Values) != want {
			t.Errorf("%q gives %v, %v", file, got, err)
		}
	}
}
