// Package volumeio reads scans and the seeds painted on them, and writes labels
// that lie exactly on the scan.
//
// It knows NIfTI-1 and 2, NRRD with 3D Slicer's .seg.nrrd, MetaImage, TIFF stacks
// and NumPy's .npy, and tells them apart by content. Voxel (x, y, z) has the number
// x + width*(y + height*z). The x axis is the file's fastest, or a NumPy array's last.
//
// Errors give the cause and the way out. The caller adds the file's name.
package volumeio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strings"

	"github.com/segcut/segcut/segment/internal/npy"
)

// DefaultMaxVoxels is the default of [Options.MaxVoxels]: 4096 slices of 512×512.
const DefaultMaxVoxels = 1 << 30

// ErrVoxelLimit is wrapped by the error for a file that claims more than [Options.MaxVoxels].
var ErrVoxelLimit = errors.New("over the limit")

// Options adjusts reading. Nil and the zero value are the defaults.
type Options struct {
	// Frame is the channel or time point that [Read] returns. It counts from 0, in
	// the file's order.
	Frame int
	// MaxVoxels refuses a file that claims more voxels, in all its frames together.
	// The default is [DefaultMaxVoxels].
	MaxVoxels int64
	// MaxMemory refuses a scan that would need more bytes, with one to spare for
	// the seed and one for the label of each voxel. The default is no limit.
	MaxMemory int64
	// Progress, if not nil, is told the fraction that has been read.
	Progress func(fraction float64)
}

// A Volume is one frame of a file. It keeps its values as narrow as the file
// does, and is a Scan to package volume.
type Volume struct {
	Geometry
	Frames int // the channels times the time points that the file holds

	coding coding
	// slabs hold 1<<slabShift slices each. Tiny slices would cost far more than their values.
	slabs     [][]byte
	slabShift int
}

// Grid returns the volume's size and spacing.
func (v *Volume) Grid() (size [3]int, spacing [3]float64) { return v.Size, v.Spacing }

// Row fills values from voxel (x, y, z) on along x, scaled as the file asks. They
// must all lie in the volume. Calls may run concurrently.
func (v *Volume) Row(values []float32, x, y, z int) {
	slab, layer := v.slabs[z>>v.slabShift], z&(1<<v.slabShift-1)
	v.coding.decode(values, slab[(x+v.Size[0]*(y+v.Size[1]*layer))*v.coding.size:])
}

// Read reads a scan. A header whose data lies in another file must be given as an
// *os.File, and that file must be in the header's folder or below it.
func Read(ctx context.Context, r io.Reader, opts *Options) (*Volume, error) {
	f, err := open(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	defer f.source.close()
	frame := f.source.opts.Frame
	if frame < 0 || frame >= f.frames {
		return nil, fmt.Errorf("it has no frame %d: choose one from 0 to %d", frame, f.frames-1)
	}
	const seedAndLabel = 2
	if err := f.source.afford(f.voxels() * int64(f.coding.size+seedAndLabel)); err != nil {
		return nil, err
	}
	// Memory follows the slices that arrive, and not the header's claim.
	const leastSlab = 4 << 10
	v := &Volume{Geometry: f.Geometry, Frames: f.frames, coding: f.coding, slabShift: bits.Len(uint(leastSlab / f.sliceBytes()))}
	err = f.eachSlice(frame, func(_, z int, data []byte) error {
		slab := z >> v.slabShift
		if slab == len(v.slabs) {
			v.slabs = append(v.slabs, make([]byte, 0, len(data)<<v.slabShift))
		}
		v.slabs[slab] = append(v.slabs[slab], data...)
		return f.source.step(z+1, f.Size[2])
	})
	if err != nil {
		return nil, err
	}
	return v, nil
}

// A file is one whose header has been read.
type file struct {
	Geometry
	source   *source
	coding   coding
	frames   int
	segments []segment // of a .seg.nrrd
	// eachSlice visits the slices of a frame, or of allFrames. Those of one frame
	// come in order. It can be called once.
	eachSlice func(frame int, visit visitor) error
}

const allFrames = -1

// A visitor is lent the values of a slice, little-endian.
type visitor func(frame, z int, data []byte) error

// open reads the header. The caller must close the file's source.
func open(ctx context.Context, r io.Reader, opts *Options) (*file, error) {
	s := newSource(ctx, r, opts)
	f := &file{source: s}
	if err := f.readHeader(); err != nil {
		s.close()
		return nil, cmp.Or(ctx.Err(), err)
	}
	f.settle()
	return f, nil
}

func (f *file) readHeader() error {
	s := f.source
	if strings.HasPrefix(s.peek(), gzipMagic) {
		if err := s.unpack(gzipped); err != nil {
			return err
		}
	}
	const dicomPreamble = 128
	switch start := s.peek(); {
	case strings.HasPrefix(start[min(dicomPreamble, len(start)):], "DICM"), s.hasEnding(".dcm"), s.hasEnding(".ima"): // Its preamble can look like TIFF.
		return errors.New("it is DICOM, which is not read: convert the series' folder to NIfTI with dcm2niix")
	case niftiVersion(start) != nil:
		return f.openNIfTI()
	case strings.HasPrefix(strings.TrimPrefix(start, byteOrderMark), nrrdMagic):
		return f.openNRRD()
	case isTIFF(start):
		return f.openTIFF()
	case strings.HasPrefix(start, npy.Magic), strings.HasPrefix(start, "PK\x03\x04") && s.hasEnding(".npz"):
		return f.openNPY()
	case metaImageStart.MatchString(start):
		return f.openMetaImage()
	case s.hasEnding(".img"), s.hasEnding(".img.gz"), s.hasEnding(".raw"), s.hasEnding(".zraw"):
		return errors.New("it holds values without a header: name the .hdr, .nhdr or .mhd file beside it")
	case strings.HasPrefix(start, "\xff\xfe"), strings.HasPrefix(start, "\xfe\xff"):
		return errors.New("it is text in UTF-16: if it is a header, save it as UTF-8")
	case s.failure != nil:
		return damaged(s.failure)
	case start == "":
		return errors.New("it is empty: copy or save it again")
	default:
		return errors.New("it is not NIfTI, NRRD, MetaImage, TIFF or .npy: save it as one of those, in 3D Slicer or Fiji")
	}
}

// setShape takes the lengths of the axes in space, and of all others, if they are
// within the limit. No product of them overflows afterwards.
func (f *file) setShape(space, others []int) error {
	const mostVoxels = min(1<<40, int64(^uint(0)>>1)/widestValue)
	limit, claim := min(cmp.Or(f.source.opts.MaxVoxels, DefaultMaxVoxels), mostVoxels), 1.0
	all := append(space[:len(space):len(space)], others...)
	for _, length := range all {
		if length < 1 {
			return fmt.Errorf("its header claims %s voxels: the file is empty or damaged, so save it again", times(all))
		}
		claim *= float64(length)
	}
	if claim > float64(limit) {
		return fmt.Errorf("its header claims %s voxels, which is %w of %d: crop it, or raise the limit", times(all), ErrVoxelLimit, limit)
	}
	f.Size, f.axes, f.frames = [3]int{1, 1, 1}, len(space), product(others)
	copy(f.Size[:], space)
	return nil
}

func product(lengths []int) int {
	n := 1
	for _, length := range lengths {
		n *= length
	}
	return n
}

// times spells a size or a spacing as 3x4x5.
func times[T int | float64](numbers []T) string {
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = fmt.Sprint(n)
		if fraction, ok := any(n).(float64); ok {
			words[i] = fmt.Sprintf("%.5g", fraction)
		}
	}
	return strings.Join(words, "x")
}
