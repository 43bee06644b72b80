package tiffpage

import (
	"errors"
	"image"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/ifd"
	"github.com/segcut/segcut/segment/imageio/internal/parallel"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

// The values of ifd.Predictor.
const noPredictor, horizontal, floating = 1, 2, 3

// stride returns the bytes in a row of a block.
func (p *page) stride() int { return (p.block.X*p.together*p.Depth + 7) / 8 }

// read decodes every strip or tile.
func (p *page) read() ([]bands.Band, error) {
	across, down := (p.Size.X-1)/p.block.X+1, (p.Size.Y-1)/p.block.Y+1
	planes, pixelBytes := make([][]byte, p.channels/p.together), p.together*p.SampleBytes()
	if p.offsets.Len() < len(planes)*across*down {
		return nil, io.ErrUnexpectedEOF
	}
	var read []bands.Band
	for i := range planes {
		planes[i] = make([]byte, p.Size.X*p.Size.Y*pixelBytes)
		read = append(read, bands.Interleaved(planes[i], p.together, p.SampleBytes())...)
	}
	buffers := sync.Pool{New: func() any { return new(make([]byte, p.stride()*p.block.Y)) }}
	return read, parallel.Each(len(planes)*across*down, func(i int) error {
		plane, corner := i/(across*down), image.Pt(i%across*p.block.X, i/across%down*p.block.Y)
		area := image.Rectangle{corner, corner.Add(p.block)}.Intersect(image.Rectangle{Max: p.Size})
		row := func(y int) []byte {
			return planes[plane][((area.Min.Y+y)*p.Size.X+area.Min.X)*pixelBytes:][:area.Dx()*pixelBytes]
		}
		if p.offsets.At(i) == 0 {
			return p.fillAbsent(plane, area.Dy(), row)
		}
		buffer := buffers.Get().(*[]byte)
		defer buffers.Put(buffer)
		block := (*buffer)[:p.stride()*area.Dy()]
		if err := p.decompress(block, p.stored(i)); err != nil {
			return err
		}
		for y := range area.Dy() {
			p.readRow(row(y), block[y*p.stride():][:p.stride()])
		}
		return nil
	})
}

// stored returns the bytes of a block. Writers overstate their number or leave it out, so
// the decoder is left to find that there are too few.
func (p *page) stored(i int) []byte {
	rest := p.tags.Data[min(p.offsets.At(i), uint64(len(p.tags.Data))):]
	if length := p.lengths.At(i); length > 0 && length < uint64(len(rest)) {
		return rest[:length]
	}
	return rest
}

// fillAbsent stands in for a block that was never written. Maps leave out those that hold
// no data, and an extra channel may be left empty. Anywhere else, pixels are missing.
func (p *page) fillAbsent(plane, rows int, row func(y int) []byte) error {
	if p.NoData == nil {
		if plane < p.Model.Colours() && !p.tags.Has(ifd.GeoKeys) && p.photometric != photoMask {
			return errors.New("a strip or tile is missing")
		}
		return nil
	}
	bits := uint64(int64(*p.NoData))
	if p.Kind == bands.Float {
		bits = math.MaxUint64 // Not a number, at any depth.
	}
	for y := range rows {
		for sample := range slices.Chunk(row(y), p.SampleBytes()) {
			p.put(sample, bits)
		}
	}
	return nil
}

func (p *page) put(sample []byte, v uint64) {
	for i := range sample {
		if !p.Little {
			i = len(sample) - 1 - i
		}
		sample[i], v = byte(v), v>>8
	}
}

// readRow fills into with whole samples in the file's byte order, and undoes the predictor,
// which looks back one pixel. It may overwrite row.
func (p *page) readRow(into, row []byte) {
	width := p.SampleBytes()
	if p.predictor == floating || p.predictor == horizontal && width == 1 {
		for i := p.together; i < len(row); i++ {
			row[i] += row[i-p.together]
		}
	}
	switch {
	case p.predictor == floating: // All the high bytes come first.
		for i := range len(into) / width {
			var v uint64
			for b := range width {
				v = v<<8 | uint64(row[b*len(row)/width+i])
			}
			p.put(into[i*width:][:width], v)
		}
	case p.Depth%8 != 0:
		for i := range len(into) / width {
			p.put(into[i*width:][:width], uint64(raster.Packed(row, i, p.Depth)))
		}
	default:
		copy(into, row)
		back := p.together * width
		for i := back; p.predictor == horizontal && width > 1 && i < len(into); i += width {
			p.put(into[i:i+width], p.tags.Number(into[i:i+width])+p.tags.Number(into[i-back:][:width]))
		}
	}
}
