package pixel

import (
	"image"
	"image/color"
	"math"
)

// Most JPEG files hold one sample of chroma for two or four pixels. Package image repeats
// it, which gives a coloured outline stairs of two pixels. Here it is interpolated, as viewers do.

// A chroma reads a picture whose chroma has half the width, half the height, or both.
type chroma struct {
	*image.YCbCr
	across, down int             // 1 if that axis is halved, or else 0
	samples      image.Rectangle // the bounds of the chroma planes
}

// chromaOf reports whether a picture has chroma to interpolate.
func chromaOf(img image.Image) (chroma, bool) {
	if part, ok := img.(chromaView); ok {
		return part.chroma, true
	}
	planes, ok := img.(*image.YCbCr)
	if !ok || planes.Rect.Min.X < 0 || planes.Rect.Min.Y < 0 { // There the samples are spaced unevenly.
		return chroma{}, false
	}
	c := chroma{YCbCr: planes}
	switch planes.SubsampleRatio {
	case image.YCbCrSubsampleRatio420:
		c.across, c.down = 1, 1
	case image.YCbCrSubsampleRatio422:
		c.across = 1
	case image.YCbCrSubsampleRatio440:
		c.down = 1
	default:
		return chroma{}, false
	}
	r := planes.Rect
	c.samples = image.Rect(r.Min.X>>c.across, r.Min.Y>>c.down, (r.Max.X+c.across)>>c.across, (r.Max.Y+c.down)>>c.down)
	return c, true
}

// A chromaView is an area of a picture that can still see the samples just outside it.
type chromaView struct {
	chroma
	area image.Rectangle
}

func (v chromaView) Bounds() image.Rectangle { return v.area }

// A pixel takes three parts from its own sample and one from the next nearest, along each axis.
const (
	ownParts   = 3
	blendBits  = 4
	blendRound = 1 << (blendBits - 1)
)

// nearestTwo returns the sample that holds a place and the next nearest, counted from first.
func nearestTwo(at, halved, first, end int) (own, next int) {
	own = at>>halved - first
	return own, min(max(own+halved*(at&1*2-1), 0), end-first-1)
}

// rows returns where the two rows of samples for a row of pixels start.
func (c *chroma) rows(y int) (own, next int) {
	own, next = nearestTwo(y, c.down, c.samples.Min.Y, c.samples.Max.Y)
	return own * c.CStride, next * c.CStride
}

// rgb returns the colour of one pixel.
func (c *chroma) rgb(x, y int) (r, g, b uint8) {
	row, nextRow := c.rows(y)
	own, next := nearestTwo(x, c.across, c.samples.Min.X, c.samples.Max.X)
	blend := func(plane []uint8) uint8 {
		column := func(i int) int { return ownParts*int(plane[row+i]) + int(plane[nextRow+i]) }
		return uint8((ownParts*column(own) + column(next) + blendRound) >> blendBits)
	}
	return color.YCbCrToRGB(c.Y[c.YOffset(x, y)], blend(c.Cb), blend(c.Cr))
}

// readRow is rgb for a row of RGBA that starts at left. Both planes are blended in one word.
func (c *chroma) readRow(into []uint8, left, y int) {
	if len(into) == 0 {
		return
	}
	const half, both = 16, 1<<16 + 1
	row, nextRow := c.rows(y)
	width := c.samples.Dx()
	blue, nextBlue, red, nextRed := c.Cb[row:][:width], c.Cb[nextRow:][:width], c.Cr[row:][:width], c.Cr[nextRow:][:width]
	column := func(i int) uint32 {
		return ownParts*(uint32(blue[i])|uint32(red[i])<<half) + (uint32(nextBlue[i]) | uint32(nextRed[i])<<half)
	}
	luma := c.Y[c.YOffset(left, y):][:len(into)/Channels]
	put := func(x int, own, next uint32) {
		v := (ownParts*own + next + blendRound*both) >> blendBits
		r, g, b := toRGB(luma[x], uint8(v), uint8(v>>half))
		*(*[Channels]uint8)(into[Channels*x:]) = [Channels]uint8{r, g, b, math.MaxUint8}
	}
	if c.across == 0 {
		for x := range luma {
			own := column(left - c.samples.Min.X + x)
			put(x, own, own)
		}
		return
	}
	i := left>>1 - c.samples.Min.X
	before, own := column(max(i-1, 0)), column(i)
	for x := -(left & 1); x < len(luma); x, i = x+2, i+1 {
		after := column(min(i+1, width-1))
		if x >= 0 {
			put(x, own, before)
		}
		if x+1 < len(luma) {
			put(x+1, own, after)
		}
		before, own = own, after
	}
}

// toRGB is color.YCbCrToRGB, in a form small enough to be inlined.
func toRGB(y, cb, cr uint8) (r, g, b uint8) {
	luma, blue, red := int32(y)*0x10101, int32(cb)-128, int32(cr)-128
	return uint8(min(max((luma+91881*red)>>16, 0), 255)),
		uint8(min(max((luma-22554*blue-46802*red)>>16, 0), 255)),
		uint8(min(max((luma+116130*blue)>>16, 0), 255))
}
