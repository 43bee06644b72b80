// Package batch carries many pictures through a cut, so that a run can be stopped
// at any moment, repeated, and split between machines.
//
// Runs share nothing but the output folder. Each lists all the pictures, names
// their outputs by one rule, and takes those of its [Shard]. A picture is done if
// the newest [Entry] for it tells of the same inputs and options, and of outputs
// that are still there byte for byte. Outputs are renamed into place before their
// entry is written, so a crash can only cause work to be repeated.
package batch

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// An Item is one picture of a batch.
type Item struct {
	Path      string // of the picture, from the working folder
	HintsPath string // of its JSON hints, if it has any

	image    string              // the picture as the record calls it
	name     string              // of its outputs within the output folder, with slashes and no ending
	given    bool                // The manifest chose the name.
	hints    hintfile.File       // from its row, or from the images beside it
	rows     []*Item             // of a manifest, if each is an object. They hold only hints.
	boxes    *annotation.Picture // or nil
	labels   *labels             // where the boxes came from, if not from a manifest
	plainBox *hintfile.Box       // its one row's, which serves in place of boxes unless outlines are wanted
	plainRow *annotation.Picture // its one row, if that has no box. Outlines keep its class.
	outline  outline
	warnings []string
	err      error // why it cannot be cut

	saved     string // the hints in the output folder, where the editor saves them, or ""
	mended    bool   // HintsPath is that file, and holds all its hints.
	hintsRule bool   // Its hints say what the objects are, and the boxes only lend them their fields.
}

// A List is all the pictures of a batch, whichever shard they fall to.
type List struct {
	Warnings []string
	// FoundBoxes says that [List.FindBoxes] did.
	FoundBoxes bool

	items    []*Item
	root     string // the folder that was listed, or the manifest's
	manifest bool
	texts    []string            // the files in the folder that may hold boxes
	outlined map[string][]string // the digests of earlier runs' outlines, by their places
	places   places
	reader   annotation.Reader
	unused   []string // warnings about the manifest's columns, which only outlines keep
}

// Open lists the pictures of a folder tree or a manifest. The output folder and the
// shared files, such as a backdrop, are not searched or taken for pictures.
func Open(ctx context.Context, source, out string, shared []string) (list *List, err error) {
	if info, statErr := input.Stat(source); statErr == nil && info.IsDir() {
		list, err = walk(ctx, source, out, shared)
	} else {
		list, err = openManifest(ctx, source)
	}
	if err != nil {
		return nil, err
	}
	separate(list.items)
	list.places = places{}
	if out != "" {
		list.findSaved(out)
	}
	if out != "" && !list.manifest {
		list.setOutlinesApart(ctx, out)
	}
	return list, nil
}

func (l *List) warn(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

// warnOf gives one warning for all the items of some kind, if there are any.
func (l *List) warnOf(kind func(*Item) bool, file, fact, advice string) {
	items := slices.DeleteFunc(slices.Clone(l.items), func(it *Item) bool { return !kind(it) })
	if len(items) > 0 {
		l.warn("%s: %s (%d, such as %s): %s", file, fact, len(items), items[0].image, advice)
	}
}

func (it *Item) hasHints() bool { return it.HintsPath != "" || it.saved != "" || it.hints.Marks() }

// bare reports whether nothing says where the item's object is.
func (it *Item) bare() bool { return it.labels == nil && it.err == nil && !it.hasHints() }

// inputs lists the files that are known to be read before any hints file is opened.
func (it *Item) inputs() []string {
	names := append(it.hints.Inputs(), it.Path)
	for _, row := range it.rows {
		names = append(names, row.hints.Inputs()...)
	}
	if it.labels != nil {
		names = append(names, it.labels.file)
	}
	return names
}

// loadHints lays the item's own hints over the shared ones.
func (it *Item) loadHints(ctx context.Context, shared hintfile.File) (*hintfile.File, error) {
	if it.mended {
		return hintfile.Open(ctx, it.HintsPath)
	}
	own, err := it.ownHints(ctx)
	if err != nil {
		return nil, err
	}
	if it.boxes != nil && it.rows == nil && !it.hintsRule {
		own = own.AfterBoxes(it.boxes.Len())
	}
	for _, row := range it.rows {
		object, err := row.ownHints(ctx)
		if err != nil {
			return nil, err
		}
		if object.Objects != nil {
			return nil, fmt.Errorf("%s: these hints list several objects, and their row is one: give the picture a single row, without a box", row.HintsPath)
		}
		own.Size, own.Prior = cmp.Or(own.Size, object.Size), cmp.Or(own.Prior, object.Prior)
		own.Objects = append(own.Objects, object)
	}
	return new(combine(shared, own)), nil
}

// ownHints lays the hints of the item's row or its neighbours over its JSON file.
func (it *Item) ownHints(ctx context.Context) (hintfile.File, error) {
	if it.HintsPath == "" {
		return it.hints, nil
	}
	if err := regular(it.HintsPath); err != nil {
		return hintfile.File{}, err
	}
	stored, err := hintfile.Open(ctx, it.HintsPath)
	if err != nil {
		return hintfile.File{}, err
	}
	return combine(*stored, it.hints), nil
}

// combine adds up points and strokes. Any other hint of over replaces that of under,
// and a box and objects replace each other.
func combine(under, over hintfile.File) hintfile.File {
	over.Foreground = slices.Concat(under.Foreground, over.Foreground)
	over.Background = slices.Concat(under.Background, over.Background)
	over.Strokes = slices.Concat(under.Strokes, over.Strokes)
	over.Corrections = slices.Concat(under.Corrections, over.Corrections)
	if over.Box == nil && over.Objects == nil {
		over.Box, over.Objects = under.Box, under.Objects
	}
	over.Size, over.Class = cmp.Or(over.Size, under.Size), cmp.Or(over.Class, under.Class)
	over.ForegroundColor = cmp.Or(over.ForegroundColor, under.ForegroundColor)
	over.BackgroundColor = cmp.Or(over.BackgroundColor, under.BackgroundColor)
	over.Scribbles, over.Trimap = cmp.Or(over.Scribbles, under.Scribbles), cmp.Or(over.Trimap, under.Trimap)
	over.InitMask, over.Prior = cmp.Or(over.InitMask, under.InitMask), cmp.Or(over.Prior, under.Prior)
	return over
}

// regular refuses what cannot be read twice, and a pipe that would never open.
func regular(path string) error {
	if err := input.Check(path); err != nil {
		return err
	}
	if info, err := os.Stat(path); path == input.Stream || err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: a batch cannot read a pipe or a device: save it as a file", input.Name(path))
	}
	return nil
}
