package annotation

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
)

// idKey makes one of 7, 7.0 and "7".
func idKey(id value) string { return strings.TrimSuffix(id.text(), ".0") }

func sizeOf(r record, width, height string) image.Point {
	x, _ := classNumber(r.get(width).text())
	y, _ := classNumber(r.get(height).text())
	return image.Pt(x, y)
}

// placeOf names the i-th item of a list, counted from 1.
func placeOf(kind string, i int, r record) string {
	if id := r.get("id"); !id.absent() {
		return fmt.Sprintf("%s %d (id %s)", kind, i+1, id.brief())
	}
	return fmt.Sprintf("%s %d", kind, i+1)
}

func (s *Set) readCOCO() error {
	s.Format = COCO
	images, hasImages := s.top.get("images").list()
	annotations, hasAnnotations := s.top.get("annotations").list()
	if !hasImages || !hasAnnotations {
		return errors.New(`"images" and "annotations" must both be lists: export the data set again, or give a plain list of detections`)
	}
	pictures := map[string]*Picture{}
	for i, item := range images {
		r := item.record()
		p := &Picture{File: r.get("file_name").text(), place: placeOf("image", i, r), id: r.get("id"), fields: r, size: sizeOf(r, "width", "height")}
		if p.id.absent() {
			s.stray(p.place, errors.New("it has no id: give it one"))
		} else if twin := pictures[idKey(p.id)]; twin != nil {
			return fmt.Errorf("%s has the id of %s, so their boxes cannot be told apart: give each its own", p.place, twin.place)
		} else {
			pictures[idKey(p.id)] = s.add(p)
		}
	}
	names, classes := map[string]string{}, classIndex{}
	categories, _ := s.top.get("categories").list()
	for _, item := range categories {
		r := item.record()
		names[idKey(r.get("id"))] = r.get("name").text()
		if number, ok := classNumber(idKey(r.get("id"))); ok {
			classes.get(s, r.get("name").text(), number) // Its number is taken, even if no box has it.
		}
	}
	for i, item := range annotations {
		r := item.record()
		e := s.readAnnotation(item, r, placeOf("annotation", i, r), names, classes)
		if p := pictures[idKey(r.get("image_id"))]; p != nil {
			p.entries = append(p.entries, e)
		} else {
			s.stray(e.place, fmt.Errorf("no image has its image_id, %.60q: add the image, or remove the annotation", r.get("image_id").text()))
		}
	}
	s.findFractions()
	return nil
}

// findFractions takes the boxes for shares of their pictures if all are small. One small
// box among others is a speck in a corner.
func (s *Set) findFractions() {
	small := !slices.ContainsFunc(s.Pictures, func(p *Picture) bool {
		return slices.ContainsFunc(p.entries, func(e *entry) bool { return !e.box.small() })
	})
	for _, p := range s.Pictures {
		for _, e := range p.entries {
			e.fractions = small
		}
	}
}

// readResults reads a detector's list. Its pictures are known only by their ids.
func (s *Set) readResults(list []value) {
	s.Format, s.results = COCO, true
	pictures, classes := map[string]*Picture{}, classIndex{}
	for i, item := range list {
		r := item.record()
		e, id := s.readAnnotation(item, r, placeOf("detection", i, r), nil, classes), r.get("image_id")
		if id.absent() {
			s.stray(e.place, errors.New("it has no image_id: give COCO detections, with image_id, category_id and bbox"))
			continue
		}
		key := idKey(id)
		if pictures[key] == nil {
			pictures[key] = s.add(&Picture{File: r.get("file_name").text(), place: e.place, id: id})
		}
		pictures[key].entries = append(pictures[key].entries, e)
	}
	s.findFractions()
}

func (s *Set) stray(place string, err error) {
	s.Strays = append(s.Strays, fmt.Errorf("%s: %w", s.at(place), err))
}

func (s *Set) readAnnotation(source value, r record, place string, names map[string]string, classes classIndex) *entry {
	category := idKey(r.get("category_id"))
	number, ok := classNumber(category)
	name := cmp.Or(names[category], r.get("category_name").text())
	if !ok {
		name = cmp.Or(name, category)
	}
	e := &entry{place: place, source: source, class: classes.get(s, name, number)}
	id, _ := classNumber(idKey(r.get("id")))
	s.lastID = max(s.lastID, id)
	crowd := r.get("iscrowd").text()
	e.passive = crowd == "1" || crowd == "true" // A crowd is many objects, and only marks what not to score.
	numbers, ok := r.get("bbox").numbers()
	switch {
	case r.get("bbox") == nil:
		e.err = errors.New("it has no bbox: add [x, y, width, height], or remove it")
	case !ok || len(numbers) != len(e.box):
		e.err = fmt.Errorf("its bbox is %s: give four finite numbers, [x, y, width, height]", r.get("bbox").brief())
	default:
		e.box = fromSize(corners(numbers))
	}
	return e
}
