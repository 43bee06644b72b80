package plain

import (
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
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
	bareVote = -0.15
	// A deep shadow takes on the hue of what casts it, by so much and one part in deepShadowHue of its depth.
	castHue, deepShadowHue = 12, 2
)

// consult asks for an opinion if there is enough doubt. The flat colours of a drawing leave none.
func (f *Figure) consult(ask Opinion) (err error) {
	figure, doubted := 0, 0
	for p, class := range f.class {
		if class != unclear && class != foreign {
			continue
		}
		figure++
		if class == unclear && int(f.low[p]) > f.ground.Light && f.low[p] != f.high[p] && f.isCalm(p) {
			doubted++
		}
	}
	if doubted <= figure/figuresPerDoubt || f.onSheet {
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
	f.findBare()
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
		if class != unclear && class != matching || f.opinion == nil {
			continue
		}
		odds := min(max(f.opinion(p), leastOpinion), mostOpinion)
		if class == matching && f.bare != nil {
			if odds > sureOdds && !f.bare[p] && f.wide[p] < faintEdge && (votes[p] == matchingVote || f.high[p] < clearSpeck/3) {
				votes[p] = max(votes[p], f.stripeVote(p))
			} else if f.bare[p] && f.wide[p] < faintEdge {
				votes[p] = min(votes[p], bareVote)
			}
		}
		if class == matching || odds < 0 && f.contrast[p] < faintEdge/2 {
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

// stripeVote is that of a pixel which matches the ground, though the opinion is sure of it. With
// its neighbours it may yet prove darker or lighter than the noise would let it be.
func (f *Figure) stripeVote(p int) float32 {
	const reach, leastMean = 2, 1.5
	sum, n := 0, 0
	for q := range f.Near(p, reach) {
		sum, n = sum+int(f.tones[q].Light-f.under[q].Light), n+1
	}
	if float64(max(sum, -sum)) >= leastMean*float64(n) {
		return unclearVote + votesPerNat*sureOdds
	}
	return matchingVote / 2
}

// closeMarkings closes the holes that are rather parts of the object in about the ground's colour,
// and returns the others. The opinion must be sure of such a part, and its walls thick.
// If it shows a clean stretch of ground, it must be fine print on a solid thing, and no drawing.
func (f *Figure) closeMarkings(holes [][]int32, toOpen []int32, ask Opinion) (rest [][]int32, err error) {
	const (
		parts        = 4 // A few pixels are one part in so many.
		depthPerSize = 6 // how deep fine print lies, times its area for each pixel of its wall
	)
	isSolid := len(holes) > 0 && f.isSolid()
	for _, hole := range holes {
		wall := f.wallOf(hole)
		within := func(depth int) int {
			return count(wall, func(p int) bool { return int(toOpen[p]) <= depth*pixel.ChamferStep })
		}
		clean := count(hole, f.isClean)
		isPrint := isSolid && 2*within(thinWall+depthPerSize*len(hole)/max(len(wall), 1)) < len(wall)
		if isPrint && f.opinion == nil {
			f.opinion, err = ask(f.Scene)
			if err != nil {
				return nil, err
			}
		}
		isBlotch := f.opinion != nil && clean <= len(hole)/parts && within(thinWall) <= len(wall)/parts
		if (isPrint || isBlotch) && 2*count(hole, func(p int) bool { return f.opinion(p) > sureOdds }) > len(hole) {
			f.relabel(hole, pixel.Object)
		} else {
			rest = append(rest, hole)
		}
	}
	return rest, nil
}

// isSolid reports whether the object is shaded or textured, where a drawing would be thin or flat.
func (f *Figure) isSolid() bool {
	const inset = 4 // beyond the ringing of its outline
	area, varied := 0, 0
	for p, l := range f.OpenOutline(f.Labels, inset) {
		if f.Labels[p] == pixel.Object {
			area++
		}
		if l == pixel.Object && f.high[p]-f.low[p] > 1 {
			varied++
		}
	}
	return 5*varied > 2*area
}
