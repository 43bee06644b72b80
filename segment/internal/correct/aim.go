package correct

import (
	"image"
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	depthProbes = 9 // how many pixels of a stroke tell its depth
	depthShare  = 6 // it is at most one part in so many of the picture's side

	windowDepths = 5    // how far the surroundings of a stroke reach,
	windowSlack  = 0.06 // plus this share of the picture's side,
	windowMargin = 4    // plus so many pixels of the preview
)

// An aim is where a stroke contradicts the preview.
type aim struct {
	to     pixel.Label
	wrong  []image.Point   // the pixels at which the brush met the other label
	bounds image.Rectangle // of those
	// depth is their distance from the label that they ask for. A mistake at the mask's
	// edge is about twice as thick, but a part that lies inside may be far thinner.
	depth float64
}

func newAim(cv *canvas, wrong []image.Point, to pixel.Label) aim {
	a := aim{to: to, wrong: wrong}
	for _, at := range wrong {
		a.bounds = a.bounds.Union(pixel.At(at))
	}
	probes := min(depthProbes, len(wrong))
	for i := range probes {
		middle := (2*i + 1) * len(wrong) / (2 * probes) // of one of so many equal stretches
		a.depth += cv.depth(wrong[middle], to, 1+int(sideOf(cv.Bounds())/depthShare)) / float64(probes)
	}
	return a
}

// isDab reports whether the stroke is hardly longer than it is wide.
func (a aim) isDab() bool {
	length := max(a.bounds.Dx(), a.bounds.Dy())
	return length*length < 2*len(a.wrong)
}

// surroundings returns the area in which a mistake of this depth is sure to end.
func (a aim) surroundings(cv *canvas) image.Rectangle {
	return a.bounds.Inset(-windowMargin - int(windowDepths*a.depth) - int(windowSlack*sideOf(cv.Bounds()))).Intersect(cv.Bounds())
}

const (
	roomPixels  = 4000 // the most pixels on which the room round a stroke is measured
	roomBarrier = 80   // beyond which a pixel is of another part
	roomShare   = 0.4  // of the pixels at some distance are, where the room ends
	roomDepths  = 2    // A mistake is at most so many times as deep as its room.
)

// room returns how far the part under a stroke reaches in most directions before an edge
// ends it, up to the stroke's depth.
func (h *History) room(a aim) float64 {
	w := h.newWindow(a, a.bounds.Inset(-int(a.depth)-1).Intersect(h.preview.Bounds()), roomPixels, pricing{})
	barrier := w.Opponent().Barrier(w.seeds, pixel.Object)
	rings := make([]struct{ all, beyond int }, int(w.depth)+1)
	for p, d := range w.Chamfer(w.seeds, pixel.Object) {
		if ring := int(d) / pixel.ChamferStep; ring < len(rings) && !w.hadLabel(p) {
			rings[ring].all++
			if barrier[p] > roomBarrier {
				rings[ring].beyond++
			}
		}
	}
	for distance, ring := range rings {
		if float64(ring.beyond) > roomShare*float64(ring.all) {
			return float64(distance * w.side)
		}
	}
	return a.depth
}

// sideOf returns the side of a square as large as an area.
func sideOf(area image.Rectangle) float64 { return math.Sqrt(float64(area.Dx() * area.Dy())) }
