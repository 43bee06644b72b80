// Package colour learns which colours belong to which label, as mixtures of Gaussians.
//
// Costs and gains are in nats, for one pixel. Nothing here is random, and every
// processor gives the same numbers.
package colour

import "github.com/segcut/segcut/segment/internal/pixel"

// Limit is the most that a colour counts for or against a label.
const Limit = 6

// The least variance of a component: at full size, and in a reduced picture,
// where averaging has calmed the noise.
const (
	FineNoise   = 8.0
	CoarseNoise = 1.5
)

// binBits is how many bits of each channel tell colours apart.
const (
	binBits  = 6
	lostBits = 8 - binBits
	binCount = 1 << (len(pixel.RGB{}) * binBits)
)

func binOf(c pixel.RGB) int {
	return (int(c[0]>>lostBits)<<binBits|int(c[1]>>lostBits))<<binBits | int(c[2]>>lostBits)
}

// binColour returns the colour that stands for all in the bin of c.
func binColour(c pixel.RGB) pixel.RGB {
	return pixel.RGB{c[0] >> lostBits << lostBits, c[1] >> lostBits << lostBits, c[2] >> lostBits << lostBits}
}

// A Model says how much a colour speaks for the object. It works on bins of colour,
// which are far fewer than pixels, and evaluates only those in use. Even Gain
// changes it, so it is for one goroutine at a time.
type Model struct {
	object, background Mixture

	entry   []int32 // for each bin, 1 + its place in bins, or 0
	bins    []bin
	samples []sample // a buffer for Fit
}

type bin struct {
	colour pixel.RGB
	known  bool // whether gain is that of the present mixtures
	gain   float32
	count  [pixel.Background + 1]int32 // of the pixels with each label
}

// NewModel returns a model to which all colours are alike.
func NewModel() *Model { return &Model{entry: make([]int32, binCount)} }

func (m *Model) bin(c pixel.RGB) *bin {
	entry := &m.entry[binOf(c)]
	if *entry == 0 {
		m.bins = append(m.bins, bin{colour: binColour(c)})
		*entry = int32(len(m.bins))
	}
	return &m.bins[*entry-1]
}

// Fit learns both mixtures from the pixels that have a label. Noise is the least
// variance of a component.
func (m *Model) Fit(colours []pixel.RGB, labels []pixel.Label, noise float64) {
	for i := range m.bins {
		m.bins[i] = bin{colour: m.bins[i].colour}
	}
	for p, c := range colours {
		m.bin(c).count[labels[p]]++
	}
	m.object, m.background = m.fitLabel(pixel.Object, noise), m.fitLabel(pixel.Background, noise)
}

func (m *Model) fitLabel(l pixel.Label, noise float64) Mixture {
	m.samples = m.samples[:0]
	for i := range m.bins {
		if b := &m.bins[i]; b.count[l] > 0 {
			m.samples = append(m.samples, sampleOf(b.colour, b.count[l]))
		}
	}
	return fitSamples(m.samples, noise)
}

// Gain returns the log of how much likelier a colour is in the object than in the background.
func (m *Model) Gain(c pixel.RGB) float32 {
	b := m.bin(c)
	if !b.known {
		b.known, b.gain = true, float32(Clamp(m.background.Cost(b.colour)-m.object.Cost(b.colour)))
	}
	return b.gain
}

// Clamp keeps log odds within Limit.
func Clamp(odds float64) float64 { return min(max(odds, -Limit), Limit) }
