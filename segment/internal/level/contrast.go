package level

import (
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	smoothnessFloor = 0.02 // the share of the smoothness that even the strongest edge pays
	edgeTolerance   = 0.67 // the larger, the stronger an edge must be to be cheap
	leastStrength   = 36   // keeps the noise of a flat picture from counting as edges
	textureRadius   = 4    // of an edge's surroundings, in pixels of about the coarse level

	textureSamples = 2 * CoarsePixels // the most places at which the usual strength is measured
)

// Shading and shadow change brightness, while the outlines of things more often
// change hue. So edges and distances count hue for more than brightness.
const (
	lightWeight, redWeight, yellowWeight = 2, 9, 3 // in the strength of an edge

	redScale, yellowScale, scaleUnit = 26, 15, 32 // in opponent colours, as fractions
	neutral                          = 128        // the opponent colour of grey
)

// Opponent returns a copy of a level whose channels are brightness, red against
// green, and yellow against blue.
func (l *Level) Opponent() *Level {
	o := *l
	o.Colours = make([]pixel.RGB, len(l.Colours))
	centred := func(v int) uint8 { return uint8(min(max(neutral+v, 0), math.MaxUint8)) }
	for p, c := range l.Colours {
		r, g, b := int(c[0]), int(c[1]), int(c[2])
		o.Colours[p] = pixel.RGB{uint8((r + g + b) / 3), centred((r - g) * redScale / scaleUnit), centred((r + g - 2*b) * yellowScale / scaleUnit)}
	}
	return &o
}

// edgeStrength is a squared distance between colours along the same three axes.
func edgeStrength(p, q *pixel.RGB) int {
	r, g, b := int(p[0])-int(q[0]), int(p[1])-int(q[1]), int(p[2])-int(q[2])
	light, red, yellow := r+g+b, r-g, r+g-2*b
	return lightWeight*light*light + redWeight*red*red + yellowWeight*yellow*yellow
}

// Contrast returns the cost of parting two neighbours, which is at most weight.
// An edge is cheap to cut if it is strong for the picture and for its own
// surroundings, so a faint outline can beat the edges within a texture.
func (l *Level) Contrast(weight float64) func(p, q int) float64 {
	usual, shift, columns := l.usualStrengths()
	width := uint32(l.Width) // 32 bits divide faster
	return func(p, q int) float64 {
		u := usual[int(uint32(p)/width>>shift)*columns+int(uint32(p)%width>>shift)]
		// The fourth power falls much as exp(-strength) does, and is the same on every processor.
		t := u / (u + float64(edgeStrength(&l.Colours[p], &l.Colours[q])))
		t *= t
		return float64(weight * (smoothnessFloor + float64((1-smoothnessFloor)*t*t)))
	}
}

// usualStrengths samples a level once in each square of side 1<<shift. It returns
// for each the strength of edge that counts as ordinary there.
func (l *Level) usualStrengths() (usual []float64, shift uint, columns int) {
	for len(l.Colours)>>(2*shift) > textureSamples {
		shift++
	}
	grid := l.Reduced(1 << shift)
	usual, counts := make([]float64, grid.Pixels()), make([]float64, grid.Pixels())
	total := 0.0
	for i := range usual {
		x, y := i%grid.Width<<shift, i/grid.Width<<shift
		here, right, below := y*l.Width+x, y*l.Width+min(x+1, l.Width-1), min(y+1, l.Height-1)*l.Width+x
		usual[i] = float64(edgeStrength(&l.Colours[here], &l.Colours[right]) + edgeStrength(&l.Colours[here], &l.Colours[below]))
		counts[i], total = 1, total+usual[i]
	}
	grid.Pool(usual, textureRadius)
	grid.Pool(counts, textureRadius)
	mean := total/float64(len(usual)) + leastStrength
	for i := range usual {
		usual[i] = edgeTolerance * (mean + usual[i]/counts[i])
	}
	return usual, shift, grid.Width
}
