package batch

import (
	"cmp"
	"context"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// COCO has one file for all pictures. Each picture's share of it is an output like any
// other, in a folder of parts, and every run ends by joining the parts that are there.
const (
	partsFolder = "segcut-parts"
	partEnding  = ".coco"
	// outlinesKind ends the stem of a file of outlines that cannot have its source's name.
	outlinesKind = "outlines"
)

// Outlines says which outlines a batch writes.
type Outlines struct {
	// Wanted asks for them even for pictures whose boxes are not COCO's, YOLO's or labelme's.
	Wanted bool
	// Format is that of the boxes by default, or else COCO.
	Format annotation.Format
	Out    string
}

// An outline is where a picture's outlines go. Its names start at the output folder.
type outline struct {
	format annotation.Format
	name   string // empty if none are wanted
	set    string // the COCO file that they are joined into
	aside  bool   // The usual name is that of a file of labels.
}

// NameOutlines settles where the outlines of each picture go, and with that, which of its
// hints and boxes hold. Call it before Run.
func (l *List) NameOutlines(o Outlines) {
	var usual annotation.Format // of the pictures that have boxes, which the others follow
	for _, it := range l.items {
		usual = cmp.Or(usual, it.labelFormat())
	}
	if o.Wanted || usual != "" {
		l.nameOutlines(o, cmp.Or(usual, annotation.COCO))
	} else {
		l.Warnings = append(l.Warnings, l.unused...)
	}
	for _, it := range l.items {
		it.simplify()
		it.useSaved()
	}
	overruled := func(it *Item) bool { return it.hintsRule && !it.mended && it.boxes != nil && it.boxes.Len() > 0 }
	l.warnOf(overruled, l.root, "pictures that have hints beside them are cut by those, and not by their boxes",
		"to combine the two, give --boxes, and another folder as --out")
}

func (l *List) nameOutlines(o Outlines, usual annotation.Format) {
	theirs, taken, numbered := map[string]bool{}, map[string]bool{}, map[*annotation.Set]bool{}
	for _, file := range l.texts {
		theirs[l.places.of(file)] = true
	}
	var sets []*annotation.Set
	for _, it := range l.items {
		if l.FoundBoxes && it.bare() {
			continue // A guess must not pass for a label.
		}
		it.outline = it.nameOutline(cmp.Or(o.Format, it.labelFormat(), usual))
		if taken[fold(it.outline.name)] { // as by a.jpg and images/a.jpg
			it.outline.name = it.name + it.outline.format.Ending()
		}
		taken[fold(it.outline.name)] = true
		it.outline.avoid(func(name string) bool {
			file := from(o.Out, name)
			return theirs[l.places.of(file)] || it.labels != nil && input.SameFile(file, it.labels.file)
		})
		if it.outline.format == annotation.YOLO && it.boxes != nil && !numbered[it.boxes.Set()] {
			sets, numbered[it.boxes.Set()] = append(sets, it.boxes.Set()), true
		}
	}
	l.classes = annotation.ListClasses(sets)
}

// avoid makes a.outlines.txt of a.txt, if the outlines would replace a file of the user's.
func (o *outline) avoid(theirs func(name string) bool) {
	name := &o.name
	if o.set != "" {
		name = &o.set
	}
	if theirs(*name) {
		*name, o.aside = stem(*name)+"."+outlinesKind+o.format.Ending(), true
	}
}

// labelFormat returns the format of the item's file of boxes, if that can hold outlines.
func (it *Item) labelFormat() annotation.Format {
	if it.labels == nil || it.labels.set == nil || it.labels.set.Format.Ending() == "" {
		return ""
	}
	return it.labels.set.Format
}

// simplify makes a single row with a plain box a picture's only hints, as records know
// them, unless outlines need the row's other fields.
func (it *Item) simplify() {
	if it.plainBox != nil && it.outline.name == "" {
		it.hints, it.HintsPath = it.rows[0].hints, it.rows[0].HintsPath
		it.hints.Box, it.plainBox, it.rows, it.boxes = it.plainBox, nil, nil, nil
	}
}

// nameOutline gives outlines the place that their boxes had, if they are in the same format.
func (it *Item) nameOutline(format annotation.Format) outline {
	o, same := outline{format: format, name: it.name + format.Ending()}, format == it.labelFormat()
	switch {
	case format == annotation.COCO:
		o.name, o.set = path.Join(partsFolder, it.name+partEnding), outlinesKind+format.Ending()
		if same && !it.labels.own && it.labels.file != input.Stream {
			o.set = it.labels.name
		}
	case format == annotation.YOLO && (!same || filepath.Dir(it.labels.file) != filepath.Dir(it.Path)):
		o.name = inLabels(o.name)
	}
	return o
}

// inLabels returns where YOLO looks for a file: labels/a.txt for images/a.txt, and for a.txt.
func inLabels(name string) string {
	if i := strings.LastIndex("/"+name, "/images/"); i >= 0 {
		return name[:i] + "labels" + name[i+len("images"):]
	}
	return "labels/" + name
}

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
	sets, lists := map[string][]*Item{}, map[string]bool{}
	for _, it := range l.items {
		if it.outline.set != "" && it.Path != "" {
			sets[it.outline.set] = append(sets[it.outline.set], it)
		}
		if it.outline.format == annotation.YOLO && it.boxes != nil && l.classes != "" && !it.outline.aside {
			lists[path.Join(path.Dir(it.outline.name), annotation.ClassList)] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sets)) {
		if err := r.join(ctx, r.inOut(name), sets[name], newest); err != nil {
			return err
		}
	}
	for name := range lists {
		if err := r.listClasses(ctx, r.inOut(name), l); err != nil {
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

// listClasses leaves alone a list among the inputs.
func (r *runner) listClasses(ctx context.Context, file string, l *List) error {
	if slices.ContainsFunc(l.texts, func(text string) bool {
		return filepath.Base(text) == annotation.ClassList && input.SameFile(text, file)
	}) {
		return nil
	}
	return r.write(ctx, file, nil, func(w io.Writer) error {
		_, err := io.WriteString(w, l.classes)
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
