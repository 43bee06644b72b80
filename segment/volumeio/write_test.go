package volumeio

import (
	"bytes"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func encode(t testing.TB, l *Labels, format Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := l.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decode(t *testing.T, file []byte) *Volume {
	t.Helper()
	v, err := Read(t.Context(), bytes.NewReader(file), nil)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// ramp has 3×4×5 voxels that count up from 0.
func ramp() *Labels {
	l := &Labels{Geometry: Geometry{
		Size: [3]int{3, 4, 5}, Spacing: [3]float64{0.5, 0.75, 3}, Unit: "mm",
		Affine: affine{{-0.5, 0, 0, 10}, {0, 0.75, 0, -20}, {0, 0, 3, 30}},
	}}
	for i := range uint8(l.voxels()) {
		l.Values = append(l.Values, i)
	}
	return l
}

func near(a, b affine) bool {
	return slices.EqualFunc(slices.Concat(a[0][:], a[1][:], a[2][:]), slices.Concat(b[0][:], b[1][:], b[2][:]),
		func(x, y float64) bool { return math.Abs(x-y) < 1e-3 })
}

func TestEveryFormatReadsBack(t *testing.T) {
	for format := range writers {
		for _, flat := range []bool{false, true} {
			want := ramp()
			if flat {
				want.Size, want.axes, want.Affine, want.Spacing[2] = [3]int{12, 5, 1}, 2, affine{}, 1
			}
			file := encode(t, want, format)
			got := decode(t, file)
			switch format {
			case NPY:
				want.Spacing, want.Affine, want.Unit = [3]float64{1, 1, 1}, affine{}, ""
			case TIFF:
				want.Affine = affine{}
			case MetaImage:
				want.Unit = ""
			case Segmentation:
				if flat {
					want.Affine, want.axes = affine{{0: -0.5}, {1: -0.75}, {2: 1}}, 0
				}
			}
			if got.Size != want.Size || got.Spacing != want.Spacing || got.Unit != want.Unit || got.Affine != want.Affine || got.dimensions() != want.dimensions() {
				t.Errorf("%s: the geometry is %+v, want %+v", format, got.Geometry, want.Geometry)
			}
			seeds, err := ReadSeeds(t.Context(), bytes.NewBuffer(file), got.Geometry, nil) // A buffer cannot seek.
			if err != nil || !bytes.Equal(seeds.Values, want.Values) || valuesOf(got)[59] != 59 {
				t.Errorf("%s: the values changed: %v", format, err)
			}
		}
	}
}

func TestTurnedGridsKeepBothForms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 100 {
		h := niftiHeader{pixdim: [8]float64{float64(trial%2*2 - 1), 0.5, 0.75, 3}, origin: [3]float64{1, -2, 3}}
		for i := range h.quaternion {
			h.quaternion[i] = rng.Float64() - 0.5
			if trial%3 == 0 { // half turns, where the first part is 0
				h.quaternion[i] = float64(min(1, (trial/3%7+1)>>i&1))
			}
		}
		l := ramp()
		l.Affine = h.qform()
		for _, format := range []Format{NIfTI, NRRD, MetaImage} {
			got := decode(t, encode(t, l, format))
			if !near(got.Affine, l.Affine) || format == NIfTI && (got.nifti.qformCode != 1 || !near(got.nifti.qform(), l.Affine)) {
				t.Fatalf("%s: %v came back as %v", format, l.Affine, got.Affine)
			}
		}
	}
	sheared := ramp()
	sheared.Affine[1][2] = 1
	if got := decode(t, encode(t, sheared, NIfTI)); got.nifti.qformCode != 0 || got.Affine != sheared.Affine {
		t.Errorf("a sheared grid came back as %+v", got.nifti)
	}
}

// twoForms returns a NIfTI file whose qform is its sform moved by two voxels.
func twoForms(layout *niftiLayout) []byte {
	l := ramp()
	h := newNIfTI(l.Geometry)
	h.layout, h.magic, h.datatype, h.sformCode, h.slope, h.intercept = layout, layout.singleFile, niftiByte, 4, 2, -1024
	h.origin[2] += 6
	return append(h.encode(), l.Values...)
}

func TestNIfTIMasksKeepTheScansHeader(t *testing.T) {
	for _, layout := range []*niftiLayout{nifti1, nifti2} {
		scan := decode(t, twoForms(layout))
		if got := valuesOf(scan)[3]; got != -1018 {
			t.Errorf("3 is scaled to %v", got)
		}
		mask := &Labels{Geometry: scan.Geometry, Values: ramp().Values}
		got, want := *decode(t, encode(t, mask, NIfTIGzip)).nifti, *scan.nifti
		want.slope, want.intercept, want.bits, want.offset = 1, 0, 8, float64(layout.length+4)
		if got != want {
			t.Errorf("the mask's header is %+v, want %+v", got, want)
		}
		mask.Affine[0][3] = 99
		if moved := decode(t, encode(t, mask, NIfTI)); moved.Affine != mask.Affine || !near(moved.nifti.qform(), mask.Affine) {
			t.Errorf("a changed affine came back as %v", moved.Affine)
		}
	}
}

func TestSegmentsKeepNamesAndColours(t *testing.T) {
	l := ramp()
	clear(l.Values)
	l.Values[4], l.Values[17], l.Values[59] = 7, 7, 2
	l.Regions = map[uint8]Region{7: {"left\nkidney\\n", palette[3]}}
	file := encode(t, l, Segmentation)
	got, err := ReadSeeds(t.Context(), bytes.NewReader(file), l.Geometry, nil)
	if err != nil {
		t.Fatal(err)
	}
	if want := (map[uint8]Region{2: l.Region(2), 7: {`left kidney\n`, palette[3]}}); !maps.Equal(got.Regions, want) || !bytes.Contains(file, []byte("Segment1_Extent:=1 2 1 1 0 1\n")) {
		t.Errorf("the regions are %v, in %.700s", got.Regions, file)
	}
}

func TestWritingRefusesMistakes(t *testing.T) {
	l := ramp()
	wantError(t, l.Write(new(bytes.Buffer), ".png"), "not a format")
	l.Values = l.Values[1:]
	wantError(t, l.Write(new(bytes.Buffer), NIfTI), "59 labels do not fill 3x4x5")
	_, err := FormatOf("a.mhd")
	wantError(t, err, "end the name in .mha")
	for name, want := range map[string]Format{"a.b.NII.GZ": NIfTIGzip, "a.seg.nrrd": Segmentation, "seg.nrrd": NRRD, "a.ome.tiff": TIFF} {
		if got, _ := FormatOf(name); got != want {
			t.Errorf("%s asks for %q, want %q", name, got, want)
		}
	}
}
