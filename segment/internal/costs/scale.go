package costs

import (
	"math"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	smoothnessUnits = 840     // The smoothness is a multiple of this, which many numbers divide.
	marginUnits     = 64      // The usual margin between a pixel's labels is at least so many,
	mostUnits       = 1 << 23 // unless that would make the smoothness more than this.

	mostNeighbours = 8
)

// A scale turns both terms of the energy into whole numbers, and loses neither.
type scale struct {
	units  float64 // the smoothness, scaled
	factor float64
}

func newScale(smoothness, margin float64) scale {
	units := smoothnessUnits * max(1, min(math.Ceil(smoothness/margin*marginUnits/smoothnessUnits), mostUnits/smoothnessUnits))
	return scale{units, min(units/smoothness, math.MaxFloat64)}
}

// hopeless is more than all of a pixel's edges can save. No move chooses a label that
// costs so much more than the best, and so larger costs can be cut down to it.
func (s scale) hopeless() float64 { return mostNeighbours*s.units + 1 }

// dataCosts counts each pixel's costs from its cheapest label.
func (s scale) dataCosts(a *Array, cheapest []int32, workers *pixel.Workers) cvgraphs.DataCosts {
	if s.hopeless() <= math.MaxUint16 {
		return inPlanes[uint16](s, a, cheapest, workers)
	}
	return inPlanes[int32](s, a, cheapest, workers)
}

// inPlanes stores the costs label by label, as the moves read them.
func inPlanes[T uint16 | int32](s scale, a *Array, cheapest []int32, workers *pixel.Workers) cvgraphs.DataCosts {
	width, pixels, hopeless := a.Width, len(cheapest), s.hopeless()
	planes := make([]T, len(a.Values))
	workers.Strips(a.Height, width*a.Labels, func(top, bottom int) {
		for p := top * width; p < bottom*width; p++ {
			values := a.at(p)
			for label, value := range values {
				planes[label*pixels+p] = T(min(float64(a.excess(value, values[cheapest[p]])*s.factor)+0.5, hopeless))
			}
		}
	})
	return func(label, y int, costs []int32) {
		for x, cost := range planes[label*pixels+y*width:][:width] {
			costs[x] = int32(cost)
		}
	}
}

func (s scale) weights(width int, picture *level.Level) func(p, q int) int32 {
	contrast := func(int, int) float64 { return s.units }
	if picture != nil {
		contrast = picture.Contrast(s.units)
	}
	return func(p, q int) int32 {
		weight := contrast(p, q)
		if diagonal := q-p != width && (q-p != 1 || q%width == 0); diagonal {
			weight /= math.Sqrt2
		}
		return int32(weight + 0.5)
	}
}
