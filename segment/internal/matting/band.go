package matting

import (
	"context"
	"encoding/binary"
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// The sides of the outline.
const (
	outside = iota
	inside
)

// sideOf returns the side on which a shade of the mask lies.
func sideOf(shade uint8) uint8 {
	if pixel.IsObject(shade) {
		return inside
	}
	return outside
}

// A site is a pixel of the band.
type site struct {
	x, y   int32 // from the picture's corner
	colour [3]uint16
	own    uint16  // the picture's own alpha
	mix    float32 // how much belongs to the other side: α outside, and 1−α inside
	spill  float32 // a mix too faint for α, which is still taken out of the colour
	doubt  float32 // the standard deviation of mix
	depth  uint16  // 1 next to the outline
	side   uint8
	tinted bool  // by the other side, and so a poor sample even if mix is 0
	strand bool  // outside, and on a thin line
	rim    uint8 // 0 if mix is to be found; otherwise the site is only a sample, this many steps out
}

// A band is the pixels round the outline, in order of depth.
type band struct {
	Problem
	reach int // how deep mix is sought without a trimap
	sites []site
	index sparse
	scale float32 // from a site's colour to a vector
	cells cells

	backdrop *backdrop // or nil
	roots    []int32   // on a backdrop: for each site the solid one whose colour it has, or -1
}

// rimWidth is how far the band goes on beyond its open sites, for samples.
const rimWidth = 3

// nearest is how many neighbours share a side with a pixel. They come first in around.
const nearest = 4

var around = [...][2]int32{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}

// at returns the site at a place, or nil.
func (b *band) at(x, y int32) *site {
	if i := b.index.get(x, y); i >= 0 {
		return &b.sites[i]
	}
	return nil
}

// eachSite shares out the sites that are no mere samples. A visit may change only its own, and
// read nothing that another changes.
func (b *band) eachSite(ctx context.Context, visit func(i int, s *site)) {
	const cost = 16 // of a visit, as Strips counts
	pixel.NewWorkers(ctx, b.Threads).Strips(len(b.sites), cost, func(first, end int) {
		for i := first; i < end; i++ {
			if s := &b.sites[i]; s.rim == 0 {
				visit(i, s)
			}
		}
	})
}

// findOutline adds the pixels that have a neighbour on the other side.
func (b *band) findOutline(ctx context.Context) {
	width, height := b.Mask.Rect.Dx(), b.Mask.Rect.Dy()
	b.index = newSparse(width, height)
	const wordBytes = 8
	word := func(shades []uint8) uint64 { return binary.LittleEndian.Uint64(shades) } // Unlike the method's value, this is inlined.
	for y := 0; y < height && ctx.Err() == nil; y++ {
		row := b.Mask.Pix[y*b.Mask.Stride:][:width]
		below := b.Mask.Pix[min(y+1, height-1)*b.Mask.Stride:][:width]
		for x := 0; x < width; x++ {
			if x+wordBytes < width && word(row[x:]) == word(row[x+1:]) && word(row[x:]) == word(below[x:]) {
				x += wordBytes - 1 // nearly all of a mask is flat
				continue
			}
			if x+1 < width && sideOf(row[x]) != sideOf(row[x+1]) {
				b.addEdge(image.Pt(x, y), image.Pt(x+1, y))
			}
			if sideOf(row[x]) != sideOf(below[x]) {
				b.addEdge(image.Pt(x, y), image.Pt(x, y+1))
			}
		}
	}
}

// addEdge adds two neighbours, unless the picture's own transparency parts them.
func (b *band) addEdge(p, q image.Point) {
	corner := b.Mask.Rect.Min
	if b.Colour(corner.X+p.X, corner.Y+p.Y).A > 0 && b.Colour(corner.X+q.X, corner.Y+q.Y).A > 0 {
		b.add(int32(p.X), int32(p.Y), site{})
		b.add(int32(q.X), int32(q.Y), site{})
	}
}

// add puts a pixel in the band, one step beyond a site, if it belongs there.
func (b *band) add(x, y int32, from site) {
	if !b.index.holds(x, y) || b.index.get(x, y) >= 0 {
		return
	}
	px, py := b.Mask.Rect.Min.X+int(x), b.Mask.Rect.Min.Y+int(y)
	s := site{x: x, y: y, depth: min(from.depth, math.MaxInt16+1) + 1, side: sideOf(b.Mask.Pix[b.Mask.PixOffset(px, py)])}
	c := b.Colour(px, py)
	s.colour, s.own = [3]uint16{c.R, c.G, c.B}, c.A
	if b.Fixed(px, py) || !b.mayMix(&s, &from) {
		s.rim = from.rim + 1
	}
	isNeedless := b.backdrop != nil && s.side == outside && s.rim > 0 && s.depth > 1 // A known ground needs no samples.
	if c.A > 0 && s.rim <= rimWidth && !isNeedless {
		b.index.set(x, y, len(b.sites))
		b.sites = append(b.sites, s)
	}
}

func (b *band) mayMix(s, from *site) bool {
	if b.backdrop != nil && !b.Trimap {
		return b.mayMixKeyed(s, from)
	}
	return b.Trimap || int(s.depth) <= b.reach
}

// extent returns the least rectangle round the sites.
func (b *band) extent() (area image.Rectangle) {
	for i := range b.sites {
		area = area.Union(pixel.At(image.Pt(int(b.sites[i].x), int(b.sites[i].y))))
	}
	return area
}

// grow widens the outline into the band. Steps to four and to eight neighbours
// take turns, which keeps depth close to distance.
func (b *band) grow(ctx context.Context) {
	// Room for the usual band spares the copies that append would make.
	const spare = 8 // one part in so many
	usual := len(b.sites) * (b.reach + rimWidth)
	if b.backdrop != nil { // The band is thin outside, and strokes are thin inside.
		usual /= 2
	}
	room := min(usual+usual/spare, len(b.Mask.Pix))
	b.sites = append(make([]site, 0, room), b.sites...)
	brightest := uint16(1)
	for i := 0; i < len(b.sites) && !ended(ctx, i); i++ {
		s := b.sites[i]
		brightest = max(brightest, s.colour[0], s.colour[1], s.colour[2])
		for _, d := range around[:len(around)-nearest*int(s.depth%2)] {
			b.add(s.x+d[0], s.y+d[1], s)
		}
	}
	b.scale = 1 / float32(brightest) // so that 12-bit data in 16 bits is not all noise
}

func (b *band) vector(s *site) vector {
	return vector{float32(s.colour[0]), float32(s.colour[1]), float32(s.colour[2])}.times(b.scale)
}

// A sparse numbers some of the places of a grid, and has storage only near those.
type sparse struct {
	width, height, across int32
	tiles                 []*[tile * tile]int32 // each number plus one
}

const (
	tileBits = 4
	tile     = 1 << tileBits // the side of a tile
)

func newSparse(width, height int) sparse {
	across := width/tile + 1
	return sparse{int32(width), int32(height), int32(across), make([]*[tile * tile]int32, across*(height/tile+1))}
}

func (s *sparse) holds(x, y int32) bool {
	return uint32(x) < uint32(s.width) && uint32(y) < uint32(s.height)
}

// get returns the number of a place, or -1.
func (s *sparse) get(x, y int32) int {
	if s.holds(x, y) {
		if t := s.tiles[y>>tileBits*s.across+x>>tileBits]; t != nil {
			return int(t[y&(tile-1)*tile+x&(tile-1)]) - 1
		}
	}
	return -1
}

func (s *sparse) set(x, y int32, number int) {
	t := &s.tiles[y>>tileBits*s.across+x>>tileBits]
	if *t == nil {
		*t = new([tile * tile]int32)
	}
	(*t)[y&(tile-1)*tile+x&(tile-1)] = int32(number + 1)
}
