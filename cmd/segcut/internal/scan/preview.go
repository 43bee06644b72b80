package scan

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/segcut/segcut/segment/volume"
)

// The layout of a preview, in pixels.
const (
	panelSide     = 400 // of the longest axis; all panels share its scale
	panelGap      = 8
	captionHeight = 18
	captionWidth  = 140
	outlineWidth  = 2
)

// A panel shows one slice.
type panel struct {
	normal, at int     // the axis that it cuts, and where
	axes       [2]int  // that run to the right and down
	flipped    [2]bool // They run the other way.
	caption    string
	size       image.Point
}

// A preview draws a part of the scan.
type preview struct {
	*Plan
	part   volume.Box
	points map[[3]int]uint8 // seeds from flags
}

// preview draws a slice across each axis, side by side and at true proportions.
func (p *Plan) preview() image.Image {
	v := preview{Plan: p, part: p.result.Window, points: map[[3]int]uint8{}}
	for label, points := range [][][3]int{volume.Object: p.Hints.Object, volume.Background: p.Hints.Background} {
		for _, at := range points {
			v.points[at] = uint8(label)
		}
	}
	at, longest := v.chooseSlices(), 0.0
	for axis, length := range p.scan.Size {
		const surroundings = 8 // The window gets this share of itself on each side.
		margin := (v.part.Max[axis] - v.part.Min[axis]) / surroundings
		v.part.Min[axis], v.part.Max[axis] = max(v.part.Min[axis]-margin, 0), min(v.part.Max[axis]+margin, length)
		longest = max(longest, v.length(axis))
	}
	var panels []panel
	var size image.Point
	for _, normal := range []int{2, 1, 0} {
		pn := v.orient(normal, at[normal])
		pixels := func(axis int) int { return max(1, int(math.Round(panelSide*v.length(axis)/longest))) }
		pn.size = image.Pt(pixels(pn.axes[0]), pixels(pn.axes[1]))
		panels, size = append(panels, pn), image.Pt(size.X+max(pn.size.X, captionWidth)+panelGap, max(size.Y, pn.size.Y))
	}
	picture := image.NewNRGBA(image.Rectangle{Max: size.Add(image.Pt(panelGap, captionHeight+panelGap))})
	draw.Draw(picture, picture.Rect, image.Black, image.Point{}, draw.Src)
	grey, corner := v.greyScale(panels), image.Pt(panelGap, captionHeight)
	for _, pn := range panels {
		v.draw(picture, corner, pn, grey)
		pen := font.Drawer{Dst: picture, Src: image.White, Face: basicfont.Face7x13, Dot: fixed.P(corner.X, basicfont.Face7x13.Height)}
		pen.DrawString(pn.caption)
		corner.X += max(pn.size.X, captionWidth) + panelGap
	}
	return picture
}

func (v *preview) length(axis int) float64 {
	return float64(v.part.Max[axis]-v.part.Min[axis]) * v.scan.Spacing[axis]
}

func (v *preview) index(at [3]int) int { return at[0] + v.scan.Size[0]*(at[1]+v.scan.Size[1]*at[2]) }

// region returns a voxel's label, or 0 for the background.
func (v *preview) region(at [3]int) uint8 {
	if label := v.result.Labels[v.index(at)]; label != v.result.Background {
		return label
	}
	return 0
}

func (v *preview) seed(at [3]int) uint8 {
	if label := v.points[at]; label != 0 || v.seeds.Values == nil {
		return label
	}
	return v.seeds.Values[v.index(at)]
}

// chooseSlices picks, across each axis, a slice that shows much of the regions and of their seeds.
func (v *preview) chooseSlices() (best [3]int) {
	var areas, seeds [3][]float64
	for axis, length := range v.scan.Size {
		areas[axis], seeds[axis] = make([]float64, length), make([]float64, length)
	}
	for z := v.part.Min[2]; z < v.part.Max[2]; z++ {
		for y := v.part.Min[1]; y < v.part.Max[1]; y++ {
			for x := v.part.Min[0]; x < v.part.Max[0]; x++ {
				if at := [3]int{x, y, z}; v.region(at) != 0 {
					seeded := float64(min(v.seed(at), 1))
					for axis, slice := range at {
						areas[axis][slice]++
						seeds[axis][slice] += seeded
					}
				}
			}
		}
	}
	for axis := range best {
		worth := func(slice int) float64 { return areas[axis][slice] * (1 + math.Sqrt(seeds[axis][slice])) }
		best[axis] = (v.part.Min[axis] + v.part.Max[axis]) / 2
		for slice := range areas[axis] {
			if worth(slice) > worth(best[axis]) {
				best[axis] = slice
			}
		}
	}
	return best
}

// orient shows a scan that has a place as radiologists do, with the head or the front
// up and the patient's right on the left. Any other is shown as it is stored.
func (v *preview) orient(normal, at int) panel {
	pn := panel{normal: normal, at: at, axes: [3][2]int{{2, 1}, {0, 2}, {0, 1}}[normal], caption: fmt.Sprintf("%c=%d", "xyz"[normal], at)}
	affine := v.scan.Affine
	if affine == [3][4]float64{} {
		return pn
	}
	body := func(axis int) (along int) { // right, anterior or superior
		for i := range affine {
			if math.Abs(affine[i][axis]) > math.Abs(affine[along][axis]) {
				along = i
			}
		}
		return along
	}
	if body(pn.axes[0]) > body(pn.axes[1]) {
		slices.Reverse(pn.axes[:])
	}
	for i, axis := range pn.axes {
		pn.flipped[i] = affine[body(axis)][axis] > 0
	}
	pn.caption += fmt.Sprintf("  %c left, %c up", "RAS"[body(pn.axes[0])], "RAS"[body(pn.axes[1])])
	return pn
}

// voxel returns the one that a pixel of a panel shows. One beyond the panel shows the nearest.
func (v *preview) voxel(pn panel, x, y int) (at [3]int) {
	at[pn.normal] = pn.at
	for i, axis := range pn.axes {
		pixels, voxels := [2]int{pn.size.X, pn.size.Y}[i], v.part.Max[axis]-v.part.Min[axis]
		step := (2*max(0, min([2]int{x, y}[i], pixels-1)) + 1) * voxels / (2 * pixels)
		if pn.flipped[i] {
			step = voxels - 1 - step
		}
		at[axis] = v.part.Min[axis] + step
	}
	return at
}

func (v *preview) intensity(at [3]int) float64 {
	var value [1]float32
	v.scan.Row(value[:], at[0], at[1], at[2])
	return float64(value[0])
}

// greyScale spans what lies in and just round the regions, so that far bone or air does not flatten them.
func (v *preview) greyScale(panels []panel) func(float64) uint8 {
	const stride, near, clipped = 3, 12, 50 // pixels, pixels, and one in so many at each end
	var all, nearby []float64
	for _, pn := range panels {
		for y := 0; y < pn.size.Y; y += stride {
			for x := 0; x < pn.size.X; x += stride {
				value := v.intensity(v.voxel(pn, x, y))
				if math.IsNaN(value) || math.IsInf(value, 0) {
					continue
				}
				if all = append(all, value); v.differs(pn, x, y, near, 0) {
					nearby = append(nearby, value)
				}
			}
		}
	}
	if nearby == nil {
		nearby = append(all, 0)
	}
	slices.Sort(nearby)
	black, white := nearby[len(nearby)/clipped], nearby[len(nearby)-1-len(nearby)/clipped]
	return func(value float64) uint8 {
		if share := (value - black) / (white - black); share > 0 {
			return uint8(math.MaxUint8 * min(share, 1))
		}
		return 0
	}
}

// differs reports whether a pixel at some reach to the left, right, top or bottom is not of a region.
func (v *preview) differs(pn panel, x, y, reach int, region uint8) bool {
	return slices.ContainsFunc([]image.Point{{-reach, 0}, {reach, 0}, {0, -reach}, {0, reach}}, func(step image.Point) bool {
		return v.region(v.voxel(pn, x+step.X, y+step.Y)) != region
	})
}

// draw tints the seeds, and outlines each region on its inner side.
func (v *preview) draw(picture *image.NRGBA, corner image.Point, pn panel, grey func(float64) uint8) {
	var colours [math.MaxUint8 + 1]color.NRGBA
	for label := range colours {
		colours[label] = v.seeds.Region(uint8(label)).Colour
	}
	for y := range pn.size.Y {
		for x := range pn.size.X {
			at := v.voxel(pn, x, y)
			g := grey(v.intensity(at))
			c := color.NRGBA{g, g, g, math.MaxUint8}
			if seed := v.seed(at); seed != 0 {
				tint := colours[seed]
				c.R, c.G, c.B = g/2+tint.R/2, g/2+tint.G/2, g/2+tint.B/2
			}
			if region := v.region(at); region != 0 && v.differs(pn, x, y, outlineWidth, region) {
				c = colours[region]
			}
			picture.SetNRGBA(corner.X+x, corner.Y+y, c)
		}
	}
}
