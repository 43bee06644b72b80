package volumeio

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// The TIFF tags in use.
const (
	tagSubfile, tagWidth, tagHeight, tagBits, tagCompression, tagPhotometric = 254, 256, 257, 258, 259, 262
	tagDescription, tagStripOffsets, tagSamples, tagStripRows                = 270, 273, 277, 278
	tagStripLengths, tagXResolution, tagYResolution, tagPlanar               = 279, 282, 283, 284
	tagResolutionUnit, tagPredictor, tagTileWidth, tagTileHeight             = 296, 317, 322, 323
	tagTileOffsets, tagTileLengths, tagSampleFormat                          = 324, 325, 339
)

// The types of a tag's values that are written.
const tiffText, tiffShort, tiffLong, tiffRational = 2, 3, 4, 5

// tiffWidths gives the bytes in a value of each type that is read. A rational is two values.
var tiffWidths = map[uint64]uint64{1: 1, tiffText: 1, tiffShort: 2, tiffLong: 4, tiffRational: 4, 7: 1, 16: 8}

func isTIFF(start string) bool {
	return slices.ContainsFunc([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, func(magic string) bool { return strings.HasPrefix(start, magic) })
}

// A tiff reads the directories of a TIFF or BigTIFF file, which may be larger than
// memory. It keeps the first mistake, and returns zeros from then on.
type tiff struct {
	file  *io.SectionReader
	order binary.ByteOrder
	word  uint64 // the bytes in an offset: 4, or 8 in BigTIFF
	err   error
}

// A directory is the table of a page's tags.
type directory struct {
	*tiff
	table []byte
}

func (f *file) openTIFF() error {
	t, err := f.source.tiff()
	if err != nil {
		return err
	}
	pages, err := t.pages(f.source)
	if err != nil {
		return err
	}
	first, err := newPage(pages[0])
	if err != nil {
		return err
	}
	f.coding = coding{number: first.number}
	s, err := f.describeStack(pages[0], len(pages), first.samples)
	if err != nil {
		return err
	}
	if err := f.setShape([]int{first.width, first.height, s.slices}, []int{first.samples, s.inner, s.outer}); err != nil {
		return err
	}
	if s.slices == 1 {
		f.axes = 2
	}
	// ImageJ's large files have one directory, and the other pages follow the first.
	count := s.inner * s.slices * s.outer
	if count != len(pages) && (len(pages) > 1 || !first.plain()) {
		return fmt.Errorf("its description claims %d pages, and it has %d: if it is cut short, copy it again; if it is one of several files or series, save one stack from Fiji", count, len(pages))
	}
	if first.plain() && f.bytes() > t.file.Size() {
		return damaged(io.EOF)
	}
	f.eachSlice = func(frame int, visit visitor) error { return f.eachPage(pages, first, s, frame, visit) }
	return nil
}

func (f *file) eachPage(pages []directory, first *page, s stack, frame int, visit visitor) error {
	slice, err := f.newSlice(first.samples)
	if err != nil {
		return err
	}
	reader := blockReader{source: f.source}
	defer reader.close()
	for i := range s.inner * s.slices * s.outer {
		z, firstFrame := i/s.inner%s.slices, (i%s.inner+i/(s.inner*s.slices)*s.inner)*first.samples
		if frame != allFrames && frame/first.samples != firstFrame/first.samples {
			continue
		}
		p, shift := first, uint64(i)*uint64(len(slice.data))
		if len(pages) > 1 {
			if p, err = newPage(pages[i]); err != nil {
				return err
			}
			shift = 0
		}
		if p.raster != first.raster {
			return fmt.Errorf("its page %d differs from the first in size or type: save a stack whose pages are alike", i+1)
		}
		if err := reader.readPage(slice.data, p, shift); err != nil {
			return err
		}
		if err := slice.deal(firstFrame, frame, z, visit); err != nil {
			return err
		}
	}
	return nil
}

// tiff opens the source for reading anywhere. A stream has to be held in memory for that.
func (s *source) tiff() (*tiff, error) {
	start := s.peek()
	t := &tiff{file: s.whole, order: binary.LittleEndian, word: 4}
	if start[0] == 'M' {
		t.order = binary.BigEndian
	}
	if strings.Contains(start[:4], "+") {
		t.word = 8
	}
	if s.left() == unknown {
		const mostHeld = 256 * mebibyte
		data, err := io.ReadAll(io.LimitReader(s, mostHeld))
		if err != nil {
			return nil, damaged(err)
		}
		if len(data) == mostHeld {
			return nil, errors.New("a TIFF this large cannot be read from a pipe or from gzip: unpack it to a file, and name that")
		}
		t.file = io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	}
	return t, nil
}

// holds reports whether the file has some bytes, and notes the mistake if not.
func (t *tiff) holds(at, length uint64) bool {
	if size := uint64(t.file.Size()); at > size || length > size-at {
		t.err = cmp.Or(t.err, damaged(io.EOF))
	}
	return t.err == nil
}

func (t *tiff) read(at, length uint64) []byte {
	if !t.holds(at, length) || length == 0 {
		return nil
	}
	data := make([]byte, length)
	if n, err := t.file.ReadAt(data, int64(at)); n < len(data) {
		t.err = damaged(err)
	}
	return data
}

func (t *tiff) number(data []byte) uint64 { return unsigned(data, t.order) }

func (t *tiff) entrySize() uint64 { return 4 + 2*t.word }

// pages follows the chain of directories, and leaves out thumbnails.
func (t *tiff) pages(s *source) (pages []directory, err error) {
	const thumbnail = 1
	countSize := map[uint64]uint64{4: 2, 8: 8}[t.word]
	room := t.file.Size() // Directories that take more than this overlap, or their chain is a loop.
	for at := t.number(t.read(t.word, t.word)); at != 0 && t.err == nil && s.ctx.Err() == nil; {
		length := min(t.number(t.read(at, countSize)), math.MaxUint16) * t.entrySize()
		if room -= int64(countSize + length + t.word); room < 0 && t.holds(at, length) {
			return nil, damaged(errors.New("its pages form a loop"))
		}
		d := directory{t, t.read(at+countSize, length)}
		if d.value(tagSubfile, 0)&thumbnail == 0 {
			pages = append(pages, d)
		}
		at = t.number(t.read(at+countSize+length, t.word))
	}
	if err := cmp.Or(s.ctx.Err(), t.err); err != nil || pages != nil {
		return pages, err
	}
	return nil, errors.New("it has no pages: save it again")
}

// field returns up to most values of a tag, undecoded, and the width of one.
func (d directory) field(tag, most uint64) (data []byte, width uint64) {
	for entry := range slices.Chunk(d.table, int(d.entrySize())) {
		if d.number(entry[:2]) != tag {
			continue
		}
		kind, count, value := d.number(entry[2:4]), min(d.number(entry[4:][:d.word]), math.MaxUint32), entry[4+d.word:]
		if kind == tiffRational {
			count *= 2
		}
		if width = tiffWidths[kind]; count*width <= d.word {
			return value[:min(count, most)*width], width
		}
		return d.read(d.number(value), min(count, most)*width), width
	}
	return nil, 0
}

// values returns up to most of a tag's values.
func (d directory) values(tag uint64, most int) (list []uint64) {
	data, width := d.field(tag, uint64(most))
	for ; len(data) > 0; data = data[width:] {
		list = append(list, d.number(data[:width]))
	}
	return list
}

// value returns a tag's first value, or else its default.
func (d directory) value(tag uint64, absent int) int {
	if list := d.values(tag, 1); list != nil {
		return int(min(list[0], math.MaxInt32))
	}
	return absent
}
