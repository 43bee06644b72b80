package colour

import (
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// components is the most Gaussians in a mixture.
const components = 5

// A sample is a colour and how many pixels have it.
type sample struct {
	r, g, b, count float64
}

func sampleOf(c pixel.RGB, count int32) sample {
	return sample{float64(c[0]), float64(c[1]), float64(c[2]), float64(count)}
}

// dot returns a scalar product. Here and below, a conversion round a product stops
// it being fused with a sum, which would round differently on some processors.
func dot(a, b, c, x, y, z float64) float64 { return float64(a*x) + float64(b*y) + float64(c*z) }

// minor returns the determinant ab - cd.
func minor(a, b, c, d float64) float64 { return float64(a*b) - float64(c*d) }

// moments are the sums from which a Gaussian is fitted. They are whole numbers, and so exact.
type moments struct {
	count, r, g, b, rr, rg, rb, gg, gb, bb float64
}

func (m *moments) add(s *sample) {
	r, g, b := s.count*s.r, s.count*s.g, s.count*s.b
	m.count, m.r, m.g, m.b = m.count+s.count, m.r+r, m.g+g, m.b+b
	m.rr, m.rg, m.rb, m.gg, m.gb, m.bb = m.rr+r*s.r, m.rg+r*s.g, m.rb+r*s.b, m.gg+g*s.g, m.gb+g*s.b, m.bb+b*s.b
}

// A symmetric is the upper triangle of a symmetric 3×3 matrix.
type symmetric struct{ rr, rg, rb, gg, gb, bb float64 }

// spread returns the mean and the covariance. The noise that it adds keeps the
// covariance of flat or grey colours invertible.
func (m *moments) spread(noise float64) (sample, symmetric) {
	n := m.count
	r, g, b := m.r/n, m.g/n, m.b/n
	return sample{r, g, b, n}, symmetric{
		m.rr/n - float64(r*r) + noise, m.rg/n - float64(r*g), m.rb/n - float64(r*b),
		m.gg/n - float64(g*g) + noise, m.gb/n - float64(g*b), m.bb/n - float64(b*b) + noise,
	}
}

// principal returns the axis of most variance, by power iteration, and that variance.
func (c *symmetric) principal() (axis sample, variance float64) {
	const iterations = 12
	r, g, b := 0.6, 0.7, 0.4 // near brightness, which mostly is the axis, yet square to no plain hue
	for range iterations {
		r, g, b = dot(c.rr, c.rg, c.rb, r, g, b), dot(c.rg, c.gg, c.gb, r, g, b), dot(c.rb, c.gb, c.bb, r, g, b)
		variance = math.Sqrt(dot(r, g, b, r, g, b))
		r, g, b = r/variance, g/variance, b/variance
	}
	return sample{r: r, g: g, b: b}, variance
}

// A gaussian is one component of a mixture.
type gaussian struct {
	mean    sample
	inverse symmetric // of the covariance
	base    float64   // the cost at the mean
}

func (m *moments) gaussian(total, noise float64) gaussian {
	mean, c := m.spread(noise)
	rr, rg, rb := minor(c.gg, c.bb, c.gb, c.gb), minor(c.rb, c.gb, c.rg, c.bb), minor(c.rg, c.gb, c.rb, c.gg)
	det := dot(c.rr, c.rg, c.rb, rr, rg, rb)
	return gaussian{mean, symmetric{
		rr / det, rg / det, rb / det,
		minor(c.rr, c.bb, c.rb, c.rb) / det, minor(c.rg, c.rb, c.rr, c.gb) / det, minor(c.rr, c.gg, c.rg, c.rg) / det,
	}, float64(float32(math.Log(det)/2 - math.Log(m.count/total)))} // The last bits of Log vary by processor.
}

// A Mixture is a colour model: a weighted set of Gaussians.
type Mixture []gaussian

// nearest returns the component most likely to give a colour, and the negative
// log of that likelihood. An empty mixture finds all colours equally likely.
func (m Mixture) nearest(s *sample) (component int, cost float64) {
	if len(m) == 0 {
		return 0, uniformCost
	}
	cost = math.Inf(1)
	for k := range m {
		c := &m[k]
		r, g, b, v := s.r-c.mean.r, s.g-c.mean.g, s.b-c.mean.b, &c.inverse
		if here := c.base + dot(r*r, g*g, b*b, v.rr, v.gg, v.bb)/2 + dot(r*g, r*b, g*b, v.rg, v.rb, v.gb); here < cost {
			component, cost = k, here
		}
	}
	return component, cost
}

// uniformCost is log 256³, less the constant (3/2) log 2π that all costs leave out.
const uniformCost = 13.88

// fitSamples clusters the samples, which it reorders, and then gives each to the
// component that explains it best. Nothing in it is random.
func fitSamples(samples []sample, noise float64) Mixture {
	if len(samples) == 0 {
		return nil
	}
	sums := splitColours(samples, noise)
	first := newMixture(sums, noise)
	clear(sums)
	for i := range samples {
		k, _ := first.nearest(&samples[i])
		sums[k].add(&samples[i])
	}
	return newMixture(sums, noise)
}

func newMixture(sums []moments, noise float64) (m Mixture) {
	total := 0.0
	for _, s := range sums {
		total += s.count
	}
	for _, s := range sums {
		if s.count > 0 {
			m = append(m, s.gaussian(total, noise))
		}
	}
	return m
}

// splitColours keeps cutting the widest cluster across its principal axis
// (Orchard and Bouman, 1991), and returns the moments of each.
func splitColours(samples []sample, noise float64) []moments {
	clusters, sums := [][]sample{samples}, []moments{sum(samples)}
	for len(clusters) < components {
		widest, most := -1, 2*noise
		var centre, axis sample
		for k := range sums {
			mean, covariance := sums[k].spread(noise)
			if along, variance := covariance.principal(); variance > most {
				widest, most, centre, axis = k, variance, mean, along
			}
		}
		if widest < 0 {
			break
		}
		all, n := clusters[widest], 0
		for i, s := range all {
			if dot(s.r-centre.r, s.g-centre.g, s.b-centre.b, axis.r, axis.g, axis.b) < 0 {
				all[i], all[n] = all[n], s
				n++
			}
		}
		clusters[widest], sums[widest] = all[:n], sum(all[:n])
		clusters, sums = append(clusters, all[n:]), append(sums, sum(all[n:]))
	}
	return sums
}

func sum(samples []sample) (m moments) {
	for i := range samples {
		m.add(&samples[i])
	}
	return m
}

// FitMixture learns a mixture from some colours. Noise is the least variance of a component.
func FitMixture(colours []pixel.RGB, noise float64) Mixture {
	samples := make([]sample, len(colours))
	for i, c := range colours {
		samples[i] = sampleOf(c, 1)
	}
	return fitSamples(samples, noise)
}

// Cost returns the negative log of a colour's likelihood, less a constant.
func (m Mixture) Cost(c pixel.RGB) float64 {
	s := sampleOf(c, 1)
	_, cost := m.nearest(&s)
	return cost
}
