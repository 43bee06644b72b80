package cvgraphs

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/segcut/segcut/flow"
)

const presetUWO = "uwo"

// stereoSettings is the options with every default filled in, and all else that
// the builders need. A preset is nothing but another set of these.
type stereoSettings struct {
	StereoOptions
	left, right *view
	volume      *costVolume
	order       []int // the labels of a sweep

	// Neighbours whose colours differ by less than edge pay flat times the smoothness.
	edge int
	flat float64
	// scale multiplies all costs before they are rounded.
	scale int32
	// In BVZ, the penalty grows with a jump in disparity up to jump, and pixels start
	// with the initial labels or, if those are nil, with none.
	jump    int32
	initial []int32
	// doubtful, unless nil, marks the pixels whose matching costs count for less in BVZ.
	// That stops the foreground from spreading over what it occludes.
	doubtful []bool
}

func newStereoSettings(ctx context.Context, left, right *view, o StereoOptions) (*stereoSettings, error) {
	s := &stereoSettings{StereoOptions: o, left: left, right: right}
	s.order = scattered(o.MaxDisparity - o.MinDisparity + 1)
	if o.Preset == presetUWO {
		s.usePublished()
		return s, nil
	}
	return s, s.useImages(ctx)
}

// useImages scales the penalties by what a wrong match costs in this pair.
func (s *stereoSettings) useImages(ctx context.Context) error {
	s.volume = newCostVolume(blendMatcher(s.left, s.right), len(s.left.colours), s.MinDisparity, len(s.order), volumeBytes)
	found, err := s.volume.survey(ctx, s.left.width, len(s.order))
	if err != nil {
		return err
	}
	// The floor keeps the penalties above zero in a pair without texture.
	mismatch := max(found.mismatch, 16)
	s.edge, s.flat = 16, 5
	s.Sweeps, s.Smoothness = cmp.Or(s.Sweeps, 2), cmp.Or(s.Smoothness, 0.08*mismatch)
	if s.Model == StereoBVZ {
		s.jump, s.initial, s.doubtful = 3, found.best, found.doubtful
		// BVZ reads the first labels' costs row by row. Two labels that the volume
		// does not keep would have it work out whole planes for each row.
		for p, label := range s.initial {
			s.initial[p] = min(label, int32(len(s.volume.planes)))
		}
	} else {
		// Occlusion must stay cheaper than a hopeless match, or hidden pixels pair up at random.
		s.OcclusionCost = cmp.Or(s.OcclusionCost, min(1.35*mismatch, 0.8*blendLimit))
	}
	return nil
}

// usePublished takes the settings that give the graphs BVZ-tsukuba and KZ2-venus.
func (s *stereoSettings) usePublished() {
	s.volume = newCostVolume(intervalMatcher(s.left, s.right), len(s.left.colours), s.MinDisparity, 0, 0)
	s.Sweeps = cmp.Or(s.Sweeps, 1)
	var order []int
	if s.Model == StereoBVZ {
		order = []int{13, 9, 1, 10, 6, 5, 8, 14, 2, 4, 0, 11, 3, 15, 7, 12}
		s.edge, s.flat, s.jump, s.Smoothness = 5, 2, 1, cmp.Or(s.Smoothness, 10)
	} else {
		order = []int{19, 15, 13, 11, 6, 18, 14, 5, 10, 9, 0, 3, 21, 4, 12, 17, 1, 20, 8, 7, 16, 2}
		s.edge, s.flat, s.Smoothness, s.OcclusionCost = 8, 3, cmp.Or(s.Smoothness, 3), cmp.Or(s.OcclusionCost, 15)
	}
	if s.MinDisparity == 0 && len(order) == len(s.order) {
		s.order = order
	}
}

// scattered returns the labels in bit-reversed order, so that the first few moves
// offer every pixel something near its disparity.
func scattered(labels int) (order []int) {
	width := bits.Len(uint(labels - 1))
	for i := range uint(1) << width {
		if label := int(bits.Reverse(i) >> (bits.UintSize - width)); label < labels {
			order = append(order, label)
		}
	}
	return order
}

// chooseScale keeps a penalty below 1 from being rounded to a multiple of itself, as far
// as the larger costs leave room.
func (s *stereoSettings) chooseScale() {
	const leastUnits, mostScale = 8, 1 << 13
	least, largest := min(s.Smoothness, cmp.Or(s.OcclusionCost, 1)), max(s.Smoothness, s.OcclusionCost)
	s.scale = 1
	for least < 1 && least*float64(s.scale) < leastUnits && s.scale < mostScale && 2*largest*float64(s.scale) <= maxStereoPenalty {
		s.scale *= 2
	}
}

// mover builds the model's first labelling.
func (s *stereoSettings) mover() (stereoMover, error) {
	s.chooseScale()
	whole := func(penalty float64) int32 { return int32(max(math.Round(penalty*float64(s.scale)), 1)) }
	flat, across := whole(s.flat*s.Smoothness), whole(s.Smoothness)
	solve := flow.Options{Solver: s.Solver, Threads: s.Threads}
	width, height := s.left.width, s.left.height
	if s.Model == StereoKZ2 {
		return newKZ2(kz2Energy{
			width: width, height: height, first: s.MinDisparity, match: s.volume.plane,
			scale: s.scale, occlusion: whole(s.OcclusionCost),
			left: s.left.edges(s.edge), right: s.right.edges(s.edge), flat: flat, across: across,
		}, &solve), nil
	}
	weight := func(p, q int) int32 {
		if channelDistance(&s.left.colours[p], &s.left.colours[q]) < s.edge {
			return flat
		}
		return across
	}
	labels, initial := len(s.order), s.initial
	if initial == nil {
		labels, initial = labels+1, slices.Repeat([]int32{int32(labels)}, width*height)
	}
	b, err := NewBVZ(width, height, labels, s.dataCosts,
		&BVZOptions{Initial: initial, Smoothness: TruncatedLinear(s.jump), Weight: weight, Solver: solve.Solver, Threads: solve.Threads})
	return &bvzStereo{b, s.MinDisparity}, err
}

// dataCosts are BVZ's. The label after the last is so dear that the first move
// takes every pixel off it.
func (s *stereoSettings) dataCosts(label, y int, costs []int32) {
	if label == len(s.order) {
		for x := range costs {
			costs[x] = 10 * intervalLimit * s.scale
		}
		return
	}
	for x, cost := range s.volume.plane(label)[y*len(costs):][:len(costs)] {
		costs[x] = int32(cost) * s.scale
	}
	if s.doubtful == nil {
		return
	}
	for x, doubtful := range s.doubtful[y*len(costs):][:len(costs)] {
		if doubtful {
			costs[x] /= 4
		}
	}
}
