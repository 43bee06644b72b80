package annotation

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// Merge joins the COCO files that [Layout.Write] made for each picture's [Share], in the
// order given. Pictures without such a file are left out, lest they pass for empty.
//
// If source is a COCO set, the result has its form, ids and other fields. Otherwise,
// and if source is nil, pictures are numbered afresh and classes matched by name.
func Merge(ctx context.Context, out io.Writer, source *Set, files []string) error {
	source = cmp.Or(source, new(Set))
	m := merger{native: source.Format == COCO, images: []record{}, annotations: []record{}, categories: []record{},
		own: map[string]bool{}, numbers: map[string]int{}, taken: map[int]bool{}}
	var top record
	if m.native {
		top = source.top
		m.categories = categories(top, source.classes, nil)
		for _, r := range m.categories {
			m.own[idKey(r.get("id"))] = true
		}
		for _, c := range source.classes {
			m.own[strconv.Itoa(c.category())], m.taken[c.category()] = true, true
		}
	}
	for _, file := range files {
		part, err := input.Read(ctx, file, readPart)
		if err != nil {
			return err
		}
		m.add(part)
	}
	if source.results {
		return writeJSON(out, m.annotations)
	}
	numberAnnotations(m.annotations, source)
	return writeJSON(out, top.with("images", m.images).with("annotations", m.annotations).with("categories", m.categories))
}

// readPart returns a list of detections as a data set that has only annotations.
func readPart(r io.Reader) (record, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	document, err := parseJSON(string(data))
	if err == nil && document.is('[') {
		return record{{"annotations", document}}, nil
	}
	if err != nil || document.record().get("annotations") == nil {
		return nil, errors.New("it is not the COCO file that was written: remove it, and run the batch again")
	}
	return document.record(), nil
}

type merger struct {
	native                          bool
	images, annotations, categories []record
	own                             map[string]bool // the ids of a COCO source's categories
	numbers                         map[string]int  // of the other categories, by name
	taken                           map[int]bool
}

func records(list value) (all []record) {
	items, _ := list.list()
	for _, item := range items {
		all = append(all, item.record())
	}
	return all
}

func (m *merger) add(part record) {
	images, annotations, numbers := records(part.get("images")), records(part.get("annotations")), map[string]int{}
	var own []record
	for _, category := range records(part.get("categories")) {
		if id := idKey(category.get("id")); m.own[id] {
			own = append(own, category)
		} else { // Another picture may use its number for another name.
			numbers[id] = m.category(category)
		}
	}
	m.categories = unite(m.categories, own)
	for i, r := range annotations {
		if number, renumbered := numbers[idKey(r.get("category_id"))]; renumbered {
			annotations[i] = r.with("category_id", number)
		}
	}
	if !m.native {
		for i, r := range images {
			images[i] = r.with("id", len(m.images)+1)
		}
		for i, r := range annotations {
			annotations[i] = r.with("image_id", len(m.images)+1)
		}
	}
	m.images, m.annotations = append(m.images, images...), append(m.annotations, annotations...)
}

// category returns the number of a class: its own, unless another name has that.
func (m *merger) category(r record) int {
	name := r.get("name").text()
	number, known := m.numbers[name]
	if known {
		return number
	}
	for number, _ = classNumber(r.get("id").text()); m.taken[number]; {
		number++
	}
	m.numbers[name], m.taken[number], m.categories = number, true, append(m.categories, r.with("id", number))
	return number
}
