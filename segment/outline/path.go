package outline

import (
	"image"
	"math"
	"strconv"
	"strings"
)

// A Point is a place on a [Path].
type Point struct{ X, Y float64 }

// A Path is a closed curve. Each segment starts at the end of the one before, and
// the first at the end of the last.
type Path []Segment

// A Segment is a cubic Bézier curve. If it is Straight, its control points divide
// it in three, and may be ignored.
type Segment struct {
	Control  [2]Point
	End      Point
	Straight bool
}

// String returns the path as SVG's d attribute has it, to a hundredth of a pixel.
func (p Path) String() string {
	if len(p) == 0 {
		return ""
	}
	var d strings.Builder
	write := func(command string, points ...Point) {
		for _, point := range points {
			d.WriteString(command + hundredths(point.X) + "," + hundredths(point.Y))
			command = " "
		}
	}
	write("M", p[len(p)-1].End)
	for i, s := range p {
		if !s.Straight {
			write("C", s.Control[0], s.Control[1], s.End)
		} else if i < len(p)-1 {
			write("L", s.End)
		}
	}
	return d.String() + "Z"
}

func hundredths(v float64) string {
	return strconv.FormatFloat(float64(int64(math.Round(v*100)))/100, 'f', -1, 64) // The integer has no -0.
}

func pointAt(p image.Point) Point { return Point{float64(p.X), float64(p.Y)} }

func (p Point) add(q Point) Point     { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) sub(q Point) Point     { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) times(k float64) Point { return Point{p.X * k, p.Y * k} }
func (p Point) dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }
func (p Point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p Point) right() Point          { return Point{-p.Y, p.X} }

func (p Point) towards(q Point, share float64) Point { return p.add(q.sub(p).times(share)) }

// unit leaves the zero vector as it is.
func (p Point) unit() Point { return p.times(1 / max(p.length(), math.SmallestNonzeroFloat32)) }
