package cvgraphs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/segcut/segcut/flow"
)

// A StereoModel is the energy that [Stereo] lowers, and so the shape of its networks.
type StereoModel string

// The models. The zero StereoModel means the default, StereoBVZ.
const (
	// StereoBVZ gives every pixel a disparity, on a grid (Boykov, Veksler and
	// Zabih, 2001). Occlusions are read from the disparities afterwards.
	StereoBVZ StereoModel = "bvz"
	// StereoKZ2 matches each pixel of either image at most once, and leaves the
	// rest occluded (Kolmogorov and Zabih, 2001). It takes several times the time
	// and memory.
	StereoKZ2 StereoModel = "kz2"
)

// StereoOptions adjusts [Stereo]. Nil and the zero value are the defaults.
type StereoOptions struct {
	// Model is the energy to lower.
	Model StereoModel
	// MinDisparity and MaxDisparity are the least and greatest disparity tried.
	// They may be negative. If both are 0, the greatest is a sixth of the width.
	MinDisparity, MaxDisparity int
	// Preset is empty, or "uwo" for the settings behind the University of Western
	// Ontario's benchmark graphs: a plainer matching cost, fixed penalties and one
	// sweep. BVZ from 0 to 15 and KZ2 from 0 to 21 take the disparities in the
	// published order. Otherwise, with or without it, a sweep takes them by the
	// bit-reversed offset from the least: 0, 4, 2, 6, 1, 5, 3, 7.
	Preset string
	// Sweeps is the most passes over all disparities; a pass that gains nothing is
	// the last. The default is 2.
	Sweeps int
	// Smoothness is what neighbours pay for unlike disparities across an edge in the
	// image; elsewhere they pay a multiple. OcclusionCost is what a pixel pays for
	// having no match, in KZ2 only. Both are in units of the matching cost, which
	// runs from 0 to about 110, or to 1000 with the preset, and at most 1e6. Zero
	// chooses them from the images. They are rounded to whole numbers, and never to
	// nothing. If one is below 1, all costs are first multiplied by a power of two,
	// and with them the flows and energies.
	Smoothness, OcclusionCost float64
	// Solver and Threads are as in [flow.Options]. They never change the result.
	Solver  flow.Solver
	Threads int
	// OnMove sees each move. An error from it ends the search, and is returned.
	OnMove func(StereoMove) error
}

// A StereoMove describes one expansion move, after its cut.
type StereoMove struct {
	// Sweep counts from 1. Index counts from 1 to Count within a sweep.
	Sweep, Index, Count int
	// Alpha is the disparity that was expanded.
	Alpha int
	// Flow is the maximum flow of Graph, and Energy is what the move leaves.
	Flow, Energy int64
	// Graph is the move's network. It is valid until OnMove returns.
	Graph flow.Graph
}

// A Disparity says that the left pixel (x, y) shows what the right pixel (x-d, y) does.
type Disparity struct {
	// Rect is the bounds of the left image.
	Rect image.Rectangle
	// Values holds d by rows. An occluded pixel has that of the background beside it.
	Values []int32
	// Occluded is true for the pixels that the right image does not show.
	Occluded []bool
	// Energy is what the last move left.
	Energy int64

	// These are the options as they were used, and the sweeps that were made.
	Model                      StereoModel
	MinDisparity, MaxDisparity int
	Sweeps                     int
	Smoothness, OcclusionCost  float64
}

// A stereoMover is a labelling under one model. Label 0 is the least disparity.
type stereoMover interface {
	// expand makes the best move for a label, and reports its flow, energy and graph.
	expand(ctx context.Context, alpha int) (StereoMove, error)
	// matches returns the label of each pixel, or none where it is occluded.
	matches() []int32
}

// Stereo finds the disparities of a rectified pair by expansion moves.
func Stereo(ctx context.Context, left, right image.Image, opts *StereoOptions) (*Disparity, error) {
	if left == nil || right == nil {
		return nil, errors.New("an image is nil: give the left and the right view")
	}
	var o StereoOptions
	if opts != nil {
		o = *opts
	}
	size := left.Bounds().Size()
	o.Model = cmp.Or(o.Model, StereoBVZ)
	if o.MinDisparity == 0 && o.MaxDisparity == 0 {
		o.MaxDisparity = min(size.X/6, maxDisparities-1)
	}
	if err := cmp.Or(o.check(), o.checkSize(size, right.Bounds().Size()), o.checkRange(size.X), ctx.Err()); err != nil {
		return nil, err
	}
	s, err := newStereoSettings(ctx, newView(left), newView(right), o)
	if err != nil {
		return nil, err
	}
	m, err := s.mover()
	if err != nil {
		return nil, err
	}
	d := &Disparity{
		Rect: left.Bounds(), Model: s.Model, MinDisparity: s.MinDisparity, MaxDisparity: s.MaxDisparity,
		Smoothness: s.Smoothness, OcclusionCost: s.OcclusionCost,
	}
	if err := s.sweep(ctx, m, d); err != nil {
		return nil, err
	}
	d.fill(m.matches())
	return d, nil
}

// sweep makes the moves, and records their energy and sweeps in d.
func (s *stereoSettings) sweep(ctx context.Context, m stereoMover, d *Disparity) error {
	for gained := true; gained && d.Sweeps < s.Sweeps; {
		d.Sweeps++
		before := d.Energy
		for i, alpha := range s.order {
			move, err := m.expand(ctx, alpha)
			if err == nil && s.OnMove != nil {
				move.Sweep, move.Index, move.Count, move.Alpha = d.Sweeps, i+1, len(s.order), s.MinDisparity+alpha
				err = s.OnMove(move)
			}
			if err != nil {
				return err
			}
			d.Energy = move.Energy
		}
		gained = d.Sweeps == 1 || d.Energy < before
	}
	return nil
}

// The limits keep memory to a few gigabytes, and capacities within [MaxCapacity].
const (
	maxDisparities   = maxBVZLabels - 1 // the preset starts on one label more
	maxStereoPixels  = 25_000_000
	maxKZ2Pixels     = 6_000_000
	maxStereoPenalty = 1e6
)

func (o *StereoOptions) check() error {
	switch {
	case o.Model != StereoBVZ && o.Model != StereoKZ2:
		return fmt.Errorf("there is no stereo model %q: use bvz or kz2", o.Model)
	case o.Preset != "" && o.Preset != presetUWO:
		return fmt.Errorf("there is no preset %q: use %s, or none", o.Preset, presetUWO)
	case o.Sweeps < 0:
		return fmt.Errorf("there cannot be %d sweeps: give a positive number", o.Sweeps)
	case !(o.Smoothness >= 0 && o.Smoothness <= maxStereoPenalty):
		return fmt.Errorf("the smoothness is %v: give a positive number up to %d", o.Smoothness, int(maxStereoPenalty))
	case !(o.OcclusionCost >= 0 && o.OcclusionCost <= maxStereoPenalty):
		return fmt.Errorf("the occlusion cost is %v: give a positive number up to %d", o.OcclusionCost, int(maxStereoPenalty))
	case o.OcclusionCost != 0 && o.Model != StereoKZ2:
		return errors.New("the bvz model has no occlusion cost: leave that out, or use kz2")
	}
	return nil
}

func (o *StereoOptions) checkSize(left, right image.Point) error {
	switch {
	case left != right:
		return fmt.Errorf("the left image is %d×%d and the right one %d×%d: give a rectified pair of one size", left.X, left.Y, right.X, right.Y)
	case left.X < 1 || left.Y < 1:
		return errors.New("the images have no pixels: give a rectified pair")
	case left.X > maxStereoPixels/left.Y:
		return fmt.Errorf("images of %d×%d need too much memory: scale them down to %d megapixels", left.X, left.Y, maxStereoPixels/1_000_000)
	case o.Model == StereoKZ2 && left.X*left.Y > maxKZ2Pixels:
		return fmt.Errorf("images of %d×%d need too much memory with kz2: scale them down to %d megapixels, or use bvz", left.X, left.Y, maxKZ2Pixels/1_000_000)
	}
	return nil
}

func (o *StereoOptions) checkRange(width int) error {
	least, greatest := o.MinDisparity, o.MaxDisparity
	switch {
	case least > greatest:
		return fmt.Errorf("there are no disparities from %d up to %d: make the greatest larger than the least", least, greatest)
	case least <= -width || greatest >= width:
		return fmt.Errorf("disparities from %d to %d do not fit images %d pixels wide: keep them from %d to %d", least, greatest, width, 1-width, width-1)
	case greatest-least >= maxDisparities:
		return fmt.Errorf("disparities from %d to %d are too many: try at most %d, or scale the images down", least, greatest, maxDisparities)
	}
	return nil
}
