package editor

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/segcut/segcut/cmd/segcut/internal/batch"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/segment"
)

// open returns the state of a picture, and a word for each of the desk's.
func (f *fixture) open(picture int) (state, string) {
	f.Helper()
	f.ask(http.StatusNoContent, "POST /api/open", fmt.Sprintf(`{"picture": %d}`, picture))
	var words []string
	for _, l := range f.desk.listings() {
		words = append(words, l.Name+map[bool]string{true: "+done"}[l.Done]+map[bool]string{true: "+unsaved"}[l.Unsaved])
	}
	return f.state(), strings.Join(words, " ")
}

func (f *fixture) read(name string) []byte {
	f.Helper()
	content, err := os.ReadFile(name)
	f.check(err)
	return content
}

func TestFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"in/a.png", "in/a.jpg", "in/more/b.png"} {
		writePicture(t, name, square)
	}
	f := serve(t, Request{Image: "in"})
	f.ask(http.StatusOK, "POST /api/save", "")
	f.open(2)
	f.edit(boxEdit)
	if s, list := f.open(1); list != "a.jpg+done a.png more/b.png+unsaved" || s.Files.Mask != filepath.FromSlash("in/a.png.mask.png") {
		t.Errorf("the pictures are %s, and the files %+v", list, s.Files)
	}
	f.ask(http.StatusUnprocessableEntity, "POST /api/edit", `{"action": "clear", "picture": 2}`)

	f = serve(t, Request{Image: "in"})
	if s := f.state(); s.Picture != 2 || s.Hints.Box == nil {
		t.Errorf("the next run opens picture %d, and not the unsaved one", s.Picture)
	}
	f.ask(http.StatusOK, "POST /api/save", "")
	f.open(0)
	if s, list := f.open(2); list != "a.jpg+done a.png more/b.png+done" || s.Hints.Box == nil || s.Unsaved {
		t.Errorf("the pictures are %s, and the saved hints %+v", list, s.Hints)
	}
}

func TestFolderIsNeverLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"outside.png", "in/a.png", "in/c.png", "in/d.png", "in/e.png"} {
		writePicture(t, name, square)
	}
	for link, target := range map[string]string{"in/b.png": "../outside.png", "in/c.mask.png": "../outside.png", "in/d.cutout.png": "../absent.png"} {
		if os.Symlink(target, link) != nil {
			t.Skip("this system makes no links")
		}
	}
	f := serve(t, Request{Image: "in"})
	f.check(os.WriteFile("in/e.hints.json", []byte(`{"version": 1, "init_mask": "../outside.png"}`), 0o666))
	for picture := 1; picture <= 4; picture++ {
		if _, said := f.ask(http.StatusUnprocessableEntity, "POST /api/open", fmt.Sprintf(`{"picture": %d}`, picture)); !bytes.Contains(said, []byte("outside the editor's folders")) {
			t.Errorf("picture %d: %s", picture, said)
		}
	}
	if f.state().Picture != 0 || f.desk.listings()[1].Problem == nil {
		t.Error("a refused picture was opened, or is not marked")
	}
}

// runBatch cuts the folder in into out.
func runBatch(t *testing.T) *batch.Summary {
	opts := batch.Options{
		Out: "out", Endings: map[string]string{"mask": ".mask.png", "cutout": ".cutout.png"}, Jobs: 1, MaxMemory: 1 << 30,
		Progress: func(batch.Progress, *batch.Entry) {},
	}
	check := (&fixture{T: t}).check
	_, err := opts.UseJobs(t.Context(), job.Settings{Options: segment.Options{Prior: segment.Colour}, Crop: true, Padding: 2})
	check(err)
	list, err := batch.Open(t.Context(), "in", opts.Out, nil)
	check(err)
	check(list.FindBoxes(t.Context()))
	list.NameOutlines(batch.Outlines{Out: opts.Out})
	summary, err := list.Run(t.Context(), opts)
	check(err)
	return summary
}

func TestBatchIsReviewedAndRunAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	writePicture(t, "in/clear.png", image.Rect(45, 15, 75, 45))
	writePicture(t, "in/empty.png")
	runBatch(t)
	f := serve(t, Request{Image: "out"})
	if s, list := f.open(1); list != "empty.png clear.png" || s.Frame != (frame{Crop: true, Padding: 2}) {
		t.Fatalf("the pictures are %s, and the frame %+v", list, s.Frame)
	}
	before := f.read("out/clear.mask.png")
	f.edit(`{"action": "object", "exact": true, "radius": 3, "points": [[20, 30]]}`)
	f.ask(http.StatusOK, "POST /api/save", "")
	mask, cutout := f.read("out/clear.mask.png"), f.read("out/clear.cutout.png")
	if s := runBatch(t); s.Done != 1 || s.Skipped != 1 || bytes.Equal(mask, before) ||
		!bytes.Equal(f.read("out/clear.mask.png"), mask) || !bytes.Equal(f.read("out/clear.cutout.png"), cutout) {
		t.Errorf("the next run, %+v, did not keep the mended mask", s)
	}
	if files, _ := os.ReadDir("in"); len(files) != 2 {
		t.Errorf("the pictures' folder holds %v", files)
	}

	f.check(os.Rename("in", "moved"))
	if _, _, err := Load(t.Context(), Request{Image: "out"}); err == nil || !strings.Contains(err.Error(), "--pictures") {
		t.Errorf("without the pictures: %v", err)
	}
	if _, list := serve(t, Request{Image: "out", Pictures: "moved"}).open(0); !strings.Contains(list, "clear.png+done") {
		t.Errorf("the pictures are %s", list)
	}
}

func TestDataSetKeepsItsFieldsThroughTheEditor(t *testing.T) {
	t.Chdir(t.TempDir())
	writePicture(t, "in/a.png", square, other)
	check := (&fixture{T: t}).check
	check(os.WriteFile("in/set.json", []byte(`{"images": [{"id": 7, "file_name": "a.png", "width": 120, "height": 60}],
		"categories": [{"id": 3, "name": "tile"}, {"id": 5, "name": "sky"}], "annotations": [
		{"id": 40, "image_id": 7, "category_id": 5, "bbox": [2, 2, 15, 15]},
		{"id": 41, "image_id": 7, "category_id": 3, "bbox": [18, 8, 44, 44]}]}`), 0o666))
	runBatch(t)
	f := serve(t, Request{Image: "out"})
	f.edit(`{"action": "remove"}`)
	f.edit(`{"action": "box", "box": [20, 10, 40, 40]}`)
	f.edit(addOther)
	f.edit(`{"action": "name", "object": 1, "class": "tile"}`)
	f.ask(http.StatusOK, "POST /api/save", "")
	mask := f.read("out/a.mask.png")
	runBatch(t)
	var coco struct{ Annotations []map[string]any }
	check(json.Unmarshal(f.read("out/set.json"), &coco))
	if a := coco.Annotations; len(a) != 2 || a[0]["id"] != 41.0 || a[1]["category_id"] != 3.0 || a[1]["image_id"] != 7.0 || a[1]["area"] != 225.0 ||
		!bytes.Equal(f.read("out/a.mask.png"), mask) {
		t.Errorf("the annotations are %v", a)
	}
}

// Whatever the order of their requests, each tab's edit lands on the picture that it names, or is refused.
func TestTabsAtWorkTogether(t *testing.T) {
	t.Chdir(t.TempDir())
	writePicture(t, "in/a.png", square)
	writePicture(t, "in/b.png", square)
	f := serve(t, Request{Image: "in"})
	var tabs sync.WaitGroup
	for picture := range 2 {
		tabs.Go(func() {
			for range 4 {
				if err := f.desk.open(t.Context(), picture); err != nil {
					t.Error(err)
				}
				doc, err := f.desk.document(&picture)
				if err != nil {
					continue
				}
				errEdit := doc.apply(t.Context(), &edit{Action: "name", Class: fmt.Sprint("class ", picture)})
				_, errView := doc.cutoutImage(t.Context())
				if s := doc.state(t.Context()); errEdit != nil || errView != nil || s.Picture != picture || len(f.desk.Unsaved()) == 0 {
					t.Errorf("picture %d: %v, %v, %+v", picture, errEdit, errView, s)
				}
			}
		})
	}
	tabs.Wait()
	for picture := range 2 {
		if s, _ := f.open(picture); s.Unsaved && s.Hints.Class != fmt.Sprint("class ", picture) {
			t.Errorf("picture %d has the hints %+v", picture, s.Hints)
		}
	}
}
