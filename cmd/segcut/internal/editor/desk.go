package editor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// A Desk is the pictures of one run, of which one is open. It is safe for concurrent use.
type Desk struct {
	sheets   []*sheet
	folders  []string // as they were named; nil for a single picture
	roots    roots
	revision atomic.Int64 // grows with every change

	opening sync.Mutex
	current atomic.Pointer[document]
}

// A listing is what the page shows of a picture that may not be open.
type listing struct {
	Name      string   `json:"name"`
	Done      bool     `json:"done"`
	Unsaved   bool     `json:"unsaved"`
	Certainty *float64 `json:"certainty,omitempty"`
	Problem   *string  `json:"problem,omitempty"`
}

// Load lists the pictures, and opens the first that still needs work.
func Load(ctx context.Context, request Request) (*Desk, []message.Warning, error) {
	d := new(Desk)
	warnings, err := d.list(ctx, request)
	if err != nil {
		return nil, nil, err
	}
	urgency := func(s *sheet) int { return slices.Index([]bool{s.drafted.Load(), !s.done.Load(), true}, true) }
	var faults []error
	for _, s := range slices.SortedStableFunc(slices.Values(d.sheets), func(a, b *sheet) int { return urgency(a) - urgency(b) }) {
		err := d.open(ctx, s.index)
		if err == nil {
			for _, fault := range faults {
				warnings = append(warnings, message.Warning{Text: fault.Error()})
			}
			return d, append(warnings, d.current.Load().in.Warnings...), nil
		}
		if faults = append(faults, err); ctx.Err() != nil {
			break
		}
	}
	return nil, nil, faults[0]
}

// open makes a picture the current one. The last one's unsaved work stays in its draft.
func (d *Desk) open(ctx context.Context, index int) error {
	if index < 0 || index >= len(d.sheets) {
		return fmt.Errorf("there is no picture %d: give a number from 0 to %d", index, len(d.sheets)-1)
	}
	d.opening.Lock()
	defer d.opening.Unlock()
	s, last := d.sheets[index], d.current.Load()
	if last != nil && last.sheet == s {
		return nil
	}
	if last != nil {
		last.mu.Lock() // Its edits wait, so that its draft is final.
		defer last.mu.Unlock()
		if now := last.now(); !now.blank && now.step != last.kept().step && !last.drafted.Load() {
			return errors.New("the changes to this picture could not be kept in a draft: save or undo them first")
		}
	}
	doc, err := d.read(ctx, s)
	if err != nil {
		s.problem.Store(new(err.Error()))
		return err
	}
	if last != nil {
		doc.frame, doc.opened.frame = last.frame, last.frame
	}
	s.problem.Store(nil)
	doc.revision = d.revision.Add(1)
	d.current.Store(doc)
	return nil
}

// read checks every input and destination of a picture, and decodes it. Hints are cut at
// once, so that their faults are known. The subject can wait until the picture is on the screen.
func (d *Desk) read(ctx context.Context, s *sheet) (*document, error) {
	j, err := s.plan(ctx)
	if err != nil {
		return nil, err
	}
	j.Hints.Prior = j.CutOptions().Prior
	plan, err := j.Plan()
	if err != nil {
		return nil, err
	}
	if plan.Outputs.UsesStdout() {
		return nil, message.Usagef("standard output carries the editor's address: save to files")
	}
	in, err := j.Read(ctx)
	if err != nil {
		return nil, err
	}
	size := in.Picture.Image.Bounds().Size()
	doc := &document{
		sheet: s, job: j, in: in, size: hintfile.Point{size.X, size.Y}, changes: &d.revision,
		frame: frameOf(j.Settings), several: j.Hints.Objects != nil,
	}
	doc.shown = sync.OnceValue(func() image.Image { return output.Visible(in.Picture.Image) })
	first := &step{hints: *j.Hints}
	first.hints.Version, first.hints.Size = hintfile.Version, &doc.size
	doc.steps, doc.opened = []*step{first}, version{first, doc.frame}
	doc.cutter, err = newCutter(j, in)
	if err == nil && !isEmpty(first.hints) {
		err = doc.cut(ctx, first)
	}
	if err != nil {
		return nil, j.Hints.Blame(err, cmp.Or(j.HintsFile, j.Image))
	}
	in.Warnings = append(in.Warnings, output.Lost(*in.Picture, j.Files.Cutout)...)
	if len(in.Warnings) > 0 {
		doc.notice = in.Warnings[0].String()
	}
	return doc, doc.restoreDraft(ctx, d.roots)
}

// document returns the open picture. If the caller names one, it must be that.
func (d *Desk) document(index *int) (*document, error) {
	doc := d.current.Load()
	if index != nil && *index != doc.index {
		return nil, errors.New("another tab has opened another picture: go back to this one, and try again")
	}
	return doc, nil
}

func (d *Desk) listings() []listing {
	list := make([]listing, len(d.sheets))
	for i, s := range d.sheets {
		list[i] = listing{s.name, s.done.Load(), s.drafted.Load(), s.certainty, s.problem.Load()}
	}
	return list
}

// Unsaved returns a warning for each picture with unsaved changes. It waits for a save in progress.
func (d *Desk) Unsaved() (warnings []message.Warning) {
	doc := d.current.Load()
	doc.mu.Lock()
	defer doc.mu.Unlock()
	const text = "the editor ended with unsaved changes"
	for _, s := range d.sheets {
		if now := doc.now(); s.drafted.Load() {
			warnings = append(warnings, message.Warning{File: s.name, Text: text + ": run it again to get them back"})
		} else if s == doc.sheet && !now.blank && now != doc.kept() {
			warnings = append(warnings, message.Warning{File: s.name, Text: text})
		}
	}
	return warnings
}
