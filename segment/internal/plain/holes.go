package plain

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/ground"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	shadeShift = 2  // The ground with its shadows has cells of side 1<<shadeShift.
	calmRange  = 16 // of contrast round a pixel, beyond the noise, with no outline near it

	thinWall      = 8  // in pixels: across no more than this, the ground can be followed into a hole
	leastTint     = 3  // beyond the noise, of a hole that has a colour of its own
	wallsPerPrint = 5  // A hole may lie in print if over one part in so many of its wall is strong.
	leastCore     = 12 // the calm pixels that show a hole's true colour

	// A hole of no more than glintPixels is a glint, if it lies deeper than thinWall.
	glintPixels = 24
	// A region of one part in so many of the scene is a pale object, if a faint thin line is most of its wall.
	scenesPerPlate = 100
)

// judgeHoles opens the enclosed regions that show the ground, and closes those that only look like it.
func (f *Figure) judgeHoles(ask Opinion) error {
	open := make([]pixel.Label, f.Pixels()) // Background on the ground that nothing encloses
	var holes [][]int32
	inner := f.inside.Inset(1)
	for _, region := range regions(f.Size, func(p int) bool { return f.Labels[p] == pixel.Background }) {
		if !slices.ContainsFunc(region, func(p int32) bool { return f.Scene.Fixed[p] == pixel.Background || !f.Point(int(p)).In(inner) }) {
			holes = append(holes, region)
			continue
		}
		for _, p := range region {
			open[p] = pixel.Background
		}
	}
	f.shade(open)
	toOpen := f.Chamfer(open, pixel.Background)
	behindThinWall := func(p int) bool { return toOpen[p] <= thinWall*pixel.ChamferStep }
	holes = slices.DeleteFunc(holes, func(hole []int32) bool {
		if f.ground.Screen() > 0 && count(hole, func(p int) bool { return f.class[p] == unclear }) <= len(hole)/2 {
			return false
		}
		isGlint := len(hole) <= glintPixels && count(hole, behindThinWall) == 0
		if !isGlint && !f.isTinted(hole) && !f.isPlate(hole, behindThinWall) {
			return false
		}
		f.relabel(hole, pixel.Object)
		return true
	})
	holes, err := f.closeMarkings(holes, toOpen, ask)
	if err != nil {
		return err
	}
	f.closePrint(holes, open)
	f.openLoops(behindThinWall)
	f.openHandles(toOpen)
	return nil
}

// shade finds the ground with its shadows, from the pixels that are clear of the object.
func (f *Figure) shade(open []pixel.Label) {
	const stride, stiffness = 2, 1
	near := f.OpenOutline(f.Labels, edgeReach)
	f.shaded = f.ground.Bend(ground.Picture{Size: f.Size, Colours: f.Scene.Colours}, shadeShift, stride, stiffness, func(p int, _, _ ground.Tone) bool {
		return near[p] == pixel.Background && (f.class[p] == matching || open[p] == pixel.Background && f.class[p] != foreign && f.isCalm(p))
	}).Tones(f.Size)
}

func (f *Figure) isCalm(p int) bool { return int(f.high[p]-f.low[p]) <= calmRange+2*f.ground.Light }

// isClean reports whether the ground shows at a pixel and all round it.
func (f *Figure) isClean(p int) bool {
	return f.class[p] == matching && int(f.high[p]) <= f.ground.Light+f.ground.Hue
}

// tint returns how far a pixel is from the ground, lit or shaded, beyond the ringing of its hue.
func (f *Figure) tint(p int) int {
	from := func(under ground.Tone) int {
		light, hue := f.tones[p].Against(under)
		return max(light, -light, hue-f.hueRinging(p))
	}
	return min(from(f.under[p]), from(f.shaded[p]))
}

// isTinted reports whether a hole has an even colour of its own. A shadow in it would be uneven.
func (f *Figure) isTinted(hole []int32) bool {
	var core []int
	for _, p := range hole {
		if f.isCalm(int(p)) {
			core = append(core, f.tint(int(p)))
		}
	}
	if len(core) < leastCore {
		return false
	}
	slices.Sort(core)
	lower, upper := core[len(core)/4], core[3*len(core)/4]
	return lower > f.ground.Light+leastTint && upper < 2*lower
}

// isPlate reports whether a hole is the face of something that has the ground's very colour, and shows only by its rim.
func (f *Figure) isPlate(hole []int32, behindThinWall func(p int) bool) bool {
	if len(hole) < f.Pixels()/scenesPerPlate {
		return false
	}
	wall := f.wallOf(hole)
	return 5*count(wall, func(p int) bool { return behindThinWall(p) && f.high[p] < faintEdge }) > 4*len(wall)
}

// wallOf returns the pixels of a hole that touch the object.
func (f *Figure) wallOf(hole []int32) (wall []int32) {
	for _, p := range hole {
		if q, l := int(p), f.Labels; l[q-1] == pixel.Object || l[q+1] == pixel.Object || l[q-f.Width] == pixel.Object || l[q+f.Width] == pixel.Object {
			wall = append(wall, p)
		}
	}
	return wall
}

// closePrint closes the holes of letters that are printed on a pale object. Their strong
// walls are islands in it, while those of a true hole lead to the ground.
func (f *Figure) closePrint(holes [][]int32, open []pixel.Label) {
	if len(holes) == 0 || f.ground.Screen() > 0 {
		return
	}
	isStrong := func(p int) bool { return f.high[p] >= faintEdge }
	isBare := func(p int) bool { return f.bare != nil && f.bare[p] && f.wide[p] < 2*faintEdge }
	var starts []int32
	for p, l := range open {
		if l == pixel.Background && isStrong(p) {
			starts = append(starts, int32(p))
		}
	}
	for _, hole := range holes {
		if wall := f.wallOf(hole); count(wall, isStrong) <= len(wall)/wallsPerPrint || count(hole, isBare) > len(hole)/wallsPerPrint {
			starts = append(starts, hole[0])
		}
	}
	reached := make([]bool, f.Pixels())
	grow(f.Size, starts, reached, func(_, q int) bool {
		return open[q] != pixel.Background && (isStrong(q) || f.Labels[q] == pixel.Background)
	})
	for _, hole := range holes {
		if !reached[hole[0]] {
			f.relabel(hole, pixel.Object)
		}
	}
}
