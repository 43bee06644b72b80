package outline

import (
	"cmp"
	"image"
	"math"
	"slices"
)

// A crossing is where a ring passes the centres of a row: just before a pixel's.
type crossing struct {
	image.Point
	turns int // what it adds to the winding number
}

// audit counts the pixels that a path and the steps of its ring put on different
// sides, and returns those that are further from the path than tolerance.
func audit(path Path, steps []step, tolerance float64) (lost int, deep map[image.Point]bool) {
	points := path.flatten()
	var crossings []crossing
	for i, a := range points {
		crossings = appendCrossings(crossings, a, points[(i+1)%len(points)])
	}
	for _, s := range steps { // Taken backwards, they cancel the path's.
		crossings = appendCrossings(crossings, s.start().add(s.heading), s.start())
	}
	slices.SortFunc(crossings, func(a, b crossing) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
	deep = map[image.Point]bool{}
	turns := 0
	for i, c := range crossings {
		turns += c.turns
		for x := c.X; turns != 0 && x < crossings[i+1].X; x++ {
			deep[image.Pt(x, c.Y)] = true
		}
	}
	lost = len(deep)
	for i, a := range points {
		b := points[(i+1)%len(points)]
		for y := nextCentre(min(a.Y, b.Y) - tolerance); y < nextCentre(max(a.Y, b.Y)+tolerance); y++ {
			for x := nextCentre(min(a.X, b.X) - tolerance); x < nextCentre(max(a.X, b.X)+tolerance); x++ {
				if deep[image.Pt(x, y)] && centre(x, y).distanceFrom(a, b) <= tolerance {
					delete(deep, image.Pt(x, y))
				}
			}
		}
	}
	return lost, deep
}

func appendCrossings(crossings []crossing, a, b Point) []crossing {
	turns := 1
	if a.Y > b.Y {
		a, b, turns = b, a, -1
	}
	for y := nextCentre(a.Y); y < nextCentre(b.Y); y++ {
		x := a.towards(b, (centre(0, y).Y-a.Y)/(b.Y-a.Y)).X
		crossings = append(crossings, crossing{image.Pt(nextCentre(x), y), turns})
	}
	return crossings
}

func centre(x, y int) Point { return Point{float64(x) + 0.5, float64(y) + 0.5} }

// nextCentre returns the first row or column whose centre is at v or beyond.
func nextCentre(v float64) int { return int(math.Ceil(v - 0.5)) }

// distanceFrom returns how far p is from the side that joins a and b.
func (p Point) distanceFrom(a, b Point) float64 {
	side := b.sub(a)
	share := p.sub(a).dot(side) / max(side.dot(side), math.SmallestNonzeroFloat32)
	return a.towards(b, max(0, min(share, 1))).sub(p).length()
}

// flatten returns points along the path, about a pixel apart or closer.
func (p Path) flatten() (points []Point) {
	const fewest = 6
	for i, s := range p {
		c := bezier{p[(i+len(p)-1)%len(p)].End, s.Control[0], s.Control[1], s.End}
		parts := fewest + int(c[3].sub(c[0]).length())
		for k := range parts {
			point, _ := c.at(float64(k+1) / float64(parts))
			points = append(points, point)
		}
	}
	return points
}
