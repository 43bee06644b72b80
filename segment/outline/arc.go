package outline

import "math"

// A spread is the covariances of some points. With x and y measured from their
// mean, z stands for x² + y².
type spread struct {
	weight                 float64
	mean                   Point
	xx, xy, yy, xz, yz, zz float64
}

// An arc is a circle, or a line if bend is 0: the points p for which
//
//	bend·|p - origin|² + normal·(p - origin) + offset = 0
//
// It is scaled so that the left side has a slope of 1 on it.
type arc struct {
	origin, normal Point
	bend, offset   float64
}

// nearest returns the arc's point that is nearest to p, and its direction there.
func (a *arc) nearest(p Point) (on, direction Point) {
	q := p.sub(a.origin)
	value, slope := a.bend*q.dot(q)+a.normal.dot(q)+a.offset, a.normal.add(q.times(2*a.bend))
	distance := 2 * value / (1 + slope.length())
	return p.sub(slope.unit().times(distance)), slope.unit().right()
}

// lineError returns the mean squared distance from the best line.
func (s *spread) lineError() float64 {
	half := (s.xx - s.yy) / 2
	return (s.xx+s.yy)/2 - math.Sqrt(half*half+s.xy*s.xy)
}

// line returns the line of least squared distances.
func (s *spread) line() arc {
	least := s.lineError()
	along := Point{s.xx - least, s.xy}
	if s.yy > s.xx {
		along = Point{s.xy, s.yy - least}
	}
	return arc{origin: s.mean, normal: along.unit().right()}
}

// scaled returns z's covariances in the units in which Taubin's fit of a circle
// (1991) is the least eigenvector of the covariances of x, y and z.
func (s *spread) scaled() (xz, yz, zz, unit float64) {
	unit = 1 / (2 * math.Sqrt(s.xx+s.yy))
	return s.xz * unit, s.yz * unit, s.zz * unit * unit, unit
}

// circleError returns about the mean squared distance from the best circle.
func (s *spread) circleError() (least float64) {
	xz, yz, zz, _ := s.scaled()
	trace := s.xx + s.yy + zz
	minors := s.xx*s.yy - s.xy*s.xy + (s.xx+s.yy)*zz - xz*xz - yz*yz
	determinant := zz*(s.xx*s.yy-s.xy*s.xy) - s.xx*yz*yz - s.yy*xz*xz + 2*s.xy*xz*yz
	// Newton's method rises from 0 to the least root of the characteristic polynomial.
	const rounds = 4
	for range rounds {
		slope := minors + least*(3*least-2*trace)
		if !(slope > 0) {
			break
		}
		least += (determinant - least*(minors+least*(least-trace))) / slope
	}
	return least
}

// circle returns the circle of about the least squared distances.
func (s *spread) circle() arc {
	xz, yz, zz, unit := s.scaled()
	least := s.circleError()
	xx, yy := s.xx-least, s.yy-least
	zz -= least
	// Each row of the adjugate is a multiple of the eigenvector. The longest is the most exact.
	var best [3]float64
	var size float64
	for _, row := range [3][3]float64{
		{yy*zz - yz*yz, xz*yz - s.xy*zz, s.xy*yz - yy*xz},
		{xz*yz - s.xy*zz, xx*zz - xz*xz, s.xy*xz - xx*yz},
		{s.xy*yz - yy*xz, s.xy*xz - xx*yz, xx*yy - s.xy*s.xy},
	} {
		if length := math.Sqrt(row[0]*row[0] + row[1]*row[1] + row[2]*row[2]); length > size {
			best, size = row, length
		}
	}
	if size == 0 {
		return s.line()
	}
	bend := best[2] / size * unit
	return arc{s.mean, Point{best[0] / size, best[1] / size}, bend, -bend * (s.xx + s.yy)}
}
