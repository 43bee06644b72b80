package cvgraphs

import (
	"math"

	"github.com/segcut/segcut/flow"
)

// solidSteps leads to the 13 neighbours of a voxel that have a higher number.
var solidSteps = [13]flow.Step{
	{X: 1}, {Y: 1}, {Z: 1},
	{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Z: 1}, {X: -1, Z: 1}, {Y: 1, Z: 1}, {Y: -1, Z: 1},
	{X: 1, Y: 1, Z: 1}, {X: -1, Y: 1, Z: 1}, {X: 1, Y: -1, Z: 1}, {X: -1, Y: -1, Z: 1},
}

// axesOf returns a bit for each axis along which a step moves. Steps with the same
// bits are mirror images, and get one weight.
func axesOf(s flow.Step) int { return s.X&1 | s.Y&1<<1 | s.Z&1<<2 }

// areaWeights returns a weight for each set of axes, such that the edges which a
// surface cuts add up to its area divided by the volume of a voxel, however it is
// turned. An axis of one voxel has no edges, and surfaces run along it.
//
// Under a unit of area with the normal n lie |n·e| edges of the step e for each
// unit of a voxel's volume (Boykov and Kolmogorov, 2003). Their weights come from
// the angle that each step covers. These are fitted instead, by least squares over
// all normals and never below zero, which also holds for voxels that are not cubes.
func areaWeights(size [3]int, spacing [3]float64) (weights [8]float64) {
	const normals, sweeps = 128, 200
	var solid int
	for axis, length := range size {
		solid |= min(length-1, 1) << axis
	}
	var gram [8][8]float64
	var sums [8]float64
	for i := range normals {
		n := octantNormal(i, normals, solid)
		var crossings [8]float64
		for _, s := range solidSteps {
			if axesOf(s)&^solid == 0 {
				crossings[axesOf(s)] += math.Abs(n[0]*float64(s.X)*spacing[0] + n[1]*float64(s.Y)*spacing[1] + n[2]*float64(s.Z)*spacing[2])
			}
		}
		for a, c := range crossings {
			sums[a] += c
			for b, d := range crossings {
				gram[a][b] += c * d
			}
		}
	}
	for range sweeps {
		for a, row := range gram {
			residual := sums[a]
			for b, product := range row {
				residual -= product * weights[b]
			}
			if row[a] > 0 {
				weights[a] = max(0, weights[a]+residual/row[a])
			}
		}
	}
	return weights
}

// octantNormal returns the ith of count unit vectors that spread over an octant,
// with no part along the axes whose bit is not set.
func octantNormal(i, count, axes int) (n [3]float64) {
	z := (float64(i) + 0.5) / float64(count)
	_, turn := math.Modf((float64(i) + 0.5) * math.Phi)
	y, x := math.Sincos(turn * math.Pi / 2)
	n = [3]float64{x * math.Sqrt(1-z*z), y * math.Sqrt(1-z*z), z}
	for axis := range n {
		n[axis] *= float64(axes >> axis & 1)
	}
	length := max(math.Sqrt(n[0]*n[0]+n[1]*n[1]+n[2]*n[2]), math.SmallestNonzeroFloat64)
	return [3]float64{n[0] / length, n[1] / length, n[2] / length}
}
