package raster

import (
	"encoding/binary"
	"fmt"
	"image"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/parallel"
)

// A Plane is one channel. A sample of more than 8 bits takes two bytes, the low one first.
type Plane struct {
	Pix           []byte // Nil if the picture has no such channel.
	Stride, Depth int
}

// SampleBytes returns the room that one sample takes.
func (p Plane) SampleBytes() int { return (p.Depth + 7) / 8 }

func (p Plane) top() int64 { return 1<<p.Depth - 1 }

// readRow fills into with the samples from a point on.
func (p Plane) readRow(into []int64, x, y int) {
	row := p.Pix[y*p.Stride+x*p.SampleBytes():]
	if p.Depth <= 8 {
		for i, v := range row[:len(into)] {
			into[i] = int64(v)
		}
		return
	}
	for i := range into {
		into[i] = int64(binary.LittleEndian.Uint16(row[2*i:]))
	}
}

// A Frame is a picture as a video codec leaves it. The standard library assumes JPEG's
// coding, which is BT.601 over the full range.
type Frame struct {
	Size             image.Point
	Y, Cb, Cr, Alpha Plane
	Cell             image.Point // The pixels to a chroma sample: 1 or 2 each way.
	Matrix           int         // As in ITU-T H.273.
	Limited          bool        // At 8 bits, luma spans 16..235, and chroma 16..240.
	Premultiplied    bool
}

// BT601 is the matrix of lossy WebP.
const BT601 = 6

const identity, unspecified = 0, 2 // matrices

// lumaShares holds those of red and blue for each matrix.
var lumaShares = map[int][2]float32{
	1: {0.2126, 0.0722}, unspecified: {0.299, 0.114}, 4: {0.30, 0.11}, 5: {0.299, 0.114}, BT601: {0.299, 0.114},
	7: {0.212, 0.087}, 9: {0.2627, 0.0593}, 10: {0.2627, 0.0593},
}

// gains take luma and chroma to red, green and blue. They are in fixed point, so that every
// processor gives the same bytes.
type gains struct {
	black, middle int64
	luma          int64
	cb, cr        [3]int64
}

const fixedPoint = 16

func (f *Frame) gains(white float32) (gains, error) {
	g := gains{middle: (f.Cb.top() + 1) / 2}
	luma, chroma := white/float32(f.Y.top()), white/float32(max(f.Cb.top(), 1))
	if f.Limited {
		g.black, luma, chroma = 16<<f.Y.Depth>>8, white/float32(int(219)<<f.Y.Depth>>8), white/float32(max(224<<f.Cb.Depth>>8, 1))
	}
	fixed := func(gain float32) int64 { return int64(gain * (1 << fixedPoint)) }
	g.luma = fixed(luma)
	shares, ok := lumaShares[f.Matrix]
	if !ok && f.Cb.Pix != nil && f.Matrix != identity {
		return g, fault.Unsupported(fmt.Sprint("colour matrix ", f.Matrix))
	}
	red, blue, green := 2*(1-shares[0])*chroma, 2*(1-shares[1])*chroma, 1-shares[0]-shares[1]
	g.cr = [3]int64{fixed(red), -fixed(red * shares[0] / green), 0}
	g.cb = [3]int64{0, -fixed(blue * shares[1] / green), fixed(blue)}
	return g, nil
}

// Picture converts an area to RGB, interpolating the chroma, and turns it.
func (f *Frame) Picture(area image.Rectangle, turn Turn) (image.Image, error) {
	img, pix, channels := f.blank(turn.Size(area.Size()))
	sampleBytes := f.Y.SampleBytes()
	white := int64(1)<<(8*sampleBytes) - 1
	g, err := f.gains(float32(white))
	if err != nil {
		return nil, err
	}
	origin, across, down := turn.steps(area.Size(), channels*sampleBytes)
	if f.isPlain() {
		parallel.Rows(area.Dy(), func(top, bottom int) {
			for y := top; y < bottom; y++ {
				f.convertPlainRow(pix, origin+y*down, across, area.Min.Add(image.Pt(0, y)), area.Dx(), &g)
			}
		})
		return img, nil
	}
	parallel.Rows(area.Dy(), func(top, bottom int) {
		var rows [4][]int64
		for c := range rows {
			rows[c] = make([]int64, area.Dx())
		}
		spare := make([]int64, 2*f.Size.X)
		for y := top; y < bottom; y++ {
			f.convertRow(&rows, spare, area.Min.Add(image.Pt(0, y)), &g, white)
			at, red, green, blue, alpha := origin+y*down, rows[0], rows[1], rows[2], rows[3]
			if channels == 4 && sampleBytes == 1 {
				for x := range red {
					binary.LittleEndian.PutUint32(pix[at+x*across:], uint32(red[x]|green[x]<<8|blue[x]<<16|alpha[x]<<24))
				}
				continue
			}
			for c, row := range rows[:channels] {
				for x, v := range row {
					sample := pix[at+x*across+c*sampleBytes:]
					sample[0], sample[sampleBytes-1] = byte(v>>8), byte(v)
				}
			}
		}
	})
	return img, nil
}

// blank returns a picture of the type that suits the frame, and its bytes.
func (f *Frame) blank(size image.Point) (img image.Image, pix []byte, channels int) {
	bounds, grey, deep := image.Rectangle{Max: size}, f.Cb.Pix == nil && f.Alpha.Pix == nil, f.Y.Depth > 8
	switch {
	case grey && deep:
		m := image.NewGray16(bounds)
		return m, m.Pix, 1
	case grey:
		m := image.NewGray(bounds)
		return m, m.Pix, 1
	case deep:
		m := image.NewNRGBA64(bounds)
		return m, m.Pix, 4
	}
	m := &image.NRGBA{Pix: Bytes(4 * size.X * size.Y), Stride: 4 * size.X, Rect: bounds}
	return m, m.Pix, 4
}

// isPlain reports whether the frame is opaque and in colour, with three bytes for each
// pixel, as libheif leaves a phone's photograph.
func (f *Frame) isPlain() bool {
	return f.Cb.Pix != nil && f.Alpha.Pix == nil && f.Matrix != identity && f.Cell == image.Pt(1, 1) && max(f.Y.Depth, f.Cb.Depth) <= 8
}

// convertPlainRow is convertRow for a plain frame, straight into pixels that lie a step apart.
func (f *Frame) convertPlainRow(pix []byte, into, step int, at image.Point, width int, g *gains) {
	const white = 0xff
	row := func(p Plane) []byte { return p.Pix[at.Y*p.Stride+at.X:][:width] }
	level := func(v int64) uint32 { return uint32(min(max(v>>fixedPoint, 0), white)) }
	blues, reds := row(f.Cb), row(f.Cr)
	for x, y := range row(f.Y) {
		luma, cb, cr := (int64(y)-g.black)*g.luma+1<<(fixedPoint-1), int64(blues[x])-g.middle, int64(reds[x])-g.middle
		pixel := level(luma+g.cr[0]*cr) | level(luma+g.cr[1]*cr+g.cb[1]*cb)<<8 | level(luma+g.cb[2]*cb)<<16
		binary.LittleEndian.PutUint32(pix[into+x*step:], pixel|white<<24)
	}
}

// convertRow fills rows with red, green, blue and straight alpha, from a point on.
func (f *Frame) convertRow(rows *[4][]int64, spare []int64, at image.Point, g *gains, white int64) {
	level := func(v int64) int64 { return min(max((v+1<<(fixedPoint-1))>>fixedPoint, 0), white) }
	red := rows[0]
	green, blue, alpha := rows[1][:len(red)], rows[2][:len(red)], rows[3][:len(red)]
	f.Y.readRow(green, at.X, at.Y)
	if f.Cb.Pix == nil {
		copy(red, green)
		copy(blue, green)
	} else {
		f.readChroma(blue, spare, f.Cb, at)
		f.readChroma(red, spare, f.Cr, at)
	}
	if f.Cb.Pix == nil || f.Matrix == identity {
		for _, row := range rows[:3] {
			for x, v := range row {
				row[x] = level((v - g.black) * g.luma)
			}
		}
	} else {
		for x := range red {
			luma, cb, cr := (green[x]-g.black)*g.luma, blue[x]-g.middle, red[x]-g.middle
			red[x], green[x], blue[x] = level(luma+g.cr[0]*cr), level(luma+g.cr[1]*cr+g.cb[1]*cb), level(luma+g.cb[2]*cb)
		}
	}
	if f.Alpha.Pix == nil {
		for x := range alpha {
			alpha[x] = white
		}
		return
	}
	f.Alpha.readRow(alpha, at.X, at.Y)
	for x, a := range alpha {
		alpha[x] = min((a*white+f.Alpha.top()/2)/f.Alpha.top(), white)
		for c := 0; c < 3 && f.Premultiplied && alpha[x] > 0; c++ {
			rows[c][x] = min(rows[c][x]*white/alpha[x], white)
		}
	}
}

// readChroma weighs the nearest sample three times as much as the next, each way.
func (f *Frame) readChroma(into, spare []int64, p Plane, at image.Point) {
	width := (f.Size.X + f.Cell.X - 1) / f.Cell.X
	nearRow, farRow := spare[:width], spare[width:][:width]
	near, far := neighbours(at.Y, f.Size.Y, f.Cell.Y == 2)
	p.readRow(nearRow, 0, near)
	p.readRow(farRow, 0, far)
	for x, v := range farRow {
		nearRow[x] = 3*nearRow[x] + v
	}
	last, halved := f.Size.X, f.Cell.X == 2
	for x := range into {
		near, far := neighbours(at.X+x, last, halved)
		into[x] = (3*nearRow[near] + nearRow[far] + 8) >> 4
	}
}

// neighbours returns the two chroma samples nearest to position i of n.
func neighbours(i, n int, halved bool) (near, far int) {
	if !halved {
		return i, i
	}
	return i >> 1, min(max(i>>1+i&1*2-1, 0), (n-1)>>1)
}
