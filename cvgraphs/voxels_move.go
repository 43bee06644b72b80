package cvgraphs

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/segcut/segcut/flow"
)

// A voxelMove builds and cuts the network of an expansion, in which the source's
// side takes α. Two neighbours with one label pay their weight if just one takes
// it, and so get an edge. Two with different labels pay unless both do: each gains
// half the weight by taking it, and they get an edge of the other half.
//
// A voxel whose data costs outweigh all its edges needs no node.
type voxelMove struct {
	*Voxels
	labels []uint8
	links  []voxelLink
	scale  float32 // from costs to capacities
	most   int64   // that the edges of one voxel can add up to

	nodes []int32 // for each voxel, its node or keeps
	runs  []voxelRun
	gains []int64 // of each node, by taking α
	graph graph
}

// keeps stands for the node of a voxel that has none, and keeps its label.
const keeps = -1

// A voxelLink is a step to a neighbour of a higher number.
type voxelLink struct {
	flow.Step
	offset int
	half   float32 // of its weight; weights are even, so that they halve exactly
}

// A voxelRun is a stretch of one row whose voxels have consecutive nodes.
type voxelRun struct{ x, y, z, first, length int }

const (
	// heaviestHalf lets a graph keep each capacity in a byte, and the grid solver in two.
	heaviestHalf = 127
	// loneScale is for a single voxel, which has no edges to set one by.
	loneScale = 1 << 20
	// sparseVoxels is sparseShare for volumes.
	sparseVoxels = 8
)

func newVoxelMove(v *Voxels, labels []uint8) *voxelMove {
	m := &voxelMove{Voxels: v, labels: labels, nodes: make([]int32, len(labels)), scale: loneScale}
	weights := areaWeights(v.Size, [3]float64{v.Spacing[0] / v.Smoothness, v.Spacing[1] / v.Smoothness, v.Spacing[2] / v.Smoothness})
	if heaviest := slices.Max(weights[:]); heaviest > 0 {
		m.scale = float32(2 * heaviestHalf / heaviest)
	}
	for _, s := range solidSteps {
		if half := math.Round(weights[axesOf(s)] * float64(m.scale) / 2); half > 0 {
			m.links = append(m.links, voxelLink{s, s.X + v.Size[0]*(s.Y+v.Size[1]*s.Z), float32(half)})
			m.most += 2 * 2 * int64(half)
		}
	}
	return m
}

// expand makes the best move to α, and reports whether that lowered the cost. Of
// several labels, it leaves a move that gains nothing unmade, so that the moves end.
func (m *voxelMove) expand(ctx context.Context, alpha uint8, opts *flow.Options) (gained bool, err error) {
	gained, err = m.findRuns(ctx, alpha)
	if err != nil || len(m.runs) == 0 {
		return gained, err
	}
	m.layOut()
	if err := m.link(ctx, alpha); err != nil {
		return false, err
	}
	var offered int64
	for _, r := range m.runs {
		for _, node := range m.nodes[r.first:][:r.length] {
			gain := max(-m.most-1, min(m.gains[node], m.most+1))
			m.graph.SetTerminals(int(node), max(gain, 0), max(-gain, 0))
			offered += max(gain, 0)
		}
	}
	cut, err := flow.Solve(ctx, m.graph, opts)
	if err != nil || cut.Flow == offered && len(m.Costs) > 2 {
		return gained, err
	}
	for _, r := range m.runs {
		for i, taken := range cut.SourceSide[m.nodes[r.first]:][:r.length] {
			if taken {
				m.labels[r.first+i] = alpha
			}
		}
	}
	return true, nil
}

// saving returns how much less a voxel's data cost is with α, as a capacity.
func (m *voxelMove) saving(p int, alpha uint8) float32 {
	return float32(m.Costs[m.labels[p]][p]*m.scale) - float32(m.Costs[alpha][p]*m.scale)
}

// findRuns finds the voxels that need a node, and gives α to those that must take it.
func (m *voxelMove) findRuns(ctx context.Context, alpha uint8) (changed bool, err error) {
	m.runs = m.runs[:0]
	width, decisive := m.Size[0], float32(m.most+1)
	for row := range m.Size[1] * m.Size[2] {
		if row%m.Size[1] == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		for x, p := 0, row*width; x < width; x, p = x+1, p+1 {
			m.nodes[p] = keeps
			if m.Fixed != nil && m.Fixed[p] || m.labels[p] == alpha {
				continue
			}
			switch saving := m.saving(p, alpha); {
			case saving-saving != 0: // It is NaN or infinite.
				return false, m.badCosts(p, alpha)
			case saving >= decisive:
				m.labels[p], changed = alpha, true
			case saving <= -decisive:
			case x > 0 && m.nodes[p-1] != keeps:
				m.nodes[p] = 0
				m.runs[len(m.runs)-1].length++
			default:
				m.nodes[p] = 0
				m.runs = append(m.runs, voxelRun{x, row % m.Size[1], row / m.Size[1], p, 1})
			}
		}
	}
	return changed, nil
}

func (m *voxelMove) badCosts(p int, alpha uint8) error {
	const room = 4 // for the difference of two costs, and for rounding
	return fmt.Errorf("voxel %s has the data costs %v and %v: give finite ones within %.2g of 0, or fix its label",
		m.name(p), m.Costs[m.labels[p]][p], m.Costs[alpha][p], math.MaxFloat32/room/float64(m.scale))
}

// layOut chooses the kind of graph and numbers the nodes.
func (m *voxelMove) layOut() {
	low, high, count := m.Size, [3]int{}, 0
	for _, r := range m.runs {
		low = [3]int{min(low[0], r.x), min(low[1], r.y), min(low[2], r.z)}
		high = [3]int{max(high[0], r.x+r.length), max(high[1], r.y+1), max(high[2], r.z+1)}
		count += r.length
	}
	width, height, depth := high[0]-low[0], high[1]-low[1], high[2]-low[2]
	dense := width*height*depth/sparseVoxels <= count
	if dense {
		m.graph = flow.NewGrid3D(width, height, depth, 2*len(solidSteps))
	} else {
		net := flow.NewNetwork(count)
		net.Grow(count * len(m.links))
		m.graph = net
	}
	m.gains = slices.Grow(m.gains[:0], m.graph.Nodes())[:m.graph.Nodes()]
	node := 0
	for _, r := range m.runs {
		if dense {
			node = r.x - low[0] + width*(r.y-low[1]+height*(r.z-low[2]))
		}
		for i := range r.length {
			m.nodes[r.first+i] = int32(node + i)
		}
		node += r.length
	}
}

// link adds the edges, and works out the gains.
func (m *voxelMove) link(ctx context.Context, alpha uint8) error {
	if err := m.graph.Err(); err != nil {
		return err
	}
	clear(m.gains)
	capacities := make([]int64, m.Size[0])
	for i, r := range m.runs {
		if i%m.Size[1] == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		node, capacity := int(m.nodes[r.first]), capacities[:r.length]
		for i := range capacity {
			m.gains[node+i] += int64(math.RoundToEven(float64(m.saving(r.first+i, alpha))))
		}
		for _, l := range m.links {
			if err := m.weigh(r, l, -1, alpha, capacity); err != nil {
				return err
			}
			clear(capacity)
			if err := m.weigh(r, l, 1, alpha, capacity); err != nil {
				return err
			}
			switch g := m.graph.(type) {
			case *flow.Grid:
				g.FillEdges(node, l.Step, capacity, capacity)
			case *flow.Network:
				for i, c := range capacity {
					if c > 0 {
						g.AddEdge(node+i, int(m.nodes[r.first+i+l.offset]), c, c)
					}
				}
			}
		}
	}
	return nil
}

// weigh follows a link from each voxel of a run, forwards if sign is 1 and backwards
// if it is -1. Edges between nodes are taken forwards, into capacity.
func (m *voxelMove) weigh(r voxelRun, l voxelLink, sign int, alpha uint8, capacity []int64) error {
	if y, z := r.y+sign*l.Y, r.z+sign*l.Z; y < 0 || y >= m.Size[1] || z < 0 || z >= m.Size[2] {
		return nil
	}
	nodes, labels, gains, x := m.nodes, m.labels, m.gains, r.x+sign*l.X
	for i, end := max(0, -x), min(r.length, m.Size[0]-x); i < end; i++ {
		p := r.first + i
		q := p + sign*l.offset
		if sign < 0 && nodes[q] != keeps {
			continue
		}
		likeness := float32(1)
		if m.Likeness != nil {
			likeness = m.Likeness(min(p, q), max(p, q))
		}
		if !(likeness >= 0 && likeness <= 1) {
			return fmt.Errorf("voxels %s and %s have the likeness %v: give one from 0 to 1", m.name(p), m.name(q), likeness)
		}
		switch half, same := int64(float32(likeness*l.half)+0.5), labels[p] == labels[q]; {
		case nodes[q] != keeps && same:
			capacity[i] = 2 * half
		case nodes[q] != keeps:
			capacity[i] = half
			gains[nodes[p]] += half
			gains[nodes[q]] += half
		case labels[q] == alpha:
			gains[nodes[p]] += 2 * half
		case same:
			gains[nodes[p]] -= 2 * half
		}
	}
	return nil
}
