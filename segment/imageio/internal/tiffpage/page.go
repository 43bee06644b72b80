package tiffpage

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"strconv"
	"strings"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/ifd"
)

// The values of ifd.Photometric.
const whiteIsZero, blackIsZero, photoRGB, photoPalette, photoMask, photoInks, photoYCbCr = 0, 1, 2, 3, 4, 5, 6

// A page is what one directory says of its samples. Its stack has no bands yet.
type page struct {
	bands.Stack
	tags *ifd.Directory
	jpeg JPEGDecoder

	photometric, compression, predictor int
	channels, together                  int         // In all, and in one plane.
	block                               image.Point // The size of a strip or tile.
	offsets, lengths                    ifd.Field
}

func newPage(d *ifd.Directory, jpeg JPEGDecoder) (*page, error) {
	const separate, untyped = 2, 4
	p := &page{
		Stack: bands.Stack{Size: sizeOf(d), Depth: d.Value(ifd.Depth, 1), Kind: bands.Kind(d.Value(ifd.SampleFormat, 1)), Little: d.Little},
		tags:  d, jpeg: jpeg, compression: cmp.Or(d.Value(ifd.Compression, 0), plain),
		channels: d.Value(ifd.Channels, max(d.Field(ifd.Depth).Len(), 1)),
		offsets:  d.Field(ifd.StripOffsets), lengths: d.Field(ifd.StripLengths),
	}
	if p.Kind == 0 || p.Kind == untyped {
		p.Kind = bands.Unsigned
	}
	p.together = p.channels
	if d.Value(ifd.Planar, 1) == separate {
		p.together = 1
	}
	p.block = image.Pt(p.Size.X, min(cmp.Or(d.Value(ifd.StripRows, 0), p.Size.Y), p.Size.Y))
	if d.Value(ifd.TileWidth, 0) > 0 {
		p.block = image.Pt(d.Value(ifd.TileWidth, 0), d.Value(ifd.TileHeight, 0))
	}
	if d.Has(ifd.TileOffsets) {
		p.offsets, p.lengths = d.Field(ifd.TileOffsets), d.Field(ifd.TileLengths)
	}
	if noData, err := strconv.ParseFloat(strings.TrimSpace(d.Field(ifd.NoData).Text()), 64); err == nil {
		p.NoData = &noData
	}
	for _, step := range []func() error{p.checkCompression, p.checkSamples, p.findModel} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	p.findAlpha()
	return p, nil
}

func (p *page) checkSamples() error {
	const mostChannels, largestTile = 4096, 4096 // The tile is beyond the picture's own size.
	depths := p.tags.Field(ifd.Depth)
	for i := range min(depths.Len(), p.channels) {
		if depths.At(i) != depths.At(0) {
			return fault.Unsupported("channels of different depths")
		}
	}
	whole := p.Depth == 8 || p.Depth == 16 || p.Depth == 32 || p.Depth == 64
	switch {
	case p.Depth == 0 || p.channels == 0:
		return errors.New("it has no samples")
	case p.Kind > bands.Float:
		return fault.Unsupported("complex samples")
	case p.Kind == bands.Float && p.Depth == 8, !whole && (p.Depth > 16 || p.Kind == bands.Float || p.predictor > noPredictor):
		return fault.Unsupported(fmt.Sprintf("%d-bit samples of format %d", p.Depth, p.Kind))
	case p.channels > mostChannels:
		return fault.Unsupported(fmt.Sprintf("%d channels", p.channels))
	case min(p.block.X, p.block.Y) < 1 || p.block.X-16 > max(p.Size.X, largestTile) || p.block.Y-16 > max(p.Size.Y, largestTile):
		return errors.New("its strips or tiles do not suit its size")
	}
	return nil
}

func (p *page) findModel() error {
	const cmykInks = 1
	usual := blackIsZero
	if _, isFax := p.faxCoding(); isFax {
		usual = whiteIsZero
	} else if p.channels >= 3 {
		usual = photoRGB
	}
	p.photometric = p.tags.Value(ifd.Photometric, usual)
	switch {
	case p.photometric == blackIsZero, p.photometric == photoMask, p.photometric == photoRGB && p.channels < 3:
		p.Model = bands.Grey
	case p.photometric == whiteIsZero:
		p.Model = bands.Inverted
	case p.photometric == photoRGB, p.photometric == photoYCbCr && p.compression == jpegBlocks && p.together == 3:
		p.Model = bands.RGB
	case p.photometric == photoInks && p.channels >= 4 && p.tags.Value(ifd.InkSet, cmykInks) == cmykInks:
		p.Model = bands.CMYK
	case p.photometric == photoPalette:
		p.Model = bands.Indexed
		return p.readPalette()
	default:
		names := map[int]string{photoInks: "spot", photoYCbCr: "YCbCr", 8: "Lab", 9: "Lab", 10: "Lab", 32844: "LogL", 32845: "LogLuv"}
		return fault.Unsupported(cmp.Or(names[p.photometric], fmt.Sprint("type ", p.photometric)) + " colour")
	}
	return nil
}

func (p *page) readPalette() error {
	table := p.tags.Field(ifd.Palette)
	entries := table.Len() / 3
	if p.Depth > 16 || entries == 0 {
		return errors.New("it has no palette")
	}
	gain := uint64(0x101) // Some writers leave the entries at 8 bits.
	for i := range table.Len() {
		if table.At(i) > 0xff {
			gain = 1
		}
	}
	p.Kind, p.Palette = bands.Unsigned, make(color.Palette, min(entries, 1<<p.Depth))
	for i := range p.Palette {
		at := func(channel int) uint16 { return uint16(table.At(channel*entries+i) * gain) }
		p.Palette[i] = color.RGBA64{R: at(0), G: at(1), B: at(2), A: 0xffff}
	}
	return nil
}

// findAlpha takes the first extra sample that is called so. RGB with a fourth sample that
// is not described at all is RGBA to other readers too.
func (p *page) findAlpha() {
	const premultiplied, straight = 1, 2
	extra, colours := p.tags.Field(ifd.Extra), p.Model.Colours()
	if extra.Len() == 0 && p.Model == bands.RGB && p.channels == colours+1 {
		p.Alpha = colours
	}
	for i := range min(extra.Len(), p.channels-colours) {
		if kind := extra.At(i); kind == premultiplied || kind == straight {
			p.Alpha, p.Premultiplied = max(p.channels-extra.Len(), colours)+i, kind == premultiplied
			return
		}
	}
}
