package prior

import (
	"bytes"
	"math"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A guess is a rough mask. Lengths are shares of the square root of its area.
const (
	guessWeight  = 12    // the most that depth counts: more than any colour
	guessReach   = 0.28  // the depth at which it counts that much
	guessCore    = 0.056 // the depth from which a pixel claims those that resemble it
	guessDoubt   = 0.2   // the confidence below which a pixel teaches no colour
	claimWeight  = 6     // the most that a claim counts
	wideWindow   = 0.4   // how far to look when judging a stretch of outline
	narrowWindow = 0.15
	chanceFit    = 1.1 // the fit that an outline may have by luck
	fitPower     = 10  // how steeply trust rises with a better one
)

// followGuess trusts a rough mask the more, the deeper a pixel lies on its side of
// the outline. Deep pixels then claim the shallow ones that no edge parts from them.
func followGuess(l *level.Level) Prior {
	f := newField(l)
	for p, probability := range l.Guess {
		if f.labels[p] == pixel.Undecided {
			f.labels[p] = pixel.LabelOf(probability)
		}
	}
	if !pixel.Has(f.labels, pixel.Background) || !pixel.Has(f.labels, pixel.Object) {
		return standOut(l) // The guess has no outline to follow.
	}
	cores := make([]pixel.Label, len(f.labels))
	for p, depth := range outlineDepths(l, f.labels) {
		confidence := math.Abs(2*float64(l.Guess[p])/pixel.Certain - 1)
		f.gain[p] = float32(guessWeight * confidence * min(depth/guessReach, 1))
		if f.labels[p] == pixel.Background {
			f.gain[p] = -f.gain[p]
		}
		switch {
		case l.Fixed[p] != pixel.Undecided:
			cores[p] = l.Fixed[p]
		case confidence < guessDoubt:
			f.labels[p] = pixel.Undecided
		case depth > guessCore:
			cores[p] = f.labels[p]
		}
	}
	if !pixel.Has(cores, pixel.Object) || !pixel.Has(cores, pixel.Background) {
		return f
	}
	toObject, toBackground := l.Geodesic(cores, pixel.Object), l.Geodesic(cores, pixel.Background)
	for p := range f.gain {
		in, out := float64(toObject[p]), float64(toBackground[p])
		f.gain[p] += float32(claimWeight * (out - in) / (out + in))
	}
	return f
}

// outlineDepths returns each pixel's distance from the outline of a guess. It counts for more
// where the outline already lies on an edge.
func outlineDepths(l *level.Level, labels []pixel.Label) []float64 {
	size := math.Sqrt(float64(bytes.Count(labels, []pixel.Label{pixel.Object})))
	steps := outlineSteps(l, labels)
	// A wide window is seldom lucky, and a narrow one notices where the outline strays.
	wide, narrow := outlineFits(l, labels, steps, 1+int(wideWindow*size)), outlineFits(l, labels, steps, 1+int(narrowWindow*size))
	depths := make([]float64, len(labels))
	for p := range depths {
		trust := math.Pow(max(min(wide[p], narrow[p])/chanceFit, 1), fitPower)
		depths[p] = (float64(steps[p]) - 0.5) / size * trust
	}
	return depths
}

// outlineSteps returns how far each pixel is from the other side of the outline.
func outlineSteps(l *level.Level, labels []pixel.Label) []int32 {
	steps := l.Steps(labels, pixel.Background)
	for p, outside := range l.Steps(labels, pixel.Object) {
		steps[p] += outside
	}
	return steps
}

// wholeFit is the fit of all of a guess's outline: see outlineFits.
func wholeFit(l *level.Level) float64 {
	labels := make([]pixel.Label, l.Pixels())
	for p, probability := range l.Guess {
		labels[p] = pixel.LabelOf(probability)
	}
	return outlineFits(l, labels, outlineSteps(l, labels), max(l.Width, l.Height))[0]
}

// outlineFits returns, for a window round each pixel, the mean contrast across the outline
// over that just beside it. An outline that ignores the picture has about 1.
func outlineFits(l *level.Level, labels []pixel.Label, steps []int32, radius int) []float64 {
	const reach = 3 // in steps, of what counts as beside the outline
	const beside, across = 0, 1
	var contrast, pairs [across + 1][]float64
	for kind := range pairs {
		contrast[kind], pairs[kind] = make([]float64, len(labels)), make([]float64, len(labels))
	}
	l.Sweep(1, func(p, q int) {
		if steps[p] > reach {
			return
		}
		kind := beside
		if labels[p] != labels[q] {
			kind = across
		}
		// The root keeps a few strong edges from speaking for the whole window.
		contrast[kind][p] += math.Sqrt(float64(pixel.Difference(l.Colours[p], l.Colours[q])))
		pairs[kind][p]++
	})
	for kind := range pairs {
		l.Pool(contrast[kind], radius)
		l.Pool(pairs[kind], radius)
	}
	fits := make([]float64, len(labels))
	for p := range fits {
		mean := func(kind int) float64 { return (contrast[kind][p] + 1) / (pairs[kind][p] + 1) }
		fits[p] = mean(across) / mean(beside)
	}
	return fits
}
