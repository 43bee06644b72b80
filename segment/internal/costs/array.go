// Package costs labels pixels by costs or probabilities that were made elsewhere, such
// as a network's output. It reads and checks them, turns them into whole numbers, and
// makes expansion moves (Boykov, Veksler and Zabih, 2001).
package costs

import (
	"fmt"
	"math"
	"slices"
)

const (
	// MaxLabels is what a palette holds.
	MaxLabels = 256
	maxPixels = 1 << 28

	// leastProbability stands in for smaller ones, so that a 0 that is due to rounding
	// forbids nothing.
	leastProbability = 1e-6
	// slack is how far rounding may carry a probability beyond 0 or 1.
	slack = 1e-3
)

// An Array holds a value for each label of each pixel, by rows, with the label varying fastest.
type Array struct {
	Width, Height, Labels int
	Values                []float32
	Probabilities         bool
}

func (a *Array) at(p int) []float32 { return a.Values[p*a.Labels:][:a.Labels] }

func (a *Array) checkShape() error {
	switch {
	case a.Width < 1 || a.Height < 1 || a.Width > maxPixels/a.Height:
		return fmt.Errorf("it is %d wide and %d high: give from 1 to %d pixels", a.Width, a.Height, maxPixels)
	case a.Labels < 2 || a.Labels > MaxLabels:
		return fmt.Errorf("each pixel has %d values: give one for each of 2 to %d labels", a.Labels, MaxLabels)
	}
	return nil
}

// check names the first value that means nothing.
func (a *Array) check() error {
	if err := a.checkShape(); err != nil {
		return err
	}
	if len(a.Values)/a.Labels != a.Width*a.Height || len(a.Values)%a.Labels != 0 {
		return fmt.Errorf("%d values do not make %d×%d pixels of %d labels: give one for each", len(a.Values), a.Width, a.Height, a.Labels)
	}
	least, most, advice := float32(-math.MaxFloat32), float32(math.Inf(1)), "give a number, or +Inf to forbid the label"
	if a.Probabilities {
		least, most, advice = -slack, 1+slack, "give a probability from 0 to 1, or negate logits and give them as costs"
	}
	for i, v := range a.Values {
		if !(v >= least && v <= most) {
			return fmt.Errorf("%s has %v for label %d: %s", a.name(i/a.Labels), v, i%a.Labels, advice)
		}
	}
	for p := range a.Width * a.Height {
		if !slices.ContainsFunc(a.at(p), func(v float32) bool { return v <= math.MaxFloat32 }) {
			return fmt.Errorf("%s has an infinite cost for every label: allow one", a.name(p))
		}
	}
	return nil
}

func (a *Array) name(p int) string {
	return fmt.Sprintf("the pixel in row %d, column %d", p/a.Width, p%a.Width)
}

// cheapest returns the first label of least cost.
func (a *Array) cheapest(p int) (label int) {
	values := a.at(p)
	for l, v := range values {
		if a.Probabilities && v > values[label] || !a.Probabilities && v < values[label] {
			label = l
		}
	}
	return label
}

// excess returns how much more a value costs than the best one of its pixel.
func (a *Array) excess(value, best float32) float64 {
	if a.Probabilities {
		return math.Log(float64(max(best, leastProbability)) / float64(max(value, leastProbability)))
	}
	return float64(value) - float64(best)
}

// usualMargin returns the median, over a sample of pixels, of how much more the next
// dearer label costs than the best. It is 1 if no pixel has a choice to make.
func (a *Array) usualMargin() float64 {
	const samples = 1 << 14
	var margins []float64
	for p, pixels := 0, a.Width*a.Height; p < pixels; p += pixels/samples | 1 {
		margin, best := math.Inf(1), a.at(p)[a.cheapest(p)]
		for _, v := range a.at(p) {
			if excess := a.excess(v, best); excess > 0 {
				margin = min(margin, excess)
			}
		}
		if !math.IsInf(margin, 0) {
			margins = append(margins, margin)
		}
	}
	if len(margins) == 0 {
		return 1
	}
	slices.Sort(margins)
	return margins[len(margins)/2]
}
