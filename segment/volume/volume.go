// Package volume cuts objects out of CT, MRI and microscope stacks, from a few seeds,
// a box or a point. Package volumeio reads and writes their files.
//
// Voxel (x, y, z) has the number x + width*(y + height*z). A label costs a voxel less
//
//   - the deeper it lies in a smooth shape that is laid through the seeds (shape.go),
//   - the less the scan changes on the way to that label's seeds (geodesic.go), and
//   - the likelier its intensity is under that label (intensity.go).
//
// A surface costs its area, and less where it follows an edge in the scan. The sum
// is made least by minimum cuts on a reduced window round the seeds (coarse.go,
// rounds.go), and then near the surface at finer sizes (refine.go). The window comes
// from seeds (search.go), a box (fill.go) or points (sizes.go). The weights are in weights.go.
package volume

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/segcut/segcut/flow"
)

// A Scan is a grid of intensities. [NewScan] makes one of a slice, and volumeio.Read of a file.
type Scan interface {
	// Grid returns how many voxels there are along x, y and z, and how far apart they are.
	Grid() (size [3]int, spacing [3]float64)
	// Row fills values from voxel (x, y, z) on along x. Calls may run concurrently.
	// NaN counts as the lowest intensity.
	Row(values []float32, x, y, z int)
}

// NewScan returns a scan that reads values in place.
func NewScan[T ~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~float32 | ~float64](values []T, size [3]int, spacing [3]float64) (Scan, error) {
	if err := checkGrid(size, spacing); err != nil {
		return nil, err
	}
	if len(values) != product(size) {
		return nil, fmt.Errorf("%d values do not fill %s voxels: give one for each", len(values), times(size))
	}
	return &funcScan{size, spacing, func(row []float32, first int) {
		for i, v := range values[first:][:len(row)] {
			row[i] = float32(v)
		}
	}}, nil
}

type funcScan struct {
	size    [3]int
	spacing [3]float64
	fill    func(row []float32, first int)
}

func (s *funcScan) Grid() ([3]int, [3]float64) { return s.size, s.spacing }

func (s *funcScan) Row(values []float32, x, y, z int) { s.fill(values, index(s.size, x, y, z)) }

// The values of [Hints.Seeds] for [Cut]. A voxel with 0 has no seed.
const (
	Object     = 1
	Background = 2
)

// Hints says what is wanted. They combine, and a point overrides a seed.
type Hints struct {
	// Seeds is nil, or has a value for each voxel.
	Seeds []uint8
	// Object and Background are voxels that have the seed of that name.
	Object, Background [][3]int
	// Box holds all that is wanted, unless it is zero. It may reach beyond the scan.
	Box Box
}

// Options adjusts a cut. Nil and the zero value are the defaults.
type Options struct {
	// Exact makes the last cut over all undecided voxels of the window, not only a band
	// round the surface, and keeps every piece. That takes far more time and memory.
	Exact bool
	// Solver and Threads are as in [flow.Options]. They never change the result.
	Solver  flow.Solver
	Threads int
	// MaxMemory refuses an exact cut that would need more bytes. The default is no limit.
	MaxMemory int64
	// Progress, if not nil, is told the fraction that is done, one call at a time.
	Progress func(fraction float64)
}

// A Result gives each voxel of the scan a label.
type Result struct {
	// Labels has a value for each voxel.
	Labels []uint8
	// Background is the label of all that is far from the other seeds: 0 after [Cut].
	Background uint8
	// Window is the part of the scan that was cut.
	Window Box
	// Guessed says that neither seeds nor edges in the scan show where much of the surface
	// lies. Seeds of the background round the object, on crossing slices, settle that.
	Guessed bool
}

// Cut labels the object 1 and all else 0. It needs a seed of the object, or a box.
// Seeds keep their side. If ctx ends first, it stops promptly with the context's error.
func Cut(ctx context.Context, scan Scan, hints Hints, opts *Options) (*Result, error) {
	j, err := newJob(ctx, scan, hints, opts)
	if err != nil {
		return nil, err
	}
	if err := j.takeObject(); err != nil {
		return nil, err
	}
	return j.run()
}

// Label gives each value among the seeds a region, labelled with that value. It needs
// two values or more. The one whose seeds are spread widest is taken for the
// background, and gets all that is far from the others. Outside a box, the label is 0.
func Label(ctx context.Context, scan Scan, hints Hints, opts *Options) (*Result, error) {
	j, err := newJob(ctx, scan, hints, opts)
	if err != nil {
		return nil, err
	}
	if err := j.takeRegions(); err != nil {
		return nil, err
	}
	return j.run()
}

func checkGrid(size [3]int, spacing [3]float64) error {
	const mostRatio = 1e6
	if slices.Min(size[:]) < 1 || float64(size[0])*float64(size[1])*float64(size[2]) > min(1<<40, math.MaxInt) {
		return fmt.Errorf("a scan of %s voxels is empty or too large", times(size))
	}
	if least := slices.Min(spacing[:]); !(least > 0 && slices.Max(spacing[:])/least < mostRatio) {
		return fmt.Errorf("the voxels measure %gx%gx%g: give three positive lengths in one unit", spacing[0], spacing[1], spacing[2])
	}
	return nil
}
