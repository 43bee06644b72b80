package correct

import (
	"bytes"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file says which loose pieces go with the part under a stroke.

const (
	// A mistake that is thin in places, as along a leg, falls apart into scraps.
	scrapSteps     = 20  // how near the part a scrap lies, in pixels of the window
	scrapGain      = 0.5 // what its place must speak for the label there
	movedPerScraps = 2   // All have at most one pixel for so many of the part. More would be a part of their own.

	movedPerCrumb = 6 // A crumb has at most one pixel for so many that moved.
)

// strays returns the pixels that would move, and are neither joined to the stroke nor scraps of its part.
func (w *window) strays(moved []pixel.Label) []int {
	loose := w.Strays(moved, w.seeds)
	if !w.gathers || len(loose) == 0 {
		return loose
	}
	part := slices.Clone(moved)
	for _, p := range loose {
		part[p] = pixel.Background
	}
	steps, size := w.Steps(part, pixel.Object), bytes.Count(part, []byte{pixel.Object})
	for _, p := range loose {
		if steps[p] <= scrapSteps && w.place[p] > scrapGain {
			part[p] = pixel.Object
		}
	}
	if left := w.Strays(moved, part); len(loose)-len(left) <= size/movedPerScraps {
		return left
	}
	return loose
}

// sweep moves the crumbs too: the small pieces that a move has cut off, and that nothing pins.
func (w *window) sweep(labels, moved []pixel.Label) {
	most, seen := bytes.Count(moved, []byte{pixel.Object})/movedPerCrumb, make([]bool, len(labels))
	var flood pixel.Flood
	for start, l := range labels {
		if l == pixel.Object || seen[start] {
			continue
		}
		piece, isLoose, isCutOff := []int{start}, w.Fixed[start] == pixel.Undecided, false
		seen[start] = true
		flood.Add(start)
		for p := range flood.Spread(w.Size, 1) {
			isCutOff = isCutOff || moved[p] == pixel.Object
			if labels[p] != pixel.Object && !seen[p] {
				piece, seen[p], isLoose = append(piece, p), true, isLoose && w.Fixed[p] == pixel.Undecided
				flood.Add(p)
			}
		}
		if isLoose && isCutOff && len(piece) <= most {
			for _, p := range piece {
				labels[p], moved[p] = pixel.Object, pixel.Object
			}
		}
	}
}
