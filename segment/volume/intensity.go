package volume

import (
	"math"
	"slices"
)

// bins is how finely intensities are told apart: to 2 units over the range of a CT.
const bins = 1024

// An intensityModel learns how likely each intensity is under each class.
type intensityModel struct {
	low, perUnit float32 // lead from an intensity to its bin
	counts       [][bins]float64
	costs        [][bins]float32
}

// newIntensityModel spans the values, less the wildest, which would leave the others
// few bins. Those of the objects' sources are never too wild.
func newIntensityModel(values []float32, sources []uint8, classes int) *intensityModel {
	const every, wild, reach = 7, 0.05, 4
	var sample, own []float32
	for p, v := range values {
		if sources[p] > ground+1 {
			own = append(own, v)
		}
		if p%every == 0 || sources[p] > ground+1 {
			sample = append(sample, v)
		}
	}
	low, high := slices.Min(values), slices.Max(values)
	lower, upper := quantile(sample, wild), quantile(sample, 1-wild)
	if own != nil {
		lower, upper = min(lower, quantile(own, wild)), max(upper, quantile(own, 1-wild))
	}
	if upper > lower {
		low, high = max(low, lower-float32(reach*(upper-lower))), min(high, upper+float32(reach*(upper-lower)))
	}
	m := &intensityModel{low: low, counts: make([][bins]float64, classes), costs: make([][bins]float32, classes)}
	if perUnit := (bins - 1) / (high - low); perUnit < math.MaxFloat32 {
		m.perUnit = perUnit
	}
	return m
}

func (m *intensityModel) bin(v float32) int { return int(max(0, min((v-m.low)*m.perUnit, bins-1))) }

func (m *intensityModel) add(class uint8, v float32) { m.counts[class][m.bin(v)]++ }

// fit turns what was added into costs, and forgets it. A class of which nothing was
// added finds all intensities alike. Noise is how much neighbours usually differ.
func (m *intensityModel) fit(noise float32) {
	for class := range m.counts {
		m.surprise(class, noise)
	}
	for bin := range bins {
		likeliest := ground
		for class := range m.counts {
			if m.counts[class][bin] < m.counts[likeliest][bin] {
				likeliest = class
			}
		}
		for class := range m.counts {
			m.costs[class][bin] = weigh(m.counts[class][bin]-m.counts[likeliest][bin], likeliest)
		}
	}
	clear(m.counts)
}

// surprise replaces the counts of a class by minus the logarithm of how likely each bin is, and returns that.
func (m *intensityModel) surprise(class int, noise float32) *[bins]float64 {
	density := &m.counts[class]
	blur(density, max(1, noiseBandwidth*float64(noise*m.perUnit), spreadBandwidth*spread(density)))
	total := 0.0
	for _, d := range density {
		total += d
	}
	// The ground is everything else, so it is the more ready for a new intensity.
	stray := objectStrays
	if class == ground {
		stray = groundStrays
	}
	for bin, d := range density {
		if total == 0 {
			d = 1.0 / bins
		} else {
			d /= total
		}
		density[bin] = -math.Log(d + stray/bins)
	}
	return density
}

// weigh turns the log odds by which a class loses to the likeliest into its cost. Mild
// odds count for little, since a neighbouring tissue that looks alike repeats them in
// every cell. Odds beyond that show an intensity which is the object's alone. Those for
// the ground always count for little, since objects have vessels, cysts and nucleoli.
func weigh(odds float64, likeliest int) float32 {
	if likeliest == ground {
		return float32(groundWeight * min(odds, mostGroundOdds))
	}
	odds = min(odds, mostOdds)
	return float32(mildWeight*odds + decisiveWeight*max(0, odds-mildOdds))
}

// spread returns the width of the narrowest range of bins that holds half the counts.
func spread(counts *[bins]float64) float64 {
	total, held, narrowest, low := 0.0, 0.0, bins, 0
	for _, c := range counts {
		total += c
	}
	for high, c := range counts {
		for held += c; low <= high && held >= total/2; low++ {
			narrowest, held = min(narrowest, high-low), held-counts[low]
		}
	}
	return float64(narrowest)
}

// blur spreads each count out, so that it falls by e over some bins. Such long tails
// let an intensity that no class has shown go to the nearest.
func blur(counts *[bins]float64, width float64) {
	keep := math.Exp(-1 / width)
	rising, carried := *counts, 0.0
	for bin := 1; bin < bins; bin++ {
		rising[bin] += keep * rising[bin-1]
	}
	for bin := bins - 1; bin >= 0; bin-- {
		counts[bin], carried = rising[bin]+carried, keep*(carried+counts[bin])
	}
}
