package pixel

import "slices"

// Far is the distance of a pixel that no source reaches.
const Far = 1 << 30

// Sweep relaxes each pixel from its four neighbours, in passes that run forwards
// and backwards in turn. A few passes settle all but winding paths.
func (s Size) Sweep(passes int, relax func(p, from int)) {
	w, h := s.Width, s.Height
	for pass := range passes {
		p, step := 0, 1
		if pass%2 == 1 {
			p, step = w*h-1, -1
		}
		for y := range h {
			for x := range w {
				if x > 0 {
					relax(p, p-step)
				}
				if y > 0 {
					relax(p, p-step*w)
				}
				p += step
			}
		}
	}
}

// StartAt returns distances that are 0 where labels has source, and far elsewhere.
func StartAt(labels []Label, source Label) []int32 {
	distance := make([]int32, len(labels))
	for p, l := range labels {
		if l != source {
			distance[p] = Far
		}
	}
	return distance
}

// Steps returns how many pixels each is from the nearest with a label.
func (s Size) Steps(labels []Label, source Label) []int32 {
	const forthAndBack = 2
	distance := StartAt(labels, source)
	s.Sweep(forthAndBack, func(p, from int) { distance[p] = min(distance[p], distance[from]+1) })
	return distance
}

// The lengths of a straight and of a diagonal step in Chamfer (Borgefors, 1986).
const (
	ChamferStep     = 3
	chamferDiagonal = 4
)

// Chamfer returns nearly the straight distance from each pixel to one with a label.
func (s Size) Chamfer(labels []Label, source Label) []int32 {
	distance, w := StartAt(labels, source), s.Width
	for range 2 { // The second pass is over the picture turned upside down.
		for y := range s.Height {
			for x := range w {
				p := y*w + x
				d := distance[p]
				if x > 0 {
					d = min(d, distance[p-1]+ChamferStep)
				}
				if y > 0 {
					d = min(d, distance[p-w]+ChamferStep, min(distance[p-w-min(x, 1)], distance[p-w+min(w-1-x, 1)])+chamferDiagonal)
				}
				distance[p] = d
			}
		}
		slices.Reverse(distance)
	}
	return distance
}

// Pool replaces each value with the sum over a square round it.
func (s Size) Pool(values []float64, radius int) {
	sums := make([]float64, max(s.Width, s.Height)+1)
	line := func(first, step, length int) {
		for i := range length {
			sums[i+1] = sums[i] + values[first+i*step]
		}
		for i := range length {
			values[first+i*step] = sums[min(i+radius+1, length)] - sums[max(i-radius, 0)]
		}
	}
	for y := range s.Height {
		line(y*s.Width, 1, s.Width)
	}
	for x := range s.Width {
		line(x, s.Width, s.Height)
	}
}
