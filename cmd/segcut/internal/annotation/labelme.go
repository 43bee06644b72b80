package annotation

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// labelmeVersion is a release whose files have the fields that are written here.
const labelmeVersion = "5.0.1"

// readLabelme takes the rectangles for boxes. Other shapes are someone's finished work.
func (s *Set) readLabelme() error {
	s.Format = Labelme
	shapes, ok := s.top.get("shapes").list()
	if !ok {
		return errors.New(`"shapes" is not a list: save the file again with labelme`)
	}
	p := s.add(&Picture{File: s.top.get("imagePath").text(), size: sizeOf(s.top, "imageWidth", "imageHeight")})
	classes := classIndex{}
	for i, shape := range shapes {
		r := shape.record()
		name := r.get("label").text()
		number, ok := classNumber(name)
		if ok {
			name = ""
		}
		e := &entry{place: fmt.Sprintf("shape %d", i+1), source: shape, class: classes.get(s, name, number)}
		e.passive = r != nil && text.Key(r.get("shape_type").text()) != "rectangle"
		e.box, e.err = readCorners(r.get("points"))
		p.entries = append(p.entries, e)
	}
	if others := len(shapes) - p.Len(); others > 0 {
		s.warn("only rectangles are cut, and %d of the %d shapes are not: draw a rectangle around each object", others, len(shapes))
	}
	return nil
}

// readCorners reads two opposite corners, or all four.
func readCorners(points value) (corners, error) {
	list, _ := points.list()
	var coordinates []float64
	for _, point := range list {
		if pair, _ := point.numbers(); len(pair) == 2 {
			coordinates = append(coordinates, pair...)
		}
	}
	if len(list) < 2 || len(coordinates) != 2*len(list) {
		return corners{}, fmt.Errorf("its points are %s: give two corners, as [[x, y], [x, y]]", cmp.Or(points.brief(), "missing"))
	}
	return around(coordinates), nil
}

// writeLabelme writes a polygon for each piece of an object. Pieces share a group.
func (w *writer) writeLabelme(out io.Writer) error {
	shapes, lastGroup := []record{}, 0
	for _, o := range w.objects {
		group, _ := classNumber(w.fields(o, Labelme).get("group_id").text())
		lastGroup = max(lastGroup, group)
	}
	for _, o := range w.objects {
		r := w.fields(o, Labelme)
		if o.passive {
			shapes = append(shapes, r)
			continue
		}
		polygons, err := w.trace(o)
		if err != nil {
			return err
		}
		r = r.orElse("label", o.class.name).orElse("group_id", nil).with("shape_type", "polygon").orElse("flags", record{})
		if len(polygons) > 1 && r.get("group_id").absent() {
			lastGroup++
			r = r.with("group_id", lastGroup)
		}
		for i := range polygons {
			shapes = append(shapes, r.with("points", pairs(oneRing(polygons[i:i+1]))))
		}
	}
	var top record
	if w.picture.set.Format == Labelme {
		top = w.picture.set.top
	}
	top = top.orElse("version", labelmeVersion).orElse("flags", record{}).with("shapes", shapes).with("imagePath", w.pathFromTarget())
	top = top.orElse("imageData", nil).with("imageHeight", w.size.Y).with("imageWidth", w.size.X)
	var indented bytes.Buffer
	if err := json.Indent(&indented, append(encode(top), '\n'), "", "  "); err != nil {
		return err
	}
	_, err := indented.WriteTo(out)
	return err
}

func pairs(ring []image.Point) (list [][2]int) {
	for _, p := range ring {
		list = append(list, [2]int{p.X, p.Y})
	}
	return list
}

// pathFromTarget returns the way from the outline file's folder to the picture, by
// which labelme opens it.
func (w *writer) pathFromTarget() string {
	if w.path == input.Stream {
		return w.picture.File
	}
	picture, _ := filepath.Abs(w.path) // Without a working folder no file would have opened.
	folder, _ := filepath.Abs(filepath.Dir(w.File))
	if relative, err := filepath.Rel(folder, picture); err == nil {
		picture = relative
	}
	return filepath.ToSlash(picture)
}
