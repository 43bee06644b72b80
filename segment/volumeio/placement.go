package volumeio

import (
	"cmp"
	"fmt"
	"math"
)

// A placement leads from the seeds' voxels to the scan's.
type placement [3][4]int

var inPlace = placement{{0: 1}, {1: 1}, {2: 1}}

func (p *placement) apply(v [3]int) (at [3]int) {
	for i, row := range p {
		at[i] = row[0]*v[0] + row[1]*v[1] + row[2]*v[2] + row[3]
	}
	return at
}

// placeOn finds how seeds lie on a scan, or says how they do not.
func placeOn(scan, seeds *Geometry) (placement, error) {
	if !scan.placed() || !seeds.placed() {
		return inPlace, checkSameSize(scan, seeds)
	}
	// The program that painted may have trusted any of the scan's affines. A grid
	// that is the scan's by one of them is right, whatever the others say.
	var fits []placement
	var first error
	for _, to := range scan.affines() {
		for _, from := range seeds.affines() {
			p, err := align(from, to, seeds.Size)
			if err != nil {
				first = cmp.Or(first, err)
				continue
			}
			if p == inPlace && seeds.Size == scan.Size {
				return p, nil
			}
			fits = append(fits, p)
		}
	}
	if fits == nil {
		return placement{}, first
	}
	return fits[0], nil
}

func checkSameSize(scan, seeds *Geometry) error {
	if scan.Size == seeds.Size {
		return nil
	}
	advice := "one of them does not say where it lies, so save the seeds at the scan's size"
	if seeds.Size == [3]int{scan.Size[2], scan.Size[1], scan.Size[0]} {
		advice = "their axes are in reverse order, so transpose the seeds"
	}
	return fmt.Errorf("the seeds have %s voxels and the scan has %s: %s", times(seeds.Size[:]), times(scan.Size[:]), advice)
}

// affines returns the ways in which programs read a geometry, the best first: by
// either of NIfTI's forms, and with or without regard to the unit.
func (g *Geometry) affines() (all []affine) {
	forms := []affine{g.Affine}
	if g.nifti != nil && g.nifti.geometry().Affine == g.Affine {
		forms = g.nifti.forms()
	}
	by := cmp.Or(millimetres[g.Unit], 1)
	for _, form := range forms {
		all = append(all, scaled(form, [3]float64{by, by, by}))
	}
	return append(all, forms...)
}

// align returns the placement of a grid of some size, if each of its voxels is one of the other grid.
func align(from, to affine, size [3]int) (p placement, err error) {
	const (
		slack    = 0.1 // in voxels, at the far corner: headers round their numbers
		furthest = 1 << 30
		advice   = "paint them on this scan, or resample them to it by nearest neighbour"
	)
	m := between(from, to)
	var own, scans [3]float64
	var taken [3]bool
	turn, turned, stretched := 0.0, false, false
	for axis := range size {
		step, along := column(m, axis), 0
		for i := range step {
			if math.Abs(step[i])*length(column(to, i)) > math.Abs(step[along])*length(column(to, along)) {
				along = i
			}
		}
		own[axis], scans[axis] = length(column(from, axis)), length(column(to, axis))
		a, b := column(from, axis), column(to, along)
		turn = max(turn, math.Atan2(length(cross(a, b)), math.Abs(dot(a, b))))
		steps := float64(size[axis] - 1)
		turned = turned || taken[along] || steps*math.Hypot(step[(along+1)%3], step[(along+2)%3]) > slack
		stretched = stretched || steps*math.Abs(length(a)/length(b)-1) > slack
		p[along][axis], taken[along] = int(math.Copysign(1, step[along])), true
	}
	switch {
	case stretched:
		return p, fmt.Errorf("the seeds' voxels measure %s and the scan's %s: %s", times(own[:]), times(scans[:]), advice)
	case turned:
		return p, fmt.Errorf("the seeds' grid is turned by %.3g° against the scan's: %s", turn*180/math.Pi, advice)
	}
	for i := range p {
		offset := m[i][3]
		if !(math.Abs(offset-math.Round(offset)) <= slack && math.Abs(offset) < furthest) {
			return p, fmt.Errorf("the seeds' grid starts at %.2f,%.2f,%.2f, between the scan's voxels: %s", m[0][3]+0, m[1][3]+0, m[2][3]+0, advice)
		}
		p[i][3] = int(math.Round(offset))
	}
	return p, nil
}
