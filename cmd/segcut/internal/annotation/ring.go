package annotation

import (
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/outline"
)

// oneRing joins all rings into one, for formats that know neither holes nor pieces.
// It goes to each ring and back by the same short line, which encloses nothing.
func oneRing(polygons []outline.Polygon) (ring []image.Point) {
	var c chain
	for _, polygon := range polygons {
		c.add(polygon.Outer)
		for _, hole := range polygon.Holes {
			c.add(hole)
		}
	}
	for i := 0; len(ring) < len(c.points); i = c.next[i] {
		ring = append(ring, c.points[i])
	}
	return ring
}

// A chain is a ring as a linked list.
type chain struct {
	points []image.Point
	next   []int
}

// add splices a ring in where it comes close to the chain.
func (c *chain) add(ring []image.Point) {
	first := len(c.points)
	if first == 0 {
		c.extend(ring, 0)
		return
	}
	from, to := closest(c.points, ring)
	back := c.next[from]
	c.next[from] = first
	c.extend(slices.Concat(ring[to:], ring[:to+1], c.points[from:from+1]), back)
}

func (c *chain) extend(points []image.Point, then int) {
	for _, p := range points {
		c.points = append(c.points, p)
		c.next = append(c.next, len(c.points))
	}
	c.next[len(c.next)-1] = then
}

// closest returns the nearest pair of points from two lists. Long lists are sampled.
func closest(a, b []image.Point) (inA, inB int) {
	const samplesA, samplesB = 2048, 64
	least := math.Inf(1)
	for i := 0; i < len(a); i += 1 + len(a)/samplesA {
		for j := 0; j < len(b); j += 1 + len(b)/samplesB {
			x, y := float64(a[i].X-b[j].X), float64(a[i].Y-b[j].Y)
			if x*x+y*y < least {
				inA, inB, least = i, j, x*x+y*y
			}
		}
	}
	return inA, inB
}
