package tiffpage

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/fax"
	"github.com/segcut/segcut/segment/internal/ifd"
	"github.com/segcut/segcut/segment/internal/tiffblock"
)

// This file holds the compressions that only pictures have.

// The values of ifd.Compression for faxes.
const faxRuns, fax3, fax4, faxWordRuns = 2, 3, 4, 32771

func (p *page) decoders() map[int]tiffblock.Decoder {
	return map[int]tiffblock.Decoder{
		tiffblock.JPEG: p.unpackJPEG, faxRuns: p.unpackFax, fax3: p.unpackFax, fax4: p.unpackFax, faxWordRuns: p.unpackFax,
	}
}

func (p *page) checkCompression() error {
	_, isFax := p.faxCoding()
	switch together := p.layout.Together; {
	case p.layout.Compression == tiffblock.JPEG && (p.Depth != 8 || together == 2 || together > 4):
		return fault.Unsupported(fmt.Sprintf("JPEG compression of %d channels of %d bits", together, p.Depth))
	case isFax && (p.Depth != 1 || together != 1):
		return errors.New("it has fax compression, but is not black and white")
	}
	return nil
}

func (p *page) faxCoding() (coding fax.Coding, ok bool) {
	const mixedBit = 1
	if p.layout.Compression == fax3 && p.tags.Value(ifd.FaxOptions, 0)&mixedBit != 0 {
		return fax.Group3Mixed, true
	}
	coding, ok = map[int]fax.Coding{faxRuns: fax.ByteRuns, faxWordRuns: fax.WordRuns, fax3: fax.Group3, fax4: fax.Group4}[p.layout.Compression]
	return coding, ok
}

func (p *page) unpackFax(block, data []byte) error {
	coding, _ := p.faxCoding()
	clear(block)
	return fax.Decode(block, data, p.layout.Block.X, coding)
}

// unpackJPEG completes a block's stream with the page's tables. Unless the page is YCbCr,
// it adds Adobe's mark for channels that are stored as they are.
func (p *page) unpackJPEG(block, data []byte) error {
	const start, end, untransformed = "\xff\xd8", "\xff\xd9", "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"
	const largestUnit = 32 // A block may be rounded up to whole units of coding.
	head := []byte(start)
	if p.photometric != photoYCbCr {
		head = append(head, untransformed...)
	}
	tables := bytes.TrimSuffix(bytes.TrimPrefix(p.tags.Field(ifd.JPEGTables).Bytes, []byte(start)), []byte(end))
	img, err := p.jpeg(slices.Concat(head, tables, bytes.TrimPrefix(data, []byte(start))), p.layout.Block.Add(image.Pt(largestUnit, largestUnit)))
	if err != nil {
		return err
	}
	area := image.Rect(0, 0, p.layout.Block.X, len(block)/p.layout.Stride())
	inks, four := img.(*image.CMYK)
	if !area.In(img.Bounds()) || four != (p.layout.Together == 4) {
		return errors.New("a JPEG block does not suit the page")
	}
	var flip byte
	if four { // The decoder has inverted them, as Adobe's files need.
		img, flip = &image.NRGBA{Pix: inks.Pix, Stride: inks.Stride, Rect: inks.Rect}, 0xff
	}
	pix := imaging.Crop(img, area).Pix
	for i := range block {
		block[i] = pix[i/p.layout.Together*4+i%p.layout.Together] ^ flip
	}
	return nil
}
