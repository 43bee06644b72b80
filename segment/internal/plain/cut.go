package plain

import (
	"context"
	"slices"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// Votes for the object, in units of what it costs to part two neighbours where the picture is
// smooth. An outline through such a place costs 2.4 for each pixel of its length, which
// no row of votes can pay. So a smooth region goes to one side whole.
const (
	matchingVote  = -0.06
	unclearVote   = 0.01 // enough for a region with steps all round it
	textureVote   = 0.1
	innerVote     = 1.5  // on the side of a step that is further from the ground,
	outerVote     = -0.3 // and on the side that shows the ground
	paleOuterVote = -0.9 // Beside a faint step that is no ringing.
	markVote      = 3    // in the smooth region round a mark

	leastCost   = 0.004 // of parting two neighbours
	foreignCost = 0.02  // of an outline round foreign pixels, however blurred
	costScale   = 500
)

// Pixels that match the ground may still be a stripe of light on a pale object, if one is near.
const (
	blockSide      = 16
	leastPaleEdge  = 4  // the pixels of faint edge in a block that show a pale object
	sidesPerStripe = 16 // The stripe's reach is one part in so many of the scene's width plus height.
)

// cut labels the scene.
func (f *Figure) cut(ctx context.Context, ask Opinion) error {
	if err := f.consult(ask); err != nil {
		return err
	}
	votes, paleEdges := f.votes()
	f.heed(votes, paleEdges)
	f.discountShadows(votes)
	fixed := f.fixClear(paleEdges)
	f.followMarks(votes, fixed)
	net, err := cvgraphs.NewBinary(f.Width, f.Height, &cvgraphs.BinaryOptions{Fixed: fixed, Smoothness: f.partingCost, Scale: costScale, Threads: 1})
	if err != nil {
		return err
	}
	if err := net.SetCosts(func(p int) (float64, float64) { return 0, float64(votes[p]) }); err != nil {
		return err
	}
	f.Labels, _, err = net.Solve(ctx)
	return err
}

func (f *Figure) partingCost(p, q int) float64 {
	cost := max(f.smoothness(p, q), leastCost)
	if (f.class[p] == foreign) != (f.class[q] == foreign) && 2*int(f.low[p]) < int(f.high[p]) {
		return min(cost, foreignCost)
	}
	return cost
}

// votes also counts the pixels of faint edge in each block.
func (f *Figure) votes() (votes []float32, paleEdges []float64) {
	blocks := f.Reduced(blockSide)
	votes, paleEdges = make([]float32, f.Pixels()), make([]float64, blocks.Pixels())
	for p, class := range f.class {
		votes[p] = [...]float32{matching: matchingVote, ringing: 0, veiled: 0, unclear: unclearVote, foreign: 0}[class]
		low, high := int(f.low[p]), int(f.high[p])
		if class == foreign || high <= f.ground.Light || !f.onEdge(p) {
			continue
		}
		switch inner := 2*int(f.contrast[p]) > low+high; {
		case 3*low >= high:
			if class == unclear {
				votes[p] = textureVote
			}
		case inner && class == unclear:
			votes[p] = innerVote
			if f.wide[p] < faintEdge {
				paleEdges[blocks.Index(f.Point(p).Div(blockSide))]++
			}
		case !inner && class == matching && f.wide[p] < faintEdge:
			votes[p] = paleOuterVote
		case !inner && low <= f.slack(p):
			votes[p] = outerVote
		}
	}
	return votes, paleEdges
}

// fixClear returns the hints, and the pixels whose colour leaves no doubt.
func (f *Figure) fixClear(paleEdges []float64) []pixel.Label {
	blocks, fixed := f.Reduced(blockSide), slices.Clone(f.Scene.Fixed)
	for i, count := range paleEdges {
		if count < leastPaleEdge {
			paleEdges[i] = 0
		}
	}
	blocks.Pool(paleEdges, 1+(f.Width+f.Height)/sidesPerStripe/blockSide)
	for y := range f.Height {
		pale := paleEdges[y/blockSide*blocks.Width:]
		for x, class := range f.class[y*f.Width:][:f.Width] {
			switch p := y*f.Width + x; {
			case fixed[p] != pixel.Undecided:
			case class == foreign:
				fixed[p] = pixel.Object
			case class == veiled:
				fixed[p] = pixel.Background
			case class != unclear && pale[x/blockSide] == 0 && (class == matching || int(f.low[p]) <= f.ground.Light):
				fixed[p] = pixel.Background
			}
		}
	}
	f.EachBorder(func(p int) {
		if fixed[p] == pixel.Undecided && f.class[p] == matching && f.high[p] <= uint8(min(f.ground.Light, faintEdge)) {
			fixed[p] = pixel.Background
		}
	})
	return fixed
}

// followMarks gives each mark the smooth region of like pixels that it lies in, unless that
// region has both kinds. A mark on the open ground stays as it is.
func (f *Figure) followMarks(votes []float32, fixed []pixel.Label) {
	seen := make([]bool, f.Pixels())
	for start, side := range f.Scene.Fixed {
		class := f.class[start]
		if side == pixel.Undecided || seen[start] || class == ringing || class == foreign && side == pixel.Object ||
			class == matching && side == pixel.Background || !f.isMark(start, side) {
			continue
		}
		open, contested := false, false
		isBelieved := side == pixel.Object && class != foreign && f.opinion != nil && f.opinion(start) > sureOdds
		region := grow(f.Size, []int32{int32(start)}, seen, func(p, q int) bool {
			if f.class[q] != class && (class == foreign || f.class[q] != ringing) || f.smoothness(min(p, q), max(p, q)) < clearStep {
				return false
			}
			if isBelieved && f.opinion(q) <= sureOdds { // One weak place in the outline would let in all its shadow.
				return false
			}
			open = open || !f.Point(q).In(f.inside.Inset(1))
			contested = contested || f.Scene.Fixed[q] != side && f.isMark(q, pixel.Object+pixel.Background-side)
			return f.Scene.Fixed[q] == pixel.Undecided || f.Scene.Fixed[q] == side
		})
		if contested || open && side == pixel.Object && class == matching {
			f.Disputed = f.Disputed || len(region) > 1 && class != unclear
			continue
		}
		for _, p := range region {
			if f.Scene.Fixed[p] == pixel.Undecided {
				fixed[p], votes[p] = pixel.Undecided, markVote
				if side == pixel.Background {
					votes[p], f.refused[p] = -markVote, class == foreign
				}
			}
		}
	}
}
