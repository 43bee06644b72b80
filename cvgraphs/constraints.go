package cvgraphs

import "bytes"

// constraints are the fixed labels of a picture, as the stretches of pixels that share one.
// For a band round an outline that is far less than a label for each pixel.
type constraints []stretch

// A stretch starts where the last one ends.
type stretch struct {
	end   int32
	label Label
}

func constraintsOf(labels []Label) (c constraints) {
	const leap = 32
	for p := 0; p < len(labels); {
		label := labels[p]
		for p+leap < len(labels) && bytes.Equal(labels[p:p+leap], labels[p+1:p+1+leap]) {
			p += leap
		}
		for p < len(labels) && labels[p] == label {
			p++
		}
		c = append(c, stretch{int32(p), label})
	}
	return c
}

// labels returns a new slice with the label of each pixel.
func (c constraints) labels() []Label {
	labels, start := make([]Label, c[len(c)-1].end), int32(0)
	for _, s := range c {
		part := labels[start:s.end]
		part[0], start = s.label, s.end
		for filled := 1; filled < len(part); filled *= 2 {
			copy(part[filled:], part[:filled])
		}
	}
	return labels
}
