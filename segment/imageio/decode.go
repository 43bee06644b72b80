// Package imageio reads and writes image files as people really have them.
//
// [Decode] tells the format from the content, never from a name, and returns the
// picture as a viewer shows it. [Encode] writes a picture in a format, and
// refuses rather than lose its transparency.
package imageio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

// DefaultMaxPixels is the limit on a picture's size when [Options] sets none.
const DefaultMaxPixels = 250_000_000

// ErrTooLarge is wrapped by the error for a picture with more pixels than the limit.
var ErrTooLarge = errors.New("the picture is too large")

// Options adjusts [Decode]. A nil *Options and the zero value are the defaults.
type Options struct {
	// MaxPixels is the largest width times height that is decoded. It is checked
	// against the header, before any pixel is allocated.
	MaxPixels int64
	// HEIF decodes a HEIC or AVIF file to an upright picture, as Decode in the
	// sub-package heif does. Without it, those formats are refused.
	HEIF func(file []byte) (image.Image, error)
	// Channels chooses up to three of the file's channels, counting from 1. One is shown
	// as grey, and more as red, green and blue. Without it, a file that has more than
	// its colours and alpha gives those that carry a signal, and a warning names them.
	Channels []int
}

// A Picture is a decoded image file. To write other pixels with its resolution and
// colour tags, copy it and replace the Image.
type Picture struct {
	// Image is upright, and has 16 bits a channel if the file had more than 8.
	Image image.Image
	// Format is what the file's content turned out to be.
	Format Format
	// Profile is the file's ICC profile, or nil. It is not applied to Image.
	Profile []byte
	// Resolution is the pixels to an inch, across and down, or zeros if the file does not say.
	Resolution [2]float64
	// Warnings say what Image leaves out of the file, such as other pages.
	Warnings []string

	colours colourTags
}

// Decode reads a file in any [Format]. Its errors give the cause and the way out,
// and leave the file's name to the caller.
func Decode(r io.Reader, opts *Options) (picture *Picture, err error) {
	if opts == nil {
		opts = &Options{}
	}
	if err := bands.Check(opts.Channels); err != nil {
		return nil, err
	}
	c, data, err := readFile(r)
	if err != nil {
		return nil, err
	}
	defer c.catch(&err)
	return c.read(data, opts)
}

// Pixels returns how many pixels a file's header claims, without decoding them.
func Pixels(r io.Reader) (pixels int64, err error) {
	c, data, err := readFile(r)
	if err != nil {
		return 0, err
	}
	defer c.catch(&err)
	h, err := c.open(data, &Options{HEIF: func([]byte) (image.Image, error) { return nil, nil }}) // never called
	if err != nil {
		return 0, c.explain(err)
	}
	side := func(length int) int64 { return int64(max(0, min(length, math.MaxInt32))) }
	return side(h.size.X) * side(h.size.Y), nil
}

// catch turns a panic into an error: most decoders are not ours, and the bytes can be anything.
func (c *codec) catch(err *error) {
	if cause := recover(); cause != nil {
		*err = c.explain(fmt.Errorf("%v", cause))
	}
}

// readFile looks at the first bytes before it reads the rest, so that a huge or
// endless file of another kind is refused at once.
func readFile(r io.Reader) (*codec, []byte, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(sniffBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	if len(head) == 0 {
		return nil, nil, errors.New("the file is empty: copy or export it again")
	}
	c := sniff(head)
	if c == nil {
		return nil, nil, nameUnread(head)
	}
	var length int64
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil {
			length = info.Size()
		}
	}
	data, err := readAll(buffered, length)
	return c, data, err
}

// readAll is [io.ReadAll] that gives up before memory runs out. The length is a guess.
func readAll(r io.Reader, length int64) (data []byte, err error) {
	for room := max(length, 0) + bytes.MinRead; err == nil; room *= 2 {
		if !fitsMemory(float64(room)) {
			return nil, fmt.Errorf("the file has %d MB or more, and is read whole: allow more memory, or save the one picture by itself", max(length, int64(len(data)))/1e6)
		}
		data = append(make([]byte, 0, room), data...)
		for len(data) < cap(data) && err == nil {
			var n int
			n, err = r.Read(data[len(data):cap(data)])
			data = data[:len(data)+n]
		}
	}
	if err == io.EOF {
		return data, nil
	}
	return nil, err
}

// fitsMemory reports whether so many bytes can be allocated. Go cannot recover from a failure to.
func fitsMemory(size float64) bool {
	const small, absurd = 32 << 20, 1 << 46
	return size <= small || size <= absurd && canAllocate(int64(size))
}

func (c *codec) read(data []byte, opts *Options) (*Picture, error) {
	h, err := c.open(data, opts)
	if err != nil {
		return nil, c.explain(err)
	}
	if err := c.admit(h, len(data), opts.MaxPixels); err != nil {
		return nil, err
	}
	img, err := h.pixels(opts.Channels)
	if err != nil {
		return nil, c.explain(err)
	}
	turn := raster.Undo(h.orientation)
	return &Picture{
		Image: turn.Upright(img, img.Bounds()), Format: c.format, Profile: bytes.Clone(h.profile),
		Resolution: turned(h.resolution, turn), Warnings: h.warnings, colours: h.colours,
	}, nil
}

// admit refuses a header that is over the limit, that the file is too short to
// bear out, or whose pixels would not fit in memory.
func (c *codec) admit(h *header, length int, limit int64) error {
	if limit <= 0 {
		limit = DefaultMaxPixels
	}
	width, height := int64(h.size.X), int64(h.size.Y)
	switch {
	case width <= 0 || height <= 0:
		return c.explain(errors.New("it has no pixels"))
	case width > limit/height:
		return fmt.Errorf("%w: %dx%d is over the limit of %d pixels", ErrTooLarge, width, height, limit)
	case h.density > 0 && width*height/int64(h.density) > int64(length):
		return c.explain(fmt.Errorf("%d bytes cannot hold %dx%d pixels", length, width, height))
	}
	need := float64(width*height)*float64(h.footprint) + h.overhead
	if h.orientation > 1 {
		need += float64(width*height) * 4
	}
	if !fitsMemory(need) {
		return fmt.Errorf("the %s file claims %dx%d pixels, which take %.0f MB to read: allow more memory, or scale it down",
			c.format, width, height, need/1e6)
	}
	return nil
}

// explain turns a decoder's error into a cause and a way out.
func (c *codec) explain(err error) error {
	switch {
	case errors.As(err, new(fault.Refusal)):
		return err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s file is truncated: copy or download it again", c.format)
	case unsupported(err):
		return fmt.Errorf("this kind of %s file is not supported (%w): %s", c.format, err, convertIt)
	}
	return fmt.Errorf("the %s file is truncated or damaged (%w): copy or export it again", c.format, err)
}
