package colour

import (
	"slices"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A RegionModel is a Model for several labels, which count from 1.
type RegionModel struct {
	fitter   *Model
	mixtures []Mixture // for each label less 1
	entry    []int32   // for each bin, 1 + where its costs start, or 0
	costs    []float32
}

// NewRegionModel returns a model of count labels.
func NewRegionModel(count int) *RegionModel {
	return &RegionModel{fitter: NewModel(), mixtures: make([]Mixture, count), entry: make([]int32, binCount)}
}

// Fit learns each label's colours from the pixels that have it.
func (m *RegionModel) Fit(colours []pixel.RGB, labels []pixel.Label) {
	for k := range m.mixtures {
		m.fitter.Fit(colours, pixel.Only(labels, pixel.Label(k+1)), FineNoise)
		m.mixtures[k] = m.fitter.object
	}
	clear(m.entry)
	m.costs = m.costs[:0]
}

// Costs returns, for each label less 1, how much less likely it makes a colour
// than the likeliest does.
func (m *RegionModel) Costs(c pixel.RGB) []float32 {
	entry := &m.entry[binOf(c)]
	if *entry == 0 {
		*entry = int32(len(m.costs) + 1)
		for _, mixture := range m.mixtures {
			m.costs = append(m.costs, float32(mixture.Cost(binColour(c))))
		}
		costs := m.costs[*entry-1:]
		least := slices.Min(costs)
		for k := range costs {
			costs[k] = min(costs[k]-least, Limit)
		}
	}
	return m.costs[*entry-1:][:len(m.mixtures)]
}
