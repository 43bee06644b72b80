package volumeio

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
)

// ReadSeeds reads a label map, and returns it on the grid of a scan.
//
// If both say where they lie, the seeds are placed by that: their grid may be
// cropped, flipped or have its axes in another order, but its voxels must be the
// scan's. Otherwise the two must have one size. Values are whole numbers from 0, for
// unpainted, to 255. A .seg.nrrd file may have layers. If two of its segments share a
// value, all are numbered from 1 in the order of its list.
func ReadSeeds(ctx context.Context, r io.Reader, scan Geometry, opts *Options) (*Labels, error) {
	if !scan.sound() {
		return nil, fmt.Errorf("a scan cannot have %s voxels: give its geometry", times(scan.Size[:]))
	}
	f, err := open(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	defer f.source.close()
	switch {
	case f.frames > 1 && f.segments == nil:
		return nil, fmt.Errorf("it has %d channels or time points: save the seeds as one label map, with a number for each region", f.frames)
	case len(f.segments) > math.MaxUint8:
		return nil, fmt.Errorf("it has %d segments: keep at most %d", len(f.segments), math.MaxUint8)
	}
	scan.settle()
	p := painter{file: f, seeds: &Labels{Geometry: scan, Regions: map[uint8]Region{}}}
	if p.placement, err = placeOn(&scan, &f.Geometry); err != nil {
		return nil, err
	}
	if err := f.source.afford(scan.voxels() + int64(f.Size[0]*f32.size)); err != nil {
		return nil, err
	}
	p.seeds.Values, p.row = make([]uint8, scan.voxels()), make([]float32, f.Size[0])
	for _, s := range f.segments {
		p.seeds.Regions[s.label] = s.Region
	}
	if err := f.eachSlice(allFrames, p.paintSlice); err != nil {
		return nil, err
	}
	return p.seeds, nil
}

// roundoff is how far from whole a label may be that was stored with a slope.
const roundoff = 0.01

// A painter carries a file's values to the scan's grid, so that they are never all in memory.
type painter struct {
	*file
	placement placement
	seeds     *Labels
	row       []float32
}

func (p *painter) paintSlice(layer, z int, data []byte) error {
	length := len(p.row) * p.coding.size
	for y := range p.Size[1] {
		stored := data[y*length:][:length]
		if p.coding.intercept == 0 && bytes.Count(stored, []byte{0}) == length {
			continue
		}
		p.coding.decode(p.row, stored)
		for x, value := range p.row {
			if !(math.Abs(float64(value)) > roundoff) { // NaN is unpainted too.
				continue
			}
			if err := p.paint([3]int{x, y, z}, layer, float64(value)); err != nil {
				return err
			}
		}
	}
	return p.source.step(z+1, p.Size[2])
}

func (p *painter) paint(voxel [3]int, layer int, value float64) error {
	label := p.label(layer, value)
	if label == 0 {
		want := "a whole number from 0 to 255: give a label map, not a scan or a smoothed mask"
		if p.segments != nil {
			want = "that of any segment in its list: save it again"
		}
		return fmt.Errorf("its voxel %s has the value %.6g, which is not %s", join(voxel[:], ","), value, want)
	}
	at, size := p.placement.apply(voxel), p.seeds.Size
	for axis := range at {
		if at[axis] < 0 || at[axis] >= size[axis] {
			return fmt.Errorf("a seed falls on %s, outside the scan's %s voxels: paint the seeds on this scan", join(at[:], ","), times(size[:]))
		}
	}
	seed := &p.seeds.Values[at[0]+size[0]*(at[1]+size[1]*at[2])]
	if *seed != 0 && *seed != label {
		return fmt.Errorf("the segments %.40q and %.40q overlap at %s: erase one of them there",
			p.seeds.Region(*seed).Name, p.seeds.Region(label).Name, join(at[:], ","))
	}
	*seed = label
	return nil
}

// label returns what a value stands for, or 0 if it is no label.
func (p *painter) label(layer int, value float64) uint8 {
	whole := math.Round(value)
	for i := range p.segments {
		if s := &p.segments[i]; s.layer == layer && (s.value == 0 || float64(s.value) == whole) {
			return s.label
		}
	}
	if p.segments != nil || whole < 1 || whole > math.MaxUint8 || math.Abs(value-whole) > roundoff {
		return 0
	}
	return uint8(whole)
}
