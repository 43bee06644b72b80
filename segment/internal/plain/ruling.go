package plain

import (
	"math"
	"slices"
)

// The lines of ruled or squared paper belong to the ground. They are thin and even, run right
// across the picture, and come several together. Each is followed from one side to the
// other, so it may slant or bend a little.

const (
	leastRules  = 3
	ruleReach   = 2   // to each side of a line's middle
	leastOnRule = 0.7 // the share of its length along which a line shows, where no stroke hides it
	mostOnRule  = 1.5 // times its usual contrast, beyond which a pixel on it is a stroke

	pull, turn = 0.3, 0.01 // how much of a miss changes the place of the line being followed, and its slope
)

// An axis is a way across the scene: the number of steps along and across it, and their strides.
type axis struct{ length, breadth, along, across int }

// A rule is a line of the paper.
type rule struct {
	middles  []int32
	contrast int
}

// eraseRuling makes ground of a paper's lines, and returns their pixels.
func (e *evidence) eraseRuling() (erased []int32) {
	for _, way := range [...]axis{{e.Width, e.Height, 1, e.Width}, {e.Height, e.Width, e.Width, 1}} {
		lines := e.rules(way)
		slices.SortStableFunc(lines, func(a, b rule) int { return a.contrast - b.contrast })
		for _, line := range lines {
			most := int(mostOnRule*float64(min(line.contrast, lines[len(lines)/2].contrast))) + e.ground.Light/2 // One may have strayed along a stroke.
			for _, middle := range line.middles {
				for p := int(middle) - ruleReach*way.across; p <= int(middle)+ruleReach*way.across; p += way.across {
					if p >= 0 && p < len(e.tones) && int(e.contrast[p]) <= most {
						erased = append(erased, int32(p))
					}
				}
			}
		}
	}
	for _, p := range erased {
		e.tones[p], e.contrast[p] = e.under[p], 0
	}
	return erased
}

// rules returns the lines along an axis, from both its ends, since a slanting one may leave by a side.
func (e *evidence) rules(way axis) (found []rule) {
	whole := 0
	for _, step := range [...]int{1, -1} {
		for y := range way.breadth {
			if line, ok := e.follow(way, y, step); ok {
				found = append(found, line)
				if step == 1 && len(line.middles) == way.length {
					whole++
				}
			}
		}
		if whole < leastRules {
			return nil
		}
	}
	return found
}

// follow returns the line that starts at some place on one end of an axis, as far as it can be followed.
func (e *evidence) follow(way axis, start, step int) (line rule, ok bool) {
	const trial = 12 // the steps for which a line may fail to show, and a third of them at its start
	var contrasts []int
	y, slope, usual, hidden, gap := float64(start), 0.0, 0, 0, 0
	for x := (way.length - 1) * (1 - step) / 2; x >= 0 && x < way.length && y >= 0 && y <= float64(way.breadth-1) && gap < trial; x += step {
		row := int(y + 0.5)
		line.middles = append(line.middles, int32(x*way.along+row*way.across))
		peak, contrast := e.ridgeNear(way, x, row)
		switch isFirst := len(contrasts) == 0; {
		case isFirst && (contrast == 0 || peak != start):
			if len(line.middles) > trial/3 {
				return rule{}, false
			}
		case !isFirst && e.isHidden(way, x, row, usual):
			hidden++
			if len(line.middles) > 4*trial { // The slope so far is steadier than the latest.
				slope = (y - float64(start)) / float64(len(line.middles))
			}
		case contrast > 0:
			contrasts, gap = append(contrasts, contrast), 0
			usual += (contrast - usual) / min(len(contrasts), trial)
			miss := float64(peak) - y
			y, slope = y+float64(pull*miss), slope+float64(turn*miss) // The conversions forbid fused multiply-add.
		default:
			gap++
		}
		y += slope
	}
	if shown := len(line.middles) - hidden; shown < max(way.length/trial, 2*trial) || shown < hidden/2 || float64(len(contrasts)) <= leastOnRule*float64(shown) {
		return rule{}, false
	}
	slices.Sort(contrasts)
	line.contrast = contrasts[3*len(contrasts)/4]
	return line, math.Abs(y-float64(start)) < float64(len(line.middles))/4
}

// isHidden reports whether a stroke, far stronger than a line of some contrast, lies on or beside a place.
func (e *evidence) isHidden(way axis, x, y, contrast int) bool {
	for row := max(y-lineReach-1, 0); row <= min(y+lineReach+1, way.breadth-1); row++ {
		if int(e.contrast[x*way.along+row*way.across]) > 2*contrast {
			return true
		}
	}
	return false
}

// ridgeNear returns the middle of a thin line within a pixel of a place, and its contrast, or 0.
func (e *evidence) ridgeNear(way axis, x, y int) (peak, contrast int) {
	at := func(row int) int {
		if row < 0 || row >= way.breadth {
			return 0
		}
		return int(e.contrast[x*way.along+row*way.across])
	}
	for row := y - 1; row <= y+1; row++ {
		if at(row) > contrast {
			peak, contrast = row, at(row)
		}
	}
	if contrast <= e.ground.Light || 2*max(at(peak-lineReach), at(peak+lineReach)) > contrast {
		return 0, 0
	}
	return peak, contrast
}
