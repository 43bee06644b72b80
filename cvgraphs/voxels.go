package cvgraphs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/segcut/segcut/flow"
)

// Voxels is the problem of giving each voxel of a volume a label, so that the sum
// of their data costs and of the cost of the surfaces between labels is least.
// Voxel (x, y, z) has the number x + width*(y + height*z).
//
// Each voxel is joined to 26 neighbours, by edges that are weighed so that a surface
// pays for its true area, and has no reason to follow the axes.
type Voxels struct {
	Size    [3]int
	Spacing [3]float64
	// Costs holds, for each label from 0 on, what each voxel pays for having it. There
	// are 2 to 256 labels. Only the costs of voxels that are not fixed are read.
	Costs [][]float32
	// Fixed marks the voxels that keep their label. Nil fixes none.
	Fixed []bool
	// Smoothness is a length, in the unit of Spacing: a surface costs as much as a
	// layer of that thickness whose voxels each pay 1.
	Smoothness float64
	// Likeness scales the cost of parting the neighbours p < q, by a factor from
	// 0 to 1. Nil is 1 everywhere.
	Likeness func(p, q int) float32
}

// Solve changes labels, one for each voxel, to ones of lower cost, and returns how
// many cuts that took. Two labels need one cut, and get the least cost there is,
// to within rounding. More are expanded in turn until none gains (Boykov, Veksler
// and Zabih, 2001). The solver and the threads of opts never change the result. After an
// error, the labels that are not fixed may have changed.
func (v *Voxels) Solve(ctx context.Context, labels []uint8, opts *flow.Options) (cuts int, err error) {
	if err := v.check(labels); err != nil {
		return 0, err
	}
	m := newVoxelMove(v, labels)
	if len(v.Costs) == 2 { // From all 0, an expansion of 1 reaches every labelling.
		for p := range labels {
			if v.Fixed == nil || !v.Fixed[p] {
				labels[p] = 0
			}
		}
		_, err := m.expand(ctx, 1, opts)
		return 1, err
	}
	for idle := 0; idle < len(v.Costs); cuts++ {
		gained, err := m.expand(ctx, uint8(cuts%len(v.Costs)), opts)
		if err != nil {
			return cuts, err
		}
		if idle++; gained {
			idle = 1
		}
	}
	return cuts, nil
}

func (v *Voxels) check(labels []uint8) error {
	const mostRatio = 1e12 // of lengths, so that their products stay finite
	voxels := float64(v.Size[0]) * float64(v.Size[1]) * float64(v.Size[2])
	switch {
	case slices.Min(v.Size[:]) < 1 || voxels > math.MaxInt32:
		return fmt.Errorf("a volume of %d×%d×%d voxels is empty or too large", v.Size[0], v.Size[1], v.Size[2])
	case len(v.Costs) < 2 || len(v.Costs) > math.MaxUint8+1:
		return fmt.Errorf("there are costs for %d labels: give them for 2 to 256", len(v.Costs))
	case len(labels) != int(voxels) || v.Fixed != nil && len(v.Fixed) != len(labels) ||
		slices.ContainsFunc(v.Costs, func(costs []float32) bool { return len(costs) != len(labels) }):
		return fmt.Errorf("the labels, the costs or the fixed marks do not match %d voxels: give one of each for a voxel", int(voxels))
	case int(slices.Max(labels)) >= len(v.Costs):
		return fmt.Errorf("a voxel has the label %d, which has no costs: count the labels from 0", slices.Max(labels))
	}
	for _, spacing := range v.Spacing {
		if ratio := spacing / v.Smoothness; !(spacing > 0 && ratio > 1/mostRatio && ratio < mostRatio) {
			return errors.New("the spacing and the smoothness are not positive lengths of one unit: give all four")
		}
	}
	return nil
}

func (v *Voxels) name(p int) string {
	return fmt.Sprintf("%d,%d,%d", p%v.Size[0], p/v.Size[0]%v.Size[1], p/v.Size[0]/v.Size[1])
}
