package volume

// noiseSamples is how many pairs of neighbours show the noise of a level.
const noiseSamples = 3000

// A noiseMeter finds how much neighbours usually differ. Every contrast is measured
// against that, so neither the unit of a scan's values nor their range matters.
type noiseMeter struct {
	steps []float32 // that are not 0
	pairs int
}

// add looks at about so many pairs of neighbours.
func (m *noiseMeter) add(values []float32, size [3]int, count int) {
	const golden = 0x9E3779B1 // spreads a sample over 32 bits, so that no period of the scan aligns with it
	for i := range min(count, len(size)*len(values)) {
		p, axis := int(uint64(uint32(i)*golden)*uint64(len(values))>>32), i%len(size)
		if position(size, p)[axis] == 0 {
			continue
		}
		m.pairs++
		if step := abs(values[p] - values[p-strides(size)[axis]]); step > 0 {
			m.steps = append(m.steps, step)
		}
	}
}

// noise is the median of the steps that are not 0, so that padding does not count. If
// nearly all are 0, the scan is clean, the others are edges, and it is less.
func (m *noiseMeter) noise() float32 {
	const least, clean = 1e-30, 0.25
	share := float32(len(m.steps)) / float32(max(m.pairs, 1))
	return max(quantile(m.steps, 0.5)*min(1, share/clean), least)
}

// likeness returns how much of its area a surface between two cells pays for. It is about a half
// at a contrast, and falls slowly, so that the steepest part of a blurred edge is still the cheapest.
func likeness(values []float32, contrast float32) func(p, q int) float32 {
	scale := 1 / contrast
	return func(p, q int) float32 {
		step := (values[p] - values[q]) * scale
		return 1 - float32((1-leastLikeness)*(1-1/(1+float32(step*step))))
	}
}
