package imageio

import (
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"io"
	"math/bits"
	"slices"

	"github.com/disintegration/imaging"
)

// A gifFrame is the first picture of a file. The standard decoder refuses what browsers show:
// frames that overhang the screen, short palettes, surplus data and wide codes.
type gifFrame struct {
	area        image.Rectangle
	interlaced  bool
	palette     []byte
	transparent int // An index, or -1.
	valueBits   int
	codes       []byte
}

func openGIF(data []byte, _ *Options) (*header, error) {
	const screenEnd, descriptorBytes, control, hasPalette, isInterlaced = 13, 10, 0xf9, 0x80, 0x40
	if len(data) < screenEnd {
		return nil, io.ErrUnexpectedEOF
	}
	point := func(b []byte) image.Point {
		return image.Pt(int(binary.LittleEndian.Uint16(b)), int(binary.LittleEndian.Uint16(b[2:])))
	}
	rest := data[screenEnd:]
	take := func(n int) (taken []byte) {
		taken, rest = rest[:min(n, len(rest))], rest[min(n, len(rest)):]
		return taken
	}
	palette := func(flags byte) []byte { return take(int(flags>>7) * 3 << (flags&7 + 1)) }
	blocks := func(keep bool) (joined []byte) {
		for length := take(1); len(length) > 0 && length[0] > 0; length = take(1) {
			if block := take(int(length[0])); keep {
				joined = append(joined, block...)
			}
		}
		return joined
	}
	f, frames := &gifFrame{palette: palette(data[10]), transparent: -1}, 0
	for len(rest) > descriptorBytes && rest[0] != ';' {
		switch rest[0] {
		case '!':
			isControl := take(2)[1] == control
			if body := blocks(isControl && frames == 0); len(body) >= 4 && body[0]&1 != 0 {
				f.transparent = int(body[3])
			}
		case ',':
			frames++
			descriptor := take(descriptorBytes)
			own, valueBits, codes := palette(descriptor[9]), take(1), blocks(frames == 1)
			if frames == 1 && len(valueBits) > 0 {
				f.area = image.Rectangle{Max: point(descriptor[5:])}.Add(point(descriptor[1:]))
				f.interlaced, f.valueBits, f.codes = descriptor[9]&isInterlaced != 0, int(valueBits[0]), codes
				if descriptor[9]&hasPalette != 0 {
					f.palette = own
				}
			}
		default:
			take(1)
		}
	}
	screen := point(data[6:])
	h := &header{size: image.Pt(max(screen.X, f.area.Max.X), max(screen.Y, f.area.Max.Y)), footprint: 10}
	h.firstOf(frames, "frames")
	h.decode = func() (image.Image, error) {
		frame, err := f.decode()
		if err != nil {
			return nil, err
		}
		return onScreen(frame, f.area.Min, h.size), nil
	}
	return h, nil
}

// onScreen places a frame of an animation, which may cover only a part of the screen.
func onScreen(frame image.Image, at, screen image.Point) image.Image {
	if at == (image.Point{}) && frame.Bounds().Size() == screen {
		return frame
	}
	return imaging.Paste(image.NewNRGBA(image.Rectangle{Max: screen}), frame, at)
}

func (f *gifFrame) decode() (image.Image, error) {
	if f.area.Empty() {
		return nil, io.ErrUnexpectedEOF
	}
	size := f.area.Size()
	pix, err := expandLZW(f.codes, f.valueBits, size.X*size.Y)
	if err != nil {
		return nil, err
	}
	img := &image.Paletted{Pix: pix, Stride: size.X, Rect: image.Rectangle{Max: size}}
	for i := range max(len(f.palette)/3, int(slices.Max(pix))+1) {
		c := color.RGBA{A: 0xff}
		switch {
		case i == f.transparent:
			c.A = 0
		case i < len(f.palette)/3:
			c.R, c.G, c.B = f.palette[3*i], f.palette[3*i+1], f.palette[3*i+2]
		case len(f.palette) == 0:
			c.R, c.G, c.B = uint8(i), uint8(i), uint8(i)
		}
		img.Palette = append(img.Palette, c)
	}
	if f.interlaced {
		img.Pix = make([]byte, len(pix))
		for _, pass := range [][2]int{{0, 8}, {4, 8}, {2, 4}, {1, 2}} { // The first row, and the step.
			for y := pass[0]; y < size.Y; y += pass[1] {
				pix = pix[copy(img.Pix[y*size.X:][:size.X], pix):]
			}
		}
	}
	return img, nil
}

// expandLZW returns the first so many values. Each entry of its table is a part of the output.
func expandLZW(codes []byte, valueBits, count int) ([]byte, error) {
	const widest = 12
	if valueBits < 1 || valueBits >= widest {
		return nil, errors.New("its codes have no valid width")
	}
	type part struct{ start, end int }
	var table []part // For the codes after the two below.
	var out []byte
	reset, stop := 1<<valueBits, 1<<valueBits+1
	pending, held, width := 0, 0, valueBits+1
	for len(out) < count {
		for ; held < width && len(codes) > 0; held, codes = held+8, codes[1:] {
			pending |= int(codes[0]) << held
		}
		code, start := pending&(1<<width-1), len(out)
		pending, held = pending>>width, held-width
		switch entry := code - stop - 1; {
		case held < 0 || code == stop:
			return nil, io.ErrUnexpectedEOF
		case code == reset:
			table, width = table[:0], valueBits+1
			continue
		case code < reset:
			out = append(out, byte(code))
		case entry >= len(table):
			return nil, errors.New("a code has no meaning")
		default: // The newest entry ends in the first value that is written here.
			out = append(out, out[table[entry].start:table[entry].end-1]...)
			out = append(out, out[table[entry].end-1])
		}
		if next := stop + 1 + len(table); next < 1<<widest {
			table = append(table, part{start, len(out) + 1})
			width = max(width, bits.Len(uint(next)))
		}
	}
	return out[:count], nil
}
