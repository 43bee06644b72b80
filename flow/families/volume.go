package families

import (
	"cmp"

	"github.com/segcut/segcut/flow"
)

// Volume segments a synthetic scan, of bright blobs under heavy noise, on a grid
// with 6 neighbours. Edges run from 20 to 100, and are weakest across contrast. A
// voxel's terminal arc is its brightness. From 80³ voxels up, about three in ten
// point the wrong way.
type Volume struct{ Width, Height, Depth int }

func (g Volume) arcs() (float64, error) {
	return 7 * float64(g.Width) * float64(g.Height) * float64(g.Depth),
		cmp.Or(atLeast("width", g.Width, 1), atLeast("height", g.Height, 1), atLeast("depth", g.Depth, 1))
}

func (g Volume) generate(b *builder) {
	b.Width, b.Height, b.Depth, b.Nodes = g.Width, g.Height, g.Depth, g.Width*g.Height*g.Depth
	scan := g.scan(b)
	edge := func(u, v int) {
		const weakest, strongest, contrast = 20, 100, 40 * 40
		step := int64(scan[u]) - int64(scan[v])
		capacity := weakest + (strongest-weakest)*contrast/(contrast+step*step)
		b.arc(u, v, capacity)
		b.arc(v, u, capacity)
	}
	for v := 0; v < len(scan) && b.runningAt(v); v++ {
		if scan[v] > 0 {
			b.arc(flow.Source, v, int64(scan[v]))
		} else if scan[v] < 0 {
			b.arc(v, flow.Sink, -int64(scan[v]))
		}
		x, y, z := g.position(v)
		if x+1 < g.Width {
			edge(v, v+1)
		}
		if y+1 < g.Height {
			edge(v, v+g.Width)
		}
		if z+1 < g.Depth {
			edge(v, v+g.Width*g.Height)
		}
	}
}

func (g Volume) position(v int) (x, y, z int) {
	return v % g.Width, v / g.Width % g.Height, v / (g.Width * g.Height)
}

// scan returns each voxel's brightness, which is positive on average in a blob.
// The blobs are balls in a cube that is stretched to the volume.
func (g Volume) scan(b *builder) []int16 {
	const side, noise = 1024, 30
	signal := brightness(b.Nodes)
	var blobs [8]struct{ x, y, z, radius int64 }
	for i := range blobs {
		blob := &blobs[i]
		blob.x, blob.y, blob.z = b.between(side/5, 4*side/5), b.between(side/5, 4*side/5), b.between(side/5, 4*side/5)
		blob.radius = b.between(side/7, side/3)
	}
	centre := func(i, size int) int64 { return (2*int64(i) + 1) * side / (2 * int64(size)) }
	scan := make([]int16, b.Nodes)
	for v := 0; v < len(scan) && b.runningAt(v); v++ {
		i, j, k := g.position(v)
		x, y, z := centre(i, g.Width), centre(j, g.Height), centre(k, g.Depth)
		mean := -signal
		for _, blob := range &blobs {
			if dx, dy, dz := x-blob.x, y-blob.y, z-blob.z; dx*dx+dy*dy+dz*dz < blob.radius*blob.radius {
				mean = signal
			}
		}
		scan[v] = int16(mean + b.between(-noise, noise) + b.between(-noise, noise) + b.between(-noise, noise))
	}
	return scan
}

// brightness returns a blob's mean. It rises in volumes under 80³, whose blobs
// would otherwise not pay for their surface and leave a trivial cut.
func brightness(voxels int) int64 {
	side := 8
	for side < 80 && side*side*side < voxels {
		side++
	}
	return int64(1280 / side)
}
