package job

import (
	"bytes"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment"
)

// square is a white square on black, and white is a backdrop for it. In both a second
// picture follows, of which the decoder warns.
const (
	square = "P2 4 4 255\n0 0 0 0  0 255 255 0  0 255 255 0  0 0 0 0\nP2 1 1 255 0\n"
	white  = "P2 4 4 1\n1 1 1 1  1 1 1 1  1 1 1 1  1 1 1 1\nP2 1 1 255 0\n"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newJob returns a job that cuts the square, in a working folder of its own.
func newJob(t *testing.T) *Job {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("square.pgm", []byte(square), 0o666))
	return &Job{Image: "square.pgm", Hints: &hintfile.File{Box: &hintfile.Box{1, 1, 2, 2}}, Files: Beside("square.pgm")}
}

func run(t *testing.T, j *Job) *Report {
	plan, err := j.Plan()
	check(t, err)
	report, err := plan.Run(t.Context(), nil)
	check(t, err)
	return report
}

func TestWarningsComeBackWithTheirFiles(t *testing.T) {
	j := newJob(t)
	check(t, os.WriteFile("white.pgm", []byte(white), 0o666))
	j.Hints = &hintfile.File{Strokes: []hintfile.Stroke{{Radius: 9, Points: []hintfile.Point{{1, 1}}}}}
	background, err := ParseBackground("white.pgm")
	check(t, err)
	j.Background = background
	want := []message.Warning{
		{File: "square.pgm", Text: "the file has several pictures"},
		{File: "white.pgm", Text: "the file has several pictures"},
		{File: "square.pgm", Text: "the object covers the whole picture"},
	}
	starts := func(got, want message.Warning) bool {
		return got.File == want.File && strings.HasPrefix(got.Text, want.Text)
	}
	if got := run(t, j).Warnings; !slices.EqualFunc(got, want, starts) {
		t.Errorf("the warnings are %q", got)
	}
}

func TestSaveWritesWhatRunDoes(t *testing.T) {
	j := newJob(t)
	ran := run(t, j).Files
	j.Files, j.SaveHints = Beside("saved.pgm"), "saved.json"
	in, err := j.Read(t.Context())
	check(t, err)
	result, err := segment.Cut(t.Context(), in.Picture.Image, in.Hints, nil)
	check(t, err)
	check(t, os.Remove(j.Image)) // An editor's work must outlive its picture's file.
	_, err = j.Save(t.Context(), in, j.Hints, result)
	check(t, err)
	for first, second := range map[string]string{ran.Mask: j.Files.Mask, ran.Cutout: j.Files.Cutout} {
		want, err := os.ReadFile(first)
		check(t, err)
		if got, _ := os.ReadFile(second); !bytes.Equal(got, want) {
			t.Errorf("%s differs from %s", second, first)
		}
	}
	if hints, err := hintfile.Open(t.Context(), j.SaveHints); err != nil || *hints.Box != *j.Hints.Box {
		t.Errorf("the saved hints are %+v: %v", hints, err)
	}
}

func TestOnlyHintsReplaceTheHintsFile(t *testing.T) {
	j := newJob(t)
	j.HintsFile = "hints.png"
	check(t, os.WriteFile(j.HintsFile, nil, 0o666))
	j.SaveHints = "./hints.png"
	_, err := j.Plan()
	check(t, err)
	j.Files.Mask = j.HintsFile
	for _, j.SaveHints = range []string{"", "other.json", j.HintsFile} {
		if _, err := j.Plan(); err == nil {
			t.Errorf("a mask may replace the hints, if those are saved to %q", j.SaveHints)
		}
	}
}

// The names and values are those of version 1 batch records.
func TestShapingNeverChanges(t *testing.T) {
	usual := Settings{Options: segment.Options{Model: segment.BVZ, Neighbours: 8, Threads: 3}, MaxPixels: 5}
	if len(usual.Shaping()) > 0 || len(new(Settings).Shaping()) > 0 {
		t.Errorf("the defaults are stored: %v, %v", usual.Shaping(), new(Settings).Shaping())
	}
	background, err := ParseBackground("#1E90FF")
	check(t, err)
	all := Settings{Options: segment.Options{Model: segment.KZ2, Neighbours: 4, Exact: true, HardEdges: true}, Background: background, Crop: true, Padding: 7}
	want := map[string]string{"model": "kz2", "neighbours": "4", "exact": "true", "hard": "true", "crop": "true", "padding": "7", "background": "#1e90ff"}
	if got := all.Shaping(); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
