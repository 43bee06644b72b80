package studio

import (
	"math"
	"math/cmplx"
)

// backdrop lays a ground for a product: mostly white or grey, sometimes tinted or black.
func (c *canvas) backdrop() rgb {
	white := c.between(232, 255)
	colour := []rgb{{255, 255, 255}, {white, white, white}, {white, white - 2, white - 7}, {205, 207, 212}, {245, 205, 215}, {14, 14, 16}}[c.rng.IntN(6)]
	c.ground(colour, []float64{0, 0.04, 0.15}[c.rng.IntN(3)])
	return colour
}

// against returns a colour, one time in three a grey, that stands well out from a ground.
func (c *canvas) against(ground rgb) rgb {
	for {
		colour := rgb{c.between(0, 255), c.between(0, 255), c.between(0, 255)}
		if c.oneIn(3) {
			colour[1], colour[2] = colour[0], colour[0]
		}
		if math.Abs(colour[0]-ground[0])+math.Abs(colour[1]-ground[1])+math.Abs(colour[2]-ground[2]) > 220 {
			return colour
		}
	}
}

// material shades and textures a colour.
func (c *canvas) material(colour rgb) paint {
	shading, grain, rough := c.waves(150), c.waves(6), c.between(0, 0.08)
	return func(at complex128) rgb { return colour.times(0.95 + 0.12*shading(at) + rough*grain(at)) }
}

// mug draws a body with a handle and some print.
func (c *canvas) mug(body paint, ink rgb) {
	width, height, middle := c.between(110, 190), c.between(150, 230), complex(c.between(-50, -20), c.between(-15, 10))
	side := middle + complex(width/2, 0)
	shapes := []shape{box(middle, width, height, c.between(4, 30)), hollow(box(side, 150, 110, 50), c.between(10, 22))}
	if c.oneIn(2) {
		c.shadow(shapes...)
	} else {
		c.shadow(box(middle+complex(0, height/2), width+50, 26, 13))
	}
	c.fill(body, 1, shapes...)
	c.fill(flat(ink), 1, hollow(disc(middle-25i, 26), 9), hollow(disc(middle+40i-14, 9), 4), box(middle+40i+14, 5, 22, 0))
	c.hole(side + 30)
	c.piece(middle - 25i)
	c.piece(middle + 40i - 14)
}

func product(c *canvas) {
	colour := c.against(c.backdrop())
	c.mug(c.material(colour), colour.times(0.5))
}

// pale is nearly the ground's colour, and in some scenes has a stripe of light that is no darker.
func pale(c *canvas) {
	white := c.between(238, 255)
	c.ground(rgb{white, white, white}, c.between(0, 0.02))
	lightest, fall, stripe := white-c.between(1, 16), c.between(14, 30), c.between(-70, -10)
	c.noise, c.quality = c.noise/2, max(c.quality, 85)
	c.mug(func(at complex128) rgb {
		v := lightest - fall*math.Sqrt(clamp(math.Abs(real(at)-stripe)/110))
		return rgb{v, v, v - 1}
	}, c.against(rgb{white, white, white}))
}

// bag is pale, and darkens the ground round it and within its handle by more than it differs from that.
func bag(c *canvas) {
	white := c.between(244, 255)
	c.ground(rgb{white, white, white}, 0)
	c.noise, c.quality = c.noise/2, max(c.quality, 85)
	width, face := c.between(130, 180), white-c.between(10, 18)
	shapes := []shape{box(35i, width, 170, 6), hollow(disc(-50i, 0.36*width), c.between(7, 14))}
	c.darken(c.between(0.15, 0.3), 22, hollow(disc(3-44i, 0.36*width), 10), box(3+41i, width, 170, 6))
	c.fill(flat(rgb{face, face, face - 3}), 1, shapes...)
	c.fill(flat(c.against(rgb{white, white, white})), 1, disc(35i, 25))
	c.hole(-72i)
	c.piece(90i)
}

// lettered is a product whose print has the ground's very colour.
func lettered(c *canvas) {
	c.ground(rgb{255, 255, 255}, 0)
	c.mug(c.material(c.against(rgb{255, 255, 255})), rgb{255, 255, 255})
}

func things(c *canvas) {
	ground := c.backdrop()
	turns := c.between(2, 3)
	sets := [][]shape{
		{box(-115, c.between(70, 120), c.between(150, 240), 14)}, {box(-25, c.between(4, 12), 190, 2)},
		{disc(40-90i, c.between(4, 14))}, {disc(90-85i, c.between(2.5, 6))}, {box(150-90i, 22, 9, 1)},
		curve(120, c.between(2.5, 5), func(t float64) complex128 { return 95 + 45i + cmplx.Rect(30+45*t, 2*math.Pi*turns*t) }),
	}
	var all []shape
	for _, set := range sets {
		all = append(all, set...)
	}
	c.shadow(all...)
	for _, set := range sets {
		c.fill(c.material(c.against(ground)), 1, set...)
		c.piece(set[0].middle)
	}
	c.hole(95 + 45i)
}

func necklace(c *canvas) {
	ground := c.backdrop()
	radius, bead := c.between(70, 105), c.between(2, 5)
	var chain []shape
	for i, beads := 0.0, math.Ceil(3.6*radius/bead); i < beads; i++ {
		chain = append(chain, disc(cmplx.Rect(radius, 2*math.Pi*i/beads)-25i, bead))
	}
	pendant := box(complex(0, radius-5), 28, 44, 14)
	c.shadow(append(chain, pendant)...)
	c.fill(c.material([]rgb{{205, 165, 70}, {135, 135, 140}}[c.rng.IntN(2)]), 1, chain...)
	c.fill(c.material(c.against(ground)), 1, pendant)
	c.piece(pendant.middle)
	c.hole(-25i)
}

// logo is an emblem, perhaps with a pale filling, and two lines of letters: o, i, l and b.
func logo(c *canvas) {
	ground := []rgb{{255, 255, 255}, {255, 255, 255}, {20, 24, 40}, {c.between(0, 255), c.between(0, 255), 200}}[c.rng.IntN(4)]
	c.ground(ground, 0)
	c.softness, c.noise, c.quality = 1, 0, c.quality*c.rng.IntN(2)
	ink := c.against(ground)
	c.fill(flat(ink), 1, hollow(disc(-135, 48), c.between(4, 25)))
	if c.oneIn(2) {
		c.fill(flat(ground.towards(ink, c.between(0.1, 0.3))), 1, disc(-135, 45))
		c.fill(flat(ink), 1, hollow(disc(-135, 48), 5))
		c.piece(-135)
	} else {
		c.hole(-135)
	}
	for row, size := range []float64{c.between(22, 34), c.between(9, 13)} {
		with, width := flat(c.against(ground)), max(size*c.between(0.14, 0.24), 1.8)
		for at := complex(-55, float64(60*row-20)); real(at) < 170; at += complex(1.3*size, 0) {
			up := complex(0, -size/2)
			switch letter := c.rng.IntN(4); letter {
			case 0:
				c.fill(with, 1, line(at-up, at+up*0.8, width), disc(at+1.8*up, 0.75*width))
				c.piece(at + 1.8*up)
			case 1:
				c.fill(with, 1, line(at-up, at+2*up, width))
				c.piece(at)
			default:
				stem := at - complex(size/2-width/2, 0)
				c.fill(with, 1, hollow(disc(at, size/2), width), line(stem, stem+complex(float64(letter-2)*2, 0)*up, width))
				c.hole(at)
			}
		}
	}
}

func signature(c *canvas) { c.sign(func() {}) }

// ruled is a signature on lined paper, which lies a little askew.
func ruled(c *canvas) {
	c.sign(func() {
		gap, across := c.between(18, 30), cmplx.Rect(units, c.between(-0.04, 0.04))
		for y := -units/2 + c.between(0, gap); y < units/2; y += gap {
			c.darken(0.2, 1, line(complex(0, y)-across, complex(0, y)+across, 1.2))
		}
	})
}

// dimmed is a signature under the shadow of a hand.
func dimmed(c *canvas) {
	c.sign(func() {
		c.darken(c.between(0.25, 0.45), c.between(50, 90), disc(complex(c.between(-150, 150), 150), 150))
	})
}

// sign writes on paper that something else has marked first.
func (c *canvas) sign(mark func()) {
	white := c.between(185, 250)
	c.ground(rgb{white, white - c.between(0, 5), white - c.between(0, 18)}, c.between(0, 0.3))
	mark()
	c.noise = c.between(1, 4.5) // the paper's grain
	pen, pressure, width := []rgb{{30, 45, 140}, {25, 25, 30}, {95, 95, 100}, {170, 30, 40}}[c.rng.IntN(4)], c.waves(60), c.between(1.6, 3.2)
	ink := func(at complex128) rgb { return pen.towards(rgb{white, white, white}, 0.12+0.12*pressure(at)) }
	for _, start := range []complex128{-165, 15} {
		loops, height := float64(3+c.rng.IntN(3)), c.between(18, 40)
		c.fill(ink, 1, curve(150, width, func(t float64) complex128 {
			sin, cos := math.Sincos(2 * math.Pi * loops * t)
			return start + complex(140*t+15*sin, height*cos)
		})...)
		c.hole(start + complex(70/loops, -0.6*height))
		c.fill(ink, 1, disc(start+60-60i, 0.6*width+0.7))
		c.piece(start + 60 - 60i)
	}
	c.fill(ink, 1, line(-150+75i, 140+62i, width))
}

// bust draws a head and shoulders, which may run out of the picture, and light that the ground spills on them.
func (c *canvas) bust(shirt, spill rgb, hairs int) {
	head, radius := complex(c.between(-30, 30), -40), c.between(42, 55)
	skin, hair := rgb{228, 175, 145}.times(c.between(0.5, 1.05)), []rgb{{205, 165, 90}, {50, 35, 25}, {140, 70, 35}, {190, 190, 190}}[c.rng.IntN(4)]
	lit := func(colour rgb, s shape) {
		with := c.material(colour)
		c.fill(func(at complex128) rgb {
			v, k := with(at), math.Exp(min(s.distance(at), 0)/4)
			return rgb{v[0] + k*spill[0], v[1] + k*spill[1], v[2] + k*spill[2]}
		}, 1, s)
	}
	lit(skin, box(head+70i, 42, 70, 5))
	if c.oneIn(3) {
		lit(shirt, box(head+130i, 200, 90, 35))
	} else {
		lit(shirt, box(head+235i, c.between(180, 320), 300, 60))
	}
	lit(hair, disc(head-8i, radius+6))
	lit(skin, box(head+12i, 1.7*radius, 2*radius, 0.85*radius))
	for range hairs {
		out, bend, length := cmplx.Rect(1, c.between(-3.4, 0.3)), c.between(-0.9, 0.9), c.between(8, 32)
		c.fill(flat(hair), c.between(0.4, 0.9), curve(5, c.between(0.6, 1.3), func(t float64) complex128 {
			return head - 8i + out*(complex(radius+3, 0)+cmplx.Rect(length*t, bend*t))
		})...)
	}
	c.piece(head)
}

func screen(c *canvas) {
	ground := []rgb{{40, 175, 65}, {20, 215, 30}, {75, 165, 95}, {25, 70, 195}}[c.rng.IntN(4)]
	c.ground(ground, c.between(0.05, 0.3))
	shirt := []rgb{{235, 235, 235}, {35, 35, 40}, {175, 40, 50}, {130, 125, 120}}[c.rng.IntN(4)]
	c.bust(shirt, ground.times(c.between(0, 0.2)), 60+c.rng.IntN(160))
}

func portrait(c *canvas) {
	white := c.between(200, 250)
	wall := rgb{white - c.between(0, 12), white - 4, white - c.between(0, 12)}
	c.ground(wall, c.between(0, 0.2))
	c.bust(c.against(wall), rgb{}, c.rng.IntN(60))
}
