package cvgraphs

import "math"

// Contrast returns a smoothness cost that makes cutting cheap along edges:
//
//	floor + (1-floor) · exp(-|Ip-Iq|² / 2⟨|Ip-Iq|²⟩)
//
// times weight, where ⟨⟩ is the mean over the picture's neighbours (Rother,
// Kolmogorov and Blake, 2004). The colours are given by rows of width pixels.
// The cost is NaN for a pixel that has no colour.
func Contrast(colours [][3]uint8, width int, weight, floor float64) func(p, q int) float64 {
	// The table spares an exponential for each edge. It ends where the term is lost in rounding.
	const entries, reach = 1024, 8.0
	var table [entries]float64
	for i := range table {
		table[i] = weight * (floor + float64((1-floor)*math.Exp(-reach*float64(i)/entries)))
	}
	perUnit := entries / reach / (2 * meanContrast(colours, width))
	return func(p, q int) float64 {
		if uint(p) >= uint(len(colours)) || uint(q) >= uint(len(colours)) {
			return math.NaN()
		}
		return table[min(int(float64(squaredDistance(&colours[p], &colours[q]))*perUnit), entries-1)]
	}
}

// meanContrast returns the mean squared difference of neighbours, and at least 1.
// A large picture is sampled.
func meanContrast(colours [][3]uint8, width int) float64 {
	const samples = 1 << 15
	sum, count := 0, 0
	for p := 0; width > 0 && p < len(colours); p += 1 + len(colours)/samples {
		if (p+1)%width != 0 && p+1 < len(colours) {
			sum, count = sum+squaredDistance(&colours[p], &colours[p+1]), count+1
		}
		if width < len(colours)-p {
			sum, count = sum+squaredDistance(&colours[p], &colours[p+width]), count+1
		}
	}
	return max(float64(sum)/float64(max(count, 1)), 1)
}

func squaredDistance(a, b *[3]uint8) int {
	r, g, bl := int(a[0])-int(b[0]), int(a[1])-int(b[1]), int(a[2])-int(b[2])
	return r*r + g*g + bl*bl
}
