package tiffpage

import (
	"errors"
	"math"
	"sync"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/parallel"
	"github.com/segcut/segcut/segment/internal/ifd"
	"github.com/segcut/segcut/segment/internal/tiffblock"
)

// read decodes every strip or tile.
func (p *page) read() ([]bands.Band, error) {
	blocks, err := p.layout.FindBlocks()
	if err != nil {
		return nil, err
	}
	var read []bands.Band
	planes, together := make([][]byte, p.layout.Planes()), p.layout.Together
	for i := range planes {
		planes[i] = make([]byte, p.Size.X*p.Size.Y*together*p.SampleBytes())
		read = append(read, bands.Interleaved(planes[i], together, p.SampleBytes())...)
	}
	readers := sync.Pool{New: func() any { return new(tiffblock.Reader) }}
	return read, parallel.Each(blocks, func(block int) error {
		reader := readers.Get().(*tiffblock.Reader)
		defer readers.Put(reader)
		err := reader.Read(p.layout, block, planes)
		if errors.Is(err, tiffblock.ErrAbsent) {
			return p.fillAbsent(block, planes)
		}
		return err
	})
}

// fillAbsent stands in for a block that was never written. Maps leave out those that hold
// no data, and an extra channel may be left empty. Anywhere else, pixels are missing.
func (p *page) fillAbsent(block int, planes [][]byte) error {
	var bits uint64
	switch {
	case p.NoData == nil:
	case p.Kind == bands.Float:
		bits = math.MaxUint64 // Not a number, at any depth.
	default:
		bits = uint64(int64(*p.NoData))
	}
	plane := p.layout.Fill(block, planes, bits)
	if p.NoData == nil && plane < p.Model.Colours() && !p.tags.Has(ifd.GeoKeys) && p.photometric != photoMask {
		return tiffblock.ErrAbsent
	}
	return nil
}
