package batch

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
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
	set, err := l.reader.Open(ctx, file)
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
		return l.dropBare(ctx, source)
	}
	set, err := l.matchSet(ctx, source)
	if err != nil {
		return err
	}
	if err := l.useSet(set); err != nil {
		return err
	}
	return l.dropBare(ctx, source)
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

// useOwn keeps a fault in a picture's own file with that picture.
func (l *List) useOwn(ctx context.Context, it *Item, file string) {
	own, err := l.openLabels(ctx, file)
	if err == nil {
		own.own = true
		it.boxes, err = own.set.Find(it.Path)
		l.Warnings = append(l.Warnings, own.set.Warnings...)
	}
	if err != nil {
		own, it.err = &labels{file: file}, err
	}
	it.labels = own
}

// A matchedSet is a data set whose pictures have been sought among those of the list.
type matchedSet struct {
	*labels
	pairs []annotation.Pair
	items map[string][]*Item // by their paths
}

func (l *List) matchSet(ctx context.Context, file string) (*matchedSet, error) {
	source, err := l.openLabels(ctx, file)
	if err != nil {
		return nil, err
	}
	if format := source.set.Format; format == annotation.YOLO || format == annotation.Labelme {
		return nil, fmt.Errorf("%s: these are the boxes of one picture: give the folder that holds such a file for each", input.Name(file))
	}
	l.Warnings = append(l.Warnings, source.set.Warnings...)
	items := l.near(file)
	return &matchedSet{source, source.set.Match(slices.Sorted(maps.Keys(items))), items}, nil
}

// useSet gives the pictures their boxes. A box or a picture that matches none becomes an
// item that fails. It is an error if a picture has boxes already.
func (l *List) useSet(m *matchedSet) error {
	faults := m.set.Strays
	for _, pair := range m.pairs {
		if pair.Err != nil {
			faults = append(faults, pair.Err)
		}
		for _, it := range m.items[pair.Path] {
			if it.labels != nil {
				return fmt.Errorf("%s: %s has boxes for %s too", m.file, it.labels.file, it.image)
			}
			it.labels, it.boxes = m.labels, pair.Picture
		}
	}
	for i, err := range faults {
		l.items = append(l.items, &Item{image: m.name, name: fmt.Sprintf("#%s %d", m.name, i+1), labels: m.labels, err: err})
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

// dropBare leaves out the pictures that have neither boxes nor hints. In a data set they
// show nothing, or belong to another split.
func (l *List) dropBare(ctx context.Context, source string) error {
	first := l.items[0].image
	l.warnOf((*Item).bare, input.Name(source), "pictures that have no boxes are left out", "give them some")
	l.items = slices.DeleteFunc(l.items, (*Item).bare)
	if len(l.items) == 0 {
		return fmt.Errorf("%s: it has boxes for none of the pictures, such as %s: check the names", input.Name(source), first)
	}
	return ctx.Err()
}
