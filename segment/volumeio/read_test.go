package volumeio

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func gzipOf(t testing.TB, parts ...[]byte) []byte {
	var packed bytes.Buffer
	if err := gzipping(&packed, func(w io.Writer) error { return writeAll(w, parts...) }); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

// textHeaders hold the values 1, 2 and 258 in their last frame.
var textHeaders = []string{
	"\ufeffNRRD0004\r\n# a note\r\ntype: unsigned short int\r\ndimension: 1\r\nsizes: 3\r\nendian: big\r\nencoding: raw\r\n\r\n\x00\x01\x00\x02\x01\x02",
	"NRRD0005\ntype: int16_t\ndimension: 1\nsizes: 3\nendian: little\nencoding: raw\nlineskip: 1\nbyteskip: 2\n\nline\n..\x01\x00\x02\x00\x02\x01",
	"NRRD0004\ntype: short\ndimension: 1\nsizes: 3\nendian: little\nencoding: raw\nbyte skip: -1\n\njunk\x01\x00\x02\x00\x02\x01",
	"NRRD0004\ntype: double\ndimension: 2\nsizes: 2 3\nspace directions: none (1, 0, 0)\nencoding: txt\n\n9 1\n9 2\n9 2.58e2",
	"\ufeffNDims = 1\r\nDimSize = 3\r\nElementType = MET_USHORT\r\nElementByteOrderMSB = True\r\nElementDataFile = LOCAL\r\n\x00\x01\x00\x02\x01\x02",
	"ObjectType = Image\nNDims = 1\nDimSize = 3\nElementNumberOfChannels = 2\nBinaryData = False\nElementType = MET_INT\nElementDataFile = Local\n9 1 9 2 9 258",
	"\x93NUMPY\x01\x00\x34\x00{'descr':'<f2','fortran_order':False,'shape':(3,), }\x00\x3c\x00\x40\x08\x5c",
}

func TestWaysToStoreValues(t *testing.T) {
	for _, file := range textHeaders {
		v, err := Read(t.Context(), strings.NewReader(file), &Options{Frame: decode(t, []byte(file)).Frames - 1})
		if err != nil || !slices.Equal(valuesOf(v), []float32{1, 2, 258}) {
			t.Errorf("%q gives %v, %v", file, v, err)
		}
	}
}

// TestOthersTIFFs reads files by tifffile and libtiff, whose last frame holds 7x + 3y + 50z.
func TestOthersTIFFs(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.tif")
	if len(names) == 0 {
		t.Fatal("there are no files")
	}
	for _, name := range names {
		v := readFile(t, name, readFile(t, name, 0).Frames-1)
		if v.Size != [3]int{18, 5, 3} || strings.Contains(name, "ome") && v.Spacing != [3]float64{0.25, 0.5, 3} {
			t.Fatalf("%s: the geometry is %+v", name, v.Geometry)
		}
		for i, got := range valuesOf(v) {
			want := 7*(i%18) + 3*(i/18%5) + 50*(i/90)
			if strings.Contains(name, "bits") {
				want %= 2
			}
			if got != float32(want) {
				t.Fatalf("%s: value %d is %v, want %d", name, i, got, want)
			}
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for format := range writers {
		file := encode(t, ramp(), format)
		for length := range len(file) {
			if format == Segmentation && length%50 != 0 {
				continue
			}
			for _, r := range []io.Reader{bytes.NewReader(file[:length]), bytes.NewBuffer(file[:length])} {
				if _, err := Read(t.Context(), r, nil); err == nil {
					t.Fatalf("%s: %d of %d bytes were read as whole", format, length, len(file))
				}
			}
		}
	}
}

// TestClaimsAreRefusedCheaply also holds the memory that a refusal may take.
func TestClaimsAreRefusedCheaply(t *testing.T) {
	nrrd := func(sizes, encoding string, data []byte) []byte {
		return append([]byte("NRRD0004\ntype: uchar\ndimension: 3\nsizes: "+sizes+"\nencoding: "+encoding+"\n\n"), data...)
	}
	bomb := bytes.Repeat(gzipOf(t, make([]byte, mebibyte)), 200)
	flipped := encode(t, ramp(), NIfTIGzip)
	flipped[len(flipped)-6] ^= 1
	loop := encode(t, ramp(), TIFF)
	copy(loop[len(loop)-4:], loop[4:8])
	for want, file := range map[string][]byte{
		"limit of 1073741824":   nrrd("9000000000 9000000000 9000000000", "raw", nil),
		"3x-4x5":                nrrd("3 -4 5", "raw", nil),
		"and 2 follow":          nrrd("1000 1000 1000", "raw", []byte("ab")),
		"cannot unpack to":      nrrd("1000 1000 1000", "gzip", gzipOf(t, []byte("ab"))),
		"needs 573 MiB":         nrrd("1000 1000 200", "gzip", bomb),
		"far more than":         nrrd("3 4 5", "gzip", bomb),
		"not NIfTI":             bomb,
		"does not end":          gzipOf(t, []byte(nrrdMagic), make([]byte, 5*mebibyte)),
		"UTF-16":                []byte("\xff\xfeN\x00"),
		"end in CR alone":       bytes.ReplaceAll(nrrd("1 1 1", "raw", []byte("a")), []byte("\n"), []byte("\r")),
		"CR alone: save":        []byte("Comment = a\rNDims = 1\rDimSize = 1\rElementType = MET_CHAR\rElementDataFile = LOCAL\ra"),
		"checksum":              flipped,
		"loop":                  loop,
		"dcm2niix":              append(make([]byte, 128), "DICM"...),
		`"hex" for "encoding"`:  nrrd("1 1 1", "hex", nil),
		"several files":         nrrd("1 1 1", "raw\ndata file: LIST\na.raw", nil),
		"not through a stream":  nrrd("1 1 1", "raw\ndata file: a.raw", nil),
		`lacks "DimSize"`:       []byte("NDims = 3\nElementType = MET_CHAR\nElementDataFile = LOCAL\n"),
		`"x" is not a number`:   nrrd("1 1 2", "ascii", []byte("1 x")),
		"empty: copy or save i": nil,
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(t.Context(), bytes.NewReader(file), &Options{MaxMemory: 500 * mebibyte})
		runtime.ReadMemStats(&after)
		wantError(t, err, want)
		if used := after.TotalAlloc - before.TotalAlloc; used > 64*mebibyte {
			t.Errorf("%s: the refusal took %d bytes", want, used)
		}
	}
}

func TestGzipAsOthersReadIt(t *testing.T) {
	want := ramp()
	for name, file := range map[string][]byte{
		"padded": append(encode(t, want, NIfTIGzip), make([]byte, 512)...),
		"in MetaImage": append([]byte("NDims = 3\nDimSize = 3 4 5\nElementType = MET_UCHAR\nCompressedData = True\nElementDataFile = LOCAL\n"),
			gzipOf(t, want.Values)...),
	} {
		if got := valuesOf(decode(t, file)); len(got) != 60 || got[59] != 59 {
			t.Errorf("%s: the values are %v", name, got)
		}
	}
}

func TestTinySlicesCostNoMoreThanTheirValues(t *testing.T) {
	const depth = 200_000
	rod := &Labels{Geometry: Geometry{Size: [3]int{2, 1, depth}}, Values: make([]uint8, 2*depth)}
	for i := range rod.Values {
		rod.Values[i] = uint8(i % 251)
	}
	file := encode(t, rod, NPY)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	v := decode(t, file)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 2*uint64(len(file)) {
		t.Errorf("%d values took %d bytes", len(rod.Values), used)
	}
	if !slices.EqualFunc(valuesOf(v), rod.Values, func(got float32, want uint8) bool { return got == float32(want) }) {
		t.Error("the values changed")
	}
}

func TestDataFilesStayInTheHeadersFolder(t *testing.T) {
	outer := t.TempDir()
	write := func(name, content string) string {
		path := filepath.Join(outer, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	outside := write("outside.raw", "a")
	write("scan/data/inside.raw", "b")
	refused := map[string]string{"../outside.raw": "header's folder", outside: "header's folder", "data": "plain file", "none.raw": "missing"}
	if os.Symlink(outside, filepath.Join(outer, "scan", "link.raw")) == nil {
		refused["link.raw"] = "header's folder"
	}
	for _, header := range []string{
		"NRRD0004\ntype: uchar\ndimension: 1\nsizes: 1\nencoding: raw\ndata file: ",
		"NDims = 1\nDimSize = 1\nElementType = MET_UCHAR\nElementDataFile = ",
	} {
		for name, want := range refused {
			_, err := Read(t.Context(), openFile(t, write("scan/header", header+name)), nil)
			wantError(t, err, want)
		}
		if got := valuesOf(readFile(t, write("scan/header", header+`.\data\inside.raw`), 0)); got[0] != 'b' {
			t.Errorf("the value is %v", got)
		}
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	for format := range writers {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Read(ctx, bytes.NewReader(encode(t, ramp(), format)), &Options{Progress: func(float64) { cancel() }})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: the error is %v", format, err)
		}
	}
}
