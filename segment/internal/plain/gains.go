package plain

import (
	"math"

	"github.com/segcut/segcut/segment/internal/ground"
	"github.com/segcut/segcut/segment/internal/learned"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// SureGain is the least gain, in nats, of a pixel that is beyond doubt.
const SureGain = 3

const (
	mostGain  = 8
	mixedGain = 24 // what a pixel gains from being wholly ground to wholly object, within that

	depthUnit = 16 * pixel.ChamferStep // one pixel of the scene, in depths
	// Within outlineDepth of the scene's outline a pixel's mixture decides, and within detailDepth a clear colour does.
	outlineDepth = 1.4
	detailDepth  = 4

	clearDepth = 0.5 // from which a pixel that is wholly like its side needs no closer look
	keptRows   = 16  // of contrasts

	wideEdges = 4 // the reduction of the scene from which an edge's sides are sought twice as far out
)

func (f *Figure) measureDepths() {
	const deepest = 2 * detailDepth * pixel.ChamferStep
	f.depths = make([]int16, f.Pixels())
	toOutline := f.Chamfer(f.OpenOutline(f.Labels, 1), pixel.Undecided)
	for p, l := range f.Labels {
		f.depths[p] = int16(min(toOutline[p], deepest)*depthUnit/pixel.ChamferStep + depthUnit/2)
		if l == pixel.Background {
			f.depths[p] = -f.depths[p]
		}
	}
}

// A view is the figure on a level that is no coarser than its scene.
type view struct {
	*Figure
	level         *level.Level
	columns, rows []int    // of the scene
	stride        int      // between the pixels in which an edge's sides are sought
	contrasts     []uint32 // with the shaded ground, in the low byte, under the number of the row plus one
	depth         func(p int) int16
}

// Gains returns the log odds that each pixel of a level is object. They are for one goroutine.
func (f *Figure) Gains(l *level.Level) func(p int) float32 {
	v := &view{
		Figure: f, level: l, stride: 1 + min(f.Scene.Factor/l.Factor/wideEdges, 1), contrasts: make([]uint32, keptRows*l.Width),
		depth: learned.Sample(f.depths, f.Size, f.Scene.Factor, l.Size, l.Factor),
	}
	v.columns, v.rows = l.Within(f.Scene)
	return v.gain
}

func (v *view) gain(p int) float32 {
	x, y := p%v.level.Width, p/v.level.Width
	square, depth := v.rows[y]+v.columns[x], float32(v.depth(p))/depthUnit
	byPlace := min(max(2*depth, -mostGain), mostGain)
	switch {
	case v.refused[square]:
		return -mostGain
	case depth > detailDepth:
		return mostGain
	case depth <= outlineDepth && v.isVeiled(ground.ToneOf(v.level.Colours[p]), square):
		return -mostGain
	}
	// Where the ground is shaded, it is known less well.
	shadow := v.shaded[square].Distance(v.under[square])
	contrast, doubt := v.contrastAt(x, y), 2*v.ground.Light+shadow/2
	switch {
	case depth < -outlineDepth && contrast <= doubt+clearSpeck, depth < -clearDepth && contrast <= v.ground.Light:
		return -mostGain
	case depth > clearDepth && 4*contrast > 3*int(v.high[square]):
		return mostGain
	}
	low, high := v.rangeAt(x, y)
	most := min(float32(high-low)/float32(doubt), mostGain) // Noise could make a faint edge.
	byMixture := min(max(float32(mixedGain*(2*contrast-low-high))/float32(2*max(high-low, 1)), -most), most)
	switch {
	case depth < -outlineDepth: // a detail that the scene did not show
		if 2*contrast > high && 2*low < high && 2*contrast > 3*int(v.contrast[square]) {
			return byMixture
		}
		return -mostGain
	case depth > outlineDepth: // or a gap that it did not
		if v.level.Factor < v.Scene.Factor && high >= faintEdge && v.contrast[square] >= faintEdge/2 && low <= v.ground.Light {
			return byMixture
		}
		return mostGain
	case depth < 0 && v.level.Factor == v.Scene.Factor && int(v.low[square]) > v.ground.Light && v.hueRinging(square) > 1 && v.hasShadowHue(square):
		return byPlace // The figure's cut has told this shadow from a coloured edge already.
	case high-low <= doubt+leastStep || 2*low > high || 2*high < 3*shadow:
		return byPlace
	}
	return byMixture
}

func (v *view) contrastAt(x, y int) int {
	kept, row := &v.contrasts[y%keptRows*v.level.Width+x], uint32(y+1)<<8
	if *kept&^math.MaxUint8 != row {
		*kept = row | uint32(ground.ToneOf(v.level.Colours[y*v.level.Width+x]).Distance(v.shaded[v.rows[y]+v.columns[x]]))
	}
	return int(uint8(*kept))
}

// rangeAt returns the least and greatest contrast round a pixel: those of an edge's two sides.
func (v *view) rangeAt(x, y int) (low, high int) {
	low = math.MaxUint8
	for dy := -edgeReach; dy <= edgeReach; dy++ {
		row := min(max(y+dy*v.stride, 0), v.level.Height-1)
		for dx := -edgeReach; dx <= edgeReach; dx++ {
			contrast := v.contrastAt(min(max(x+dx*v.stride, 0), v.level.Width-1), row)
			low, high = min(low, contrast), max(high, contrast)
		}
	}
	return low, high
}
