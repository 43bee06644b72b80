package matting

import (
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/ground"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	backdropSamples = 50_000 // about how many pixels a backdrop is found from
	leastBrightest  = 32     // Darker samples are of deep data that uses little of its range.
	extentsPerRim   = 16     // The rim lies one part in so many of the object's width plus height from it.

	evenWall = 2 // in levels: how uneven a wall or a clear sky may be

	leastTint = 6 // by which a screen's channel outshines the others in a pixel that it has tinted

	hairReaches, spillReaches = 4, 3 // how many times the band's reach each is followed
	hairMargin                = 4    // beyond the noise, from which a pixel may hold a hair
)

// A backdrop is a plain ground, which is known even where the object hides it in part.
type backdrop struct {
	lit    *ground.Ground
	shaded *ground.Surface // with its shadows
	stride int32           // between the samples that they were found from
	marked bool            // It has lines or flecks of its own, so those at the outline are no hairs.
	screen int             // the channel of a green or blue screen, or 0
}

// findBackdrop returns the ground round an outline, or nil if it is not to be relied on.
// Unless the mask was cut against it, only a screen, an even wall or a trimap says that all else is object.
func findBackdrop(problem Problem, outline image.Rectangle, reach int) *backdrop {
	size, corner := pixel.SizeOf(problem.Mask.Rect), problem.Mask.Rect.Min
	stride := int(math.Ceil(math.Sqrt(float64(size.Pixels()) / backdropSamples)))
	pic := ground.Picture{Size: size.Reduced(stride)}
	pic.Colours = make([]pixel.RGB, pic.Pixels())
	sides, brightest := make([]pixel.Label, pic.Pixels()), uint8(0)
	for p := range sides {
		at := corner.Add(pic.Point(p).Mul(stride))
		c := problem.Colour(at.X, at.Y)
		if c.A > 0 {
			pic.Colours[p], sides[p] = shallow([3]uint16{c.R, c.G, c.B}), pixel.LabelOf(problem.Mask.GrayAt(at.X, at.Y).Y)
		} else if p > 0 {
			pic.Colours[p] = pic.Colours[p-1]
		}
		brightest = max(brightest, pic.Colours[p][0], pic.Colours[p][1], pic.Colours[p][2])
	}
	extent := pixel.Cover(outline, stride)
	rim := ground.FindRim(pic, extent.Inset(-(extent.Dx()+extent.Dy())/extentsPerRim))
	if brightest < leastBrightest || !problem.Plain && !rim.IsPlain() {
		return nil
	}
	if !problem.Plain && !problem.Trimap && rim.Screen() == 0 && max(rim.Uneven, rim.Rough) > evenWall {
		return nil
	}
	d := &backdrop{lit: rim.Ground(), stride: int32(stride), screen: rim.Screen()}
	d.marked = d.hasMarks(pic, pic.OpenOutline(sides, 1+hairReaches*reach/stride))
	d.shade(pic, pic.OpenOutline(sides, 1))
	return d
}

// hasMarks reports whether many samples of the ground are darker than both those beside them, or lighter.
func (d *backdrop) hasMarks(pic ground.Picture, sides []pixel.Label) bool {
	const samplesPerFleck = 200
	light := func(p int) int { return int(ground.ToneOf(pic.Colours[p]).Light) }
	samples, marks := 0, 0
	for p := pic.Width; p < len(sides)-pic.Width; p++ {
		if sides[p] != pixel.Background {
			continue
		}
		samples++
		own := light(p)
		excess := func(step int) int {
			before, after := light(p-step), light(p+step)
			return max(own-max(before, after), min(before, after)-own)
		}
		if max(excess(1), excess(pic.Width)) > hairMargin+2*d.lit.Light {
			marks++
		}
	}
	return marks > samples/samplesPerFleck
}

// shade bends the ground to the samples of it that have its hue and lie on an even slope.
func (d *backdrop) shade(pic ground.Picture, sides []pixel.Label) {
	const shift, stride, stiffness, shadowHue = 1, 1, 1, 8
	light := func(p int) int { return int(ground.ToneOf(pic.Colours[min(max(p, 0), len(sides)-1)]).Light) }
	d.shaded = d.lit.Bend(pic, shift, stride, stiffness, func(p int, tone, lit ground.Tone) bool {
		if sides[p] != pixel.Background {
			return false
		}
		change, hue := tone.Against(lit)
		if hue > d.lit.Hue+max(change, -change)/shadowHue {
			return false
		}
		bend := func(step int) int { v := 2*int(tone.Light) - light(p-step) - light(p+step); return max(v, -v) }
		return max(change, -change) <= d.lit.Light || max(bend(1), bend(pic.Width)) <= hairMargin+2*d.lit.Light
	})
}

func shallow(c [3]uint16) pixel.RGB {
	return pixel.RGB{uint8(c[0] >> 8), uint8(c[1] >> 8), uint8(c[2] >> 8)}
}

func (d *backdrop) under(s *site) ground.Tone {
	return d.shaded.At(int(s.x/d.stride), int(s.y/d.stride))
}

func (d *backdrop) contrast(s *site) int {
	return ground.ToneOf(shallow(s.colour)).Distance(d.under(s))
}

func (d *backdrop) isTinted(s *site) bool {
	return d.screen > 0 && ground.Key(shallow(s.colour), d.screen) > leastTint
}

// mayMixKeyed reports whether a site's mix is worth seeking, a step beyond another. The band so
// follows hair outwards, and a blurred edge and spilt light inwards. It leaves the bare ground
// alone, and the even inside of the object.
func (b *band) mayMixKeyed(s, from *site) bool {
	const edgeDepth = 2
	d, depth := b.backdrop, int(s.depth)
	switch {
	case s.side == outside:
		return depth <= edgeDepth || depth <= hairReaches*b.reach && d.contrast(s) > d.lit.Light+hairMargin &&
			(depth <= leastReach || d.screen > 0 || b.standsOut(s))
	case d.screen > 0:
		return depth <= b.reach || depth <= spillReaches*b.reach && d.isTinted(s)
	}
	return depth <= leastReach+b.reach/reachesPerSolid || depth <= b.reach && from.rim == 0 && d.contrast(s) > d.contrast(from)+hairMargin
}

// standsOut reports whether a site differs from the pixels a little way round it, as a hair does and a shadow does not.
func (b *band) standsOut(s *site) bool {
	const channels = 3
	at, reach := b.Mask.Rect.Min.Add(image.Pt(int(s.x), int(s.y))), strandReach+b.reach/reachesPerSolid
	sum := func(x, y int) int {
		c := b.Colour(min(max(x, b.Mask.Rect.Min.X), b.Mask.Rect.Max.X-1), min(max(y, b.Mask.Rect.Min.Y), b.Mask.Rect.Max.Y-1))
		return int(c.R) + int(c.G) + int(c.B)
	}
	own := int(s.colour[0]) + int(s.colour[1]) + int(s.colour[2])
	bends := func(dx, dy int) bool {
		bend := 2*own - sum(at.X-dx, at.Y-dy) - sum(at.X+dx, at.Y+dy)
		return max(bend, -bend) > channels*pixel.Widen*(b.backdrop.lit.Light+hairMargin)
	}
	return bends(reach, 0) || bends(0, reach)
}
