package editor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/batch"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// list finds the pictures of a request. After it, no other can be opened.
func (d *Desk) list(ctx context.Context, r Request) (warnings []message.Warning, err error) {
	info, err := os.Stat(r.Image)
	isFolder := err == nil && info.IsDir() && r.Image != input.Stream
	isOutput := isFolder && batch.IsOutput(r.Image)
	switch {
	case r.Pictures != "" && !isOutput:
		return nil, message.Usagef("--pictures goes with the output folder of a batch, which %s is not: leave the flag out", r.Image)
	case r.OutlineFormat != "" && r.Files.Outline == "" && isOutput:
		return nil, message.Usagef("%s is the output of a batch, whose next run writes the outlines: give --outline-format to segcut batch", r.Image)
	case !isFolder:
		j, extra := r.newJob(r.Image, input.Stem(r.Image))
		d.add(&sheet{name: filepath.Base(r.Image), extra: extra, plan: func(ctx context.Context) (*job.Job, error) {
			afresh := *j
			return &afresh, r.openHints(ctx, &afresh)
		}}, j)
		return nil, nil
	case r.Hints != "" || r.SaveHints != "" || r.Files != (job.Files{}):
		return nil, message.Usagef("%s is a folder, whose pictures cannot share a file: leave out --hints, --save-hints, --mask, --cutout, --objects and --outline", r.Image)
	}
	var review *batch.Review
	if isOutput {
		review, err = batch.ReviewOutput(r.Image, r.Pictures)
	} else {
		review, err = batch.ReviewFolder(ctx, r.Image)
	}
	if err != nil {
		return nil, err
	}
	d.folders, d.roots = review.Folders, newRoots(review.Folders)
	for _, p := range review.Pictures {
		d.addReviewed(r, p)
	}
	for _, text := range review.Warnings {
		warnings = append(warnings, message.Warning{Text: text})
	}
	return warnings, nil
}

func (d *Desk) addReviewed(r Request, p batch.Picture) {
	j, extra := r.newJob(p.Path, p.Stem)
	j.SaveHints = p.SaveHints
	if p.Cut != nil { // The batch decides what is written, and how. Its next run writes the outlines.
		j.Files, extra = p.Cut.Files, job.Files{}
		j.Settings = p.Cut.Under(r.Settings)
	}
	s := &sheet{name: p.Name, certainty: p.Certainty, extra: extra}
	s.plan = func(ctx context.Context) (*job.Job, error) {
		afresh := *j
		if err := d.roots.check(slices.Concat(j.Files.Names(), extra.Names(), []string{j.Image, j.SaveHints, draftOf(j.SaveHints), p.HintsPath})...); err != nil {
			return nil, err
		}
		hints, err := p.Hints(ctx)
		if err != nil {
			return nil, err
		}
		afresh.Hints = hints
		return &afresh, d.roots.check(hints.Inputs()...)
	}
	d.add(s, j)
}

func (d *Desk) add(s *sheet, j *job.Job) {
	s.index = len(d.sheets)
	s.done.Store(isFile(j.SaveHints) && isFile(j.Files.Mask))
	s.drafted.Store(isFile(draftOf(j.SaveHints)))
	d.sheets = append(d.sheets, s)
}

// roots are the folders that the editor keeps to, through no links. Nil allows any file,
// for a run whose files were named one by one.
type roots []string

func newRoots(folders []string) (r roots) {
	for _, folder := range folders {
		r = append(r, resolve(folder))
	}
	return r
}

// check refuses a name that leads outside the roots. Empty names are passed over.
func (r roots) check(names ...string) error {
	for _, name := range names {
		target := resolve(name)
		inside := func(root string) bool {
			path, err := filepath.Rel(root, target)
			return err == nil && filepath.IsLocal(path)
		}
		if r != nil && name != "" && !slices.ContainsFunc(r, inside) {
			return fmt.Errorf("%s: this lies outside the editor's folders: move the file into them, or edit its picture alone", name)
		}
	}
	return nil
}

// resolve returns where a name leads, even if its end does not exist yet, or "" if that cannot be told.
func resolve(name string) string {
	target, err := filepath.EvalSymlinks(name)
	if _, errLink := os.Lstat(name); errors.Is(err, fs.ErrNotExist) && errLink != nil && filepath.Dir(name) != name {
		if folder := resolve(filepath.Dir(name)); folder != "" {
			return filepath.Join(folder, filepath.Base(name))
		}
	}
	if err == nil && !filepath.IsAbs(target) { // The working folder may have been entered through a link.
		working, errWorking := os.Getwd()
		working, err = filepath.EvalSymlinks(working)
		target, err = filepath.Join(working, target), cmp.Or(errWorking, err)
	}
	if err != nil {
		return ""
	}
	return target
}
