// Package annotation reads the boxes that detectors and labelling tools write, and
// writes the objects cut from them back as outlines, with the boxes' other fields.
//
// One picture takes three calls: [Load] for its boxes, [Picture.Place]
// once its size is known, and [Layout.Write] once it is cut. A batch takes its
// pictures from [Reader.Open] and [Set.Match], or from [Beside], and writes a file for each.
// [Merge] joins COCO files into one data set.
//
// A fault stays with its box, so that the others can go on. Errors name the file
// and the place.
package annotation

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// A Set is the content of a file of boxes.
type Set struct {
	Format   Format
	Pictures []*Picture
	// Strays are the faults of boxes that belong to no picture.
	Strays   []error
	Warnings []string

	name    string // of the file, for messages
	top     record // of a COCO data set or a labelme file
	results bool   // It is a detector's COCO list, with no images or categories.
	lastID  int    // the highest of COCO's annotations
	classes []*class
	listed  Classes // the names in its list of classes
}

// A Picture is the boxes of one picture.
type Picture struct {
	// File is the picture's name in the set, and in COCO outlines. It may be empty.
	File string

	set     *Set
	place   string // in the file, for messages
	id      value  // in COCO
	fields  record // of COCO's image
	size    image.Point
	entries []*entry
}

// A Reader opens files of boxes, and reads each folder's list of classes once. Its zero value is ready.
type Reader struct{ lists map[string]Classes }

// Open reads YOLO text, COCO or labelme JSON, or CSV. The content says which.
func (r *Reader) Open(ctx context.Context, name string) (*Set, error) {
	s, err := input.Read(ctx, name, func(file io.Reader) (*Set, error) {
		t, err := readText(file)
		if err != nil {
			return nil, err
		}
		s := &Set{name: input.Name(name)}
		if t.Guessed {
			s.warn(text.GuessWarning)
		}
		return s, s.read(t.Content, strings.ToLower(filepath.Ext(name)))
	})
	if err == nil && s.Format != COCO && name != input.Stream {
		s.listed, err = r.listOf(ctx, name, s)
	}
	if err != nil {
		return nil, err
	}
	s.completeClasses()
	return s, nil
}

// readText takes larger files than [text.Read] if they are UTF-8, as whole data sets are.
func readText(r io.Reader) (text.Text, error) {
	const large, largest = 64 << 20, 1<<31 - 1
	data, err := io.ReadAll(io.LimitReader(r, largest))
	switch {
	case err != nil:
		return text.Text{}, err
	case len(data) == largest:
		return text.Text{}, errors.New("2 GiB is too large for a file of boxes: check the name, or split the file")
	case len(data) > large && (data[0] == '{' || data[0] == '[') && data[1] != 0 && utf8.Valid(data): // JSON, and not UTF-16
		return text.Text{Content: string(data)}, nil
	}
	return text.Read(bytes.NewReader(data))
}

func (s *Set) read(content, ending string) error {
	start := strings.TrimSpace(content)
	columns, isTable := findColumns(content)
	switch {
	case strings.HasPrefix(start, "{"), strings.HasPrefix(start, "["), ending == ".json":
		return s.readJSON(content)
	case strings.HasPrefix(start, "<"):
		return errors.New("it is XML: convert it to YOLO text, COCO or labelme JSON, or CSV")
	case isTable:
		table, err := text.ReadTable(strings.NewReader(content), columns.names...)
		if err == nil {
			s.readTable(table)
		}
		return err
	case ending == ".csv", ending == ".tsv":
		first, _, _ := strings.Cut(start, "\n")
		return fmt.Errorf("no header names the columns of a box (the first row is %.60q): add one with xmin,ymin,xmax,ymax or x,y,w,h", first)
	}
	s.readYOLO(content)
	return nil
}

func (s *Set) readJSON(content string) error {
	document, err := parseJSON(content)
	if err != nil {
		return err
	}
	if list, ok := document.list(); ok {
		s.readResults(list)
		return nil
	}
	s.top = document.record()
	switch {
	case s.top.get("annotations") != nil:
		return s.readCOCO()
	case s.top.get("shapes") != nil:
		return s.readLabelme()
	}
	return errors.New(`it has neither COCO's "annotations" nor labelme's "shapes": give a file in one of those forms`)
}

func (s *Set) add(p *Picture) *Picture {
	p.set, s.Pictures = s, append(s.Pictures, p)
	return p
}

func (s *Set) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, s.name+": "+fmt.Sprintf(format, args...))
}

// at names the file, and a place in it if there is one.
func (s *Set) at(place string) string {
	if s.name == "" || place == "" {
		return s.name + place
	}
	return s.name + ": " + place
}

// Load returns the boxes that a file has for one picture, and the file's warnings.
// It is an error if there are none, or if some box belongs to no picture.
func Load(ctx context.Context, name, picture string) (*Picture, []string, error) {
	s, err := new(Reader).Open(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	p, err := s.Find(picture)
	if err == nil && p.Len() == 0 {
		err = fmt.Errorf("%s: there is no box for %s: add one, or give other hints", s.name, input.Name(picture))
	}
	if err != nil && len(s.Warnings) > 0 { // It may be the cause.
		err = fmt.Errorf("%w; %s", err, strings.TrimPrefix(s.Warnings[0], s.name+": "))
	}
	if err != nil {
		return nil, nil, err
	}
	return p, s.Warnings, nil
}

// Len returns the number of boxes to cut, faulty ones included.
func (p *Picture) Len() (n int) {
	for _, e := range p.entries {
		if !e.passive {
			n++
		}
	}
	return n
}

// Digest changes when anything changes that this picture's outlines are made from.
// Other pictures' boxes do not count, so an edit to a data set cuts little again.
func (p *Picture) Digest() string {
	h := sha256.New()
	fmt.Fprintf(h, "%q %q %q %v %v\n", p.File, p.id, p.fields, p.size, p.set.results)
	if p.set.Format == Labelme {
		fmt.Fprintf(h, "%q\n", p.set.top)
	}
	for _, e := range p.entries {
		fmt.Fprintf(h, "%v %v %q %q %q %v %+v\n", e.box, e.fractions, e.source, e.extra, e.tail, e.err, e.class)
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}
