// Package ground models a plain ground, such as a backdrop, a sheet of paper or a green
// screen, as a smooth surface of colour with some noise.
//
// A quadric is fitted to as much of a rim round the object as agrees with it. That takes
// a few hundred samples, and tells whether the ground is plain at all. The surface then
// bends towards the pixels within that match it. Every processor gives the same numbers.
package ground

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A Picture is what a ground is sought in.
type Picture struct {
	pixel.Size
	Colours []pixel.RGB
}

// A Tolerance is how far a pixel of the ground may be from the surface, in light and in hue.
type Tolerance struct{ Light, Hue int }

// Admits reports whether a tone passes for that of a ground.
func (t Tolerance) Admits(tone, ground Tone) bool {
	light, hue := tone.Against(ground)
	return abs(light) <= t.Light && hue <= t.Hue
}

// toleranceOf returns about three standard deviations, and a little for rounding.
func toleranceOf(lights, hues []int) Tolerance {
	timesMean := func(halves int, values []int) (sum int) {
		for _, v := range values {
			sum += v
		}
		return halves * sum / max(2*len(values), 1)
	}
	return Tolerance{Light: 2 + timesMean(8, lights), Hue: 2 + timesMean(5, hues)}
}

func upperQuartile(values []int) int { return quantile(values, 3, 4) }

// quantile returns the level that so many parts of the values do not exceed.
func quantile(values []int, parts, of int) int {
	if len(values) == 0 {
		return 0
	}
	var counts [256]int
	for _, v := range values {
		counts[min(v, len(counts)-1)]++
	}
	rest := len(values) * parts / of
	return slices.IndexFunc(counts[:], func(n int) bool { rest -= n; return rest < 0 })
}

// A Ground is a surface and the noise about it.
type Ground struct {
	*Surface
	Tolerance
	// Grain is a usual step between two neighbours of the ground: three in four are no larger.
	Grain  int
	screen int
}

// Screen returns the channel of a green or blue screen, and 0 for any other ground.
func (g *Ground) Screen() int { return g.screen }

const (
	cellsAcross = 16    // about how many cells of the surface lie along the picture
	bendSamples = 12000 // about how many pixels it bends towards
	stiffness   = 8     // how many samples the wider surroundings of a cell count for
)

// Ground extends the rim's fit over the picture that it was found in.
func (r *Rim) Ground() *Ground {
	pic := r.picture
	shift, stride := 1, 1
	for (pic.Width+pic.Height)>>shift > 2*cellsAcross*3/2 {
		shift++
	}
	for pic.Pixels()/(stride*stride) > bendSamples {
		stride++
	}
	g := &Ground{Surface: newSurface(pic.Size, shift, r.fit.at), Tolerance: r.Tolerance, screen: r.Screen()}
	// The second bend is stricter, or the surface would creep up a pale object.
	for _, near := range []Tolerance{g.Tolerance, {Light: (g.Light + 1) / 2, Hue: g.Hue}} {
		g.Surface = g.Bend(pic, shift, stride, stiffness, func(_ int, tone, ground Tone) bool { return near.Admits(tone, ground) })
	}
	g.measure(pic, stride)
	return g
}

// measure finds the noise of the samples that pass for ground.
func (g *Ground) measure(pic Picture, stride int) {
	var lights, hues, steps []int
	eachSample(pic.Size, stride, func(at image.Point) {
		tone, ground := ToneOf(pic.Colours[pic.Index(at)]), g.At(at.X, at.Y)
		next := ToneOf(pic.Colours[pic.Index(image.Pt(min(at.X+1, pic.Width-1), at.Y))])
		if light, hue := tone.Against(ground); g.Admits(tone, ground) {
			lights, hues, steps = append(lights, abs(light)), append(hues, hue), append(steps, tone.Distance(next))
		}
	})
	g.Tolerance, g.Grain = toleranceOf(lights, hues), upperQuartile(steps)
}

func eachSample(size pixel.Size, stride int, visit func(at image.Point)) {
	for y := min(stride/2, size.Height-1); y < size.Height; y += stride {
		for x := min(stride/2, size.Width-1); x < size.Width; x += stride {
			visit(image.Pt(x, y))
		}
	}
}
