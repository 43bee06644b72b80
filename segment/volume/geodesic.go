package volume

import "math"

// far is the distance of a cell that no source reaches. The sum of two is finite.
const far = math.MaxFloat32 / 4

// distances returns how far each cell is from the sources of each class.
func (j *job) distances(c *coarse) [][]float32 {
	const highest, stepsPerCell = 1e9, 32
	heights := make([]float32, len(c.values))
	for p, v := range c.values {
		heights[p] = max(-highest, min((v-c.values[len(heights)/2])/c.noise*geodesicContrast, highest))
	}
	distances := newFields(len(j.labels), len(heights))
	j.workers.Strips(len(distances), stepsPerCell*len(heights), func(first, end int) {
		for class := first; class < end; class++ {
			for p, source := range c.sources {
				if source != uint8(class+1) {
					distances[class][p] = far
				}
			}
			geodesic(&c.level, distances[class], heights)
		}
	})
	return distances
}

// geodesic lowers each distance to the length of the shortest way to a source, where a
// step adds its width, in cells, and the square of the change in value. So one edge
// counts for more than much noise.
// A few sweeps forwards and backwards settle all but winding ways.
func geodesic(l *level, distance, values []float32) {
	const sweeps = 4
	width, rows, side := l.size[0], l.size[1]*l.size[2], l.side()
	length := func(x, y, z float64) float32 {
		return float32(point{}.distance(point{x * l.spacing[0], y * l.spacing[1], z * l.spacing[2]}) / side)
	}
	// These rows come before a row. Each gives it a straight step, and two across.
	earlier := [...][2]int{{-1, 0}, {0, -1}, {-1, -1}, {1, -1}}
	for sweep := range sweeps {
		row, sign := 0, 1
		if sweep%2 == 1 {
			row, sign = rows-1, -1
		}
		for ; row >= 0 && row < rows; row += sign {
			d, v := distance[row*width:][:width], values[row*width:][:width]
			for i, step := range earlier {
				y, z := row%l.size[1]+sign*step[0], row/l.size[1]+sign*step[1]
				if y < 0 || y >= l.size[1] || z < 0 || z >= l.size[2] {
					continue
				}
				from := index(l.size, 0, y, z)
				relax(d, v, distance[from:], values[from:], length(0, float64(step[0]), float64(step[1])))
				if i < 2 { // Steps to the corners of the cube add little.
					across := length(1, float64(step[0]), float64(step[1]))
					relax(d[1:], v[1:], distance[from:], values[from:], across)
					relax(d[:width-1], v, distance[from+1:], values[from+1:], across)
				}
			}
			along := length(1, 0, 0)
			relax(d[1:], v[1:], d, v, along)
			for x := width - 2; x >= 0; x-- {
				d[x] = shorter(d[x], d[x+1]+along+square(v[x]-v[x+1]))
			}
		}
	}
}

// relax shortens each distance by a step from the cell at the same place in another row.
func relax(distance, values, from, fromValues []float32, length float32) {
	values, from, fromValues = values[:len(distance)], from[:len(distance)], fromValues[:len(distance)]
	for x, d := range distance {
		distance[x] = shorter(d, from[x]+length+square(values[x]-fromValues[x]))
	}
}

func square(x float32) float32 { return float32(x * x) }

// shorter is min for distances, which order as their bits do. That spares the care for NaN.
func shorter(a, b float32) float32 {
	return math.Float32frombits(min(math.Float32bits(a), math.Float32bits(b)))
}

// remoteness turns each class's distances into costs, by how far its sources are beside the nearest
// of any other class: 0 on them, a half where the two are level, and 1 on the others, times a weight.
func remoteness(distances [][]float32) [][]float32 {
	for p := range distances[ground] {
		nearest, second := float32(far), float32(far)
		for _, d := range distances {
			nearest, second = shorter(nearest, d[p]), shorter(second, max(nearest, d[p]))
		}
		for _, d := range distances {
			other := nearest
			if d[p] == nearest {
				other = second
			}
			d[p] = geodesicWeight * (d[p] / (d[p] + other + math.SmallestNonzeroFloat32))
		}
	}
	return distances
}
