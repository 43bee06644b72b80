package regions

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	seedWeight = 4   // the most that distance from its strokes makes a label cost, in nats
	sureLean   = 0.2 // how much nearer to one label's strokes a pixel must be to teach its colour
)

// A model says what each label costs a pixel.
type model struct {
	coarse   *level.Level
	place    [][]float32 // for each label less 1, what the strokes make it cost at each coarse pixel
	byColour *colour.RegionModel
}

// newModel favours, at each pixel, the strokes that are geodesically
// nearest. It also returns those labels, and the ones sure enough to teach colours.
func newModel(l *level.Level, count int) (m *model, nearest, sure []pixel.Label) {
	m = &model{coarse: l, byColour: colour.NewRegionModel(count)}
	distances := make([][]int32, count)
	for k := range distances {
		distances[k] = l.Geodesic(l.Fixed, pixel.Label(k+1))
		m.place = append(m.place, make([]float32, len(l.Fixed)))
	}
	nearest, sure = make([]pixel.Label, len(l.Fixed)), make([]pixel.Label, len(l.Fixed))
	for p := range l.Fixed {
		first, second := int32(pixel.Far), int32(pixel.Far)
		for k := range distances {
			d := distances[k][p]
			second = min(second, max(first, d))
			if d <= first {
				first, nearest[p] = d, pixel.Label(k+1)
			}
		}
		for k := range distances {
			m.place[k][p] = float32(seedWeight * level.Lean(first, distances[k][p]))
		}
		if level.Lean(first, second) > sureLean {
			sure[p] = nearest[p]
		}
	}
	return m, nearest, sure
}

// dropStrays makes each piece of a region that holds none of its strokes costly,
// and returns the labels with those pieces undecided.
func (m *model) dropStrays(labels []pixel.Label) []pixel.Label {
	kept := slices.Clone(labels)
	for k, place := range m.place {
		region, seeds := pixel.Only(labels, pixel.Label(k+1)), pixel.Only(m.coarse.Fixed, pixel.Label(k+1))
		for _, p := range m.coarse.Strays(region, seeds) {
			place[p], kept[p] = seedWeight+colour.Limit, pixel.Undecided
		}
	}
	return kept
}
