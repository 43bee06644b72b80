package annotation

import (
	"cmp"
	"image"
	"slices"
	"strconv"
)

// sameObject is the least IoU at which a box that was drawn is one of the file's, moved.
const sameObject = 0.5

// A Drawn is an object as the editor knows it.
type Drawn struct {
	Box   image.Rectangle // or empty
	Class string
}

// Drawn returns the box and the class of each of [Layout.Boxes].
func (l *Layout) Drawn() (drawn []Drawn) {
	for i, e := range l.active() {
		drawn = append(drawn, Drawn{Box: l.Boxes[i].Rect})
		if e.class != nil {
			drawn[i].Class = cmp.Or(e.class.name, strconv.Itoa(e.class.number))
		}
	}
	return drawn
}

func (l *Layout) active() []*entry {
	return slices.DeleteFunc(slices.Clone(l.entries), func(e *entry) bool { return e.passive })
}

// Redrawn returns the picture with other objects. One that has about the box of an old one,
// and no other class, keeps that one's other fields, such as its id and its score. So does
// a lone object without a box, in place of a lone old one.
func (p *Picture) Redrawn(path string, size image.Point, objects []Drawn) (*Picture, error) {
	l, err := p.Place(path, size)
	if err != nil {
		return nil, err
	}
	before, old := l.Drawn(), l.active()
	l.entries = slices.DeleteFunc(slices.Clone(l.entries), func(e *entry) bool { return !e.passive })
	for _, object := range objects {
		best, most := -1, sameObject
		for i, was := range before {
			overlap := iou(was.Box, object.Box)
			if len(before) == 1 && len(objects) == 1 && object.Box.Empty() {
				overlap = 1
			}
			if old[i] != nil && l.Boxes[i].Err == nil && cmp.Or(object.Class, was.Class) == was.Class && overlap > most {
				best, most = i, overlap
			}
		}
		if best < 0 {
			l.Add(object.Box, object.Class)
			continue
		}
		kept := *old[best]
		if object.Box != before[best].Box {
			kept.box, kept.fractions, kept.boxless, kept.moved = cornersOf(object.Box), false, object.Box.Empty(), true
		}
		l.entries, old[best] = append(l.entries, &kept), nil
	}
	redrawn, set := *p, *p.set
	redrawn.set, redrawn.entries, set.classes = &set, l.entries, l.classes
	return &redrawn, nil
}

// iou is 1 for two objects without a box.
func iou(a, b image.Rectangle) float64 {
	area := func(r image.Rectangle) float64 { return float64(r.Dx()) * float64(r.Dy()) }
	if a.Empty() && b.Empty() {
		return 1
	}
	return area(a.Intersect(b)) / (area(a) + area(b) - area(a.Intersect(b)))
}
