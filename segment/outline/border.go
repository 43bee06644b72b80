package outline

import (
	"image"
	"math"
)

// A step is one side of a pixel on a ring. The true outline passes between the
// centres of its two pixels, half a pixel to either side of its middle.
type step struct {
	middle, heading Point
	stair           int  // the length of the straight stretch that it is part of
	square          bool // it starts at a corner that no curve would leave in pixels
	parts           bool // it starts at such a corner, or at either end of a flat
}

// miss returns how far one of the step's pixels lies on the wrong side of a line.
func (s *step) miss(through, direction Point) float64 {
	return math.Abs(direction.cross(s.middle.sub(through))) - direction.dot(s.heading)/2
}

// start returns the pixel corner at which the step starts.
func (s *step) start() Point { return s.middle.sub(s.heading.times(0.5)) }

// squareSide is the least length of two stairs that meet in a true right angle.
const squareSide = 3

func stepsOf(stairs []image.Point) (steps []step) {
	corner := func(i int) image.Point { return stairs[(i+2*len(stairs))%len(stairs)] }
	length := func(i int) int { return int(pointAt(corner(i + 1).Sub(corner(i))).length()) }
	way := func(i int) image.Point { return heading(corner(i), corner(i+1)) }
	// A flat is a stair that is too long to be the top of a curve. On a circle that
	// is less than five times as long as the stairs one pixel lower.
	flat := func(i int) bool {
		const ratio = 5
		lower := 1
		for _, side := range [2]int{-1, 1} {
			if length(i+side) > 1 {
				continue
			}
			if way(i+2*side) == way(i) && way(i+3*side) != way(i+side) {
				return false // It is the last step of a slanting side.
			}
			lower = max(lower, length(i+2*side))
		}
		return length(i) > ratio*(lower+1)
	}
	for i, a := range stairs {
		direction, first, stair := pointAt(way(i)), len(steps), length(i)
		for k := range stair {
			steps = append(steps, step{middle: pointAt(a).add(direction.times(float64(k) + 0.5)), heading: direction, stair: stair})
		}
		steps[first].square = min(length(i-1), stair) >= squareSide
		steps[first].parts = steps[first].square || flat(i-1) || flat(i)
	}
	return steps
}

// A border is the steps of a ring, ready to have shapes fitted to any stretch.
type border struct {
	// The ring is steps[from:to]. Around that it repeats, so that a stretch may cross its start.
	steps    []step
	from, to int
	sums     []moments // of the steps before each
}

// overlap is how many steps a border repeats at either end.
const overlap = 64

// A moments holds weighted sums over the middles of steps, with z for x² + y².
//
// Lengths are doubled, which makes them whole. The sums may overflow: differences
// and shifts are exact modulo 2⁶⁴, and so exact if the result fits. It does for up
// to longestPiece steps, measured from the middle one.
type moments struct{ w, x, y, xx, xy, yy, xz, yz, zz int64 }

const (
	longestPiece = 2048
	// A long stair tells little but where it ends, and lies up to half a pixel off the
	// true outline. So its steps together weigh no more than stairWeight others.
	stairWeight = 4
	fullWeight  = 64
)

// newBorder starts a ring at one of its steps.
func newBorder(ring []step, start int) *border {
	n, extra := len(ring), min(len(ring), overlap)
	b := &border{make([]step, n+2*extra), extra, extra + n, make([]moments, n+2*extra+1)}
	for i := range b.steps {
		s := ring[(start+n-extra+i)%n]
		b.steps[i] = s
		x, y := int64(2*s.middle.X), int64(2*s.middle.Y)
		w, z, m := int64(max(1, fullWeight*stairWeight/max(s.stair, stairWeight))), x*x+y*y, b.sums[i]
		b.sums[i+1] = moments{m.w + w, m.x + w*x, m.y + w*y, m.xx + w*x*x, m.xy + w*x*y, m.yy + w*y*y, m.xz + w*x*z, m.yz + w*y*z, m.zz + w*z*z}
	}
	return b
}

// between returns the moments of a stretch of steps, measured from origin.
func (b *border) between(from, to int, origin Point) moments {
	p, q := &b.sums[from], &b.sums[to]
	m := moments{q.w - p.w, q.x - p.x, q.y - p.y, q.xx - p.xx, q.xy - p.xy, q.yy - p.yy, q.xz - p.xz, q.yz - p.yz, q.zz - p.zz}
	u, v := int64(2*origin.X), int64(2*origin.Y)
	c := u*u + v*v
	// From the origin, z becomes z - 2ux - 2vy + c. These are its sums times 1, x, y and the old z.
	z := m.xx + m.yy - 2*(u*m.x+v*m.y) + c*m.w
	xz := m.xz - 2*(u*m.xx+v*m.xy) + c*m.x
	yz := m.yz - 2*(u*m.xy+v*m.yy) + c*m.y
	zz := m.zz - 2*(u*m.xz+v*m.yz) + c*(m.xx+m.yy)
	x, y := m.x-u*m.w, m.y-v*m.w
	return moments{
		w: m.w, x: x, y: y,
		xx: m.xx - u*(m.x+x), xy: m.xy - u*m.y - v*x, yy: m.yy - v*(m.y+y),
		xz: xz - u*z, yz: yz - v*z, zz: zz - 2*(u*xz+v*yz) + c*z,
	}
}

// spread measures a stretch of at most longestPiece steps.
func (b *border) spread(from, to int) spread {
	origin := b.steps[(from+to)/2].middle
	m := b.between(from, to, origin)
	k := 1 / float64(m.w)
	x, y := float64(m.x)*k/2, float64(m.y)*k/2
	s := spread{weight: float64(m.w) / fullWeight, mean: origin.add(Point{x, y})}
	s.xx, s.xy, s.yy = float64(m.xx)*k/4-x*x, float64(m.xy)*k/4-x*y, float64(m.yy)*k/4-y*y
	z := float64(m.xx+m.yy) * k / 4
	xz, yz, zz := float64(m.xz)*k/8-x*z, float64(m.yz)*k/8-y*z, float64(m.zz)*k/16-z*z
	s.xz, s.yz = xz-2*(x*s.xx+y*s.xy), yz-2*(x*s.xy+y*s.yy)
	s.zz = zz - 2*(x*(xz+s.xz)+y*(yz+s.yz))
	return s
}
