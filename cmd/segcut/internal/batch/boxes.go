package batch

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// labels is a file of boxes: that of a whole data set, or of one picture.
type labels struct {
	file string
	name string // its path from the batch's folder, made to stay inside it
	set  *annotation.Set
	own  bool // It is one picture's.
}

func (l *List) openLabels(ctx context.Context, file string) (*labels, error) {
	set, err := annotation.Open(ctx, file)
	if err != nil {
		return nil, err
	}
	name, err := filepath.Rel(absolute(l.root), absolute(file))
	if err != nil || !filepath.IsLocal(name) {
		name = filepath.Base(file)
	}
	return &labels{file: file, name: filepath.ToSlash(name), set: set}, nil
}

func absolute(name string) string {
	name, _ = filepath.Abs(name) // Without a working folder no file would have opened.
	return name
}

// UseBoxes gives the pictures their boxes from one file, or from a folder with a file for each.
func (l *List) UseBoxes(ctx context.Context, source string) error {
	if i := slices.IndexFunc(l.items, func(it *Item) bool { return it.boxes != nil }); i >= 0 {
		return fmt.Errorf("%s: the manifest has boxes for %s too: remove them, or leave out --boxes", source, l.items[i].image)
	}
	if isFolder(source) {
		l.useFolder(ctx, source)
	} else if err := l.useSet(ctx, source); err != nil {
		return err
	}
	return l.dropUnlabelled(ctx, source, "")
}

// useFolder seeks each picture's file under the picture's path, with ever fewer of its
// folders, as long as that path fits no other picture.
func (l *List) useFolder(ctx context.Context, folder string) {
	tails := func(it *Item) (tails []string) {
		for tail, more := confine(it.image), true; more; _, tail, more = strings.Cut(tail, "/") {
			tails = append(tails, tail)
		}
		return tails
	}
	owners := map[string]string{}
	for _, it := range l.items {
		for _, tail := range tails(it) {
			if owner, taken := owners[tail]; taken && owner != it.image {
				owners[tail] = ""
			} else {
				owners[tail] = it.image
			}
		}
	}
	for _, it := range l.items {
		for i, tail := range tails(it) {
			files := annotation.Beside(filepath.Join(folder, filepath.FromSlash(tail)))
			if len(files) > 0 && (i == 0 || owners[tail] == it.image) {
				l.useOwn(ctx, it, files[0])
				break
			}
		}
	}
}

// FindBoxes looks in the folder for COCO files, and for each picture's YOLO or labelme file.
func (l *List) FindBoxes(ctx context.Context) error {
	if l.manifest {
		return nil
	}
	loose := map[string]bool{} // the files of one picture's boxes that no picture has taken
	for _, file := range l.texts {
		if strings.HasSuffix(file, setEnding) {
			continue // An earlier run wrote it.
		}
		switch format, _ := annotation.Recognise(ctx, file); format {
		case annotation.COCO:
			if err := l.useSet(ctx, file); err != nil {
				return fmt.Errorf("%w; to choose the boxes, add --boxes FILE or --no-boxes", err)
			}
		case annotation.YOLO, annotation.Labelme:
			loose[absolute(file)] = true
		}
	}
	l.findOwn(ctx, loose)
	if !slices.ContainsFunc(l.items, func(it *Item) bool { return it.labels != nil }) {
		return ctx.Err()
	}
	for _, file := range l.texts {
		if loose[absolute(file)] {
			l.Warnings = append(l.Warnings, file+": no picture uses these boxes: give both files the same NAME")
		}
	}
	return l.dropUnlabelled(ctx, l.root, ", or add --no-boxes")
}

// findOwn gives each picture that no data set lists its own file, and strikes that from
// loose. An empty file counts only among others that are not.
func (l *List) findOwn(ctx context.Context, loose map[string]bool) {
	empties, found := map[*Item]string{}, false
	for _, it := range l.items {
		for _, file := range annotation.Beside(it.Path) {
			format, empty := annotation.Recognise(ctx, file)
			switch apart := filepath.Dir(file) != filepath.Dir(it.Path); {
			case it.labels != nil || it.err != nil:
			case format == annotation.YOLO, format == annotation.Labelme, apart:
				l.useOwn(ctx, it, file)
				delete(loose, absolute(file))
				found = true
			case empty:
				empties[it] = file
			}
		}
	}
	for _, it := range l.items {
		if found && it.labels == nil && empties[it] != "" {
			l.useOwn(ctx, it, empties[it])
		}
	}
}

// useOwn keeps a fault in a picture's own file with that picture.
func (l *List) useOwn(ctx context.Context, it *Item, file string) {
	own, err := l.openLabels(ctx, file)
	if err == nil {
		own.own = true
		it.boxes, err = own.set.Find(it.Path)
		for _, warning := range own.set.Warnings {
			if n := len(l.Warnings); n == 0 || l.Warnings[n-1] != warning { // Many files share a list of classes.
				l.Warnings = append(l.Warnings, warning)
			}
		}
	}
	if err != nil {
		own, it.err = &labels{file: file}, err
	}
	it.labels = own
}

// useSet matches the pictures of a data set with those of the list. A box or a picture
// that matches none becomes an item that fails.
func (l *List) useSet(ctx context.Context, file string) error {
	source, err := l.openLabels(ctx, file)
	if err != nil {
		return err
	}
	if format := source.set.Format; format == annotation.YOLO || format == annotation.Labelme {
		return fmt.Errorf("%s: these are the boxes of one picture: give the folder that holds such a file for each", input.Name(file))
	}
	l.Warnings = append(l.Warnings, source.set.Warnings...)
	items := l.near(file)
	faults := source.set.Strays
	for _, pair := range source.set.Match(slices.Sorted(maps.Keys(items))) {
		if pair.Err != nil {
			faults = append(faults, pair.Err)
		}
		for _, it := range items[pair.Path] {
			if it.labels != nil {
				return fmt.Errorf("%s: %s has boxes for %s too", file, it.labels.file, it.image)
			}
			it.labels, it.boxes = source, pair.Picture
		}
	}
	for i, err := range faults {
		l.items = append(l.items, &Item{image: source.name, name: fmt.Sprintf("#%s %d", source.name, i+1), labels: source, err: err})
	}
	return nil
}

// near returns by their paths the pictures in the folder tree of a file, as that of a
// split such as train has them, or all if there are none.
func (l *List) near(file string) map[string][]*Item {
	all, near, folder := map[string][]*Item{}, map[string][]*Item{}, absolute(filepath.Dir(file))+string(filepath.Separator)
	for _, it := range l.items {
		if it.Path == "" {
			continue
		}
		all[it.Path] = append(all[it.Path], it)
		if !l.manifest && strings.HasPrefix(absolute(it.Path), folder) {
			near[it.Path] = all[it.Path]
		}
	}
	if len(near) == 0 {
		return all
	}
	return near
}

// dropUnlabelled leaves out the pictures that have neither boxes nor hints of their own.
// In a data set they show nothing, or belong to another split.
func (l *List) dropUnlabelled(ctx context.Context, source, advice string) error {
	var dropped []string
	l.items = slices.DeleteFunc(l.items, func(it *Item) bool {
		drop := it.labels == nil && it.err == nil && it.HintsPath == "" && reflect.DeepEqual(it.hints, hintfile.File{})
		if drop {
			dropped = append(dropped, it.image)
		}
		return drop
	})
	if len(l.items) == 0 {
		return fmt.Errorf("%s: it has boxes for none of the pictures, such as %s: check the names", input.Name(source), dropped[0])
	}
	if len(dropped) > 0 {
		l.Warnings = append(l.Warnings, fmt.Sprintf("%s: pictures that have no boxes are left out (%d, such as %s): give them some%s",
			input.Name(source), len(dropped), dropped[0], advice))
	}
	return ctx.Err()
}
