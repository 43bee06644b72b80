package editor

import (
	"errors"
	"fmt"
	"image"
	"reflect"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/segment"
)

// An edit is one thing that the user did.
type edit struct {
	Action string `json:"action"`
	// Picture, if it is given, must be the one that is open: another tab may have moved on.
	Picture *int `json:"picture"`
	// Object is the one that the edit is about. The number after the last adds one.
	Object int `json:"object"`

	Box    *hintfile.Box    `json:"box"`
	Radius int              `json:"radius"`
	Points []hintfile.Point `json:"points"`
	Exact  bool             `json:"exact"`
	Class  string           `json:"class"`
	Prior  segment.Prior    `json:"prior"`
	Frame  *frame           `json:"frame"`
}

// applyTo returns the step after e, without a preview, and writes to none of its slices.
// Listed says that even a single object stays in the list of objects.
func (e *edit) applyTo(s step, size hintfile.Point, listed bool) (step, error) {
	f := s.hints
	switch e.Action {
	case "clear", "subject":
		return step{hints: wholeFile(f), blank: e.Action == "clear"}, nil
	case "prior":
		f.Prior = e.Prior
		return step{hints: f, blank: s.blank}, nil
	case "erase":
		eraser, err := e.stroke(size)
		f = without(f, eraser)
		return step{hints: f, blank: s.blank}, err
	case "select", "box", "object", "background", "name", "remove":
	default:
		return s, fmt.Errorf("unknown action %.40q: give select, box, object, background, erase, name, remove, subject, clear, prior, frame, undo or redo", e.Action)
	}
	common, objects := split(s)
	if e.Object < 0 || e.Object > len(objects) || e.Object == len(objects) && (e.Action == "name" || e.Action == "remove") {
		return s, fmt.Errorf("there is no object %d: click one, or add one", e.Object+1)
	}
	if e.Action == "remove" {
		return join(common, slices.Delete(objects, e.Object, e.Object+1), listed), nil
	}
	isNew := e.Object == len(objects)
	if isNew {
		objects = append(objects, hintfile.File{})
	}
	marked, err := e.mark(objects[e.Object], isNew, size)
	if err != nil || isNew && isEmpty(marked) {
		return s, err
	}
	objects[e.Object] = marked
	return join(common, objects, listed), nil
}

// wholeFile returns the fields that are no object's, and no hint.
func wholeFile(f hintfile.File) hintfile.File {
	return hintfile.File{Version: f.Version, Size: f.Size, Prior: f.Prior}
}

func isEmpty(f hintfile.File) bool { return reflect.DeepEqual(f, wholeFile(f)) }

// split returns what holds for all of a step's objects, and a new list of them.
func split(s step) (common hintfile.File, objects []hintfile.File) {
	f := s.hints
	switch {
	case s.blank:
		return wholeFile(f), nil
	case f.Objects != nil:
		objects, f.Objects = slices.Clone(f.Objects), nil
		if len(objects) == 1 { // Its corrections must be its own before a second can be added.
			objects[0].Corrections, f.Corrections = slices.Concat(objects[0].Corrections, f.Corrections), nil
		}
		return f, objects
	default:
		f.Version, f.Size, f.Prior = 0, nil, ""
		return wholeFile(s.hints), []hintfile.File{f}
	}
}

// join is the reverse of split.
func join(common hintfile.File, objects []hintfile.File, listed bool) step {
	switch {
	case len(objects) == 0 && !listed:
		return step{hints: wholeFile(common), blank: true}
	case len(objects) == 1 && !listed && isEmpty(common):
		f := objects[0]
		f.Version, f.Size, f.Prior = common.Version, common.Size, common.Prior
		return step{hints: f}
	default:
		common.Objects = objects
		return step{hints: common}
	}
}

// mark returns the hints of one object after e.
func (e *edit) mark(f hintfile.File, isNew bool, size hintfile.Point) (hintfile.File, error) {
	switch e.Action {
	case "name":
		f.Class = strings.TrimSpace(e.Class)
		return f, nil
	case "box":
		return withBox(f, e.Box), nil
	case "select":
		if len(e.Points) != 1 {
			return f, fmt.Errorf("a click has one point, not %d", len(e.Points))
		}
		return hintfile.File{Class: f.Class, Foreground: e.Points}, nil
	}
	stroke, err := e.stroke(size)
	switch {
	case err != nil || !extent(stroke).Overlaps(image.Rect(0, 0, size[0], size[1])):
	case isNew && e.Exact:
		err = errors.New("the exact brush mends a cut, and there is none yet: click the object first")
	case isNew || !e.Exact && needsSeeds(f):
		f.Strokes = append(slices.Clip(f.Strokes), stroke)
	default:
		f.Corrections = append(slices.Clip(f.Corrections), stroke)
	}
	return f, err
}

func (e *edit) stroke(size hintfile.Point) (hintfile.Stroke, error) {
	if e.Radius < 0 || e.Radius > max(size[0], size[1]) {
		return hintfile.Stroke{}, fmt.Errorf("the radius cannot be %d: give one from 0 to the picture's size", e.Radius)
	}
	if len(e.Points) == 0 {
		return hintfile.Stroke{}, errors.New("the stroke has no points: give at least one")
	}
	return hintfile.Stroke{Background: e.Action == "background", Radius: e.Radius, Points: e.Points, Exact: e.Exact}, nil
}

// needsSeeds reports whether the next stroke should shape the whole cut, rather than
// correct it nearby: strokes of background are all that there is to go by.
func needsSeeds(f hintfile.File) bool {
	return f.Box == nil && len(f.Foreground)+len(f.Background)+len(f.Corrections)+len(f.Inputs()) == 0 &&
		len(f.Strokes) > 0 && !slices.ContainsFunc(f.Strokes, func(s hintfile.Stroke) bool { return !s.Background })
}

// withBox replaces the box, or removes it if box is nil. Marks of the object outside it
// would contradict it, so such clicks are dropped, and such strokes become corrections.
func withBox(f hintfile.File, box *hintfile.Box) hintfile.File {
	f.Box = box
	if box == nil {
		return f
	}
	area := box.Rectangle()
	f.Foreground = except(f.Foreground, func(p hintfile.Point) bool { return !image.Pt(p[0], p[1]).In(area) })
	if slices.ContainsFunc(f.Strokes, func(s hintfile.Stroke) bool { return !s.Background && !extent(s).In(area) }) {
		f.Strokes, f.Corrections = nil, slices.Concat(f.Strokes, f.Corrections)
	}
	return f
}

// except returns a new list without some of the items, or nil if none is left.
func except[T any](list []T, drop func(T) bool) []T {
	return append([]T(nil), slices.DeleteFunc(slices.Clone(list), drop)...)
}
