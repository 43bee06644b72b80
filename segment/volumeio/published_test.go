package volumeio

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func published(t *testing.T, name string) string {
	t.Helper()
	root := os.Getenv("SEGCUT_TESTDATA")
	if root == "" {
		t.Skip("SEGCUT_TESTDATA names no folder of published data")
	}
	return filepath.Join(root, "volumes", "formats", name)
}

func openFile(t *testing.T, path string) *os.File {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

func readFile(t *testing.T, path string, frame int) *Volume {
	t.Helper()
	v, err := Read(t.Context(), openFile(t, path), &Options{Frame: frame})
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func valuesOf(v *Volume) []float32 {
	values := make([]float32, v.voxels())
	for row := range v.Size[1] * v.Size[2] {
		v.Row(values[row*v.Size[0]:][:v.Size[0]], 0, row%v.Size[1], row/v.Size[1])
	}
	return values
}

// TestPublishedFiles compares every value with what other readers found.
func TestPublishedFiles(t *testing.T) {
	reader := csv.NewReader(openFile(t, published(t, "expected.tsv")))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			path, note := published(t, row[0]), row[9]
			v := readFile(t, path, 0)
			// The table has the file's order, in which frames take turns after so many values.
			shape, turn := parseNumbers(strings.Split(row[1], "x")), int(v.voxels())
			got := []float64{float64(v.Size[0]), float64(v.Size[1]), float64(v.Size[2])}
			frameAxis := 3
			if strings.Contains(note, "kinds list") {
				frameAxis, turn = 0, 1
			} else if strings.Contains(note, "XYCZ") {
				frameAxis, turn = 2, v.Size[0]*v.Size[1]
			}
			got = slices.Insert(got, frameAxis, float64(v.Frames))
			if want := append(shape, 1, 1)[:4]; !slices.Equal(got, want) {
				t.Fatalf("the shape is %v, want %v", got, want)
			}
			for axis, want := range append(parseNumbers(strings.Split(row[2], "x")), 1, 1, 1)[:3] {
				if math.Abs(v.Spacing[axis]/want-1) > 1e-5 { // The table has six digits.
					t.Errorf("the spacing is %v, want %s", v.Spacing, row[2])
				}
			}
			kind := map[byte]string{'i': "int", 'u': "uint", 'f': "float"}[byte(v.coding.kind)]
			if got := fmt.Sprint(kind, 8*v.coding.size); got != row[3] && !strings.Contains(note, "ascii") {
				t.Errorf("the type is %s, want %s", got, row[3])
			}
			least, most, sum, ramp := math.Inf(1), math.Inf(-1), 0.0, 0.0
			for frame := range v.Frames {
				for i, value := range valuesOf(readFile(t, path, frame)) {
					if x := float64(value); !math.IsNaN(x) {
						place := (i/turn*v.Frames+frame)*turn + i%turn
						least, most, sum, ramp = min(least, x), max(most, x), sum+x, ramp+x*float64(place%251)
					}
				}
			}
			for i, want := range parseNumbers(row[4:8]) {
				if got := []float64{least, most, sum, ramp}[i]; math.Abs(got-want) > 1e-6*math.Abs(want) {
					t.Errorf("%s is %v, want %v", rows[0][4+i], got, want)
				}
			}
		})
	}
}

func TestPublishedSegmentation(t *testing.T) {
	scan := readFile(t, published(t, "nrrd/CTChest4.nrrd"), 0)
	seeds, err := ReadSeeds(t.Context(), openFile(t, published(t, "nrrd/Segmentation.seg.nrrd")), scan.Geometry, nil)
	if err != nil {
		t.Fatal(err)
	}
	sum := 0
	for _, label := range seeds.Values {
		sum += int(label)
	}
	if sum != 1488664 || seeds.Region(1).Name != "ribs" {
		t.Errorf("the labels add up to %d, and the first is %+v", sum, seeds.Region(1))
	}
	_, err = ReadSeeds(t.Context(), openFile(t, published(t, "nrrd/SegmentationOverlapping.seg.nrrd")), scan.Geometry, nil)
	wantError(t, err, `"overlapping sphere" overlap at`)
	_, err = Read(t.Context(), openFile(t, published(t, "dicom/CT_small.dcm")), nil)
	wantError(t, err, "dcm2niix")
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
		t.Errorf("the error is %v, want one line with %q", err, part)
	}
}
