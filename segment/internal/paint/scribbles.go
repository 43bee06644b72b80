package paint

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"slices"
	"strings"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	surveyed    = 6            // how many colours an error lists
	canvasSlack = penSlack / 3 // how far the ground may be from black or white
	strayShare  = 10           // paint of no pen was meant as strokes if it is over one part in so many
)

// ReadScribbles labels the strokes of two colours, painted on a plain ground or on a
// copy of the picture. Nil colours stand for any clear green and any clear red.
func ReadScribbles(picture, scribbles image.Image, foreColour, backColour color.Color) (labels []pixel.Label, err error) {
	fore, back := newPen(foreColour, "green", green), newPen(backColour, "red", red)
	if fore.name == back.name {
		return nil, fmt.Errorf("object and background both have the colour %s: give two colours", fore.name)
	}
	var found []pixel.RGB
	var overlooked bool
	probes := takeProbes(picture, scribbles)
	painted := findPainting(picture, scribbles, probes)
	switch {
	case painted != nil:
		labels, found, overlooked = painted.read(fore, back)
	case hasGround(probes):
		labels = readLayer(scribbles, fore, back)
	default:
		return nil, errors.New("it has no plain ground and is no copy of the picture: paint on an unedited copy, or on a transparent layer")
	}
	hasFore, hasBack := pixel.Has(labels, pixel.Object), pixel.Has(labels, pixel.Background)
	if hasFore && hasBack {
		return labels, nil
	}
	// One kind of stroke is enough, unless another colour was plainly meant as the second.
	if painted == nil {
		found, overlooked = survey(scribbles, labels)
	}
	missing := fore.name + " (object) or " + back.name + " (background)"
	switch {
	case (hasFore || hasBack) && (!overlooked || len(found) == 0):
		return labels, nil
	case painted != nil && len(found) == 0:
		return nil, ErrUnpainted
	case hasFore:
		missing = back.name + " (background)"
	case hasBack:
		missing = fore.name + " (object)"
	}
	var names []string
	for _, c := range found[:min(len(found), surveyed)] {
		names = append(names, hex(c))
	}
	return nil, fmt.Errorf("no stroke is %s; its colours are %s: name the colours of the strokes",
		missing, cmp.Or(strings.Join(names, ", "), "all transparent"))
}

// readLayer labels strokes on a plain or transparent ground. A stroke ends where
// it has half the greatest opacity of its pen.
func readLayer(scribbles image.Image, fore, back pen) []pixel.Label {
	bounds := scribbles.Bounds()
	labels, opacities := make([]pixel.Label, 0, bounds.Dx()*bounds.Dy()), []uint8(nil)
	var full [pixel.Background + 1]uint8 // the greatest opacity of each pen
	last, l := rgba{}, pixel.Undecided   // hints are flat, so most pixels repeat the last
	pixel.EachRow(scribbles, bounds, func(row []uint8) {
		for ; len(row) > 0; row = row[pixel.Channels:] {
			if rgba(row) != last {
				last, l = rgba(row), pixel.Undecided
				if last[pixel.Alpha] >= faintest {
					l = choosePen(fore, back, pixel.RGB(row))
					full[l] = max(full[l], last[pixel.Alpha])
				}
			}
			labels = append(labels, l)
			if l != pixel.Undecided {
				opacities = append(opacities, row[pixel.Alpha])
			}
		}
	})
	for p, l := range labels {
		if l != pixel.Undecided {
			if opacities[0] <= full[l]/2 {
				labels[p] = pixel.Undecided
			}
			opacities = opacities[1:]
		}
	}
	return labels
}

// survey lists the commonest colours of the scribbles, and reports whether one
// of them looks like strokes that got no label.
func survey(scribbles image.Image, labels []pixel.Label) (found []pixel.RGB, overlooked bool) {
	counts, unused := map[pixel.RGB]int{}, map[pixel.RGB]int{}
	p, marked := 0, 0
	pixel.EachRow(scribbles, scribbles.Bounds(), func(row []uint8) {
		for ; len(row) > 0; row, p = row[pixel.Channels:], p+1 {
			if row[pixel.Alpha] < faintest {
				continue
			}
			c := pixel.RGB(row)
			counts[c]++
			if labels[p] != pixel.Undecided {
				marked++
			} else if toCanvas(c) > canvasSlack {
				unused[c]++
			}
		}
	})
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b pixel.RGB) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare(a[:], b[:]))
	})
	found = colours[:min(len(colours), surveyed)]
	return found, slices.ContainsFunc(found, func(c pixel.RGB) bool { return unused[c] > marked/strayShare })
}
