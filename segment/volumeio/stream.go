package volumeio

import (
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// bytes returns the length of the values of all frames.
func (f *file) bytes() int64 { return f.voxels() * int64(f.frames) * int64(f.coding.size) }

// sliceBytes returns the length of one slice of one frame.
func (f *file) sliceBytes() int { return f.Size[0] * f.Size[1] * f.coding.size }

// stream says that the values come next in the source, with no gaps. So many frames
// are interleaved, voxel by voxel, and such groups follow one another.
func (f *file) stream(interleaved int) error {
	s := f.source
	if left := s.left(); left != unknown && left < f.bytes() {
		return fmt.Errorf("it is cut short: its header claims %d bytes of values, and %d follow: copy or save it again", f.bytes(), left)
	}
	if s.packing != nil && s.packed != unknown && f.bytes()/s.packing.maxRatio > s.packed {
		return fmt.Errorf("it is cut short: its header claims %d bytes of values, which %d cannot unpack to: copy or save it again", f.bytes(), s.packed)
	}
	f.eachSlice = func(frame int, visit visitor) error {
		slice, err := f.newSlice(interleaved)
		if err != nil {
			return err
		}
		for first := 0; first < f.frames; first += interleaved {
			for z := range f.Size[2] {
				if _, err := io.ReadFull(s, slice.data); err != nil {
					return damaged(err)
				}
				f.coding.toLittleEndian(slice.data)
				if err := slice.deal(first, frame, z, visit); err != nil {
					return err
				}
			}
		}
		return s.finish()
	}
	return nil
}

// finish reads a packed stream to its end, where the checksum is.
func (s *source) finish() error {
	const mostPadding = mebibyte
	if s.packing == nil {
		return nil
	}
	switch _, err := io.CopyN(io.Discard, s, mostPadding); {
	case err == nil:
		return errors.New("it unpacks to far more than its header claims: the file is damaged, so save it again")
	case errors.Is(err, io.EOF), errors.Is(err, gzip.ErrHeader): // The second is padding, after a checksum that held.
		return nil
	default:
		return damaged(err)
	}
}

// A slice is room for one slice of some interleaved frames.
type slice struct {
	data, single []byte
	frames, size int  // size is that of a value
	planar       bool // The frames follow one another after all.
}

func (f *file) newSlice(frames int) (*slice, error) {
	length := f.sliceBytes()
	if err := f.source.afford(int64(length) * int64(frames+1)); err != nil {
		return nil, err
	}
	s := &slice{data: make([]byte, length*frames), frames: frames, size: f.coding.size}
	s.single = s.data
	if frames > 1 {
		s.single = make([]byte, length)
	}
	return s, nil
}

// deal visits those of the slice's frames that are wanted. They count from first.
func (s *slice) deal(first, wanted, z int, visit visitor) error {
	for i := range s.frames {
		if wanted != allFrames && wanted != first+i {
			continue
		}
		if s.planar {
			copy(s.single, s.data[i*len(s.single):])
		}
		for at := 0; s.frames > 1 && !s.planar && at < len(s.single); at += s.size {
			copy(s.single[at:at+s.size], s.data[at*s.frames+i*s.size:])
		}
		if err := visit(first+i, z, s.single); err != nil {
			return err
		}
	}
	return nil
}
