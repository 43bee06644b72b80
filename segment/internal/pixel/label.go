package pixel

import (
	"bytes"
	"slices"
)

// A Label says what a pixel belongs to. Where there are several regions, they count from 1.
type Label = uint8

// The labels of a cut in two, which are those of cvgraphs. Object and Background
// are one bit each. Only this file and mask.go rely on that.
const (
	Undecided Label = iota
	Object
	Background
)

// Has reports whether any pixel has a label.
func Has(labels []Label, l Label) bool { return bytes.IndexByte(labels, l) >= 0 }

// Only returns labels in which one is Object and all others are Undecided.
func Only(labels []Label, one Label) []Label {
	only := make([]Label, len(labels))
	for p, l := range labels {
		if l == one {
			only[p] = Object
		}
	}
	return only
}

// Agreed returns the label that a and b share, or Undecided if they differ.
func Agreed(a, b Label) Label { return a & b }

const flag Label = 1 << 2

// Flagged returns a label with its flag set. A flag notes something of a pixel
// without a second array, and what it means is up to whoever sets it.
func Flagged(l Label) Label { return l | flag }

// Unflagged returns a label without its flag.
func Unflagged(l Label) Label { return l &^ flag }

// IsFlagged reports whether a label has its flag set.
func IsFlagged(l Label) bool { return l&flag != 0 }

// A LabelSet gathers labels of a cut in two, without a branch. The zero value is empty.
type LabelSet struct{ bits uint8 }

// With returns the set with one more label.
func (s LabelSet) With(l Label) LabelSet { return LabelSet{s.bits | l} }

// Foremost returns Object if the set has it, then Background, then Undecided.
// Background keeps the flag of any member.
func (s LabelSet) Foremost() Label {
	if s.bits&Object != 0 {
		return Object
	}
	return s.bits
}

// EachUndecided visits the undecided pixels, and skips quickly over the others.
func (s Size) EachUndecided(labels []Label, visit func(x, y int)) {
	for y := range s.Height {
		row := labels[y*s.Width:][:s.Width]
		for x := 0; x < len(row); x++ {
			if row[x] != Undecided {
				skip := bytes.IndexByte(row[x:], Undecided)
				if skip < 0 {
					break
				}
				x += skip
			}
			visit(x, y)
		}
	}
}

// OpenOutline returns a copy of labels that is undecided within radius of the outline.
func (s Size) OpenOutline(labels []Label, radius int) []Label {
	opened := slices.Clone(labels)
	w, h := s.Width, s.Height
	open := func(x0, y0, x1, y1 int) {
		for y := max(y0-radius+1, 0); y < min(y1+radius, h); y++ {
			clear(opened[y*w+max(x0-radius+1, 0) : y*w+min(x1+radius, w)])
		}
	}
	for y := range h {
		for x := range w {
			if x+1 < w && labels[y*w+x] != labels[y*w+x+1] {
				open(x, y, x+1, y)
			}
			if y+1 < h && labels[y*w+x] != labels[(y+1)*w+x] {
				open(x, y, x, y+1)
			}
		}
	}
	return opened
}
