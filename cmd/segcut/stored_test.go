package main

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/disintegration/imaging"
)

// The mask is the one that the first release made of these hints. Its second stroke mends
// what the first flooded, so today's corrections would give another.
func TestCorrectionsOfVersion1GiveTheMaskThatWasSaved(t *testing.T) {
	mask := filepath.Join(t.TempDir(), "mask.png")
	said, err := exec.CommandContext(t.Context(), "segcut", "segment", "../../samples/coffee.jpg",
		"--hints", "testdata/coffee.v1.hints.json", "--mask", mask).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	got, errGot := imaging.Open(mask)
	want, errWant := imaging.Open("testdata/coffee.v1.mask.png")
	if errGot != nil || errWant != nil {
		t.Fatal(errGot, errWant)
	}
	if !bytes.Equal(imaging.Clone(got).Pix, imaging.Clone(want).Pix) {
		t.Error("the mask has changed")
	}
}
