// Package tiffblock reads the samples of a TIFF page from its blocks: strips, which are
// as wide as the page, or tiles. What the samples mean is left to pictures and volumes.
package tiffblock

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/segcut/segcut/segment/internal/ifd"
)

// Unsupported names a valid feature that is not read. Any other error means damage.
type Unsupported string

func (u Unsupported) Error() string { return string(u) }

// The values of ifd.SampleFormat that are read.
const (
	Unsigned = iota + 1
	Signed
	Float
)

// The values of ifd.Predictor.
const noPredictor, horizontal, floating = 1, 2, 3

// A Raster is the size and the type of a page's samples.
type Raster struct {
	Size     image.Point
	Channels int
	Depth    int // in bits
	Format   int
}

// SampleBytes returns how many whole bytes a sample takes once it is read.
func (r Raster) SampleBytes() int { return (r.Depth + 7) / 8 }

// A Layout says how a page is stored.
type Layout struct {
	Raster
	Together    int // the channels in one plane: all, or 1
	Block       image.Point
	Compression int
	// Shift moves every block on. ImageJ's large files have a directory for the first page only.
	Shift uint64

	tags             *ifd.Directory
	decode           Decoder
	predictor        int
	offsets, lengths ifd.Field
}

// A Decoder fills the first rows of a block from its stored bytes.
type Decoder func(block, data []byte) error

// New reads a page's layout. The caller may bring decoders for more values of ifd.Compression.
func New(d *ifd.Directory, decoders map[int]Decoder) (*Layout, error) {
	const separate, untyped, mostChannels = 2, 4, 4096
	depths := d.Head(ifd.Depth, mostChannels+1)
	l := &Layout{
		Raster: Raster{
			Size: d.Size(), Channels: d.Value(ifd.Channels, max(depths.Len(), 1)),
			Depth: d.Value(ifd.Depth, 1), Format: d.Value(ifd.SampleFormat, Unsigned),
		},
		Compression: cmp.Or(d.Value(ifd.Compression, 0), Plain), tags: d, predictor: noPredictor,
	}
	if l.Format == 0 || l.Format == untyped {
		l.Format = Unsigned
	}
	l.decode, l.Together = decoders[l.Compression], l.Channels
	if d.Value(ifd.Planar, 1) == separate {
		l.Together = 1
	}
	l.Block = image.Pt(l.Size.X, min(cmp.Or(d.Value(ifd.StripRows, 0), l.Size.Y), l.Size.Y))
	if d.Value(ifd.TileWidth, 0) > 0 {
		l.Block = image.Pt(d.Value(ifd.TileWidth, 0), d.Value(ifd.TileHeight, 0))
	}
	if err := l.checkCompression(); err != nil {
		return nil, err
	}
	for i := range min(depths.Len(), l.Channels) {
		if depths.At(i) != depths.At(0) {
			return nil, Unsupported("channels of different depths")
		}
	}
	if l.Channels > mostChannels {
		return nil, Unsupported(fmt.Sprintf("%d channels", l.Channels))
	}
	return l, l.checkSamples()
}

func (l *Layout) checkSamples() error {
	const largestTile, tileUnit = 4096, 16 // The tile is beyond the picture's own size.
	whole := l.Depth == 8 || l.Depth == 16 || l.Depth == 32 || l.Depth == 64
	switch {
	case l.Depth == 0 || l.Channels == 0:
		return errors.New("it has no samples")
	case l.Format > Float:
		return Unsupported("complex samples")
	case l.Format == Float && l.Depth == 8, !whole && (l.Depth > 16 || l.Format == Float || l.predictor > noPredictor):
		return Unsupported(fmt.Sprintf("%d-bit samples of format %d", l.Depth, l.Format))
	case min(l.Block.X, l.Block.Y) < 1 || l.Block.X-tileUnit > max(l.Size.X, largestTile) || l.Block.Y-tileUnit > max(l.Size.Y, largestTile):
		return errors.New("its strips or tiles do not suit its size")
	}
	return nil
}

// Stride returns the bytes in a row of a block.
func (l *Layout) Stride() int { return (l.Block.X*l.Together*l.Depth + 7) / 8 }

// Planes returns how many sets of blocks share the channels.
func (l *Layout) Planes() int { return l.Channels / l.Together }

// Memory returns about the most bytes that a [Reader] holds.
func (l *Layout) Memory() float64 {
	return 2 * float64(l.Block.X) * float64(l.Block.Y) * float64(l.Together*l.SampleBytes())
}

// count returns how many blocks lie across and down a plane.
func (l *Layout) count() image.Point {
	return image.Pt((l.Size.X-1)/l.Block.X+1, (l.Size.Y-1)/l.Block.Y+1)
}

// FindBlocks returns how many blocks there are, and must come before any is read.
// The caller has made sure that the page is of a size to hold in memory.
func (l *Layout) FindBlocks() (int, error) {
	blocks, offsets, lengths := l.count().X*l.count().Y*l.Planes(), ifd.StripOffsets, ifd.StripLengths
	if l.tags.Has(ifd.TileOffsets) {
		offsets, lengths = ifd.TileOffsets, ifd.TileLengths
	}
	l.offsets, l.lengths = l.tags.Head(offsets, blocks), l.tags.Head(lengths, blocks)
	if l.offsets.Len() < blocks {
		return 0, io.ErrUnexpectedEOF
	}
	return blocks, nil
}

// locate returns the plane of a block, and the pixels that it covers.
func (l *Layout) locate(block int) (plane int, area image.Rectangle) {
	count := l.count()
	corner := image.Pt(block%count.X*l.Block.X, block/count.X%count.Y*l.Block.Y)
	return block / (count.X * count.Y), image.Rectangle{corner, corner.Add(l.Block)}.Intersect(image.Rectangle{Max: l.Size})
}
