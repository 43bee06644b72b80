// Package paint turns what people paint into labels: strokes given as points,
// scribbles on a plain ground or on a copy of the picture, trimaps and rough masks.
//
// Painted files are seldom clean. Brushes are soft, editors shift colours, and lossy
// formats ring, so each reader allows some slack. Slack is a [pixel.Difference]: a
// sum over the three channels. Errors do not name the file, which the caller knows.
package paint

import (
	"context"
	"image"
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// Farthest bounds the coordinates and the radius of a stroke, which could otherwise overflow.
const Farthest = 1 << 29

// A Stroke is a line through points, painted with a round brush.
type Stroke struct {
	Points     []image.Point
	Radius     int
	Background bool
	// These say how far a correction reaches. Painting does not heed them.
	Exact, Wide bool
}

// Clone returns a stroke that shares nothing with s.
func (s Stroke) Clone() Stroke {
	s.Points = slices.Clone(s.Points)
	return s
}

// Equal reports whether two strokes are the same.
func (s Stroke) Equal(t Stroke) bool {
	return s.Radius == t.Radius && s.Background == t.Background && s.Exact == t.Exact && s.Wide == t.Wide && slices.Equal(s.Points, t.Points)
}

// Label returns the label that the stroke paints.
func (s Stroke) Label() pixel.Label {
	if s.Background {
		return pixel.Background
	}
	return pixel.Object
}

// Paint draws a stroke on a layer that has some bounds.
func (s Stroke) Paint(ctx context.Context, layer []pixel.Label, bounds image.Rectangle) error {
	for k, to := range s.Points {
		if err := ctx.Err(); err != nil {
			return err
		}
		paintLine(layer, bounds, s.Points[max(k-1, 0)], to, s.Radius, s.Label())
	}
	return nil
}

// paintLine labels the pixels within radius, and half a pixel, of a line.
func paintLine(layer []pixel.Label, bounds image.Rectangle, from, to image.Point, radius int, l pixel.Label) {
	area := image.Rectangle{from, to}.Canon()
	area.Max = area.Max.Add(image.Pt(1, 1))
	area = area.Inset(-radius).Intersect(bounds)
	dx, dy, reach := float64(to.X-from.X), float64(to.Y-from.Y), float64(radius)+0.5
	// The conversions forbid fused multiply-add, so that every processor paints the same pixels.
	length := max(float64(dx*dx)+float64(dy*dy), 1)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			px, py := float64(x-from.X), float64(y-from.Y)
			along := min(max((float64(px*dx)+float64(py*dy))/length, 0), 1)
			px, py = px-float64(along*dx), py-float64(along*dy)
			if float64(px*px)+float64(py*py) <= reach*reach {
				layer[(y-bounds.Min.Y)*bounds.Dx()+x-bounds.Min.X] = l
			}
		}
	}
}
