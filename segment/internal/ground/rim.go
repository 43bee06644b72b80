package ground

import (
	"image"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	patchesPerSide = 48
	patchSide      = 3   // in samples
	sidePerStride  = 600 // A patch's samples are one pixel further apart for so many along the picture.
	edgeShare      = 100 // One part in so many of the picture's edge is avoided: a scan may have a line there.

	likeColour = 20 // how near to the commonest colour a patch must be, to start with
	refits     = 7
	leastSlack = 3 // how near to the fit a patch must be in the end, however clean the ground

	mostlyLit = 0.92 // of a rim that no shadow crosses

	// A patch is on the ground, perhaps in a shadow, if it is calm and has about the ground's hue.
	mostRough, roughFactor = 4, 3 // in levels, and times what is usual
	shadowHue              = 8    // It may stray by one part in so many of its darkening.
	darkestShadow          = 0.6  // of the ground's light
)

// What a plain ground has at least, and at most.
const (
	clearTop, clearSides    = 0.9, 1
	clearIfFlat             = 3 // of all four sides, on a ground with little noise
	plainRough, plainUneven = 5, 8
)

// A screen is green or blue, which outshines the other channels by leastKey.
const (
	green, blue = 1, 2
	leastKey    = 45
)

// The sides of a rim.
const (
	Top = iota
	Left
	Right
	Bottom
	sides
)

// A Rim is what a line round the object shows of the ground.
type Rim struct {
	Tolerance
	// Clear is, for each side, the share on which the ground shows.
	Clear [sides]float64
	// Rough is how much the ground's pixels differ from their neighbours, and Uneven how much patches of it do from the fit.
	Rough, Uneven int

	lit     float64 // the share of the patches that agree with the fit
	oneHue  bool
	picture Picture
	fit     quadric
}

// IsPlain reports whether the ground is smooth, and shows on all of the rim that a subject may not cross.
func (r *Rim) IsPlain() bool {
	// A logo may touch any side, and a line of the paper may run along one.
	if r.Clear[Top]+r.Clear[Left]+r.Clear[Right]+r.Clear[Bottom] >= clearIfFlat && (max(r.Rough, r.Uneven) <= 1 || r.oneHue && max(r.Rough, r.Uneven) <= leastSlack) {
		return true
	}
	return r.Clear[Top] >= clearTop && r.Clear[Left]+r.Clear[Right] >= clearSides && r.Rough <= plainRough && r.Uneven <= plainUneven
}

// Screen returns the channel of a green or blue screen, and 0 for any other ground.
func (r *Rim) Screen() int {
	middle := r.fit.at(r.picture.Width/2, r.picture.Height/2).tone().RGB()
	if Key(middle, green) >= leastKey {
		return green
	}
	if key := Key(middle, blue); key >= leastKey && 5*key >= 2*int(middle[blue]) { // The sky is paler.
		return blue
	}
	return 0
}

// HoldsSolid reports whether most of what is far from the ground's colour is wider than a stroke.
func (r *Rim) HoldsSolid(stroke int) bool {
	const far = 2 * likeColour
	pic, unlike, solid := r.picture, 0, 0
	eachSample(pic.Size, stroke, func(at image.Point) {
		ground := r.fit.at(at.X, at.Y).tone()
		isUnlike := func(dx, dy int) bool {
			near := at.Add(image.Pt(dx, dy).Mul(stroke))
			return near.In(pic.Bounds()) && ToneOf(pic.Colours[pic.Index(near)]).Distance(ground) > far
		}
		if !isUnlike(0, 0) {
			return
		}
		unlike++
		if isUnlike(-1, 0) && isUnlike(1, 0) && isUnlike(0, -1) && isUnlike(0, 1) {
			solid++
		}
	})
	return 2*solid > unlike
}

// A patch is a few pixels of the rim.
type patch struct {
	at      image.Point
	side    int
	samples [patchSide * patchSide]Tone
	mean    Tone
	rough   int // the samples' mean distance from that
}

// FindRim looks at the line just outside an area, or where the picture ends there, just inside.
func FindRim(pic Picture, area image.Rectangle) *Rim {
	line := pic.patchesRound(area)
	if pic.Bounds().In(area.Inset(-(pic.Width + pic.Height) / edgeShare)) {
		return fitRim(pic, line, line)
	}
	// Shadows seldom reach the border, so it tells the light better, if it is the same ground.
	border := pic.patchesRound(pic.Bounds())
	r := fitRim(pic, line, border)
	if r.lit >= mostlyLit && r.Uneven < leastSlack && slices.Min(r.Clear[:]) >= mostlyLit {
		return r
	}
	return fitRim(pic, line, slices.Concat(line, border))
}

// fitRim measures a line by the fit to as many of some patches as agree.
func fitRim(pic Picture, line, patches []patch) *Rim {
	r := &Rim{picture: pic, fit: quadric{size: pic.Size}}
	agree, commonest := make([]*patch, 0, len(patches)), commonestTone(patches[:len(line)])
	r.fit.terms[0] = [3]float64{float64(commonest.Light), float64(commonest.Blue), float64(commonest.Red)}
	slack, errors := likeColour, make([]int, 0, len(patches))
	for round := range refits {
		agree, errors = agree[:0], errors[:0]
		for i := range patches {
			p := &patches[i]
			if e := p.mean.Distance(r.fit.at(p.at.X, p.at.Y).tone()); e <= slack && p.rough <= likeColour {
				agree, errors = append(agree, p), append(errors, e)
			}
		}
		r.fit.solve(agree)
		r.Uneven = upperQuartile(errors)
		if round > 0 {
			slack = min(leastSlack+4*quantile(errors, 1, 2), likeColour)
		}
	}
	r.measure(line, agree)
	r.lit, r.oneHue = float64(len(agree))/float64(len(patches)), isOneHue(patches, commonest)
	return r
}

func (pic Picture) patchesRound(area image.Rectangle) []patch {
	stride := 1 + (pic.Width+pic.Height)/2/sidePerStride
	reach := patchSide / 2 * stride
	line := area.Inset(-reach - 2*stride).Intersect(pic.Bounds().Inset(min(pic.Width, pic.Height) / edgeShare))
	if line.Empty() {
		line = pic.Bounds()
	}
	patches := make([]patch, 0, sides*patchesPerSide)
	for i := range patchesPerSide {
		along := line.Min.Add(line.Size().Mul(2*i + 1).Div(2 * patchesPerSide))
		for side, at := range [sides]image.Point{
			Top: {along.X, line.Min.Y}, Left: {line.Min.X, along.Y}, Right: {line.Max.X - 1, along.Y}, Bottom: {along.X, line.Max.Y - 1},
		} {
			patches = append(patches, pic.patchAt(at, side, stride))
		}
	}
	return patches
}

func (pic Picture) patchAt(at image.Point, side, stride int) patch {
	p := patch{at: at, side: side}
	var sum node
	for i := range p.samples {
		x, y := at.X+(i%patchSide-patchSide/2)*stride, at.Y+(i/patchSide-patchSide/2)*stride
		p.samples[i] = ToneOf(pic.Colours[min(max(y, 0), pic.Height-1)*pic.Width+min(max(x, 0), pic.Width-1)])
		sum = sum.plus(fine(p.samples[i]), 1)
	}
	const n = patchSide * patchSide
	p.mean = node{sum.light / n, sum.blue / n, sum.red / n}.tone()
	for _, sample := range p.samples {
		p.rough += sample.Distance(p.mean)
	}
	p.rough = (p.rough + n/2) / n
	return p
}

// commonestTone returns the tone that most patches are like. Subjects stand on the bottom, so it counts least.
func commonestTone(patches []patch) (commonest Tone) {
	const every = 3 // of the patches is tried
	weights, most := [sides]int{Top: 3, Left: 2, Right: 2, Bottom: 1}, -1
	for i := 0; i < len(patches); i += every {
		like := 0
		for k := range patches {
			if step := patches[k].mean.Minus(patches[i].mean); step.Dot(step) <= likeColour*likeColour {
				like += weights[patches[k].side]
			}
		}
		if like > most {
			most, commonest = like, patches[i].mean
		}
	}
	return commonest
}

// measure finds the noise of the patches that agree with the fit, and how many of all are clear.
func (r *Rim) measure(patches []patch, agree []*patch) {
	var lights, hues, roughs []int
	for _, p := range agree {
		ground := r.fit.at(p.at.X, p.at.Y).tone()
		for _, sample := range p.samples {
			light, hue := sample.Against(ground)
			lights, hues = append(lights, abs(light)), append(hues, hue)
		}
		roughs = append(roughs, p.rough)
	}
	r.Tolerance, r.Rough = toleranceOf(lights, hues), upperQuartile(roughs)
	for i := range patches {
		p := &patches[i]
		ground := r.fit.at(p.at.X, p.at.Y).tone()
		light, hue := p.mean.Against(ground)
		lit := light <= r.Light+leastSlack && float64(p.mean.Light) >= darkestShadow*float64(int(ground.Light)-r.Light)
		if lit && hue <= r.Hue+abs(light)/shadowHue && p.rough <= mostRough+roughFactor*r.Rough {
			r.Clear[p.side]++
		}
	}
	for side := range r.Clear {
		r.Clear[side] /= patchesPerSide
	}
}

// A quadric has, for each channel, the factors of 1, x, y, xy, x² and y². Both x and y
// run from -1 to 1. The conversions in its methods forbid fused multiply-add.
type quadric struct {
	size  pixel.Size
	terms [quadricTerms][3]float64
}

const (
	quadricTerms = 6
	ridge        = 0.05 // keeps the surface level where the rim says nothing of it
)

func (q *quadric) powers(column, row int) [quadricTerms]float64 {
	x, y := float64(2*column+1)/float64(q.size.Width)-1, float64(2*row+1)/float64(q.size.Height)-1
	return [...]float64{1, x, y, x * y, x * x, y * y}
}

func (q *quadric) at(x, y int) node {
	var sum [3]float64
	for i, power := range q.powers(x, y) {
		for c := range sum {
			sum[c] += float64(power * q.terms[i][c])
		}
	}
	level := func(v, least float64) int32 {
		return int32(math.Round(min(max(v, least), least+math.MaxUint8) * (1 << fineBits)))
	}
	return node{level(sum[0], 0), level(sum[1], math.MinInt8), level(sum[2], math.MinInt8)}
}

// solve fits the patches by least squares.
func (q *quadric) solve(patches []*patch) {
	if len(patches) == 0 {
		return
	}
	var rows [quadricTerms][quadricTerms + 3]float64 // the normal equations, and their right sides
	for i := 1; i < quadricTerms; i++ {
		rows[i][i] = ridge
	}
	for _, p := range patches {
		powers := q.powers(p.at.X, p.at.Y)
		row := append(powers[:], float64(p.mean.Light), float64(p.mean.Blue), float64(p.mean.Red))
		for i, power := range powers {
			for k, v := range row {
				rows[i][k] += float64(power * v)
			}
		}
	}
	for pivot := range rows { // They are positive definite, so no pivot is 0.
		for i := range rows {
			if i == pivot {
				continue
			}
			share := rows[i][pivot] / rows[pivot][pivot]
			for k, v := range rows[pivot] {
				rows[i][k] -= float64(share * v)
			}
		}
	}
	for i := range q.terms {
		for c := range q.terms[i] {
			q.terms[i][c] = rows[i][quadricTerms+c] / rows[i][i]
		}
	}
}
