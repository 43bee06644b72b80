package tiffpage

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"strconv"
	"strings"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/internal/ifd"
	"github.com/segcut/segcut/segment/internal/tiffblock"
)

// The values of ifd.Photometric.
const whiteIsZero, blackIsZero, photoRGB, photoPalette, photoMask, photoInks, photoYCbCr = 0, 1, 2, 3, 4, 5, 6

// A page is what one directory says of its samples. Its stack has no bands yet.
type page struct {
	bands.Stack
	layout *tiffblock.Layout
	tags   *ifd.Directory
	jpeg   JPEGDecoder

	photometric int
}

func newPage(d *ifd.Directory, jpeg JPEGDecoder) (*page, error) {
	p := &page{tags: d, jpeg: jpeg}
	l, err := tiffblock.New(d, p.decoders())
	if feature, ok := errors.AsType[tiffblock.Unsupported](err); ok {
		return nil, fault.Unsupported(feature)
	} else if err != nil {
		return nil, err
	}
	p.layout, p.Stack = l, bands.Stack{Size: l.Size, Depth: l.Depth, Kind: bands.Kind(l.Format), Little: d.Little}
	if noData, err := strconv.ParseFloat(strings.TrimSpace(d.Field(ifd.NoData).Text()), 64); err == nil {
		p.NoData = &noData
	}
	if err := cmp.Or(p.checkCompression(), p.findModel()); err != nil {
		return nil, err
	}
	p.findAlpha()
	return p, nil
}

func (p *page) findModel() error {
	const cmykInks = 1
	usual := blackIsZero
	if _, isFax := p.faxCoding(); isFax {
		usual = whiteIsZero
	} else if p.layout.Channels >= 3 {
		usual = photoRGB
	}
	p.photometric = p.tags.Value(ifd.Photometric, usual)
	switch {
	case p.photometric == blackIsZero, p.photometric == photoMask, p.photometric == photoRGB && p.layout.Channels < 3:
		p.Model = bands.Grey
	case p.photometric == whiteIsZero:
		p.Model = bands.Inverted
	case p.photometric == photoRGB, p.photometric == photoYCbCr && p.layout.Compression == tiffblock.JPEG && p.layout.Together == 3:
		p.Model = bands.RGB
	case p.photometric == photoInks && p.layout.Channels >= 4 && p.tags.Value(ifd.InkSet, cmykInks) == cmykInks:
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
	if extra.Len() == 0 && p.Model == bands.RGB && p.layout.Channels == colours+1 {
		p.Alpha = colours
	}
	for i := range min(extra.Len(), p.layout.Channels-colours) {
		if kind := extra.At(i); kind == premultiplied || kind == straight {
			p.Alpha, p.Premultiplied = max(p.layout.Channels-extra.Len(), colours)+i, kind == premultiplied
			return
		}
	}
}
