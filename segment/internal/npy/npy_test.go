package npy

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readAll(r io.Reader) (*Reader, []float64, error) {
	a, err := NewReader(r)
	if err != nil {
		return nil, nil, err
	}
	values, err := Read[float64](a)
	return a, values, err
}

// sources returns data as a file and as a pipe.
func sources(data []byte) []io.Reader {
	return []io.Reader{bytes.NewReader(data), bytes.NewBuffer(data)}
}

// NumPy wrote the files in testdata from arange(24).reshape(2, 3, 4), in all three versions.
func TestNumPysFiles(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.npy")
	if len(names) == 0 {
		t.Fatal("no files")
	}
	for _, name := range names {
		data, _ := os.ReadFile(name)
		var want []float64
		for i := range 24 {
			want = append(want, map[byte]float64{'i': float64(i - 12), 'u': float64(i + 200), 'f': float64(i-12) / 4, 'b': float64(i % 2)}[filepath.Base(name)[0]])
		}
		for _, source := range sources(data) {
			a, got, err := readAll(source)
			if err != nil || !slices.Equal(got, want) || !slices.Equal(a.Shape, []int{2, 3, 4}) {
				t.Errorf("%s: got %v, %v", name, got, err)
			}
		}
		for n := range data {
			if _, _, err := readAll(bytes.NewBuffer(data[:n])); err == nil {
				t.Errorf("%s cut to %d bytes was accepted", name, n)
			}
		}
	}
}

func TestWriteMatchesNumPy(t *testing.T) {
	want, _ := os.ReadFile("testdata/f4.npy")
	a, _ := NewReader(bytes.NewReader(want))
	values, _ := Read[float32](a)
	var got bytes.Buffer
	if err := Write(&got, a.Shape, values); err != nil || !bytes.Equal(got.Bytes(), want) {
		t.Errorf("got %q, %v; want %q", &got, err, want)
	}
	if Write(io.Discard, []int{5}, values) == nil {
		t.Error("a wrong shape was accepted")
	}
}

func TestLongArrayComesBack(t *testing.T) {
	want := make([]int16, 3*chunk+5)
	for i := range want {
		want[i] = int16(i * 7)
	}
	var file bytes.Buffer
	if err := Write(&file, []int{len(want)}, want); err != nil {
		t.Fatal(err)
	}
	a, _ := NewReader(&file)
	if got, err := Read[int16](a); err != nil || !slices.Equal(got, want) {
		t.Errorf("the values differ: %v", err)
	}
}

func TestHalf(t *testing.T) {
	for bits, want := range map[uint16]float32{0x0001: 0x1p-24, 0x83ff: -1023 * 0x1p-24, 0x7bff: 65504, 0xfc00: float32(math.Inf(-1))} {
		if got := half(bits); got != want {
			t.Errorf("%#x is %v, want %v", bits, got, want)
		}
	}
	if got := half(0x7e00); !math.IsNaN(float64(got)) {
		t.Errorf("NaN is %v", got)
	}
}

func TestBadFiles(t *testing.T) {
	file := func(descr, shape string) string {
		dict := "{'descr': " + descr + ", 'fortran_order': False, 'shape': " + shape + "}"
		return Magic + "\x01\x00" + string([]byte{byte(len(dict)), 0}) + dict + "1234"
	}
	for _, c := range [][2]string{
		{"", "not a .npy"},
		{"PK\x03\x04", "archive"},
		{Magic + "\x04\x00", "version 4.0"},
		{Magic + "\x02\x00\xff\xff\xff\xff", "claims a length"},
		{Magic + "\x01\x00\x02\x00{}", "lacks"},
		{file("'<f4'", "(16000, 16000)"), "only 4 follow"},
		{file("'<f4'", "(4294967296, 4294967296)"), "impossible shape"},
		{file("'<f4'", "(-1,)"), "impossible shape"},
		{file("'|u1'", "(3L,)"), "more data"},
		{file("'<c8'", "(1,)"), `"<c8"`},
		{file("'|O'", "(1,)"), `"|O"`},
		{file("[('a', '<f4')]", "(1,)"), "records"},
	} {
		for _, source := range sources([]byte(c[0])) {
			if _, _, err := readAll(source); err == nil || !strings.Contains(err.Error(), c[1]) {
				t.Errorf("%q: got %v, want %q", c[0], err, c[1])
			}
		}
	}
}
