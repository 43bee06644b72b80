package regions

import (
	"context"
	"image"
	"math"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	maxSweeps  = 3
	neighbours = 8

	edgeScale = math.MaxInt8 / 2         // the heaviest edge, so that an expansion's arcs take one byte in the solver
	forbidden = neighbours*edgeScale + 1 // more than all of a pixel's edges can save
)

// A stage is a level whose labels are being improved in place.
type stage struct {
	*labeller
	level         *level.Level
	fixed, labels []pixel.Label
	columns, rows []int // where pixels lie in the coarse level
	contrast      func(p, q int) float64
	scale         float32 // from nats to capacities
}

func (r *labeller) newStage(l *level.Level, fixed, labels []pixel.Label) *stage {
	coarse := r.model.coarse
	smoothness := level.ScaleSmoothness(l.Smoothness(coarse), coarse.Size)
	s := &stage{
		labeller: r, level: l, fixed: fixed, labels: labels,
		contrast: l.Contrast(edgeScale), scale: float32(edgeScale / smoothness),
	}
	s.columns, s.rows = l.Within(coarse)
	return s
}

// expand makes expansion moves on the undecided pixels of an area, with a ring
// round it held as it is. It tries the labels found there.
func (s *stage) expand(ctx context.Context, area image.Rectangle) error {
	ring := area.Inset(-1).Intersect(s.level.Bounds())
	width := ring.Dx()
	pixels, initial := make([]int, 0, width*ring.Dy()), make([]int32, 0, width*ring.Dy())
	present := make([]bool, 1+s.count)
	for y := ring.Min.Y; y < ring.Max.Y; y++ {
		for p := y*s.level.Width + ring.Min.X; p < y*s.level.Width+ring.Max.X; p++ {
			pixels, initial, present[s.labels[p]] = append(pixels, p), append(initial, int32(s.labels[p])-1), true
		}
	}
	sweeps := cvgraphs.SweepOptions{MaxSweeps: maxSweeps, OnMove: func(cvgraphs.Move, flow.Graph) error { s.moves++; return nil }}
	for k := range s.count {
		if present[k+1] {
			sweeps.Order = append(sweeps.Order, k)
		}
	}
	if len(sweeps.Order) < 2 {
		return ctx.Err()
	}
	net, err := cvgraphs.NewBVZ(width, ring.Dy(), s.count, s.dataCosts(area, ring), &cvgraphs.BVZOptions{
		Initial: initial, Neighbours: neighbours, Solver: s.opts.Solver, Threads: s.opts.Threads,
		Weight: func(p, q int) int32 {
			weight := s.contrast(pixels[p], pixels[q])
			if apart := pixels[q] - pixels[p]; q-p != width && (apart != 1 || q%width == 0) {
				weight /= math.Sqrt2
			}
			return int32(weight + 0.5)
		},
	})
	if err != nil {
		return err
	}
	if _, err := net.Minimise(ctx, &sweeps); err != nil {
		return err
	}
	for i, k := range net.Labels() {
		s.labels[pixels[i]] = pixel.Label(k + 1)
	}
	return nil
}

// dataCosts returns the costs of the pixels of ring, of which only the undecided
// ones in area may change.
func (s *stage) dataCosts(area, ring image.Rectangle) cvgraphs.DataCosts {
	return func(k, row int, costs []int32) {
		y := ring.Min.Y + row
		place := s.model.place[k][s.rows[y]:]
		for i := range costs {
			x := ring.Min.X + i
			switch p := y*s.level.Width + x; {
			case s.fixed[p] == pixel.Undecided && image.Pt(x, y).In(area):
				costs[i] = int32((place[s.columns[x]] + s.model.byColour.Costs(s.level.Colours[p])[k]) * s.scale)
			case int(s.labels[p]) == k+1:
				costs[i] = 0
			default:
				costs[i] = forbidden
			}
		}
	}
}
