package editor

import (
	"image"
	"math/cmplx"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
)

// without removes every stroke and point that the eraser touches. An object that loses
// the last of its hints goes with them, if there are others.
func without(f hintfile.File, eraser hintfile.Stroke) hintfile.File {
	hit := func(s hintfile.Stroke) bool { return touch(s, eraser) }
	hitPoint := func(p hintfile.Point) bool { return hit(hintfile.Stroke{Points: []hintfile.Point{p}}) }
	f.Strokes, f.Corrections = except(f.Strokes, hit), except(f.Corrections, hit)
	f.Foreground, f.Background = except(f.Foreground, hitPoint), except(f.Background, hitPoint)
	unmarked := func(object hintfile.File) bool {
		object.Class = ""
		return isEmpty(object)
	}
	objects := f.Objects
	f.Objects = slices.Clip(objects[:0])
	for _, before := range objects {
		if after := without(before, eraser); !unmarked(after) || unmarked(before) || len(objects) == 1 {
			f.Objects = append(f.Objects, after)
		}
	}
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
