package correct

import (
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A stroke along a wire or a hair is wider than what it points at, so most of its pixels
// are the ground behind. Learning from those would take the ground too.

const (
	traceLength   = 3   // the least length of such a stroke, in widths of its brush
	traceProbes   = 16  // how many cuts across it are looked at
	traceShare    = 0.6 // of them must show a line,
	traceContrast = 45  // which differs by so much from the ground on both sides,
	traceRatio    = 3   // and by so many times as much as that ground varies
)

// traces reports whether a brush runs along a line that is thinner than itself.
func (cv *canvas) traces(f footprint) bool {
	steps, length := make([]float64, len(f.path)), 0.0
	for i := 1; i < len(f.path); i++ {
		step := f.path[i].Sub(f.path[i-1])
		steps[i] = math.Sqrt(float64(int64(step.X)*int64(step.X) + int64(step.Y)*int64(step.Y)))
		length += steps[i]
	}
	if length < float64(traceLength*(2*f.radius+1)) {
		return false
	}
	lines, i, passed := 0, 1, 0.0
	for probe := range traceProbes {
		along := length * float64(2*probe+1) / (2 * traceProbes)
		for ; i+1 < len(steps) && passed+steps[i] <= along; i++ {
			passed += steps[i]
		}
		from, step := f.path[i-1], f.path[i].Sub(f.path[i-1])
		across := func(offset int) pixel.RGB {
			// The conversions forbid fused multiply-add.
			x := (float64((along-passed)*float64(step.X)) - float64(offset*step.Y)) / steps[i]
			y := (float64((along-passed)*float64(step.Y)) + float64(offset*step.X)) / steps[i]
			at := from.Add(image.Pt(int(math.Round(x)), int(math.Round(y))))
			return cv.Colours[min(max(at.Y, 0), cv.Height-1)*cv.Width+min(max(at.X, 0), cv.Width-1)]
		}
		if showsLine(across, min(f.radius, cv.Width+cv.Height)+1) {
			lines++
		}
	}
	return float64(lines) >= traceShare*traceProbes
}

// showsLine reports whether a cut across a stroke has, within reach of its middle, a
// colour that the ground on neither side has.
func showsLine(across func(offset int) pixel.RGB, reach int) bool {
	left, right := across(-reach-1), across(reach+1)
	line, ground := 0, 0
	for offset := range reach + 1 {
		for _, c := range [2]pixel.RGB{across(-offset), across(offset)} {
			line = max(line, min(pixel.Difference(c, left), pixel.Difference(c, right)))
		}
		ground = max(ground, pixel.Difference(across(-reach-2-offset), left), pixel.Difference(across(reach+2+offset), right))
	}
	return line >= traceContrast && line >= traceRatio*ground
}
