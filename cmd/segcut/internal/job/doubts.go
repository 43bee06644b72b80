package job

import (
	"bytes"
	"image"
	"math"

	"github.com/segcut/segcut/segment"
)

// What makes a mask doubtful.
const (
	leastSpan      = 0.2    // of its box, for the rectangle round the object
	leastFill      = 0.02   // of its box, unless the ground is plain: there it may be a signature
	mostFill       = 0.995  // of its box
	leastShare     = 0.0005 // of the picture, without a hint
	pixelsPerClick = 9      // An object of no more is only its clicks.
	mostRim        = 0.7    // of the rim of its box or picture, on what should be a plain ground
	leastCertainty = 0.6    // of the network
)

// doubts lists the signs of a mask that can hardly be what was wanted, and what to try.
// Only the first that holds is told.
var doubts = []struct {
	holds func(*shape) bool
	text  string
}{
	{
		func(s *shape) bool { return s.pixels == 0 },
		"no object was found: mark it with --fg X,Y or a tighter --box",
	},
	{
		func(s *shape) bool { return s.pixels == areaOf(s.picture) },
		"the object covers the whole picture: mark some background with --bg X,Y or a --box",
	},
	{
		func(s *shape) bool {
			return s.pixels <= float64(pixelsPerClick*s.clicks) && s.pixels < leastShare*areaOf(s.picture)
		},
		"the object is little more than the pixels that were clicked: click nearer its middle, or give a --box",
	},
	{
		func(s *shape) bool { return s.plain && s.rim > mostRim && s.pixels < mostFill*areaOf(s.box) },
		"the ground does not look plain: try --prior learned, or a --box that has plain ground all round it",
	},
	{
		func(s *shape) bool {
			return s.box != s.picture && (areaOf(s.extent) < leastSpan*areaOf(s.box) || !s.plain && s.pixels < leastFill*areaOf(s.box))
		},
		"the object fills only a small part of its box: if some is missing, mark that with --fg X,Y, or try another --prior",
	},
	{
		func(s *shape) bool { return s.box != s.picture && s.pixels >= mostFill*areaOf(s.box) },
		"the object fills its whole box: if background was kept, widen the box, or mark that with --bg X,Y",
	},
	{
		func(s *shape) bool {
			return s.clicks == 0 && s.pixels < leastShare*areaOf(s.picture) && s.box == s.picture
		},
		"the object is only a speck: if it is the wrong one, mark the right one with --fg X,Y or a --box",
	},
	{
		func(s *shape) bool { return s.unsure },
		"the network is unsure of this mask: if it is wrong, give a --box round the object, or mark both sides with --fg X,Y and --bg X,Y",
	},
}

// A shape is what the doubts go by.
type shape struct {
	picture, box, extent image.Rectangle // Without a box, that is the picture.
	pixels               float64
	rim                  float64 // the share of the box's rim that the object covers
	clicks               int
	plain, unsure        bool
}

// doubt returns what is doubtful about the mask of a cut, or "". A mask that was mended or
// painted has been looked at, and several objects have their own warnings, so only gross faults are told of those.
func (c *cut) doubt() string {
	const gross = 2 // how many of the doubts are
	mask, hints, list := c.result.Mask, c.hints, doubts
	s := &shape{picture: mask.Rect, box: mask.Rect, pixels: float64(countWhite(mask)), clicks: len(hints.Foreground), plain: c.result.Prior == segment.Plain}
	s.unsure = c.result.Prior == segment.Learned && c.result.Certainty < leastCertainty
	if hints.Objects != nil || len(hints.Corrections) > 0 || hints.Trimap != "" {
		list = list[:gross]
	}
	if box := hints.Box.Rectangle().Intersect(mask.Rect); !box.Empty() {
		s.box = box
	}
	s.measure(mask)
	for _, doubt := range list {
		if doubt.holds(s) {
			return doubt.text
		}
	}
	return ""
}

func (s *shape) measure(mask *image.Gray) {
	covered := 0
	for y := s.box.Min.Y; y < s.box.Max.Y; y++ {
		row := mask.Pix[mask.PixOffset(s.box.Min.X, y):][:s.box.Dx()]
		first, last := bytes.IndexByte(row, math.MaxUint8), bytes.LastIndexByte(row, math.MaxUint8)
		if first < 0 {
			continue
		}
		s.extent = s.extent.Union(image.Rect(first, y, last+1, y+1))
		if y != s.box.Min.Y && y != s.box.Max.Y-1 {
			row = []uint8{row[0], row[len(row)-1]}
		}
		covered += bytes.Count(row, []uint8{math.MaxUint8})
	}
	s.rim = float64(covered) / float64(2*(s.box.Dx()+s.box.Dy()))
}

func areaOf(r image.Rectangle) float64 { return float64(r.Dx()) * float64(r.Dy()) }
