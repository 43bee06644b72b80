package correct

import (
	"image"

	"github.com/segcut/segcut/segment/internal/learned"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// This file asks the network what the mask should be, given the mask so far and all marks.

const (
	// A close look reaches from the stroke by the most of these.
	objectReach  = 0.12 // of the object's side
	pictureReach = 0.06 // of the picture's
	depthReach   = 2    // depths

	mayMoveOdds = -0.5 // from which the first look takes a pixel into the second
	mostOdds    = 6    // that a look may give
)

// survey looks at the whole object, to learn how far the mistake runs, and then closely
// at that area. The second look is in a mirror, which makes other mistakes.
func (h *History) survey(a aim) (glance, closeUp *sight, area image.Rectangle) {
	cv := h.preview
	object := cv.Extent(cv.labels, pixel.Object, cv.Bounds()).Union(a.bounds)
	reach := 1 + int(max(objectReach*sideOf(object), pictureReach*sideOf(cv.Bounds()), depthReach*a.depth))
	near := a.bounds.Inset(-reach).Intersect(cv.Bounds())
	glance = h.look(a, (&learned.Scene{Size: cv.Size}).AroundMask(object).Union(near), false)
	area = glance.moved(cv, a).Inset(-reach / 2).Intersect(cv.Bounds()).Union(near)
	return glance, h.look(a, area, true), area
}

// A sight is the network's answer for an area.
type sight struct {
	pixel.Size
	area image.Rectangle // in its own pixels
	side int             // how many pixels of the preview make one of those, along each side
	odds []int16         // for the stroke's label
}

// look shows the network an area of the preview, with a new stroke.
func (h *History) look(a aim, area image.Rectangle, mirrored bool) *sight {
	l, side := h.reduced(area, learned.ScenePixels)
	cv, cells := h.preview, pixel.Cover(area, side)
	s := &sight{Size: pixel.SizeOf(cells), area: cells, side: side}
	scene := learned.Scene{
		Size: s.Size, Colours: pixel.Crop(l.Colours, l.Size, cells),
		Marks: make([]pixel.Label, s.Pixels()), Mask: make([]uint8, s.Pixels()),
	}
	for y := range s.Height {
		for x := range s.Width {
			scene.Mask[y*s.Width+x] = cv.labels[cv.centre(cells.Min.Add(image.Pt(x, y)), side)]
		}
	}
	pixel.Shade(scene.Mask, scene.Mask)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x, pin := range cv.pins[y*cv.Width:][area.Min.X:area.Max.X] {
			if pin != pixel.Undecided {
				scene.Marks[s.cell(image.Pt(area.Min.X+x, y))] = pixel.Unflagged(pin)
			}
		}
	}
	for _, at := range a.wrong {
		scene.Marks[s.cell(at)] = a.to
	}
	s.odds = make([]int16, 0, s.Pixels())
	scene.Look(scene.Bounds(), mirrored).EachRow(func(_ int, row []int16) { s.odds = append(s.odds, row...) })
	if a.to == pixel.Background {
		for p := range s.odds {
			s.odds[p] = -s.odds[p]
		}
	}
	return s
}

// cell returns the sight's pixel that is nearest to one of the preview.
func (s *sight) cell(at image.Point) int {
	at = at.Div(s.side).Sub(s.area.Min)
	return min(max(at.Y, 0), s.Height-1)*s.Width + min(max(at.X, 0), s.Width-1)
}

// at returns the log odds of the stroke's label at a pixel of the preview, in nats.
func (s *sight) at(at image.Point) float64 {
	return min(max(float64(s.odds[s.cell(at)])/learned.One, -mostOdds), mostOdds)
}

// moved returns the bounds, on the preview, of what the network would move with the
// stroke: the pixels that join it, have the other label, and may well lose it.
func (s *sight) moved(cv *canvas, a aim) image.Rectangle {
	var flood pixel.Flood
	reached := make([]pixel.Label, s.Pixels())
	for _, at := range a.wrong {
		reached[s.cell(at)] = pixel.Object
		flood.Add(s.cell(at))
	}
	for p := range flood.Spread(s.Size, 1) {
		if reached[p] == pixel.Undecided && s.odds[p] > mayMoveOdds*learned.One && cv.labels[cv.centre(s.area.Min.Add(s.Point(p)), s.side)] != a.to {
			reached[p] = pixel.Object
			flood.Add(p)
		}
	}
	found := s.Extent(reached, pixel.Object, s.Bounds()).Add(s.area.Min)
	return image.Rectangle{found.Min.Mul(s.side), found.Max.Mul(s.side)}
}
