package volumeio

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fuzz wants a file either refused in one line, or read so that its geometry can be written and read back.
func fuzz(f *testing.F, start string, files ...[]byte) {
	for _, file := range files {
		f.Add(file)
	}
	for _, file := range textHeaders {
		if strings.Contains(file, start) {
			f.Add([]byte(file))
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		opts := &Options{MaxVoxels: 1 << 14, MaxMemory: mebibyte}
		_, _ = ReadSeeds(t.Context(), bytes.NewReader(file), ramp().Geometry, opts) // It must not panic.
		v, err := Read(t.Context(), bytes.NewReader(file), opts)
		if err != nil {
			wantError(t, err, ": ")
			return
		}
		labels := &Labels{Geometry: v.Geometry, Values: make([]uint8, len(valuesOf(v)))}
		for _, format := range []Format{NIfTI, TIFF} {
			if got := decode(t, encode(t, labels, format)); got.Size != v.Size {
				t.Errorf("%s: the size %v came back as %v", format, v.Size, got.Size)
			}
		}
	})
}

func FuzzNIfTI(f *testing.F) {
	fuzz(f, "n+1", twoForms(nifti1), twoForms(nifti2), encode(f, ramp(), NIfTIGzip))
}

func FuzzNRRD(f *testing.F) {
	few := ramp()
	few.Values = bytes.Repeat([]byte{0, 1, 2}, len(few.Values)/3)
	fuzz(f, nrrdMagic, encode(f, few, Segmentation))
}

func FuzzMetaImage(f *testing.F) { fuzz(f, "NDims", encode(f, ramp(), MetaImage)) }

func FuzzNPY(f *testing.F) {
	file := encode(f, ramp(), NPY)
	fuzz(f, "NUMPY", file, bytes.Replace(file, []byte("False"), []byte("True "), 1))
}

func FuzzTIFF(f *testing.F) {
	files := [][]byte{encode(f, ramp(), TIFF)}
	names, _ := filepath.Glob("testdata/*.tif")
	for _, name := range names {
		file, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		files = append(files, file)
	}
	fuzz(f, "II*", files...)
}
