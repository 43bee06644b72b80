package annotation

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// Merge joins the COCO files that [Layout.Write] made for single pictures, in the
// order given. Pictures without such a file are left out, lest they pass for empty.
//
// If source is a COCO set, the result has its form, ids and other fields. Otherwise,
// and if source is nil, pictures are numbered afresh and classes matched by name.
func Merge(ctx context.Context, out io.Writer, source *Set, files []string) error {
	m := merger{native: source != nil && source.Format == COCO, images: []record{}, annotations: []record{}, categories: []record{},
		numbers: map[string]int{}, taken: map[int]bool{}}
	var top record
	if m.native {
		top = source.top
		m.categories = categories(top, source.classes, nil)
	}
	m.ownIDs = source != nil && slices.ContainsFunc(source.Pictures, (*Picture).hasIDs)
	for _, file := range files {
		part, err := input.Read(ctx, file, readPart)
		if err != nil {
			return err
		}
		m.add(part)
	}
	if m.native && source.results {
		return writeJSON(out, m.annotations)
	}
	numberAnnotations(m.annotations, m.native)
	return writeJSON(out, top.with("images", m.images).with("annotations", m.annotations).with("categories", m.categories))
}

func (p *Picture) hasIDs() bool {
	return slices.ContainsFunc(p.entries, func(e *entry) bool { return e.extra.get("id") != nil || e.source.record().get("id") != nil })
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
	ownIDs                          bool // The annotations' ids come from the source.
	images, annotations, categories []record
	numbers                         map[string]int // of the categories, by name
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
	images, annotations := records(part.get("images")), records(part.get("annotations"))
	for i, r := range annotations {
		if !m.ownIDs && r.get("id").text() == strconv.Itoa(i+1) { // It was only counted within its picture.
			annotations[i] = r.without("id")
		}
	}
	if m.native {
		m.categories = unite(m.categories, records(part.get("categories")))
	} else {
		numbers := map[string]int{}
		for _, category := range records(part.get("categories")) {
			numbers[idKey(category.get("id"))] = m.category(category)
		}
		for i, r := range images {
			images[i] = r.with("id", len(m.images)+1)
		}
		for i, r := range annotations {
			annotations[i] = r.with("image_id", len(m.images)+1).with("category_id", numbers[idKey(r.get("category_id"))])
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
