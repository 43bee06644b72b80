package studio

import (
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// units is the width of every scene, in which places and lengths are given. A place is
// a complex number, and 0 is the middle of the picture.
const units = 400

type rgb [3]float64

func (c rgb) times(k float64) rgb { return rgb{k * c[0], k * c[1], k * c[2]} }

func (c rgb) towards(d rgb, share float64) rgb {
	return rgb{c[0] + share*(d[0]-c[0]), c[1] + share*(d[1]-c[1]), c[2] + share*(d[2]-c[2])}
}

// A paint gives the colour at each place.
type paint func(at complex128) rgb

func flat(c rgb) paint { return func(complex128) rgb { return c } }

// A shape gives the distance to its outline, which is negative within.
type shape struct {
	middle, reach complex128 // of a rectangle round it
	distance      func(at complex128) float64
}

func box(middle complex128, width, height, corner float64) shape {
	return shape{middle, complex(width/2, height/2), func(at complex128) float64 {
		x, y := math.Abs(real(at-middle))-width/2+corner, math.Abs(imag(at-middle))-height/2+corner
		return math.Hypot(max(x, 0), max(y, 0)) + min(max(x, y), 0) - corner
	}}
}

func disc(middle complex128, radius float64) shape { return box(middle, 2*radius, 2*radius, radius) }

// hollow returns a line of some width along the inside of a shape's outline.
func hollow(s shape, width float64) shape {
	return shape{s.middle, s.reach, func(at complex128) float64 { return math.Abs(s.distance(at)+width/2) - width/2 }}
}

func line(from, to complex128, width float64) shape {
	step := to - from + 1e-9
	return shape{(from + to) / 2, complex(math.Abs(real(step))+width, math.Abs(imag(step))+width) / 2, func(at complex128) float64 {
		return cmplx.Abs(at-from-step*complex(clamp(real((at-from)/step)), 0)) - width/2
	}}
}

// curve joins the places that a function gives from 0 to 1.
func curve(steps int, width float64, place func(t float64) complex128) (lines []shape) {
	for i := range steps {
		lines = append(lines, line(place(float64(i)/float64(steps)), place(float64(i+1)/float64(steps)), width))
	}
	return lines
}

func clamp(v float64) float64 { return min(max(v, 0), 1) }

type canvas struct {
	rng           *rand.Rand
	width, height int
	scale         float64 // pixels to a unit
	colours       []rgb
	alpha         []float64
	scene         Scene

	softness, noise float64 // the width of an edge in pixels, and the camera's noise
	quality         int     // of the JPEG, or 0 for none
}

func (c *canvas) between(low, high float64) float64 { return low + (high-low)*c.rng.Float64() }
func (c *canvas) oneIn(n int) bool                  { return c.rng.IntN(n) == 0 }

func (c *canvas) place(p int) complex128 {
	return complex((float64(p%c.width-c.width/2)+0.5)/c.scale, (float64(p/c.width-c.height/2)+0.5)/c.scale)
}

func (c *canvas) point(at complex128) image.Point {
	return image.Pt(int(real(at)*c.scale+float64(c.width/2)), int(imag(at)*c.scale+float64(c.height/2)))
}

func (c *canvas) piece(at complex128) { c.scene.Pieces = append(c.scene.Pieces, c.point(at)) }
func (c *canvas) hole(at complex128)  { c.scene.Holes = append(c.scene.Holes, c.point(at)) }

// cover visits the pixels that some shapes cover, once they are moved and their edge has some width.
func (c *canvas) cover(shapes []shape, move complex128, edge float64, visit func(p int, share float64)) {
	window := func(s shape) image.Rectangle {
		around := s.reach + complex(edge, edge)
		return image.Rectangle{c.point(s.middle + move - around), c.point(s.middle + move + around)}.Inset(-1).Intersect(image.Rect(0, 0, c.width, c.height))
	}
	var all image.Rectangle
	for _, s := range shapes {
		all = all.Union(window(s))
	}
	shares := make([]float64, all.Dx()*all.Dy())
	for _, s := range shapes {
		area := window(s)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				i := (y-all.Min.Y)*all.Dx() + x - all.Min.X
				shares[i] = max(shares[i], clamp(0.5-s.distance(c.place(y*c.width+x)-move)/edge))
			}
		}
	}
	for i, share := range shares {
		if share > 0 {
			visit((all.Min.Y+i/all.Dx())*c.width+all.Min.X+i%all.Dx(), share)
		}
	}
}

// fill paints shapes as part of the subject.
func (c *canvas) fill(with paint, opacity float64, shapes ...shape) {
	c.cover(shapes, 0, c.softness/c.scale, func(p int, share float64) {
		c.colours[p] = c.colours[p].towards(with(c.place(p)), opacity*share)
		c.alpha[p] += opacity * share * (1 - c.alpha[p])
	})
}

// shadow darkens the ground softly under shapes, in two scenes of three.
func (c *canvas) shadow(shapes ...shape) {
	if c.oneIn(3) {
		return
	}
	depth := c.between(0.1, 0.35)
	c.darkenMoved(depth, complex(c.between(-6, 6), c.between(2, 9)), c.between(12, 30), shapes)
}

// darken takes a share of its light from the ground under shapes whose edge has some width.
func (c *canvas) darken(depth, edge float64, shapes ...shape) { c.darkenMoved(depth, 0, edge, shapes) }

func (c *canvas) darkenMoved(depth float64, move complex128, edge float64, shapes []shape) {
	c.cover(shapes, move, edge, func(p int, share float64) {
		c.colours[p] = c.colours[p].times(1 - depth*share*share*(3-2*share))
	})
}

// waves returns a smooth pattern of about some wavelength, from -1 to 1.
func (c *canvas) waves(length float64) func(at complex128) float64 {
	var turns [3]complex128
	for i := range turns {
		turns[i] = cmplx.Rect(2*math.Pi/length*c.between(0.6, 1.4), c.between(0, 2*math.Pi))
	}
	phase := c.between(0, 2*math.Pi)
	return func(at complex128) (sum float64) {
		for i, turn := range turns {
			sum += math.Sin(real(at*turn) + phase*float64(i+1))
		}
		return sum / float64(len(turns))
	}
}

// ground covers the canvas with a colour, under light that varies by up to some share.
func (c *canvas) ground(colour rgb, uneven float64) {
	slope, vignette := cmplx.Rect(c.between(0, uneven)/units, c.between(0, 2*math.Pi)), c.between(0, uneven)
	mottle, depth := c.waves(c.between(120, 300)), c.between(0, uneven/4)
	for p := range c.colours {
		at := c.place(p)
		out := (real(at)*real(at) + imag(at)*imag(at)) / (units * units / 2)
		c.colours[p] = colour.times(1 + real(at*slope) - vignette*out*math.Sqrt(out) + depth*mottle(at))
	}
}
