package plain

import (
	"github.com/segcut/segcut/segment/internal/level"
)

// An Opinion gives the log odds that each pixel of a level is object, by what things look
// like. It is heeded only where the ground leaves doubt.
type Opinion func(l *level.Level) (odds func(p int) float32, err error)

const (
	// It is asked if smooth unclear pixels are over one part in so many of those that are not ground.
	figuresPerDoubt = 50

	votesPerNat               = 0.025
	leastOpinion, mostOpinion = -0.6, 3 // Against the object it does little more than undo unclearVote.

	sureOdds = 1.5
	// A deep shadow takes on the hue of what casts it, by so much and one part in deepShadowHue of its depth.
	castHue, deepShadowHue = 12, 2
)

// consult asks for an opinion if there is enough doubt, or if the figure is no drawing.
func (f *Figure) consult(ask Opinion) (err error) {
	figure, doubted, flat := 0, 0, 0
	for p, class := range f.class {
		if class != unclear && class != foreign {
			continue
		}
		figure++
		if int(f.low[p]) <= f.ground.Light || !f.isCalm(p) {
			continue
		}
		if f.low[p] == f.high[p] {
			flat++
		} else if class == unclear {
			doubted++
		}
	}
	if doubted <= max(figure/figuresPerDoubt, flat) {
		return nil
	}
	f.opinion, err = ask(f.Scene)
	if err != nil {
		return err
	}
	for p, class := range f.class {
		if class == foreign && f.opinion(p) < -sureOdds && f.mayBeDeepShadow(p) {
			f.class[p] = unclear
		}
	}
	return nil
}

func (f *Figure) mayBeDeepShadow(p int) bool {
	light, hue := f.tones[p].Against(f.under[p])
	return light < 0 && f.low[p] > f.high[p]/3 && hue < castHue-light/deepShadowHue && !f.isLine(p, 1) && !f.isLine(p, f.Width)
}

// heed adds the opinion, if there is one, to the votes of the unclear pixels.
func (f *Figure) heed(votes []float32, paleEdges []float64) {
	blocks := f.Reduced(blockSide)
	for p, class := range f.class {
		if class != unclear || f.opinion == nil {
			continue
		}
		odds := min(max(f.opinion(p), leastOpinion), mostOpinion)
		if odds < 0 && f.contrast[p] < faintEdge/2 {
			continue // It may not have seen what is so pale.
		}
		if odds > 0 && f.tones[p].Light < f.under[p].Light && f.wide[p] >= faintEdge && f.contrast[p] < f.wide[p]/2 {
			continue // It sees too coarsely to tell a shaded gap from the parts beside it.
		}
		votes[p] += float32(votesPerNat * odds) // The conversion forbids fused multiply-add.
		if odds == mostOpinion && f.wide[p] < faintEdge {
			paleEdges[blocks.Index(f.Point(p).Div(blockSide))]++
		}
	}
}

// isMarking reports whether a hole is rather a part of the object that has about the ground's
// colour: the opinion says so, its walls are thick, and it shows no clean stretch of ground.
func (f *Figure) isMarking(hole []int32, behindThinWall func(p int) bool) bool {
	const cleanShare = 4 // one part in so many
	if f.opinion == nil || count(hole, behindThinWall) > len(f.wallOf(hole))/cleanShare {
		return false
	}
	clean := count(hole, func(p int) bool { return f.class[p] == matching && int(f.high[p]) <= f.ground.Light+f.ground.Hue })
	return clean <= len(hole)/cleanShare && 2*count(hole, func(p int) bool { return f.opinion(p) > sureOdds }) > len(hole)
}
