package eval

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// A Hint is the kind of help that each cut gets.
type Hint string

// The kinds of hint.
const (
	Box       Hint = "box"
	LooseBox  Hint = "loose-box"
	Scribbles Hint = "scribbles"
	InitMask  Hint = "init-mask"
	Point     Hint = "point" // the one deepest in the object
	None      Hint = "none"
)

// A Folder is a labelled set whose files have been found, but not yet read.
type Folder struct {
	hint    Hint
	samples []sample
	boxes   string // the file of boxes, if it is used
}

// A sample is one picture with the files that belong to it.
type sample struct {
	name, image, truth string
	hint               string          // its scribbles or rough mask, if any
	box                image.Rectangle // empty unless the file of boxes is used
}

// Open finds all that a kind of hint needs for each picture in dir/images.
func Open(ctx context.Context, dir string, hint Hint) (*Folder, error) {
	images, err := list(filepath.Join(dir, "images"))
	if err != nil {
		return nil, err
	}
	f := &Folder{hint: hint}
	for name, path := range images {
		f.samples = append(f.samples, sample{name: name, image: path})
	}
	slices.SortFunc(f.samples, func(a, b sample) int { return strings.Compare(a.image, b.image) })
	if err := f.pair(filepath.Join(dir, "truth"), func(s *sample) *string { return &s.truth }); err != nil {
		return nil, err
	}
	hintOf := func(s *sample) *string { return &s.hint }
	switch masks, boxes := filepath.Join(dir, "masks"), filepath.Join(dir, "boxes.csv"); {
	case hint == Scribbles:
		err = f.pair(filepath.Join(dir, "scribbles"), hintOf)
	case hint == InitMask && exists(masks):
		err = f.pair(masks, hintOf)
	case (hint == Box || hint == LooseBox) && exists(boxes):
		err = f.addBoxes(ctx, boxes)
	}
	return f, err
}

// Inputs lists the files that Run reads.
func (f *Folder) Inputs() []string {
	names := []string{f.boxes}
	for _, s := range f.samples {
		names = append(names, s.image, s.truth, s.hint)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// list returns the pictures of a folder, by their names without the extension.
func list(dir string) (map[string]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("%s: cannot list the folder (%w): segcut eval --help shows the layout", dir, errors.Unwrap(err))
	}
	paths := map[string]string{}
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		name, path := strings.TrimSuffix(entry.Name(), extension), filepath.Join(dir, entry.Name())
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") ||
			!input.NamesPicture(extension) {
			continue
		}
		if other, taken := paths[name]; taken {
			return nil, fmt.Errorf("%s: %s has the same name: rename or remove one", path, filepath.Base(other))
		}
		paths[name] = path
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no pictures: add PNG or JPEG files", dir)
	}
	return paths, nil
}

// pair gives each sample the file of its name in dir.
func (f *Folder) pair(dir string, field func(*sample) *string) error {
	paths, err := list(dir)
	if err != nil {
		return err
	}
	for i, s := range f.samples {
		if paths[s.name] == "" {
			return fmt.Errorf("%s: no such file: add it, or remove %s", filepath.Join(dir, s.name+".png"), s.image)
		}
		*field(&f.samples[i]) = paths[s.name]
	}
	return nil
}

func (f *Folder) addBoxes(ctx context.Context, path string) error {
	table, err := input.Read(ctx, path, func(r io.Reader) (*text.Table, error) { return text.ReadTable(r, "name", "x", "y", "w", "h") })
	if err != nil {
		return err
	}
	f.boxes = path
	if err := f.placeBoxes(table); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// placeBoxes gives each sample the box of the row that has its name.
func (f *Folder) placeBoxes(table *text.Table) error {
	boxes := map[string]image.Rectangle{}
	for _, row := range table.Rows {
		name := norm.NFC.String(row.Get("name")) // macOS may spell accents otherwise in file names
		box, err := readBox(row)
		if err != nil {
			return err
		}
		if _, taken := boxes[name]; taken {
			return row.Errorf("%q already has a box: keep one", name)
		}
		boxes[name] = box
	}
	for i, s := range f.samples {
		f.samples[i].box = boxes[norm.NFC.String(s.name)]
		if !f.samples[i].box.Empty() {
			continue
		}
		for _, row := range table.Rows {
			name := row.Get("name")
			if err := table.Doubt(name); err != nil && !slices.ContainsFunc(f.samples, func(s sample) bool { return norm.NFC.String(s.name) == name }) {
				return err
			}
		}
		return fmt.Errorf("no row has the name %q: add one, or remove the file to take boxes from the truth", s.name)
	}
	return nil
}

func readBox(row text.Row) (box image.Rectangle, err error) {
	var b [4]int
	for i, column := range []string{"x", "y", "w", "h"} {
		b[i], err = row.Whole(column)
		if err != nil {
			return box, err
		}
	}
	if b[2] <= 0 || b[3] <= 0 {
		return box, row.Errorf("a box of %dx%d is empty: give a positive w and h", b[2], b[3])
	}
	return image.Rect(b[0], b[1], b[0]+b[2], b[1]+b[3]), nil
}
