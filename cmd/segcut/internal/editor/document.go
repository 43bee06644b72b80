package editor

import (
	"cmp"
	"context"
	"errors"
	"image"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/segment"
)

// maxSteps bounds the history, and so its memory.
const maxSteps = 1000

// A document is one picture and the history of its hints. It is safe for concurrent
// use, and a call that fails leaves it as it was.
type document struct {
	*sheet
	job     *job.Job
	in      *job.Inputs
	size    hintfile.Point
	shown   func() image.Image // the picture, stretched if it would look black
	changes *atomic.Int64      // the desk's count

	mu       sync.Mutex
	revision int64 // that count at its last change
	cutter   *cutter
	steps    []*step
	at       int // the step that is shown
	frame    frame
	opened   version
	saved    version // without a step until the first save
	// several says that the files of several objects are saved. It stays set, or they would go stale.
	several bool
	notice  string // what the user should know, until the next edit
	cutout  struct {
		of      version
		picture image.Image
	}
}

// A step is a set of hints and their preview. Its hints never change, so steps share slices.
type step struct {
	hints hintfile.File
	// blank says that nothing is marked and nothing cut. Without it, no hints mean the picture's subject.
	blank   bool
	preview *preview // nil if it is blank, or not cut yet
}

// A version is all that the saved files depend on.
type version struct {
	*step
	frame frame
}

// state is all that the page shows, but for the pictures.
type state struct {
	Revision int           `json:"revision"`
	Picture  int           `json:"picture"`
	Name     string        `json:"name"`
	Files    Files         `json:"files"`
	Hints    hintfile.File `json:"hints"`
	Mask     []byte        `json:"mask"`
	Shapes   []shape       `json:"shapes,omitempty"`
	Scale    int           `json:"scale"`
	Frame    frame         `json:"frame"`
	Backdrop string        `json:"backdrop,omitempty"`
	CanUndo  bool          `json:"can_undo"`
	CanRedo  bool          `json:"can_redo"`
	Saved    bool          `json:"saved"`
	Unsaved  bool          `json:"unsaved"`
	Notice   string        `json:"notice,omitempty"`
}

// now returns what is shown. The caller holds the lock.
func (d *document) now() version { return version{d.steps[d.at], d.frame} }

// kept returns what the next run would open without a draft.
func (d *document) kept() version { return cmp.Or(d.saved, d.opened) }

// state cuts the subject if that was put off.
func (d *document) state(ctx context.Context) state {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := d.now()
	if err := d.cut(ctx, now.step); err != nil {
		now.blank, d.notice = true, "The subject was not cut: "+err.Error()+"."
	}
	s := state{
		Revision: int(d.revision), Picture: d.index, Name: d.name, Files: d.shownFiles(&now.hints),
		Hints: now.hints, Scale: d.cutter.session.Scale(), Frame: d.frame, Backdrop: d.job.Background.File(),
		CanUndo: d.at > 0, CanRedo: d.at < len(d.steps)-1,
		Saved: now == d.saved, Unsaved: !now.blank && now != d.kept(), Notice: d.notice,
	}
	if now.preview != nil {
		s.Mask, s.Shapes = now.preview.mask, now.preview.shapes
	}
	return s
}

// cut gives a step its preview, unless it has one or needs none.
func (d *document) cut(ctx context.Context, s *step) (err error) {
	if s.preview == nil && !s.blank {
		s.preview, err = d.cutter.preview(ctx, s.hints)
	}
	return err
}

// warm readies the next correction while the user looks at the cut.
func (d *document) warm(ctx context.Context) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if now := d.now(); now.preview != nil {
		d.cutter.warm(ctx, now.hints)
	}
}

func (d *document) apply(ctx context.Context, e *edit) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch e.Action {
	case "undo":
		d.at = max(d.at-1, 0)
	case "redo":
		d.at = min(d.at+1, len(d.steps)-1)
	case "frame":
		if err := d.setFrame(e.Frame); err != nil {
			return err
		}
	default:
		before := d.now().step
		next, err := e.applyTo(*before, d.size, d.opened.hints.Objects != nil)
		if err != nil || next.blank == before.blank && reflect.DeepEqual(next.hints, before.hints) {
			return err
		}
		if err := d.push(ctx, &step{hints: next.hints, blank: next.blank}); err != nil {
			return err
		}
	}
	d.changed(ctx)
	return nil
}

// push cuts a step and shows it. The steps that were undone are dropped.
func (d *document) push(ctx context.Context, s *step) error {
	s.hints.Version, s.hints.Size = hintfile.Version, &d.size
	if err := d.cut(ctx, s); err != nil {
		return err
	}
	d.steps = append(d.steps[:min(d.at+1, len(d.steps))], s)
	d.steps = slices.Delete(d.steps, 0, max(len(d.steps)-maxSteps, 0))
	d.at = len(d.steps) - 1
	return nil
}

// changed tells the tabs of a change, and brings the draft up to date.
func (d *document) changed(ctx context.Context) {
	d.notice = ""
	if err := d.keepDraft(ctx); err != nil {
		d.notice = "Unsaved work would not survive a crash: " + err.Error() + "."
	}
	d.revision = d.changes.Add(1)
}

var errBlank = errors.New("nothing is marked yet: click the object, or drag a box round it")

// result returns the cut of what is shown, at full size. The caller holds the lock.
func (d *document) result(ctx context.Context) (*segment.Result, error) {
	if d.now().blank {
		return nil, errBlank
	}
	return d.cutter.full(ctx, d.now().step)
}

func (d *document) save(ctx context.Context) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	result, err := d.result(ctx)
	if err != nil {
		return err
	}
	stored := d.now().hints
	stored.Prior = result.Prior
	j, in := d.framed(d.frame)
	j.Hints, j.Files = &stored, d.files(&stored)
	report, err := j.Save(ctx, in, &stored, result)
	if err != nil {
		return err
	}
	d.saved, d.several = d.now(), d.several || stored.Objects != nil
	d.done.Store(true)
	d.changed(ctx)
	if j.Files.Outline != "" && len(report.Warnings) > 0 { // The page shows what the other warnings tell.
		d.notice = report.Warnings[0].String()
	}
	return nil
}
