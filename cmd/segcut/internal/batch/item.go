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

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// An Item is one picture of a batch.
type Item struct {
	Path      string // of the picture, from the working folder
	HintsPath string // of its JSON hints, if it has any

	image    string        // the picture as the record calls it
	name     string        // of its outputs within the output folder, with slashes and no ending
	given    bool          // The manifest chose the name.
	hints    hintfile.File // from its row, or from the images beside it
	warnings []string
	err      error // why it cannot be cut
}

// A List is all the pictures of a batch, whichever shard they fall to.
type List struct {
	Warnings []string
	items    []*Item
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
	return list, nil
}

// inputs lists the files that are known to be read before any hints file is opened.
func (it *Item) inputs() []string { return append(it.hints.Inputs(), it.Path) }

// loadHints lays the item's JSON file over the shared hints, and the hints of its
// row or its neighbours over both.
func (it *Item) loadHints(ctx context.Context, shared hintfile.File) (*hintfile.File, error) {
	if it.HintsPath != "" {
		if err := regular(it.HintsPath); err != nil {
			return nil, err
		}
		stored, err := hintfile.Open(ctx, it.HintsPath)
		if err != nil {
			return nil, err
		}
		shared = combine(shared, *stored)
	}
	return new(combine(shared, it.hints)), nil
}

// combine adds up points and strokes. Any other hint of over replaces that of under.
func combine(under, over hintfile.File) hintfile.File {
	over.Foreground = slices.Concat(under.Foreground, over.Foreground)
	over.Background = slices.Concat(under.Background, over.Background)
	over.Strokes = slices.Concat(under.Strokes, over.Strokes)
	over.Corrections = slices.Concat(under.Corrections, over.Corrections)
	over.Size, over.Box = cmp.Or(over.Size, under.Size), cmp.Or(over.Box, under.Box)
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
