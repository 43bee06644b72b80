package volumeio

import (
	"bufio"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
)

// A source is the bytes of a file, front to back. It can move on to the data file
// that a header names, and begin to unpack what follows.
type source struct {
	*bufio.Reader
	ctx  context.Context
	opts Options

	path    string            // of the header, if it is a file
	whole   *io.SectionReader // the file, if its length is known
	packing *packing          // of what is being read, or nil
	packed  int64             // the bytes that were left when unpacking began, or unknown
	failure error             // that ended the last peek, other than the end
	data    *os.File          // the data file, or nil
}

const (
	unknown     = -1
	bufferBytes = 64 << 10
	mebibyte    = 1 << 20
	// maxHeader bounds all that comes before the values, so that no header is a bomb.
	maxHeader = 64 * mebibyte
)

// A packing is a kind of compression.
type packing struct {
	open     func(io.Reader) (io.Reader, error)
	maxRatio int64 // no stream unpacks to more than this times its length
}

const (
	gzipMagic    = "\x1f\x8b"
	deflateRatio = 1032
)

var (
	gzipped = &packing{func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }, deflateRatio}
	zlibbed = &packing{func(r io.Reader) (io.Reader, error) { return zlib.NewReader(r) }, deflateRatio}
	bzipped = &packing{func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }, math.MaxInt32}
)

func newSource(ctx context.Context, r io.Reader, opts *Options) *source {
	s := &source{ctx: ctx}
	if opts != nil {
		s.opts = *opts
	}
	if file, ok := r.(*os.File); ok && file != os.Stdin {
		s.path = file.Name()
	}
	s.start(r)
	return s
}

// start turns to the bytes of r.
func (s *source) start(r io.Reader) {
	s.whole, s.packing = section(r), nil
	if s.whole != nil {
		r = s.whole
	}
	s.Reader = bufio.NewReaderSize(cancellable{s.ctx, r}, bufferBytes)
}

// section returns the rest of r, or nil if that is a pipe or the like.
func section(r io.Reader) *io.SectionReader {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	here, errHere := file.Seek(0, io.SeekCurrent)
	end, errEnd := file.Seek(0, io.SeekEnd)
	if errHere != nil || errEnd != nil {
		return nil
	}
	return io.NewSectionReader(file, here, end-here)
}

type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}

func (s *source) close() {
	if s.data != nil {
		_ = s.data.Close() // It was only read.
	}
}

// peek returns enough of the next bytes to tell a format by.
func (s *source) peek() string {
	const enough = 512
	start, err := s.Peek(enough)
	if !errors.Is(err, io.EOF) {
		s.failure = err
	}
	return string(start)
}

func (s *source) hasEnding(ending string) bool {
	return strings.HasSuffix(strings.ToLower(s.path), ending)
}

// left returns how many bytes follow, or unknown.
func (s *source) left() int64 {
	if s.whole == nil || s.packing != nil {
		return unknown
	}
	at, _ := s.whole.Seek(0, io.SeekCurrent) // A section always knows.
	return s.whole.Size() - at + int64(s.Buffered())
}

// unpack makes the source yield what its next bytes unpack to.
func (s *source) unpack(p *packing) error {
	s.packed = s.left()
	r, err := p.open(s.Reader)
	if err != nil {
		return damaged(err)
	}
	s.Reader, s.packing = bufio.NewReaderSize(r, bufferBytes), p
	return nil
}

// skip passes over the bytes between a header and its values.
func (s *source) skip(count int64) error {
	if count < 0 || count > max(maxHeader, s.left()) {
		return fmt.Errorf("its header puts the values %d bytes on: the file is damaged, so save it again", count)
	}
	_, err := io.CopyN(io.Discard, s, count)
	return damaged(err)
}

// skipToLast passes over all but the last bytes of a file.
func (s *source) skipToLast(count int64) error {
	left := s.left()
	if left == unknown {
		return errors.New("its values are placed from the end, which needs a plain file: save it again without that")
	}
	return s.skip(max(left-count, 0))
}

// detach turns to the first of the named data files that exists. Neither a name nor
// a link can lead out of the header's folder.
func (s *source) detach(names ...string) error {
	if s.path == "" {
		return errors.New("its values are in another file: give the header by its name, not through a stream")
	}
	folder, err := os.OpenRoot(filepath.Dir(s.path))
	if err != nil {
		return err
	}
	defer func() { _ = folder.Close() }() // It was only read.
	for _, name := range names {
		name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
		info, err := folder.Stat(name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil || !info.Mode().IsRegular():
			return fmt.Errorf("its data file %.80q is not a plain file in the header's folder: put it there, and name it without a path", name)
		}
		if s.data, err = folder.Open(name); err != nil {
			return fmt.Errorf("its data file %.80q cannot be opened: check its permissions", name)
		}
		s.start(s.data)
		return nil
	}
	return fmt.Errorf("its data file %.80q is missing: put it beside the header", names[0])
}

// afford refuses a need for more memory than is allowed.
func (s *source) afford(bytes int64) error {
	if most := s.opts.MaxMemory; most > 0 && bytes > most {
		return fmt.Errorf("it needs %d MiB of memory, and %d can be had: crop it, or allow more memory", (bytes-1)/mebibyte+1, most/mebibyte)
	}
	return nil
}

// step tells of progress, and returns the context's error.
func (s *source) step(done, total int) error {
	if s.opts.Progress != nil {
		s.opts.Progress(float64(done) / float64(total))
	}
	return s.ctx.Err()
}

// damaged words an error of reading or unpacking, which may be nil.
func damaged(err error) error {
	_, fromSystem := errors.AsType[*fs.PathError](err)
	switch {
	case err == nil, fromSystem, errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("it is cut short: copy or save it again")
	default:
		return fmt.Errorf("it is damaged (%w): copy or save it again", err)
	}
}
