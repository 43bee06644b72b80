package eval

import (
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment"
)

// This file says where a simulated user clicks or paints.

const (
	brushRadius = 3 // where the mistake has room for it

	strokeStep  = 5   // pixels from one point of a stroke to the next
	strokeSteps = 12  // the most of them each way from its middle
	strokeRoom  = 0.5 // A stroke ends where the mistake is thinner than this share of its middle.
)

// A mistake is a region that is joined, and wrong in one way.
type mistake struct {
	box        image.Rectangle // with a rim of one pixel
	vertical   []int           // each pixel's distance to the border within its column
	background bool            // is what it should be
}

// worstMistake returns the largest. Some pixel must be wrong.
func worstMistake(mask, truth *image.Gray) *mistake {
	region, width := largestMistake(mask, truth), truth.Stride
	m := &mistake{background: truth.Pix[region[0]] == background}
	for _, p := range region {
		m.box = m.box.Union(image.Rect(p%width-1, p/width-1, p%width+2, p/width+2))
	}
	w := m.box.Dx()
	m.vertical = make([]int, w*m.box.Dy())
	for _, p := range region {
		m.vertical[(p/width-m.box.Min.Y)*w+p%width-m.box.Min.X] = math.MaxInt32
	}
	for p := w; p < len(m.vertical); p++ {
		m.vertical[p] = min(m.vertical[p], m.vertical[p-w]+1)
	}
	for p := len(m.vertical) - w - 1; p >= 0; p-- {
		m.vertical[p] = min(m.vertical[p], m.vertical[p+w]+1)
	}
	return m
}

// room returns the square of a point's distance from the border, or gives up with
// any number that is at most floor.
func (m *mistake) room(at image.Point, floor int) int {
	if !at.In(m.box) {
		return 0
	}
	p := (at.Y-m.box.Min.Y)*m.box.Dx() + at.X - m.box.Min.X
	least := m.vertical[p] * m.vertical[p]
	for dx := 1; dx*dx < least && least > floor; dx++ {
		nearer := min(m.vertical[p-dx], m.vertical[p+dx])
		least = min(least, dx*dx+nearer*nearer)
	}
	return least
}

// click returns a dab at the point that is farthest from the border.
func (m *mistake) click() segment.Stroke {
	var centre image.Point
	most := 0
	for p := range m.vertical {
		at := m.box.Min.Add(image.Pt(p%m.box.Dx(), p/m.box.Dx()))
		if room := m.room(at, most); room > most {
			centre, most = at, room
		}
	}
	return segment.Stroke{Points: []image.Point{centre}, Radius: min(brushRadius, int(math.Sqrt(float64(most)))-1), Background: m.background}
}

// stroke returns a line through that point, along the mistake's ridge.
func (m *mistake) stroke() segment.Stroke {
	s := m.click()
	middle := s.Points[0]
	depth := math.Sqrt(float64(m.room(middle, 0)))
	s.Radius = min(s.Radius, int(strokeRoom*depth))
	least := max(strokeRoom*depth, float64(s.Radius)+1)
	forth, heading := m.follow(middle, 0, math.Pi, least)
	back, _ := m.follow(middle, heading+math.Pi, math.Pi/4, least)
	slices.Reverse(back)
	s.Points = slices.Concat(back, s.Points, forth)
	return s
}

// follow walks from a point for as long as the border is at least so far. The first
// step may turn from the heading by some angle, and later ones by half a right angle.
// It returns the points, and the heading of the first.
func (m *mistake) follow(at image.Point, heading, turn, least float64) (path []image.Point, first float64) {
	const choices = 8 // of heading, to either side
	for range strokeSteps {
		best, most, ahead := at, 0, heading
		for i := range 2*choices + 1 {
			angle := ahead + turn*float64((i+1)/2*(1-i%2*2))/choices // straight on, then to each side in turn
			step := image.Pt(int(math.Round(strokeStep*math.Cos(angle))), int(math.Round(strokeStep*math.Sin(angle))))
			if room := min(m.room(at.Add(step), most), m.room(at.Add(step.Div(2)), most)); room > most {
				best, most, heading = at.Add(step), room, angle
			}
		}
		if float64(most) < least*least {
			break
		}
		if path == nil {
			first = heading
		}
		at, path, turn = best, append(path, best), math.Pi/4
	}
	return path, first
}

// largestMistake returns the most pixels that are joined and wrong in the same way.
func largestMistake(mask, truth *image.Gray) (largest []int) {
	seen, width := make([]bool, len(truth.Pix)), truth.Stride
	for start, want := range truth.Pix {
		if want == unscored || mask.Pix[start] == want || seen[start] {
			continue
		}
		var region []int
		join := func(p int, inside bool) {
			if inside && !seen[p] && truth.Pix[p] == want && mask.Pix[p] != want {
				seen[p], region = true, append(region, p)
			}
		}
		join(start, true)
		for i := 0; i < len(region); i++ {
			p := region[i]
			join(p-1, p%width > 0)
			join(p+1, (p+1)%width > 0)
			join(p-width, p >= width)
			join(p+width, p+width < len(seen))
		}
		if len(region) > len(largest) {
			largest = region
		}
	}
	return largest
}
