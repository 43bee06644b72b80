package annotation

import (
	"cmp"
	"image"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/segcut/segcut/segment/outline"
)

// writeCOCO writes a data set of one picture, or a list if the boxes came as one.
func (w *writer) writeCOCO(out io.Writer) error {
	p, s := w.picture, w.picture.set
	id := p.id
	if id == nil {
		id = encode(1)
	}
	annotations := []record{}
	for _, o := range w.objects {
		if o.passive {
			annotations = append(annotations, o.source.record())
			continue
		}
		r, err := w.annotation(o, id)
		if err != nil {
			return err
		}
		annotations = append(annotations, r)
	}
	if s.results {
		return writeJSON(out, annotations)
	}
	top, picture := record(nil), p.fields.orElse("id", id).orElse("file_name", cmp.Or(w.Share.Picture, p.File, filepath.Base(w.path)))
	if s.Format == COCO {
		top = s.top.without("images", "annotations")
	}
	if w.Share.Picture == "" {
		numberAnnotations(annotations, s)
	}
	picture = picture.with("width", w.size.X).with("height", w.size.Y)
	return writeJSON(out, top.with("images", []record{picture}).with("annotations", annotations).with("categories", categories(top, w.classes, annotations)))
}

func writeJSON(out io.Writer, v any) error {
	_, err := out.Write(append(encode(v), '\n'))
	return err
}

// categories returns those of a data set, and any more that some annotations need. If it
// has none, or is nil, there is one for each class.
func categories(top record, classes []*class, annotations []record) []record {
	var more []record
	needed := map[string]bool{}
	for _, r := range annotations {
		needed[idKey(r.get("category_id"))] = true
	}
	for _, c := range slices.SortedStableFunc(slices.Values(classes), func(a, b *class) int { return a.category() - b.category() }) {
		if needed[strconv.Itoa(c.category())] || top.get("categories").absent() {
			more = append(more, record{}.with("id", c.category()).with("name", c.name))
		}
	}
	return unite(records(top.get("categories")), more)
}

// unite appends the records whose ids are not yet in a list.
func unite(list, more []record) []record {
	taken := map[string]bool{}
	for _, r := range list {
		taken[idKey(r.get("id"))] = true
	}
	for _, r := range more {
		if id := idKey(r.get("id")); !taken[id] {
			list, taken[id] = append(list, r), true
		}
	}
	return append([]record{}, list...) // JSON has nil as null.
}

// numberAnnotations gives each annotation that lacks an id one that is new to their source. An id
// moves to source_id if an earlier one is the same, or if it is from another format and no number.
func numberAnnotations(annotations []record, source *Set) {
	taken, next, native := map[string]bool{}, source.lastID+1, source.Format == COCO
	for i, r := range annotations {
		id := r.get("id")
		if _, number := classNumber(string(id)); !id.absent() && (taken[idKey(id)] || !native && !number) {
			annotations[i] = r.without("id").with("source_id", id)
		}
		taken[idKey(id)] = true
	}
	for i, r := range annotations {
		if r.get("id").absent() {
			for taken[strconv.Itoa(next)] {
				next++
			}
			annotations[i] = append(record{{"id", encode(next)}}, r.without("id")...)
			next++
		}
	}
}

func (w *writer) annotation(o object, imageID value) (record, error) {
	polygons, err := w.trace(o)
	if err != nil {
		return nil, err
	}
	r := w.fields(o, COCO).orElse("image_id", imageID).orElse("category_id", o.class.category())
	c := o.inPixels(w.size)
	if o.boxless {
		c = cornersOf(o.tight)
	}
	if r.get("bbox") == nil || o.fractions || o.moved {
		thousandths := func(v float64) float64 { return math.Round(max(-math.MaxInt32, min(v, math.MaxInt32))*1000) / 1000 }
		r = r.with("bbox", []float64{thousandths(c[0]), thousandths(c[1]), thousandths(c[2] - c[0]), thousandths(c[3] - c[1])})
	}
	if !w.picture.set.results {
		r = r.orElse("iscrowd", 0)
	}
	r = r.with("area", o.area)
	// COCO's polygons only add up, and its readers fail on an empty list of them.
	if len(polygons) == 0 || slices.ContainsFunc(polygons, func(p outline.Polygon) bool { return p.Holes != nil }) {
		return r.with("segmentation", record{}.with("size", []int{w.size.Y, w.size.X}).with("counts", runLengths(o, w.size))), nil
	}
	lists := make([][]int, len(polygons))
	for i, polygon := range polygons {
		for _, p := range polygon.Outer {
			lists[i] = append(lists[i], p.X, p.Y)
		}
	}
	return r.with("segmentation", lists), nil
}

// runLengths counts background and object in turn, down each column of the picture.
func runLengths(o object, size image.Point) (counts []int) {
	counted := 0
	for x := o.tight.Min.X; x < o.tight.Max.X; x++ {
		for y := o.tight.Min.Y; y < o.tight.Max.Y; y++ {
			if o.mask.GrayAt(x, y).Y < halfWhite {
				continue
			}
			at := x*size.Y + y
			if at > counted || counts == nil {
				counts = append(counts, at-counted, 0)
			}
			counts[len(counts)-1]++
			counted = at + 1
		}
	}
	if rest := size.X*size.Y - counted; rest > 0 {
		counts = append(counts, rest)
	}
	return counts
}
