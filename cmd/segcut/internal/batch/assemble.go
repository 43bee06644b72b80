package batch

import (
	"context"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// COCO has one file for all pictures. Each picture's share of it is an output like any
// other, in a folder of parts, and every run ends by joining the parts that are there.
const (
	partsFolder = "segcut-parts"
	partEnding  = ".coco"
)

// A SetFile is a COCO file, which holds those of its pictures that any shard has cut.
type SetFile struct {
	Path        string `json:"path"`
	Pictures    int    `json:"pictures"`
	AllPictures int    `json:"all_pictures"`
}

// assemble writes what belongs to a whole set: COCO files, and lists of classes. Shards
// take turns, so that the last to end sees the work of all.
func (r *runner) assemble(ctx context.Context, l *List) error {
	if !slices.ContainsFunc(l.items, func(it *Item) bool { return it.outline.name != "" }) {
		return nil
	}
	release, err := takeTurn(ctx, r.Out)
	if err != nil {
		return err
	}
	defer release()
	newest, err := newestEntries(r.Out)
	if err != nil {
		return err
	}
	sets, lists := map[string][]*Item{}, map[string]annotation.Classes{}
	for _, it := range l.items {
		if it.outline.set != "" && it.Path != "" {
			sets[it.outline.set] = append(sets[it.outline.set], it)
		}
		if it.outline.classes != nil && (it.boxes != nil || it.hints.Class != "") && !it.outline.aside {
			lists[path.Join(path.Dir(it.outline.name), annotation.ClassList)] = it.outline.classes
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sets)) {
		if err := r.join(ctx, r.inOut(name), sets[name], newest); err != nil {
			return err
		}
	}
	for name, classes := range lists {
		if err := r.writeClasses(ctx, r.inOut(name), classes.String(), l); err != nil {
			return err
		}
	}
	return nil
}

// join writes a COCO file from the parts that are up to date.
func (r *runner) join(ctx context.Context, file string, items []*Item, newest map[string]*Entry) error {
	var parts, inputs []string
	var source *annotation.Set
	for _, it := range items {
		if it.labels != nil && !it.labels.own && !slices.Contains(inputs, it.labels.file) {
			source, inputs = it.labels.set, append(inputs, it.labels.file)
		}
		if r.hasPart(ctx, it, newest[asStored(it.name)]) {
			parts = append(parts, r.inOut(it.outline.name))
		}
	}
	if source == nil && items[0].boxes != nil && items[0].labels == nil {
		source = items[0].boxes.Set() // a manifest's
	}
	r.summary.Sets = append(r.summary.Sets, SetFile{file, len(parts), len(items)})
	return r.write(ctx, file, inputs, func(w io.Writer) error { return annotation.Merge(ctx, w, source, parts) })
}

// hasPart reports whether an entry tells of outlines from the item's present boxes and
// the present options, which are still there.
func (r *runner) hasPart(ctx context.Context, it *Item, entry *Entry) bool {
	if entry == nil || it.err != nil || !maps.Equal(entry.Options, r.Settings) || it.boxes != nil && entry.Inputs["boxes"] != it.boxes.Digest() {
		return false
	}
	digest, err := Digest(ctx, r.inOut(it.outline.name))
	return err == nil && entry.Outputs["outline"].SHA256 == digest
}

// writeClasses writes no empty list, and leaves alone one among the inputs.
func (r *runner) writeClasses(ctx context.Context, file, content string, l *List) error {
	if content == "" || slices.ContainsFunc(l.texts, func(text string) bool {
		return filepath.Base(text) == annotation.ClassList && input.SameFile(text, file)
	}) {
		return nil
	}
	return r.write(ctx, file, nil, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}

func (r *runner) write(ctx context.Context, file string, inputs []string, fill func(io.Writer) error) error {
	if err := makeFolder(filepath.Dir(file)); err != nil {
		return err
	}
	outputs := output.NewSet(inputs...)
	outputs.Unattended(r.Shard.owner())
	if err := outputs.Add(file, fill); err != nil {
		return err
	}
	return outputs.Commit(ctx)
}
