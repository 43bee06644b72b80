package ground

import (
	"image"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// fineBits is how many bits a surface keeps below a level of tone.
const fineBits = 4

// A node is a fine tone, or a sum of them.
type node struct{ light, blue, red int32 }

func fine(t Tone) node {
	return node{int32(t.Light) << fineBits, int32(t.Blue) << fineBits, int32(t.Red) << fineBits}
}

func (n node) plus(m node, times int32) node {
	return node{n.light + times*m.light, n.blue + times*m.blue, n.red + times*m.red}
}

func (n node) shifted(bits int) node {
	half := int32(1) << bits >> 1
	return node{(n.light + half) >> bits, (n.blue + half) >> bits, (n.red + half) >> bits}
}

func (n node) tone() Tone {
	n = n.shifted(fineBits)
	return Tone{int16(n.light), int16(n.blue), int16(n.red)}
}

// A Surface has a tone at every pixel of a picture, interpolated between the corners of square cells.
type Surface struct {
	shift int // A cell's side is 1<<shift.
	grid  pixel.Size
	nodes []node
}

func newSurface(picture pixel.Size, shift int, at func(x, y int) node) *Surface {
	s := &Surface{shift: shift, grid: pixel.Size{Width: (picture.Width-1)>>shift + 2, Height: (picture.Height-1)>>shift + 2}}
	s.nodes = make([]node, 0, s.grid.Pixels())
	for y := range s.grid.Height {
		for x := range s.grid.Width {
			s.nodes = append(s.nodes, at(min(x<<shift, picture.Width-1), min(y<<shift, picture.Height-1)))
		}
	}
	return s
}

// At returns the tone at a pixel.
func (s *Surface) At(x, y int) Tone { return s.fineAt(x, y).tone() }

func (s *Surface) fineAt(x, y int) node {
	corner := y>>s.shift*s.grid.Width + x>>s.shift
	return s.between(s.down(corner, y), s.down(corner+1, y), x)
}

func (s *Surface) down(corner, y int) node {
	return s.between(s.nodes[corner], s.nodes[corner+s.grid.Width], y)
}

// between interpolates along a cell's side.
func (s *Surface) between(from, to node, at int) node {
	return from.plus(node{}.plus(to.plus(from, -1), int32(at&(1<<s.shift-1))).shifted(s.shift), 1)
}

// Tones returns the tone of every pixel.
func (s *Surface) Tones(picture pixel.Size) []Tone {
	tones := make([]Tone, 0, picture.Pixels())
	for y := range picture.Height {
		for left := 0; left < picture.Width; left += 1 << s.shift {
			corner := y>>s.shift*s.grid.Width + left>>s.shift
			from, to := s.down(corner, y), s.down(corner+1, y)
			for x := left; x < min(left+1<<s.shift, picture.Width); x++ {
				tones = append(tones, s.between(from, to, x).tone())
			}
		}
	}
	return tones
}

// Bend returns a surface, with cells of side 1<<shift, that follows the samples which a
// test takes for ground, and runs on smoothly where there are none. A stiff one needs more samples to move it.
func (s *Surface) Bend(pic Picture, shift, stride, stiffness int, isGround func(p int, tone, ground Tone) bool) *Surface {
	bent := newSurface(pic.Size, shift, s.fineAt)
	errors := make([]tally, len(bent.nodes))
	eachSample(pic.Size, stride, func(at image.Point) {
		p, ground := pic.Index(at), s.fineAt(at.X, at.Y)
		if tone := ToneOf(pic.Colours[p]); isGround(p, tone, ground.tone()) {
			nearest := at.Add(image.Pt(1, 1).Mul(1 << shift / 2)).Div(1 << shift)
			errors[bent.grid.Index(nearest)].add(tally{fine(tone).plus(ground, -1), 1})
		}
	})
	for i, e := range spread(bent.grid, errors, int32(stiffness)) {
		bent.nodes[i] = bent.nodes[i].plus(e, 1)
	}
	return bent
}

// A tally sums some samples. The half million of the largest picture fit in it.
type tally struct {
	sum   node
	count int32
}

func (t *tally) add(u tally) { t.sum, t.count = t.sum.plus(u.sum, 1), t.count+u.count }

// spread returns the mean at each node, drawn towards that of a grid half as fine, which
// so fills the gaps (pull-push: Gortler and others, 1996).
func spread(grid pixel.Size, tallies []tally, stiffness int32) []node {
	half := grid.Reduced(2)
	wider := make([]node, 1)
	if len(tallies) > 1 {
		sums := make([]tally, half.Pixels())
		for p, t := range tallies {
			sums[half.Index(grid.Point(p).Div(2))].add(t)
		}
		wider = spread(half, sums, stiffness)
	}
	means := make([]node, len(tallies))
	for p, t := range tallies {
		x, y := p%grid.Width, p/grid.Width
		nextX, nextY := min(max(x/2+x%2*2-1, 0), half.Width-1), min(max(y/2+y%2*2-1, 0), half.Height-1)
		own, next := wider[y/2*half.Width:], wider[nextY*half.Width:]
		around := next[nextX].plus(own[x/2], 9).plus(own[nextX], 3).plus(next[x/2], 3).shifted(4)
		sum, count := t.sum.plus(around, stiffness), t.count+stiffness
		means[p] = node{sum.light / count, sum.blue / count, sum.red / count}
	}
	return means
}
