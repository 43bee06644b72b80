package volumeio

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

// headerOf returns the fields of a NRRD or MetaImage file, each as its words.
func headerOf(file []byte, separator string) map[string][]string {
	header := map[string][]string{}
	for line := range strings.Lines(string(file)) {
		name, value, _ := strings.Cut(line, separator)
		header[name] = strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(" (),\n", r) })
		if line == "\n" || name == "ElementDataFile" {
			break
		}
	}
	return header
}

// TestWeConvertAsITKDoes has nibabel's turned.nii, and what ITK 5.2 made of it.
func TestWeConvertAsITKDoes(t *testing.T) {
	scan := readFile(t, "testdata/turned.nii", 0)
	labels := &Labels{Geometry: scan.Geometry, Values: ramp().Values}
	place := []string{"type", "dimension", "sizes", "kinds", "space", "space directions", "space origin"}
	for _, c := range []struct {
		ours, theirs Format
		separator    string
		fields       []string
	}{
		{NRRD, NRRD, ": ", place},
		{Segmentation, NRRD, ": ", place},
		{MetaImage, MetaImage, " = ", []string{"NDims", "DimSize", "ElementType", "TransformMatrix", "Offset", "ElementSpacing"}},
	} {
		file, err := os.ReadFile("testdata/turned" + string(c.theirs))
		if err != nil {
			t.Fatal(err)
		}
		if v := decode(t, file); !near(v.Affine, scan.Affine) || !slices.Equal(valuesOf(v), valuesOf(scan)) {
			t.Errorf("ITK's %s lies at %v, want %v", c.theirs, v.Affine, scan.Affine)
		}
		got, want := headerOf(encode(t, labels, c.ours), c.separator), headerOf(file, c.separator)
		for _, name := range c.fields {
			if want[name] == nil || !slices.EqualFunc(got[name], want[name], func(a, b string) bool {
				numbers := parseNumbers([]string{a, b})
				return a == b || numbers != nil && math.Abs(numbers[0]-numbers[1]) < 1e-6
			}) {
				t.Errorf("%s: %s is %v, and ITK's %v", c.ours, name, got[name], want[name])
			}
		}
	}
}

// TestPlanesAreWrittenAsITKReadsThem holds that a file has as many axes as its space.
func TestPlanesAreWrittenAsITKReadsThem(t *testing.T) {
	for place, axes := range map[string]int{
		"space dimension: 2\nspace directions: (0.5,0) (0,2)\nspace origin: (3,4)": 2,
		"space: LPS\nspace directions: (0.5,0,0) (0,2,0)\nspace origin: (3,4,5)":   3,
		"space: LPS\nspace directions: (0.5,0,0) (0,0,2)\nspace origin: (3,4,0)":   3,
	} {
		scan := decode(t, []byte("NRRD0004\ntype: uchar\ndimension: 2\nsizes: 2 1\nencoding: raw\n"+place+"\n\nab"))
		for _, format := range []Format{NRRD, MetaImage, NIfTI} {
			file := encode(t, &Labels{Geometry: scan.Geometry, Values: []uint8{0, 1}}, format)
			if got := decode(t, file); got.axes != axes || !near(got.Affine, scan.Affine) {
				t.Errorf("%s: %q came back with %d axes at %v", format, place, got.axes, got.Affine)
			}
			if format == NRRD && bytes.Contains(file, []byte("space dimension: 2")) != (axes == 2) {
				t.Errorf("%q is written as %q", place, file)
			}
		}
	}
}

// ITK 5.2 reads this scan's voxels as 0.0005x0.00075x0.003, and heeds no unit in NRRD.
func TestMicronsOfNIfTIBecomeMillimetres(t *testing.T) {
	l := ramp()
	l.Unit = "microns"
	scan := decode(t, encode(t, l, NIfTI))
	l.Geometry = scan.Geometry
	for format, want := range map[Format]float64{NRRD: 0.003, Segmentation: 0.003, MetaImage: 0.003, NIfTI: 3, TIFF: 3} {
		file := encode(t, l, format)
		if got := decode(t, file); math.Abs(got.Spacing[2]-want) > 1e-9 || (got.Unit == micrometre) != (want == 3) {
			t.Errorf("%s: the slices are %v %s apart", format, got.Spacing[2], got.Unit)
		}
		if seeds, err := ReadSeeds(t.Context(), bytes.NewReader(file), scan.Geometry, nil); err != nil || !bytes.Equal(seeds.Values, l.Values) {
			t.Errorf("%s does not lie on the scan: %v", format, err)
		}
	}
}
