package volumeio

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/segcut/segcut/segment/internal/ifd"
	"github.com/segcut/segcut/segment/internal/npy"
	"github.com/segcut/segcut/segment/internal/tiffblock"
)

func isTIFF(start string) bool {
	return slices.ContainsFunc([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, func(magic string) bool { return strings.HasPrefix(start, magic) })
}

func (f *file) openTIFF() error {
	pages, err := f.source.pages()
	if err != nil {
		return err
	}
	first, err := newLayout(pages[0])
	if err != nil {
		return err
	}
	kinds := map[int]npy.Kind{tiffblock.Unsigned: npy.Uint, tiffblock.Signed: npy.Int, tiffblock.Float: npy.Float}
	f.coding = coding{number: number{kinds[first.Format], first.SampleBytes()}, bigEndian: !pages[0].Little}
	if first.Format == tiffblock.Float && first.Depth < 32 || first.Format == tiffblock.Signed && first.Depth%8 != 0 {
		return fmt.Errorf("its values of %d bits are of a type that is not read: save it from Fiji with 8, 16 or 32 bits", first.Depth)
	}
	s, err := f.describeStack(pages[0], len(pages), first.Channels)
	if err != nil {
		return err
	}
	if err := f.setShape([]int{first.Size.X, first.Size.Y, s.slices}, []int{first.Channels, s.inner, s.outer}); err != nil {
		return err
	}
	if s.slices == 1 {
		f.axes = 2
	}
	// ImageJ's large files have one directory, and the other pages follow the first.
	count, plain := s.inner*s.slices*s.outer, first.Compression == tiffblock.Plain && first.Depth%8 == 0
	if count != len(pages) && (len(pages) > 1 || !plain) {
		return fmt.Errorf("its description claims %d pages, and it has %d: if it is cut short, copy it again; if it is one of several files or series, save one stack from Fiji", count, len(pages))
	}
	if plain && uint64(f.bytes()) > pages[0].Length {
		return damaged(io.EOF)
	}
	f.eachSlice = func(frame int, visit visitor) error { return f.eachPage(pages, first.Raster, s, frame, visit) }
	return nil
}

func newLayout(page *ifd.Directory) (*tiffblock.Layout, error) {
	l, err := tiffblock.New(page, nil)
	if feature, ok := errors.AsType[tiffblock.Unsupported](err); ok {
		return nil, fmt.Errorf("a stack with %w is not read: save it again from Fiji, or with zlib", feature)
	}
	return l, damaged(cmp.Or(page.Err, err))
}

func (f *file) eachPage(pages []*ifd.Directory, raster tiffblock.Raster, s stack, frame int, visit visitor) error {
	channels := raster.Channels
	slice, err := f.newSlice(channels)
	if err != nil {
		return err
	}
	var reader tiffblock.Reader
	for i := range s.inner * s.slices * s.outer {
		z, firstFrame := i/s.inner%s.slices, (i%s.inner+i/(s.inner*s.slices)*s.inner)*channels
		if frame != allFrames && frame/channels != firstFrame/channels {
			continue
		}
		page := pages[min(i, len(pages)-1)]
		l, err := newLayout(page)
		if err != nil {
			return err
		}
		if l.Raster != raster {
			return fmt.Errorf("its page %d differs from the first in size or type: save a stack whose pages are alike", i+1)
		}
		if len(pages) == 1 {
			l.Shift = uint64(i) * uint64(len(slice.data))
		}
		if err := f.source.afford(int64(min(l.Memory(), math.MaxInt64/2))); err != nil {
			return err
		}
		if err := f.readPage(&reader, l, slice.data); err != nil {
			return damaged(cmp.Or(page.Err, err))
		}
		slice.planar = l.Planes() > 1
		if err := slice.deal(firstFrame, frame, z, visit); err != nil {
			return err
		}
	}
	return nil
}

// readPage fills data with one plane after another.
func (f *file) readPage(reader *tiffblock.Reader, l *tiffblock.Layout, data []byte) error {
	blocks, err := l.FindBlocks()
	planes := slices.Collect(slices.Chunk(data, len(data)/l.Planes()))
	for block := 0; block < blocks && err == nil; block++ {
		err = cmp.Or(f.source.ctx.Err(), reader.Read(l, block, planes))
	}
	if err == nil {
		f.coding.toLittleEndian(data)
	}
	return err
}

// pages returns the directories of a TIFF file, without those of thumbnails.
func (s *source) pages() (pages []*ifd.Directory, err error) {
	const thumbnail = 1
	whole, err := s.anywhere()
	if err != nil {
		return nil, err
	}
	first, err := ifd.Open(whole)
	if err != nil {
		return nil, damaged(err)
	}
	for page, err := range first.Chain() {
		if err := cmp.Or(s.ctx.Err(), err); err != nil {
			return nil, damaged(err)
		}
		if page.Value(ifd.Subfile, 0)&thumbnail == 0 {
			pages = append(pages, page)
		}
	}
	if pages == nil {
		return nil, errors.New("it has no pages: save it again")
	}
	return pages, nil
}

// anywhere opens the source for reading in any order. A stream has to be held in memory for that.
func (s *source) anywhere() (*io.SectionReader, error) {
	const mostHeld = 256 * mebibyte
	if s.left() != unknown {
		return s.whole, nil
	}
	data, err := io.ReadAll(io.LimitReader(s, mostHeld))
	if err != nil {
		return nil, damaged(err)
	}
	if len(data) == mostHeld {
		return nil, errors.New("a TIFF this large cannot be read from a pipe or from gzip: unpack it to a file, and name that")
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil
}
