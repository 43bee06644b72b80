package hintfile

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment"
)

func TestRoundTrip(t *testing.T) {
	want := &File{
		Version: Version, Size: &Point{60, 40}, Box: &Box{-1, 2, 3, 4},
		Foreground: []Point{{1, 2}}, Background: []Point{{3, 4}, {5, 6}},
		Strokes:   []Stroke{{Background: true, Radius: 2, Points: []Point{{7, 8}}}},
		Scribbles: filepath.Join("hints", "s.png"), ForegroundColor: &Colour{1, 2, 255}, Trimap: "t.png",
	}
	var stored bytes.Buffer
	if err := want.Write(&stored, "hints"); err != nil {
		t.Fatal(err)
	}
	if text := stored.String(); !strings.Contains(text, `"s.png"`) || !strings.Contains(text, `"../t.png"`) {
		t.Errorf("the paths do not start at the file's folder: %s", text)
	}
	if got, err := Read(&stored, "hints"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAClassGoesToTheBoxesThatReplaceItsObject(t *testing.T) {
	var stored bytes.Buffer
	if err := new(File{Class: "cat"}.WithBoxes([]Box{{1, 2, 3, 4}, {5, 6, 7, 8}})).Write(&stored, "."); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(&stored, "."); err != nil || got.Objects[1].Class != "cat" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestLoad(t *testing.T) {
	const text = "\ufeff" + `{"version": 1, "box": [1, 2, 3.0, 4], "strokes": [{"background": true, "radius": 2, "points": [[7, 8]]}]}`
	f, err := Read(strings.NewReader(text), ".")
	if err != nil {
		t.Fatal(err)
	}
	hints, err := f.Load(t.Context(), 0)
	strokes := []segment.Stroke{{Points: []image.Point{{7, 8}}, Radius: 2, Background: true}}
	if err != nil || hints.Box != image.Rect(1, 2, 4, 6) || !reflect.DeepEqual(hints.Strokes, strokes) {
		t.Errorf("got %+v, %v", hints, err)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		``:                           "not JSON",
		"{\n\"version\": 1,\n}":      "line 3",
		`{"version": 1} {}`:          "not JSON",
		`[]`:                         "not a JSON object",
		`{}`:                         "no version",
		`{"version": 3, "lasso": 1}`: "update segcut",
		`{"version": 2, "strokes": [{"exact": true}]}`:                   "only a correction",
		`{"version": 2, "corrections": [{"exact": true, "wide": true}]}`: "both",
		`{"version": 1, "lasso": 1}`:                                     `unknown field "lasso"`,
		`{"version": 1, "trimap": 1}`:                                    `"trimap"`,
		`{"version": 1, "box": [1, 2, 3]}`:                               "X,Y,W,H",
		`{"version": 1, "box": [0, 0, 0, 0]}`:                            "empty",
		`{"version": 1, "foreground": [1, 2]}`:                           "X,Y",
		`{"version": 1, "size": [1.5, 1e30]}`:                            "whole numbers",
		`{"version": 1, "foreground_color": "x"}`:                        "not a colour",
		`{"version": 1, "strokes": [{"radius": 1e18}]}`:                  "too large",
		`{"version": 1, "foreground": [[1e18, 0]]}`:                      "eight digits",
		`{"version": 1, "trimap": "a", "Trimap": "b"}`:                   "twice",
		"{\"version\": 1,\n\"trimap\": \"\xe4.png\"}":                    `line 2: "ä.png" was not found`,
	} {
		if _, err := Read(strings.NewReader(text), "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

const (
	clean = `{"version": 1, "init_mask": "a/b.png", "foreground_color": "red", "strokes": [{"radius": 7, "points": [[1, 2]]}]}`
	messy = "{\r" + `"Version": 1.0, "INIT-MASK": "a\\b.png", "Foreground colour": " Red", "Strokes": [{"Radius": 7.0, "Points": [["1", 2e0]]}]}` + "\r\x1a"
)

func TestMessyFilesReadAsCleanOnes(t *testing.T) {
	want, err := Read(strings.NewReader(clean), ".")
	if err != nil {
		t.Fatal(err)
	}
	utf16 := strings.Join(strings.Split(messy, ""), "\x00") + "\x00"
	for _, file := range []string{messy, utf16, "\xff\xfe" + utf16} {
		if got, err := Read(strings.NewReader(file), "."); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", file, got, err)
		}
	}
}

func TestAPriorInAnyCase(t *testing.T) {
	if f, err := Read(strings.NewReader(`{"version": 2, "prior": " Plain"}`), "."); err != nil || f.Prior != "plain" {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestAccentsInEitherSpelling(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "caf\u00e9.png"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"cafe\u0301.png", "caf\xe9.png"} {
		f, err := Read(strings.NewReader(`{"version": 1, "trimap": "`+name+`"}`), folder)
		if err == nil {
			_, err = os.Stat(f.Trimap)
		}
		if err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestAMillionPoints(t *testing.T) {
	f := File{Strokes: []Stroke{{Radius: 3, Points: make([]Point, 1e6)}}}
	if err := f.Fits(image.Pt(600, 400)); err != nil {
		t.Error(err)
	}
	if f.Strokes[0].Radius = 1e8; f.Fits(image.Pt(600, 400)) == nil {
		t.Error("a million coats of paint were accepted")
	}
}

// FuzzRead checks that whatever is accepted can be stored, read again and cut with.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{clean, messy, `{"version":1,"box":[-5e8,0,5e8,3],"strokes":[null,{"radius":5e8,"points":[[5e8,-5e8],[1,1]]}]}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := Read(strings.NewReader(content), ".")
		if err != nil {
			return
		}
		var stored bytes.Buffer
		if err := file.Write(&stored, "."); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(&stored, "."); err != nil {
			t.Fatal(err)
		}
		file.Scribbles, file.Trimap, file.InitMask = "", "", ""
		hints, err := file.Load(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = segment.Cut(t.Context(), image.NewGray(image.Rect(0, 0, 6, 4)), hints, nil) // It may refuse, but must return.
	})
}
