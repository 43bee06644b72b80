package batch

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// outlinesKind ends the stem of a file of outlines that cannot have its source's name.
const outlinesKind = "outlines"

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
	format  annotation.Format
	name    string             // empty if none are wanted
	set     string             // the COCO file that they are joined into
	aside   bool               // The usual name is that of a file of labels.
	classes annotation.Classes // of the whole batch, in YOLO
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
	theirs, taken := map[string]bool{}, map[string]bool{}
	for _, file := range l.texts {
		theirs[l.places.of(file)] = true
	}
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
		if it.plainRow != nil {
			it.hints.Class = it.plainRow.Class()
		}
	}
	l.listClasses()
}

// listClasses makes all YOLO outlines agree on their numbers.
func (l *List) listClasses() {
	items := slices.DeleteFunc(slices.Clone(l.items), func(it *Item) bool { return it.outline.format != annotation.YOLO })
	var sets []*annotation.Set
	seen := map[*annotation.Set]bool{}
	for _, it := range items {
		if boxes := cmp.Or(it.boxes, it.plainRow); boxes != nil && !seen[boxes.Set()] {
			sets, seen[boxes.Set()] = append(sets, boxes.Set()), true
		}
	}
	classes := annotation.ListClasses(sets)
	for _, it := range items {
		it.outline.classes = classes
	}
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
