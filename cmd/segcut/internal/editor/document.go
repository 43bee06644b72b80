// Package editor serves the page on which a user draws hints. The hints and their
// history live here, in a [Document], and the page only shows them.
package editor

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"image/png"
	"reflect"
	"slices"
	"sync"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/imageio"
)

// maxSteps bounds the history, and so its memory.
const maxSteps = 1000

// A Config is what the editor starts from.
type Config struct {
	Name    string // of the picture, to show
	Picture *imageio.Picture
	Options segment.Options
	Hints   hintfile.File
	Loaded  segment.Hints // what Hints.Load returned
	Files   Files
	// CheckRoom refuses a full-size cut within box that would not fit in memory.
	CheckRoom func(box image.Rectangle) error
	// Save writes the Files, all or none. Calls never overlap.
	Save func(context.Context, *segment.Result, *hintfile.File) error
}

// Files names the outputs, to show.
type Files struct {
	Mask   string `json:"mask"`
	Cutout string `json:"cutout"`
	Hints  string `json:"hints"`
}

// A Document is one picture and the history of its hints. It is safe for
// concurrent use, and a call that fails leaves it as it was.
type Document struct {
	config Config
	size   hintfile.Point

	mu       sync.Mutex
	session  *segment.Session
	steps    []*step
	at       int   // the step that is shown
	saved    *step // the step that was last saved, or nil
	opened   *step
	revision int // grows with every change
}

// A step is a set of hints and their preview. It never changes, so steps share slices.
type step struct {
	hints hintfile.File
	mask  []byte // a PNG file, or nil without hints
}

// state is all that the page shows, but for the picture.
type state struct {
	Revision int           `json:"revision"`
	Name     string        `json:"name"`
	Files    Files         `json:"files"`
	Hints    hintfile.File `json:"hints"`
	Mask     []byte        `json:"mask"`
	Scale    int           `json:"scale"`
	CanUndo  bool          `json:"can_undo"`
	CanRedo  bool          `json:"can_redo"`
	Saved    bool          `json:"saved"`
	Unsaved  bool          `json:"unsaved"`
}

// Open makes the first preview.
func Open(ctx context.Context, config Config) (*Document, error) {
	session, err := segment.NewSession(config.Picture.Image, &config.Options)
	if err != nil {
		return nil, err
	}
	size := config.Picture.Image.Bounds().Size()
	d := &Document{config: config, size: hintfile.Point{size.X, size.Y}, session: session, revision: 1}
	d.opened, err = d.preview(ctx, config.Hints)
	if err != nil {
		return nil, err
	}
	d.steps = []*step{d.opened}
	return d, nil
}

// Unsaved reports whether ending now would lose work. It waits for a save in progress.
func (d *Document) Unsaved() bool { return d.state().Unsaved }

func (d *Document) state() state {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := d.steps[d.at]
	return state{
		Revision: d.revision, Name: d.config.Name, Files: d.config.Files,
		Hints: now.hints, Mask: now.mask, Scale: d.session.Scale(),
		CanUndo: d.at > 0, CanRedo: d.at < len(d.steps)-1,
		Saved: now == d.saved, Unsaved: now.mask != nil && now != cmp.Or(d.saved, d.opened),
	}
}

func (d *Document) apply(ctx context.Context, e *edit) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch e.Action {
	case "undo":
		d.at = max(d.at-1, 0)
	case "redo":
		d.at = min(d.at+1, len(d.steps)-1)
	default:
		before := d.steps[d.at].hints
		hints, err := e.applyTo(before, d.size)
		if err != nil || reflect.DeepEqual(hints, before) {
			return err
		}
		next, err := d.preview(ctx, hints)
		if err != nil {
			return err
		}
		d.steps = append(d.steps[:d.at+1], next)
		d.steps = slices.Delete(d.steps, 0, max(len(d.steps)-maxSteps, 0))
		d.at = len(d.steps) - 1
	}
	d.revision++
	return nil
}

func (d *Document) preview(ctx context.Context, file hintfile.File) (*step, error) {
	file.Version, file.Size = 1, &d.size
	if isEmpty(&file) {
		return &step{hints: file}, nil
	}
	hints, err := d.load(ctx, file)
	if err != nil {
		return nil, err
	}
	mask, err := d.session.Preview(ctx, hints)
	if err != nil {
		return nil, err
	}
	var encoded bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, mask)
	return &step{file, encoded.Bytes()}, err
}

// load returns hints that can be cut, without reading those that are images a second time.
func (d *Document) load(ctx context.Context, file hintfile.File) (segment.Hints, error) {
	if err := file.Fits(image.Pt(d.size[0], d.size[1])); err != nil {
		return segment.Hints{}, err
	}
	hasImages := len(file.Inputs()) > 0 // An edit keeps all of them or none.
	file.Scribbles, file.Trimap, file.InitMask = "", "", ""
	hints, err := file.Load(ctx, 0)
	if loaded := &d.config.Loaded; hasImages {
		hints.Scribbles, hints.Trimap, hints.InitMask = loaded.Scribbles, loaded.Trimap, loaded.InitMask
	}
	return hints, cmp.Or(err, d.config.CheckRoom(hints.Box))
}

func (d *Document) save(ctx context.Context) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := d.steps[d.at]
	if now.mask == nil {
		return errors.New("there is nothing to save yet: drag a box round the object, or paint on it")
	}
	hints, err := d.load(ctx, now.hints)
	if err != nil {
		return err
	}
	result, err := d.session.Cut(ctx, hints)
	if err != nil {
		return err
	}
	stored := now.hints
	stored.Prior = result.Prior
	if err := d.config.Save(ctx, result, &stored); err != nil {
		return err
	}
	d.saved = now
	d.revision++
	return nil
}
