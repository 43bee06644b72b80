// Package tiffpage finds the picture in a TIFF or BigTIFF file, and reads its samples.
package tiffpage

import (
	"image"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/internal/ifd"
)

// A File is a TIFF file's picture, not yet decoded.
type File struct {
	*ifd.Directory // The picture's own.
	Size           image.Point
	Pictures       int  // How many the file has, without previews and masks.
	Preview        bool // The file has only reduced copies, and this is the largest.

	pages []*page // Several if each holds a channel.
	mask  *page
}

// A JPEGDecoder decodes a stream, unless its picture is larger than most.
type JPEGDecoder func(stream []byte, most image.Point) (image.Image, error)

// The bits of ifd.Subfile, and the value of ifd.OldSubfile that means the first.
const reducedBit, maskBit, oldReduced = 1, 4, 2

// Open finds the first picture that is neither a preview nor a mask.
func Open(data []byte, jpeg JPEGDecoder) (*File, error) {
	first, err := ifd.First(data)
	if err != nil {
		return nil, err
	}
	all := first.All()
	if slices.ContainsFunc(all, isRaw) {
		return nil, fault.CameraRaw
	}
	full := slices.DeleteFunc(slices.Clone(all), func(d *ifd.Directory) bool {
		return d.Value(ifd.Subfile, 0)&(reducedBit|maskBit) != 0 || d.Value(ifd.OldSubfile, 0) == oldReduced || !d.Has(ifd.Width)
	})
	f := &File{Pictures: len(full)}
	if len(full) == 0 {
		full = []*ifd.Directory{slices.MaxFunc(all, func(a, b *ifd.Directory) int { return a.Size().X - b.Size().X })}
		f.Preview = full[0].Value(ifd.Subfile, 0)&reducedBit != 0
	}
	f.Directory, f.Size = full[0], full[0].Size()
	if !f.Whole {
		return nil, io.ErrUnexpectedEOF
	}
	for _, d := range channelPages(full) {
		p, err := newPage(d, jpeg)
		if err != nil {
			return nil, err
		}
		f.pages = append(f.pages, p)
	}
	f.Pictures /= len(f.pages)
	for _, d := range all {
		if d != f.Directory && d.Value(ifd.Subfile, 0) == maskBit && d.Size() == f.Size && d.Value(ifd.Depth, 1) <= 8 && d.Value(ifd.Channels, 1) == 1 {
			f.mask, err = newPage(d, jpeg)
			break
		}
	}
	return f, err
}

// isRaw reports whether a directory belongs to a camera raw file.
func isRaw(d *ifd.Directory) bool {
	const colourFilterArray, linearRaw = 32803, 34892
	const sony, samsung, samsung2, packed, nikon, kodak, pentax = 32767, 32770, 32772, 32769, 34713, 65000, 65535
	photometric, maker := d.Value(ifd.Photometric, 0), string(d.Slice(8, 4))
	return photometric == colourFilterArray || photometric == linearRaw || d.Has(ifd.DNGVersion) || d.Has(ifd.SensorPattern) ||
		slices.Contains([]int{sony, samsung, samsung2, packed, nikon, kodak, pentax}, d.Value(ifd.Compression, 0)) ||
		maker == "CR\x02\x00" || maker == "IIII" && d.Has(ifd.Make) && d.Value(ifd.StripOffsets, 0) != 8 // Canon, and Phase One
}

// channelPages returns the pages that make the first picture. ImageJ and OME-TIFF give
// each channel a page, and say so in the description.
func channelPages(pages []*ifd.Directory) []*ifd.Directory {
	first := pages[0]
	text := first.Field(ifd.Description).Text()
	find := func(pattern string) string {
		if match := regexp.MustCompile(pattern).FindStringSubmatch(text); match != nil {
			return match[1]
		}
		return ""
	}
	number := func(pattern string) int {
		n, _ := strconv.Atoi(find(pattern)) // What is absent is 1.
		return min(max(n, 1), len(pages)+1)
	}
	count, stride := 1, 1
	switch {
	case first.Value(ifd.Channels, 1) > 1:
	case strings.HasPrefix(text, "ImageJ="):
		count = number(`\nchannels=(\d+)`)
	case strings.Contains(text, "<OME"):
		count = number(`\bSizeC="(\d+)"`)
		for _, faster := range find(`DimensionOrder="XY([ZT]{0,2})C`) {
			stride *= number(`\bSize` + string(faster) + `="(\d+)"`)
		}
	}
	var channels []*ifd.Directory
	for i := 0; i < len(pages) && len(channels) < count; i += stride {
		for _, tag := range []ifd.Tag{ifd.Width, ifd.Height, ifd.Depth, ifd.Channels, ifd.SampleFormat} {
			if pages[i].Value(tag, 1) != first.Value(tag, 1) {
				return pages[:1]
			}
		}
		channels = append(channels, pages[i])
	}
	return channels
}

// Memory returns about the most bytes that Read and a picture of its samples take: for each pixel, and besides.
func (f *File) Memory() (perPixel int, besides float64) {
	p := f.pages[0]
	for _, q := range append(slices.Clip(f.pages), f.mask) {
		if q != nil {
			besides = max(besides, q.layout.Memory())
		}
	}
	const colours, mask = 4, 1
	return len(f.pages)*p.layout.Channels*p.SampleBytes() + colours*min(p.SampleBytes(), 2) + mask, besides
}

// Read decodes the samples.
func (f *File) Read() (*bands.Stack, error) {
	stack := f.pages[0].Stack
	if len(f.pages) > 1 {
		stack.Model = bands.Grey // A palette only tints a channel.
	}
	for _, p := range f.pages {
		read, err := p.read()
		if err != nil {
			return nil, err
		}
		stack.Bands = append(stack.Bands, read...)
	}
	if f.mask != nil {
		read, err := f.mask.read()
		if err != nil {
			return nil, err
		}
		stack.Mask = read[0].Data
	}
	return &stack, nil
}
