package level

import (
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// Smoothness is what two neighbours of one colour pay for differing, in nats.
const (
	// CoarseSmoothness is that of the level on which a cut starts.
	CoarseSmoothness = 12

	// That of a finer level grows with the root of how much finer it is, from
	// levelSmoothness, up to a limit that lets a line one pixel wide pay for its outline.
	levelSmoothness = 8
	mostSmoothness  = 30

	smallSides = 200 // the width plus height below which a picture is smoothed less
)

// Smoothness returns that of l in a cut that started on coarse. It rises with the
// size, since areas grow faster than their outlines.
func (l *Level) Smoothness(coarse *Level) float64 {
	finer := float64(coarse.Factor) / float64(l.Factor)
	return max(min(levelSmoothness*math.Sqrt(finer), mostSmoothness), CoarseSmoothness)
}

// ScaleSmoothness gives a small picture less smoothness, since its objects have
// few pixels to pay for their outlines.
func ScaleSmoothness(smoothness float64, picture pixel.Size) float64 {
	return smoothness * min(float64(picture.Width+picture.Height)/smallSides, 1)
}
