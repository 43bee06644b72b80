package pixel

import (
	"iter"
	"slices"
)

// A Flood is a flood fill. Its user says which pixels join, and must mark them so
// that none joins twice:
//
//	var flood pixel.Flood
//	flood.Add(seed)
//	for p := range flood.Spread(size, 1) {
//		if wanted[p] && !reached[p] {
//			reached[p] = true
//			flood.Add(p)
//		}
//	}
//
// The zero value is empty, and one that has run dry can be used again.
type Flood struct {
	stack []int32 // pixels that have joined, whose surroundings are yet to be seen
}

// Add makes a pixel join.
func (f *Flood) Add(p int) { f.stack = append(f.stack, int32(p)) }

// Drain yields each pixel that has joined or joins meanwhile. It serves where
// neighbours are not a square, as in a volume.
func (f *Flood) Drain() iter.Seq[int] {
	return func(yield func(int) bool) {
		for len(f.stack) > 0 {
			p := f.stack[len(f.stack)-1]
			f.stack = f.stack[:len(f.stack)-1]
			if !yield(int(p)) {
				return
			}
		}
	}
}

// Spread yields the pixels within reach of each that has joined or joins meanwhile.
func (f *Flood) Spread(s Size, reach int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for p := range f.Drain() {
			for q := range s.Near(p, reach) {
				if !yield(q) {
					return
				}
			}
		}
	}
}

// Strays returns the pixels of each piece of object that holds no seed. A seed is
// a pixel that is Object in seeds. Pixels that touch at a corner are of one piece.
func (s Size) Strays(labels, seeds []Label) (strays []int) {
	unreached := slices.Clone(labels)
	var flood Flood
	for p, seed := range seeds {
		if seed == Object && unreached[p] == Object {
			unreached[p] = Undecided
			flood.Add(p)
		}
	}
	for p := range flood.Spread(s, 1) {
		if unreached[p] == Object {
			unreached[p] = Undecided
			flood.Add(p)
		}
	}
	for p, l := range unreached {
		if l == Object {
			strays = append(strays, p)
		}
	}
	return strays
}
