package prior

import (
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// Barriers are measured against their mean over the undecided pixels.
const (
	barrierWeight = 1.5
	barrierStart  = 0.5 // a pixel behind a higher barrier starts as object
	barrierLevel  = 1.0 // the barrier that speaks for neither side
	barrierCap    = 1.0 // how much higher one can count
	rimWeight     = 1.5 // how much the middle of a box's side speaks against the object
	seedReach     = 200 // the geodesic distance over which a seed in a box draws pixels to it

	graze        = 2    // how deep a box may cut into the object, in coarse pixels
	bothBorders  = 2    // how many coarse pixels the picture's own border takes from its width
	gapRatio     = 2    // a gap to a side of the box is odd beyond this many times the second least,
	gapSlack     = 0.04 // plus this share of the box
	pushWeight   = 0.35 // what each round adds in such a gap
	rescueWeight = 1.5  // and what it adds everywhere while the object is empty
	speckRatio   = 4    // how many times thinner than the thickest piece a speck is
)

// An enclosed is the colour prior of an object that is known by what surrounds it.
type enclosed struct {
	*field
	box    image.Rectangle // round the undecided pixels
	height []float32       // of the barrier between each pixel and the background
}

// standOut favours the pixels that a barrier of colour parts from the background,
// and those near the middle of the undecided ones.
func standOut(coarse *level.Level) *enclosed {
	l := coarse.Opponent()
	e := &enclosed{field: newField(coarse), box: l.Extent(l.Fixed, pixel.Undecided, l.Bounds())}
	e.labels = sources(l)
	distance := l.Barrier(standBack(l.Size, e.labels), pixel.Background)
	sum, count := 1.0, 1.0
	for p, d := range distance {
		if e.labels[p] == pixel.Undecided {
			sum, count = sum+float64(d), count+1
		}
	}
	e.height = make([]float32, len(distance))
	for p, d := range distance {
		height := float64(d) * count / sum
		e.height[p] = float32(height)
		e.gain[p] = float32(barrierWeight*min(height-barrierLevel, barrierCap)) - float32(rimWeight*offCentre(l.Point(p), e.box))
		if e.labels[p] != pixel.Undecided {
			continue
		}
		e.labels[p] = pixel.Background
		if height > barrierStart {
			e.labels[p] = pixel.Object
		}
	}
	if pixel.Has(l.Fixed, pixel.Object) {
		for p, d := range l.Geodesic(l.Fixed, pixel.Object) {
			e.gain[p] += float32(seedWeight * max(1-float64(d)/seedReach, 0))
		}
	}
	return e
}

// standBack returns labels without the background that touches undecided pixels, where
// more lies behind it. A tight box grazes the object, and paths must not start there.
func standBack(size pixel.Size, labels []pixel.Label) []pixel.Label {
	depths, behind := size.Steps(labels, pixel.Undecided), slices.Clone(labels)
	for p, depth := range depths {
		if depth <= graze {
			behind[p] = pixel.Undecided
		}
	}
	for p, steps := range size.Steps(behind, pixel.Background) {
		if steps > 2*graze && labels[p] == pixel.Background {
			behind[p] = pixel.Background
		}
	}
	return behind
}

// offCentre is 0 in the middle of a box, 1 in the middle of a side and 2 in a corner.
func offCentre(at image.Point, box image.Rectangle) float64 {
	x := float64(2*at.X+1-box.Min.X-box.Max.X) / float64(max(box.Dx(), 1))
	y := float64(2*at.Y+1-box.Min.Y-box.Max.Y) / float64(max(box.Dy(), 1))
	return float64(x*x) + float64(y*y)
}

// Revise drops the specks, without ruling them out since they may yet join the object,
// and asks for another round if the object does not fill its box.
func (e *enclosed) Revise(labels []pixel.Label, last bool) bool {
	if last {
		return true
	}
	for _, p := range e.specks(labels) {
		labels[p] = pixel.Background
	}
	return !e.fillBox(labels)
}

// Finish rules out the specks.
func (e *enclosed) Finish(labels []pixel.Label) { e.ruleOut(labels, e.specks(labels)) }

// specks returns the pixels of each piece of object that is far thinner than the
// thickest and holds no seed.
func (e *enclosed) specks(labels []pixel.Label) []int {
	depths, cores := e.coarse.Steps(labels, pixel.Background), slices.Clone(e.coarse.Fixed)
	least := slices.Max(depths) / speckRatio
	for p, depth := range depths {
		if depth > least {
			cores[p] = pixel.Object
		}
	}
	return e.coarse.Strays(labels, cores)
}

// fillBox favours what stands out in the part of the box that the object should
// reach and does not, and gives that part its first labels again so that its colours
// are learnt. It reports whether there is such a part.
func (e *enclosed) fillBox(labels []pixel.Label) (pushed bool) {
	l := e.coarse
	reached, weight := l.Extent(labels, pixel.Object, l.Bounds()), float32(rescueWeight)
	if !reached.Empty() {
		if l.Width-e.box.Dx() <= bothBorders && l.Height-e.box.Dy() <= bothBorders {
			return false // The picture's own border says nothing of the object's size.
		}
		reached, weight = excuseGaps(reached, e.box), pushWeight
	}
	for p, height := range e.height {
		if l.Fixed[p] == pixel.Undecided && !l.Point(p).In(reached) {
			e.gain[p] += float32(weight * height)
			labels[p], pushed = e.labels[p], pushed || height > 0
		}
	}
	return pushed
}

// excuseGaps extends the object's rectangle to each side of the box that is not much
// further from it than the others are. A box is drawn about as tightly all round
// (compare Lempitsky and others, 2009), so only an odd gap tells of a missing part.
func excuseGaps(found, box image.Rectangle) image.Rectangle {
	w, h := float64(box.Dx()), float64(box.Dy())
	gaps := []float64{
		float64(found.Min.X-box.Min.X) / w, float64(found.Min.Y-box.Min.Y) / h,
		float64(box.Max.X-found.Max.X) / w, float64(box.Max.Y-found.Max.Y) / h,
	}
	usual := slices.Sorted(slices.Values(gaps))[1]
	sides := []int{box.Min.X, box.Min.Y, box.Max.X, box.Max.Y}
	for i, side := range []*int{&found.Min.X, &found.Min.Y, &found.Max.X, &found.Max.Y} {
		if gaps[i] <= gapSlack+float64(gapRatio*usual) {
			*side = sides[i]
		}
	}
	return found
}
