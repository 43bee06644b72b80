package paint

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	maxInks    = 32
	haloSize   = 4 // how many pixels from a stroke its blur and ringing may reach
	paperShare = 4 // the ground covers one part in so many, at least
)

// A layer is an image of scribbles on a plain ground. An ink is the colour of some of its strokes.
type layer struct {
	pixel.Size
	colours []pixel.RGB
	seeds   []pixel.Label // 1 + the number of each pixel's ink, undecided, or bare
	paper   []pixel.RGB   // the ground's colour, or none if it is transparent
	inks    []pixel.RGB
	drawn   []int  // the pixels that are not bare
	claimed []bool // the pixels that an ink explains
}

// bare marks the pixels of a layer that show its ground.
const bare pixel.Label = math.MaxUint8

// ReadInks reads strokes of any colours, painted on a plain ground or on a copy of the
// picture. It returns their sorted colours, and for each pixel 1 + the number of its
// colour, or undecided.
func ReadInks(picture, scribbles image.Image) ([]pixel.RGB, []pixel.Label, error) {
	scribbles, err := onClearGround(picture, scribbles)
	if err != nil {
		return nil, nil, err
	}
	s, err := newLayer(scribbles)
	if err != nil {
		return nil, nil, err
	}
	s.findInks()
	switch n := len(s.inks); {
	case n == 0:
		return nil, nil, errors.New("it has no strokes: draw on each region in a colour of its own")
	case n == 1:
		return nil, nil, fmt.Errorf("all strokes have the colour %s: mark the rest of the picture in another", hex(s.inks[0]))
	case n > maxInks:
		return nil, nil, fmt.Errorf("the strokes have more than %d colours: use fewer, with a plain brush", maxInks)
	}
	slices.SortFunc(s.inks, func(a, b pixel.RGB) int { return slices.Compare(a[:], b[:]) })
	for _, p := range s.drawn {
		s.seeds[p] = s.inkOf(s.colours[p])
	}
	return s.inks, s.sureSeeds(), nil
}

// newLayer takes as the ground the commonest of transparent, black and white.
func newLayer(scribbles image.Image) (*layer, error) {
	const transparent, dark, light, other = 0, 1, 2, 3
	grounds := [...][]pixel.RGB{dark: {black}, light: {white}}
	bounds := scribbles.Bounds()
	s := &layer{Size: pixel.SizeOf(bounds), colours: pixel.ReadShownColours(scribbles, bounds, nil)}
	s.seeds = classify(scribbles, transparent, func(c pixel.RGB) pixel.Label {
		for _, kind := range []pixel.Label{dark, light} {
			if pixel.Difference(c, grounds[kind][0]) <= inkSlack {
				return kind
			}
		}
		return other
	})
	var counts [other + 1]int
	for _, kind := range s.seeds {
		counts[kind]++
	}
	ground := slices.Index(counts[:], slices.Max(counts[:other]))
	if counts[ground] < len(s.seeds)/paperShare {
		return nil, errors.New("it has no plain ground: draw the strokes on black, white, transparent or an unedited copy of the picture")
	}
	s.paper, s.claimed = grounds[ground], make([]bool, len(s.seeds))
	for p, kind := range s.seeds {
		if kind == transparent || int(kind) == ground {
			s.seeds[p] = bare
		} else {
			s.seeds[p], s.drawn = pixel.Undecided, append(s.drawn, p)
		}
	}
	return s, nil
}

// findInks looks for flat strokes, then for noisy or soft ones, then for thin
// ones. Each kind is less sure than the last, and so must stand further apart.
func (s *layer) findInks() {
	even := func(p, slack int) bool {
		return !s.AnyNear(p, 1, func(q int) bool { return s.seeds[q] == bare || pixel.Difference(s.colours[p], s.colours[q]) > slack })
	}
	alone := func(p int) bool {
		return !s.claimed[p] && !s.AnyNear(p, haloSize, func(q int) bool { return s.claimed[q] })
	}
	unlike := func(c pixel.RGB, others []pixel.RGB, slack int) bool {
		return !slices.ContainsFunc(others, func(other pixel.RGB) bool { return pixel.Difference(c, other) <= slack })
	}
	s.adopt(func(p int) bool { return even(p, 0) }, false, func(c pixel.RGB) bool { return unlike(c, s.inks, inkSlack) })
	s.adopt(func(p int) bool { return alone(p) && even(p, inkSlack) }, true, func(c pixel.RGB) bool {
		return unlike(c, s.inks, blurSlack) && unlike(c, s.paper, blurSlack)
	})
	s.adopt(func(p int) bool { return alone(p) || !s.claimed[p] && s.isForeign(s.colours[p]) }, true, func(c pixel.RGB) bool {
		return unlike(c, s.paper, blurSlack) && !slices.ContainsFunc(s.inks, func(ink pixel.RGB) bool { return s.fades(ink, c) })
	})
}

// adopt makes inks of the new colours of the pixels that qualify, up to one too
// many. It starts with the commonest or, for purest, furthest from the paper.
func (s *layer) adopt(qualifies func(p int) bool, purest bool, isNew func(pixel.RGB) bool) {
	places := map[pixel.RGB][]int{}
	for _, p := range s.drawn {
		if qualifies(p) {
			places[s.colours[p]] = append(places[s.colours[p]], p)
		}
	}
	rank := func(c pixel.RGB) int {
		if purest && s.paper != nil {
			return pixel.Difference(c, s.paper[0])
		}
		return len(places[c])
	}
	for _, c := range slices.SortedFunc(maps.Keys(places), func(a, b pixel.RGB) int {
		return cmp.Or(rank(b)-rank(a), slices.Compare(a[:], b[:]))
	}) {
		if len(s.inks) <= maxInks && isNew(c) && slices.ContainsFunc(places[c], qualifies) {
			s.inks = append(s.inks, c)
			s.claim(c)
		}
	}
}

// claim marks the pixels of an ink, and spreads to those in which it fades out.
func (s *layer) claim(ink pixel.RGB) {
	var flood pixel.Flood
	for _, p := range s.drawn {
		if pixel.Difference(s.colours[p], ink) <= inkSlack {
			s.claimed[p] = true
			flood.Add(p)
		}
	}
	for p := range flood.Spread(s.Size, 1) {
		if !s.claimed[p] && s.seeds[p] != bare && s.fades(ink, s.colours[p]) {
			s.claimed[p] = true
			flood.Add(p)
		}
	}
}

// fades reports whether c could be an ink thinned towards the paper.
func (s *layer) fades(ink, c pixel.RGB) bool {
	if s.paper == nil {
		return pixel.Difference(ink, c) <= blurSlack
	}
	return offBlend(c, ink, s.paper[0]) <= blurSlack
}

// isForeign reports whether c is too far from every blend of the inks and the
// paper to be ringing, even beside a stroke.
func (s *layer) isForeign(c pixel.RGB) bool {
	known := slices.Concat(s.inks, s.paper)
	for i, from := range known {
		for _, to := range known[i:] {
			if offBlend(c, from, to) <= 2*blurSlack {
				return false
			}
		}
	}
	return true
}

// inkOf returns 1 + the number of the ink that a colour shows, or undecided.
func (s *layer) inkOf(c pixel.RGB) pixel.Label {
	best, least := pixel.Undecided, inkSlack+1
	for k, ink := range s.inks {
		if d := pixel.Difference(c, ink); d < least {
			best, least = pixel.Label(k+1), d
		}
	}
	return best
}

// sureSeeds leaves out the pixels where the soft edge of one stroke passes
// through the ink of another, as red on black does through dark red.
func (s *layer) sureSeeds() []pixel.Label {
	var mimics [maxInks + 1][int(bare) + 1]bool
	for a, ink := range s.inks {
		for b, source := range s.inks {
			mimics[a+1][b+1] = a != b && slices.ContainsFunc(slices.Concat(s.paper, s.inks), func(end pixel.RGB) bool {
				return end != ink && offBlend(ink, source, end) <= inkSlack
			})
		}
	}
	sure := make([]pixel.Label, len(s.seeds))
	for p, seed := range s.seeds {
		if seed == bare || seed == pixel.Undecided {
			continue
		}
		if !s.AnyNear(p, haloSize/2, func(q int) bool { return mimics[seed][s.seeds[q]] }) {
			sure[p] = seed
		}
	}
	return sure
}
