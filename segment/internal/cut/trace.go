package cut

import (
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	// A pixel dissents if its gain speaks by more than this against the label that
	// it inherits from a coarser level.
	dissent    = 0.5
	traceReach = 2 // in pixels: the longest step of a trace, and the room opened round it
)

// trace opens in fixed what a reduced picture cannot show. It follows dissenting
// pixels from the band for as long as they join up, which finds wires, legs and
// slits of any length, and gives room where the cut would press against the band's
// rim. It does not look for holes: on real objects, what looks like one is
// nearly always a highlight or a marking.
//
// Each pixel is opened at most once. It is the cut that decides their labels.
func trace(l *level.Level, fixed []pixel.Label, gain func(p int) float32) {
	dissents := func(p int) bool {
		if fixed[p] == pixel.Object {
			return gain(p) < -dissent
		}
		return gain(p) > dissent
	}
	// Only the search for the rim is shared out, since gain is for one goroutine.
	rims := make([][]int, l.Height)
	l.Workers.Strips(l.Height, l.Width, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			rims[y] = rim(l, fixed, y)
		}
	})
	var flood pixel.Flood
	for y := 0; y < l.Height && !l.Workers.Stopped(); y++ {
		for _, p := range rims[y] {
			if dissents(p) {
				fixed[p] = pixel.Undecided
				flood.Add(p)
			}
		}
	}
	opened := 0
	for p := range flood.Spread(l.Size, traceReach) {
		if fixed[p] == pixel.Undecided || l.Fixed[p] != pixel.Undecided {
			continue
		}
		if dissents(p) {
			flood.Add(p)
		}
		fixed[p] = pixel.Undecided
		opened++
		if opened%pixel.StripPixels == 0 && l.Workers.Stopped() {
			return
		}
	}
}

// rim returns the pixels of a row that touch the band and that no hint binds.
func rim(l *level.Level, fixed []pixel.Label, y int) (pixels []int) {
	w := l.Width
	row, hinted := fixed[y*w:][:w], l.Fixed[y*w:][:w]
	above, below := fixed[max(y-1, 0)*w:][:w], fixed[min(y+1, l.Height-1)*w:][:w]
	for x, inherited := range row {
		switch {
		case inherited == pixel.Undecided || hinted[x] != pixel.Undecided:
		case above[x] == pixel.Undecided || below[x] == pixel.Undecided || row[max(x-1, 0)] == pixel.Undecided || row[min(x+1, w-1)] == pixel.Undecided:
			pixels = append(pixels, y*w+x)
		}
	}
	return pixels
}
