package editor

import (
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
)

const addOther = `{"action": "box", "object": 1, "box": [92, 17, 27, 31]}`

func TestOpensWithTheSubjectAndOneClickSelects(t *testing.T) {
	f := newFixture(t)
	if s := f.state(); !f.isObject(s, 40, 30) || f.isObject(s, 5, 5) || s.Unsaved {
		t.Fatal("the subject is not cut")
	}
	if s := f.edit(`{"action": "select", "points": [[107, 32]]}`); f.isObject(s, 40, 30) || !f.isObject(s, 102, 27) {
		t.Error("the click did not select the other square alone")
	}
	if s := f.edit(boxEdit); !f.isObject(s, 40, 30) || s.Hints.Foreground != nil {
		t.Error("the click outlived a box that leaves it out")
	}
}

func TestExactBrushPaintsOnlyItsOwnPixels(t *testing.T) {
	f := newFixture(t)
	f.edit(boxEdit)
	s := f.edit(`{"action": "object", "exact": true, "radius": 0, "points": [[105, 30], [108, 30]]}`)
	if !f.isObject(s, 105, 30) || !f.isObject(s, 108, 30) || f.isObject(s, 109, 30) || f.isObject(s, 106, 31) {
		t.Error("the stroke is not four pixels")
	}
}

func TestSeveralObjects(t *testing.T) {
	f := newFixture(t)
	f.edit(boxEdit)
	f.edit(addOther)
	f.edit(`{"action": "name", "object": 1, "class": "<b>tile"}`)
	s := f.edit(`{"action": "background", "object": 1, "exact": true, "radius": 0, "points": [[107, 32], [40, 32]]}`)
	if len(s.Shapes) != 2 || s.Shapes[1].At != [2]int{100, 25} || f.isObject(s, 107, 32) || !f.isObject(s, 40, 32) {
		t.Fatalf("a stroke on one object did not stay with it: %+v", s.Hints)
	}
	f.ask(http.StatusOK, "POST /api/save", "")
	var coco struct {
		Annotations []any
		Categories  []struct{ Name string }
	}
	content, err := os.ReadFile(s.Files.Outline)
	f.check(err)
	f.check(json.Unmarshal(content, &coco))
	if len(coco.Annotations) != 2 || coco.Categories[1].Name != "<b>tile" || !isFile("private.objects.png") {
		t.Errorf("the outlines are %s", content)
	}
	if s := f.edit(`{"action": "remove"}`); s.Hints.Objects != nil || s.Hints.Class != "<b>tile" || f.isObject(s, 40, 30) || s.Files.Outline == "" {
		t.Errorf("with the first object gone, the hints are %+v", s.Hints)
	}
}

func TestCutoutViewIsWhatIsSaved(t *testing.T) {
	f := newFixture(t)
	f.edit(boxEdit)
	f.edit(`{"action": "frame", "frame": {"background": "00ff00", "crop": true, "padding": 3}}`)
	shown, view := f.view("cutout")
	f.ask(http.StatusOK, "POST /api/save", "")
	saved, err := imaging.Open("private.cutout.png")
	f.check(err)
	if green := (color.NRGBA{G: 255, A: 255}); view != "22,12,36,36,1" || imaging.Clone(shown).At(0, 0) != green ||
		!bytes.Equal(imaging.Clone(shown).Pix, imaging.Clone(saved).Pix) {
		t.Errorf("the view %s is not the file", view)
	}
	if s := f.edit(`{"action": "frame", "frame": {}}`); !s.Unsaved {
		t.Error("another background needs no saving")
	}
}

func TestViewsAverageSquares(t *testing.T) {
	f := newFixture(t)
	img, view := f.view("picture?area=22,10,200,11&side=25")
	if view != "22,10,98,11,4" || img.Bounds() != image.Rect(0, 0, 25, 3) {
		t.Fatalf("the view is %s, of %v", view, img.Bounds())
	}
	// Of the squares at the corner of the red one, these have 0, 3 and 12 red pixels of 16, and 3 of 12.
	for at, red := range map[image.Point]uint8{{0, 0}: 0, {0, 1}: 38, {1, 1}: 150, {0, 2}: 50, {24, 2}: 0} {
		if got := imaging.Clone(img).NRGBAAt(at.X, at.Y); got.R != red || got.A != 255 {
			t.Errorf("pixel %v is %v, want red %d", at, got, red)
		}
	}
}

func TestUnsavedWorkOutlivesTheProcess(t *testing.T) {
	f := newFixture(t)
	f.edit(boxEdit)
	want := f.edit(addOther)
	f = serve(t, Request{Image: "private.png"}) // The first never hears that it has ended.
	if s := f.state(); !bytes.Equal(s.Mask, want.Mask) || !s.Unsaved || !strings.Contains(s.Notice, "Unsaved work") {
		t.Fatalf("the hints are %+v", s.Hints)
	}
	draft := draftOf("private.hints.json")
	if s := f.edit(`{"action": "undo"}`); s.Hints.Objects != nil || s.Unsaved || isFile(draft) {
		t.Error("undo did not drop the work")
	}
	if f.edit(`{"action": "redo"}`); !isFile(draft) {
		t.Error("redo left no draft")
	}
	if f.ask(http.StatusOK, "POST /api/save", ""); isFile(draft) {
		t.Error("saving left the draft")
	}
	f.check(os.WriteFile(draft, []byte(`{"version": 2, "size": [1, 1]}`), 0o666))
	if _, _, err := Load(t.Context(), Request{Image: "private.png"}); err == nil || !strings.Contains(err.Error(), "remove "+draft) || !isFile(draft) {
		t.Errorf("a draft for another picture gave %v", err)
	}
}
