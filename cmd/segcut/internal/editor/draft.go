package editor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// A draft is a hints file of unsaved work. It is replaced after each edit, so that no
// crash loses one, and removed as soon as there is nothing to lose.

// draftOf returns the name of the draft of a hints file. A batch passes over it, since it is hidden.
func draftOf(hints string) string {
	return filepath.Join(filepath.Dir(hints), "."+filepath.Base(hints)+".unsaved")
}

// keepDraft writes or removes the draft. The caller holds the lock.
func (d *document) keepDraft(ctx context.Context) error {
	name, now := draftOf(d.job.SaveHints), d.now()
	if now.blank || now.step == d.kept().step {
		d.drafted.Store(false)
		if err := os.Remove(name); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	files := output.NewSet()
	err := files.Add(name, func(w io.Writer) error { return now.hints.Write(w, filepath.Dir(name)) })
	if err == nil {
		err = files.Commit(context.WithoutCancel(ctx)) // An edit that ends with the run is worth keeping.
	}
	d.drafted.Store(err == nil)
	return err
}

// restoreDraft makes the draft, if there is one, a step that can be undone.
func (d *document) restoreDraft(ctx context.Context, within roots) error {
	name := draftOf(d.job.SaveHints)
	if !isFile(name) {
		return nil
	}
	hints, err := hintfile.Open(ctx, name)
	if err == nil {
		err = within.check(hints.Inputs()...)
	}
	if err == nil {
		hints.Prior = cmp.Or(d.job.Options.Prior, hints.Prior)
		if err = hints.Fits(d.in.Picture.Image.Bounds().Size()); err == nil {
			err = d.push(ctx, &step{hints: *hints})
		}
		if err != nil {
			err = hints.Blame(err, name)
		}
	}
	if err != nil {
		return fmt.Errorf("%w; this is unsaved work from an earlier run, so remove %s to start without it", err, name)
	}
	d.notice = "Unsaved work from before is back. Undo drops it."
	d.drafted.Store(true)
	return nil
}
