package hint

import (
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// What makes a silhouette a frame. All but the last are shares.
const (
	leastFilled    = 0.75  // of the area within its outline, or it is hollow
	erasedBorder   = 0.6   // of the picture's border, that a partly erased photo still covers
	wholeRectangle = 0.995 // of its extent
	roundedFrame   = 0.93  // of its extent, that a frame with round corners or torn edges fills
	outlineSlack   = 0.75  // in pixels: how far it may stray, on average, from an oval or a tilted rectangle
)

// A silhouette is the shape of the pixels that have some opacity.
type silhouette struct {
	extent          image.Rectangle
	rows            []image.Rectangle // from the first such pixel of a row to the last
	pixels, spanned int               // how many there are, and how many the rows hold
	border          float64           // the share of the picture's border that it covers
}

func silhouetteOf(size pixel.Size, opacities []uint8, least uint8) (s silhouette) {
	for y := range size.Height {
		left, right := size.Width, 0
		for x, alpha := range opacities[y*size.Width:][:size.Width] {
			if alpha >= least {
				left, right, s.pixels = min(left, x), x+1, s.pixels+1
			}
		}
		if left < right {
			row := image.Rect(left, y, right, y+1)
			s.rows, s.extent, s.spanned = append(s.rows, row), s.extent.Union(row), s.spanned+row.Dx()
		}
	}
	covered := 0
	size.EachBorder(func(p int) {
		if opacities[p] >= least {
			covered++
		}
	})
	s.border = float64(covered) / float64(2*(size.Width+size.Height))
	return s
}

// isFrame reports whether the shape is that of a window on a photo. A drawing is often round
// by itself, as a badge or an icon is, so only a rectangle frames one.
func (s *silhouette) isFrame(drawn bool) bool {
	fill := float64(s.spanned) / float64(max(s.extent.Dx()*s.extent.Dy(), 1))
	switch {
	case s.pixels == 0 || float64(s.pixels) < leastFilled*float64(s.spanned):
		return false
	case fill >= wholeRectangle || s.border >= erasedBorder:
		return true
	}
	return !drawn && (fill >= roundedFrame || s.follows(s.oval) || s.follows(s.tilted()))
}

// follows reports whether the rows end where a shape does, given its sides at each height.
func (s *silhouette) follows(sides func(y float64) (left, right float64)) bool {
	stray := 0.0
	for _, row := range s.rows {
		left, right := sides(float64(row.Min.Y) + 0.5)
		stray += math.Abs(left-float64(row.Min.X)) + math.Abs(right-float64(row.Max.X))
	}
	return stray <= outlineSlack*float64(2*(s.extent.Dx()+s.extent.Dy()))
}

// oval gives the sides of the ellipse that fills the extent. Here and in tilted, the
// conversions forbid fused multiply-add.
func (s *silhouette) oval(y float64) (left, right float64) {
	e := s.extent
	up := (2*y - float64(e.Min.Y+e.Max.Y)) / float64(e.Dy())
	width := float64(float64(e.Dx()) * math.Sqrt(1-float64(up*up)))
	return (float64(e.Min.X+e.Max.X) - width) / 2, (float64(e.Min.X+e.Max.X) + width) / 2
}

// tilted gives the sides of a parallelogram that has a corner on each side of the extent.
func (s *silhouette) tilted() func(y float64) (left, right float64) {
	e, top := s.extent, s.rows[0]
	leftmost, count := 0, 0
	for _, row := range s.rows {
		if row.Min.X == e.Min.X {
			leftmost, count = leftmost+row.Min.Y, count+1
		}
	}
	// The corners are counted from the extent's own. The other two mirror these through its middle.
	width, height := float64(e.Dx()), float64(e.Dy())
	topX, leftY := float64(top.Min.X+top.Max.X)/2-float64(e.Min.X), float64(leftmost)/float64(count)+0.5-float64(e.Min.Y)
	side := func(y float64) float64 {
		return max(float64(topX*(1-y/leftY)), (width-topX)*(y-leftY)/(height-leftY))
	}
	return func(y float64) (left, right float64) {
		y -= float64(e.Min.Y)
		return float64(e.Min.X) + side(y), float64(e.Max.X) - side(height-y)
	}
}
