package outline

import (
	"cmp"
	"image"
	"math"
)

// smoothTolerance is the default for curves. With none they would trace the pixels' noise.
const smoothTolerance = 0.25

// widestTolerance bounds the work. More would hardly make a curve simpler.
const widestTolerance = 8

// smooth turns the stairs of a ring into a path.
//
// Fitting sees one step at a time, and can overlook a pixel in ragged places. So
// the path is compared with the ring, and fitted again with the stairs there kept.
func smooth(stairs []image.Point, asked float64) Path {
	const rounds, longRing, mostLost, tighter, tightest = 8, 200, 0.006, 0.6, 0.1
	steps, promised := stepsOf(stairs), min(cmp.Or(asked, smoothTolerance), widestTolerance)
	tolerance := promised
	var best Path
	for round := range rounds {
		path := fitRing(steps, tolerance)
		lost, deep := audit(path, steps, promised)
		if len(deep) > 0 {
			keepStairs(steps, deep, 1+round)
			continue
		}
		// A long ring around little area needs a lower tolerance: its edge is much of what there is.
		thin := len(steps) >= longRing && float64(lost) > mostLost*math.Abs(doubleArea(stairs))/2
		if asked != 0 || !thin || tolerance < tightest {
			return path
		}
		best, tolerance = path, tolerance*tighter
	}
	if best != nil {
		return best
	}
	ring := straighten(stairs)
	for i, p := range ring {
		best = append(best, line(pointAt(p), pointAt(ring[(i+1)%len(ring)])).segment(true))
	}
	return best
}

// keepStairs makes a corner of every turn within reach of some pixels.
func keepStairs(steps []step, pixels map[image.Point]bool, reach int) {
	near := map[Point]bool{}
	for p := range pixels {
		for y := p.Y - reach; y <= p.Y+1+reach; y++ {
			for x := p.X - reach; x <= p.X+1+reach; x++ {
				near[pointAt(image.Pt(x, y))] = true
			}
		}
	}
	for i := range steps {
		if s := &steps[i]; s.heading != steps[(i+len(steps)-1)%len(steps)].heading && near[s.start()] {
			s.square, s.parts = true, true
		}
	}
}

// fitRing fits a path to the steps of a ring, in four stages.
//
//  1. It divides the ring into pieces that are lines or circles. That tells a
//     corner from a tight bend, and a straight side from a gentle one.
//  2. It puts a joint between each two: a corner where they cross at a clear
//     angle, and else a point and a direction that they share.
//  3. It fits curves to the steps between the joints, and halves those that miss.
//  4. It nudges the curves, so that fewer pixels are left on the wrong side.
func fitRing(steps []step, tolerance float64) Path {
	roughness := max(tolerance/smoothTolerance, 1)
	b, pieces := divide(steps, math.Sqrt(roughness)*roughness)
	joints := make([]joint, len(pieces))
	for i := range pieces {
		m := meeting{b, &pieces[(i+len(pieces)-1)%len(pieces)], &pieces[i], tolerance}
		joints[i] = m.join()
	}
	f := fitter{border: b, tolerance: tolerance, times: make([]float64, len(b.steps))}
	for i := range pieces {
		this, next := joints[i], joints[(i+1)%len(pieces)]
		if i == len(pieces)-1 {
			next.step += b.to - b.from
		}
		f.draw(&pieces[i], span{this.step, next.step, this.out, next.in})
		if next.in.at != next.out.at {
			f.curves = append(f.curves, curve{bezier: line(next.in.at, next.out.at), straight: true})
		}
	}
	f.polish()
	path := make(Path, len(f.curves))
	for i, c := range f.curves {
		path[i] = c.segment(c.straight)
	}
	return path
}
