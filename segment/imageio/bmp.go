package imageio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"math/bits"
	"slices"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
	"github.com/segcut/segcut/segment/internal/tiffblock"
)

const bmpRuns8, bmpRuns4, bmpFields, bmpAlphaFields = 1, 2, 3, 6

// A bmpFile has a header of any version, from OS/2's to Windows' fifth. The
// decoder in x/image takes no masks, runs, or 16-bit pixels.
type bmpFile struct {
	size        image.Point
	topDown     bool
	depth       int
	compression uint32
	masks       [4]uint32 // Red, green, blue and alpha.
	palette     [256][4]uint8
	pixels      []byte
}

func openBMP(data []byte, _ *Options) (*header, error) {
	const fileHeader, coreHeader, infoHeader, longestHeader = 14, 12, 40, 124
	le := binary.LittleEndian
	start, length := int64(le.Uint32(data[10:])), int64(le.Uint32(data[fileHeader:]))
	if max(start, fileHeader+length) > int64(len(data)) {
		return nil, io.ErrUnexpectedEOF
	}
	var info [longestHeader]byte // What a shorter version lacks is zero.
	copy(info[:], data[fileHeader:][:length])
	f, table, entry := &bmpFile{pixels: data[start:]}, data[fileHeader+length:], 4
	if length == coreHeader {
		f.size, f.depth, entry = image.Pt(int(le.Uint16(info[4:])), int(le.Uint16(info[6:]))), int(le.Uint16(info[10:])), 3
	} else {
		height := int(int32(le.Uint32(info[8:])))
		f.size, f.topDown = image.Pt(int(int32(le.Uint32(info[4:]))), max(height, -height)), height < 0
		f.depth, f.compression = int(le.Uint16(info[14:])), le.Uint32(info[16:])
	}
	for i := range min(len(f.palette), len(table)/entry) {
		f.palette[i] = [4]uint8{table[i*entry+2], table[i*entry+1], table[i*entry], 0xff}
	}
	if length == infoHeader { // The masks follow it.
		copy(info[infoHeader:][:12+4*(f.compression/bmpAlphaFields&1)], table)
	}
	h := &header{size: f.size, footprint: 4, density: 8, decode: f.decodeRows}
	h.resolution = perMetre(le.Uint32(info[24:]), le.Uint32(info[28:]))
	if at, n := fileHeader+int64(le.Uint32(info[112:])), int64(le.Uint32(info[116:])); string(info[56:60]) == "DEBM" && at+n <= int64(len(data)) {
		h.profile = data[at : at+n]
	}
	if f.compression == bmpRuns8 || f.compression == bmpRuns4 {
		h.density, h.decode = 0, f.decodeRuns
	}
	return h, f.chooseMasks(info[infoHeader:])
}

func (f *bmpFile) chooseMasks(stated []byte) error {
	switch {
	case f.compression > bmpFields && f.compression != bmpAlphaFields:
		return fault.Unsupported("JPEG, PNG, CMYK or 24-bit runs inside a bitmap")
	case f.compression == bmpFields && f.depth == 1:
		return fault.Unsupported("OS/2's fax compression")
	case !slices.Contains([]int{1, 2, 4, 8, 16, 24, 32}, f.depth):
		return fault.Unsupported(fmt.Sprintf("%d bits to a pixel", f.depth))
	case f.compression >= bmpFields:
		for i := range f.masks {
			f.masks[i] = binary.LittleEndian.Uint32(stated[4*i:])
		}
	case f.depth == 16:
		f.masks = [4]uint32{0x7c00, 0x3e0, 0x1f}
	default:
		f.masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	}
	return nil
}

// set ignores a pixel outside the picture, as runs may overshoot.
func (f *bmpFile) set(img *image.NRGBA, x, y int, c [4]uint8) {
	if x >= f.size.X || y >= f.size.Y {
		return
	}
	if !f.topDown {
		y = f.size.Y - 1 - y
	}
	*(*[4]uint8)(img.Pix[y*img.Stride+4*x:]) = c
}

func (f *bmpFile) decodeRows() (image.Image, error) {
	stride := (f.size.X*f.depth + 31) / 32 * 4
	if len(f.pixels) < stride*(f.size.Y-1)+(f.size.X*f.depth+7)/8 {
		return nil, io.ErrUnexpectedEOF
	}
	img, visible := image.NewNRGBA(image.Rectangle{Max: f.size}), false
	for y := range f.size.Y {
		for x := range f.size.X {
			c := f.colour(f.pixels[y*stride:], x)
			visible = visible || c[3] != 0
			f.set(img, x, y, c)
		}
	}
	for i := 3; !visible && i < len(img.Pix); i += 4 { // An alpha of all zeros is only padding.
		img.Pix[i] = 0xff
	}
	return img, nil
}

func (f *bmpFile) colour(row []byte, x int) (c [4]uint8) {
	var pixel uint32
	switch f.depth {
	case 24:
		return [4]uint8{row[3*x+2], row[3*x+1], row[3*x], 0xff}
	case 16:
		pixel = uint32(binary.LittleEndian.Uint16(row[2*x:]))
	case 32:
		pixel = binary.LittleEndian.Uint32(row[4*x:])
	default:
		return f.palette[tiffblock.Packed(row, x, f.depth)]
	}
	for i, mask := range f.masks {
		if shift := bits.TrailingZeros32(mask); mask != 0 {
			c[i] = uint8(raster.Widen(pixel&mask>>shift, mask>>shift) >> 8)
		}
	}
	return c
}

// decodeRuns leaves the pixels that the file skips transparent, as browsers do.
func (f *bmpFile) decodeRuns() (image.Image, error) {
	const endOfRow, endOfPicture, skip = 0, 1, 2
	if f.depth != 8/int(f.compression) {
		return nil, errors.New("its compression does not suit its depth")
	}
	img := image.NewNRGBA(image.Rectangle{Max: f.size})
	x, y := 0, 0
	for rest := f.pixels; len(rest) >= 2; {
		count, code := int(rest[0]), int(rest[1])
		values, period := rest[1:2], 8/f.depth
		literal := (code*f.depth + 15) / 16 * 2
		switch rest = rest[2:]; {
		case count > 0:
		case code == endOfRow:
			x, y = 0, y+1
		case code == endOfPicture:
			return img, nil
		case len(rest) < literal:
			return nil, io.ErrUnexpectedEOF
		case code == skip:
			x, y, rest = x+int(rest[0]), y+int(rest[1]), rest[2:]
		default:
			count, period, values, rest = code, code, rest[:literal], rest[literal:]
		}
		for i := range count {
			f.set(img, x+i, y, f.palette[tiffblock.Packed(values, i%period, f.depth)])
		}
		x += count
	}
	if y < f.size.Y-1 || y < f.size.Y && x < f.size.X {
		return nil, io.ErrUnexpectedEOF
	}
	return img, nil
}
