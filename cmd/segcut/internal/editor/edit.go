package editor

import (
	"errors"
	"fmt"
	"image"
	"math/cmplx"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
)

// An edit is one thing that the user did.
type edit struct {
	Action string           `json:"action"`
	Box    *hintfile.Box    `json:"box"`
	Radius int              `json:"radius"`
	Points []hintfile.Point `json:"points"`
}

// applyTo returns the hints after e, and writes to none of their slices.
func (e *edit) applyTo(f hintfile.File, size hintfile.Point) (hintfile.File, error) {
	switch e.Action {
	case "clear":
		return hintfile.File{Version: f.Version, Size: f.Size, Prior: f.Prior}, nil
	case "box":
		return withBox(f, e.Box), nil
	case "object", "background", "erase":
	default:
		return f, fmt.Errorf("unknown action %.40q: give box, object, background, erase, clear, undo or redo", e.Action)
	}
	if e.Radius < 0 || e.Radius > max(size[0], size[1]) {
		return f, fmt.Errorf("the radius cannot be %d: give one from 0 to the picture's size", e.Radius)
	}
	if len(e.Points) == 0 {
		return f, errors.New("the stroke has no points: give at least one")
	}
	stroke := hintfile.Stroke{Background: e.Action == "background", Radius: e.Radius, Points: e.Points}
	switch {
	case e.Action == "erase":
		return without(f, stroke), nil
	case !extent(stroke).Overlaps(image.Rect(0, 0, size[0], size[1])):
	case needsSeeds(&f):
		f.Strokes = append(slices.Clip(f.Strokes), stroke)
	default:
		f.Corrections = append(slices.Clip(f.Corrections), stroke)
	}
	return f, nil
}

func onlyStrokes(f *hintfile.File) bool {
	return f.Box == nil && len(f.Foreground)+len(f.Background)+len(f.Corrections)+len(f.Inputs()) == 0
}

func isEmpty(f *hintfile.File) bool { return onlyStrokes(f) && len(f.Strokes) == 0 }

// needsSeeds reports whether the next stroke should shape the whole cut, rather
// than correct it nearby: there is nothing else to go by, and one side is unmarked.
func needsSeeds(f *hintfile.File) bool {
	marked := func(background bool) bool {
		return slices.ContainsFunc(f.Strokes, func(s hintfile.Stroke) bool { return s.Background == background })
	}
	return onlyStrokes(f) && (!marked(false) || !marked(true))
}

// withBox replaces the box, or removes it if box is nil. An object stroke that
// leaves the box would contradict it, so then the strokes become corrections.
func withBox(f hintfile.File, box *hintfile.Box) hintfile.File {
	f.Box = box
	if box == nil {
		return f
	}
	area := image.Rect(0, 0, box[2], box[3]).Add(image.Pt(box[0], box[1]))
	if slices.ContainsFunc(f.Strokes, func(s hintfile.Stroke) bool { return !s.Background && !extent(s).In(area) }) {
		f.Strokes, f.Corrections = nil, slices.Concat(f.Strokes, f.Corrections)
	}
	return f
}

// without removes every stroke and point that the eraser touches.
func without(f hintfile.File, eraser hintfile.Stroke) hintfile.File {
	hit := func(s hintfile.Stroke) bool { return touch(s, eraser) }
	hitPoint := func(p hintfile.Point) bool { return hit(hintfile.Stroke{Points: []hintfile.Point{p}}) }
	f.Strokes, f.Corrections = slices.DeleteFunc(slices.Clone(f.Strokes), hit), slices.DeleteFunc(slices.Clone(f.Corrections), hit)
	f.Foreground, f.Background = slices.DeleteFunc(slices.Clone(f.Foreground), hitPoint), slices.DeleteFunc(slices.Clone(f.Background), hitPoint)
	return f
}

func extent(s hintfile.Stroke) (area image.Rectangle) {
	for _, p := range s.Points {
		area = area.Union(image.Rect(p[0], p[1], p[0]+1, p[1]+1).Inset(-s.Radius))
	}
	return area
}

func touch(a, b hintfile.Stroke) bool {
	if !extent(a).Inset(-1).Overlaps(extent(b)) {
		return false
	}
	const adjacent = 1.5 // Pixels touch even at a corner, where their centres are √2 apart.
	reach := float64(a.Radius+b.Radius) + adjacent
	for i := range a.Points {
		for k := range b.Points {
			if lineAt(a, i).within(reach, lineAt(b, k)) {
				return true
			}
		}
	}
	return false
}

// A line is a straight part of a stroke, in the complex plane.
type line struct{ from, to complex128 }

func lineAt(s hintfile.Stroke, i int) line {
	from, to := s.Points[max(i-1, 0)], s.Points[i]
	return line{complex(float64(from[0]), float64(from[1])), complex(float64(to[0]), float64(to[1]))}
}

func (l line) within(reach float64, m line) bool {
	return l.parts(m) && m.parts(l) || min(l.distance(m.from), l.distance(m.to), m.distance(l.from), m.distance(l.to)) <= reach
}

// parts reports whether the ends of m lie on opposite sides of l.
func (l line) parts(m line) bool { return imag(l.place(m.from))*imag(l.place(m.to)) < 0 }

// place returns p in coordinates in which l runs from 0 to 1.
func (l line) place(p complex128) complex128 {
	if l.from == l.to {
		return 0
	}
	return (p - l.from) / (l.to - l.from)
}

func (l line) distance(p complex128) float64 {
	along := min(max(real(l.place(p)), 0), 1)
	return cmplx.Abs(p - l.from - complex(along, 0)*(l.to-l.from))
}
