package annotation

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// A Layout is the boxes of a picture in its pixels.
type Layout struct {
	// Boxes is in the file's order.
	Boxes []Box

	picture *Picture
	path    string
	size    image.Point
	entries []*entry // those of Boxes and the passive ones, in order
	classes []*class // the set's, and those that Add made
}

// A Box is where one object lies.
type Box struct {
	// Rect is cut off at the picture's edges. It is empty for an object that has no box.
	Rect image.Rectangle
	// Place names the file and the place in it, for messages.
	Place string
	// Err says why the box is of no use. Outlines leave such a box out.
	Err error
}

// Place lays the boxes on the picture at path, whose size is that of the upright
// picture. It is an error if they were made for another size. Nil has no boxes.
func (p *Picture) Place(path string, size image.Point) (*Layout, error) {
	if p == nil {
		p = new(Set).add(new(Picture))
	}
	if p.size.X > 0 && p.size.Y > 0 && p.size != size {
		advice := "give the picture that they were drawn on"
		if p.size == image.Pt(size.Y, size.X) {
			advice = "they ignore its EXIF rotation, so remove that tag or turn the boxes"
		}
		return nil, p.fault("the boxes are for %dx%d pixels, but the picture has %dx%d: %s", p.size.X, p.size.Y, size.X, size.Y, advice)
	}
	l := &Layout{picture: p, path: path, size: size, entries: slices.Clip(p.entries), classes: slices.Clip(p.set.classes)}
	for _, e := range p.entries {
		if e.passive {
			continue
		}
		rect, err := e.rectangle(size)
		box := Box{Rect: rect, Place: p.set.at(e.place)}
		if err != nil {
			box.Err = fmt.Errorf("%s: %w", box.Place, err)
		}
		l.Boxes = append(l.Boxes, box)
	}
	return l, nil
}

// Add appends an object from no file of boxes, such as a flag. Its box and its class may be empty.
func (l *Layout) Add(box image.Rectangle, class string) {
	box = box.Intersect(image.Rectangle{Max: l.size})
	l.Boxes = append(l.Boxes, Box{Rect: box, Place: fmt.Sprintf("%s: object %d", input.Name(l.path), len(l.Boxes)+1)})
	l.entries = append(l.entries, &entry{box: cornersOf(box), boxless: box.Empty(), class: l.class(cmp.Or(class, plainName))})
}

// class returns the class of a name or a number, and makes it if there is none.
func (l *Layout) class(name string) *class {
	number, numbered := classNumber(name)
	next := 0
	for _, c := range l.classes {
		if c.name == name || numbered && !c.added && c.number == number {
			return c
		}
		next = max(next, c.number+1)
	}
	if !numbered {
		number = next
	}
	c := &class{name: name, number: number, named: !numbered, added: !numbered}
	l.classes = append(l.classes, c)
	return c
}

// WholeBox returns a picture's box, if it has just one, and that is in whole pixels.
func (p *Picture) WholeBox() (image.Rectangle, bool) {
	const largest = 1 << 29
	if len(p.entries) != 1 {
		return image.Rectangle{}, false
	}
	e := p.entries[0]
	whole := func(i int) int { return int(max(-largest, min(e.box[i], largest))) }
	box := image.Rectangle{image.Pt(whole(0), whole(1)), image.Pt(whole(2), whole(3))}
	return box, e.err == nil && !e.fractions && !box.Empty() && cornersOf(box) == e.box
}

// Boxless reports whether none of a picture's objects was given a box.
func (p *Picture) Boxless() bool {
	return !slices.ContainsFunc(p.entries, func(e *entry) bool { return !e.boxless })
}

// Class returns that of a picture's first object, or "" if it has none.
func (p *Picture) Class() string {
	if len(p.entries) == 0 || p.entries[0].class == nil || p.entries[0].class.name == plainName {
		return ""
	}
	return p.entries[0].class.name
}

// Set returns the set that the picture is in.
func (p *Picture) Set() *Set { return p.set }
