package batch

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
)

// This file shows the editor the pictures of a folder or of a finished batch. What it
// saves in an output folder as NAME.hints.json replaces all other hints in the next run.

const hintsEnding = ".hints.json"

// A Review is pictures in the order in which they should be looked at.
type Review struct {
	Pictures []Picture
	Folders  []string // that hold them and their outputs
	Warnings []string
}

// A Picture is one of a review.
type Picture struct {
	Name      string // to show
	Path      string
	Stem      string // with which the paths of its outputs start
	HintsPath string // of JSON hints that it has already, or ""
	SaveHints string // where a batch looks for its hints first
	// Hints returns the hints as a batch would now take them.
	Hints func(context.Context) (*hintfile.File, error)

	// These are nil unless a batch has cut the picture.
	Cut       *job.Job // only its Settings and Files
	Certainty *float64
}

// ReviewFolder lists the pictures of a folder tree, whose outputs lie beside them.
func ReviewFolder(ctx context.Context, folder string) (*Review, error) {
	list, err := Open(ctx, folder, "", nil)
	if err != nil {
		return nil, err
	}
	review := &Review{Folders: []string{folder}, Warnings: list.Warnings}
	for _, it := range list.items {
		p := Picture{Name: it.image, Path: it.Path, Stem: filepath.Join(folder, filepath.FromSlash(it.name)), HintsPath: it.HintsPath}
		p.SaveHints = p.Stem + hintsEnding
		if it.HintsPath != "" && it.name == stem(it.image) { // No other picture shares them.
			p.SaveHints = it.HintsPath
		}
		p.Hints = func(ctx context.Context) (*hintfile.File, error) {
			if it.err != nil {
				return nil, it.err
			}
			now := *it
			if regular(p.SaveHints) == nil {
				now.HintsPath = p.SaveHints
			}
			return now.loadHints(ctx, hintfile.File{})
		}
		review.Pictures = append(review.Pictures, p)
	}
	return review, nil
}

// IsOutput reports whether a folder holds the record of a batch.
func IsOutput(folder string) bool {
	files, _ := os.ReadDir(folder) // Listing its pictures reports this.
	return slices.ContainsFunc(files, isRecord)
}

// ReviewOutput lists the pictures that a batch has cut into a folder, the least certain
// first. They are sought in source, or if that is "", where the record says.
func ReviewOutput(out, source string) (*Review, error) {
	newest, err := newestEntries(out)
	if err != nil {
		return nil, err
	}
	review, missing := &Review{Folders: []string{out}}, ""
	for _, name := range slices.Sorted(maps.Keys(newest)) {
		entry := newest[name]
		folder := cmp.Or(source, from(out, entry.Source))
		p := entry.picture(out, folder)
		switch {
		case entry.Result == nil:
			review.Warnings = append(review.Warnings, "the batch failed on this, so it is left out: "+entry.Error)
		case regular(p.Path) != nil:
			missing = cmp.Or(missing, p.Path)
			review.Warnings = append(review.Warnings, p.Path+": the picture is gone, so it is left out")
		default:
			review.Pictures = append(review.Pictures, p)
			if !filepath.IsLocal(filepath.FromSlash(entry.Image)) { // A manifest may lead anywhere.
				folder = filepath.Dir(p.Path)
			}
			if !slices.Contains(review.Folders, folder) {
				review.Folders = append(review.Folders, folder)
			}
		}
	}
	switch {
	case len(review.Pictures) > 0:
	case missing != "":
		return nil, fmt.Errorf("%s: the batch's pictures, such as %s, are not there: name their folder with --pictures DIR", out, missing)
	default:
		return nil, fmt.Errorf("%s: the batch has cut no picture: mend what it reports, and run it again", out)
	}
	certainty := func(p Picture) float64 { return *cmp.Or(p.Certainty, new(0.0)) }
	slices.SortStableFunc(review.Pictures, func(a, b Picture) int { return cmp.Compare(certainty(a), certainty(b)) })
	return review, nil
}

// from returns the path of a name with slashes that starts at a folder, unless it is absolute.
func from(folder, name string) string {
	name = filepath.FromSlash(name)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(folder, name)
}

func (e *Entry) picture(out, folder string) Picture {
	p := Picture{Name: e.Image, Path: from(folder, e.Image), Stem: from(out, confine(e.Name))}
	p.SaveHints = p.Stem + hintsEnding
	if e.Result == nil {
		return p
	}
	paths := map[string]string{}
	for kind, file := range e.Outputs {
		paths[kind] = from(out, confine(file.Path))
	}
	delete(paths, "outline") // It may be a part of a larger file.
	settings := job.SettingsOf(e.Options)
	prior := settings.Options.Prior
	settings.Options.Prior = "" // Saved hints keep their own.
	p.Cut, p.Certainty = &job.Job{Settings: settings, Files: job.FilesByKind(paths)}, e.Certainty
	p.Hints = func(ctx context.Context) (hints *hintfile.File, err error) {
		if regular(p.SaveHints) == nil {
			return hintfile.Open(ctx, p.SaveHints)
		}
		hints = new(hintfile.File)
		if beside := job.HintsBeside(p.Path); e.Source == "" && regular(beside) == nil { // An older record has no hints.
			hints, err = hintfile.Open(ctx, beside)
		} else if e.Hints != nil {
			hints, err = hintfile.Read(bytes.NewReader(e.Hints), out)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: the hints that the batch used: %w", p.Path, err)
		}
		hints.Prior = cmp.Or(prior, hints.Prior)
		return hints, nil
	}
	return p
}

// findSaved notes the hints that the editor has saved for each item in the output folder.
func (l *List) findSaved(out string) {
	for _, it := range l.items {
		if path := filepath.Join(out, filepath.FromSlash(it.name+hintsEnding)); regular(path) == nil {
			it.saved = path
		}
	}
}

// useSaved lets the saved hints replace the item's boxes, and its other hints too unless
// they are the ones beside the picture.
func (it *Item) useSaved() {
	if it.saved != "" {
		it.HintsPath, it.mended, it.hintsRule = it.saved, !input.SameFile(it.saved, it.HintsPath), true
	}
}

// source returns the way from the output folder to the folder that the pictures' names start at.
func (l *List) source(out string) string {
	resolved := func(folder string) string { return filepath.Dir(l.places.of(filepath.Join(folder, "name"))) }
	path, err := filepath.Rel(filepath.Clean(absolute(out)), resolved(l.root))
	if err != nil || resolved(out) != absolute(out) { // Through a link, ".." would lead astray.
		path = resolved(l.root)
	}
	return filepath.ToSlash(path)
}

// storeHints returns hints as the record holds them, or nil if there are none.
func storeHints(hints *hintfile.File, out string) ([]byte, error) {
	if hints == nil || reflect.DeepEqual(*hints, hintfile.File{}) {
		return nil, nil
	}
	var stored bytes.Buffer
	err := hints.Write(&stored, out)
	return stored.Bytes(), err
}
