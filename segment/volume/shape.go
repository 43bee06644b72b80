package volume

import (
	"math"
	"slices"
)

// An anchor is a place that is known, or guessed, to be of a class.
type anchor struct {
	point
	class uint8
}

// anchors thins the seeds out to a few of each class, evenly spread.
func (j *job) anchors() (all []anchor) {
	const fewest, growth = 4, 1.2
	most := max(mostAnchors/len(j.labels), fewest)
	byClass := make([][]seedRun, len(j.labels))
	for _, r := range j.seeds {
		byClass[r.class] = append(byClass[r.class], r)
	}
	for class, runs := range byClass {
		for side := 1.0; ; side *= growth {
			if points, ok := j.thin(runs, side, most); ok {
				for _, p := range points {
					all = append(all, anchor{p, uint8(class)})
				}
				break
			}
		}
	}
	return all
}

// thin returns the mean of the seeds in each cube of some side, unless there are more than most.
func (j *job) thin(runs []seedRun, side float64, most int) (points []point, ok bool) {
	cubes, counts := map[[3]int]int{}, []float64{}
	width := max(1, int(side/j.spacing[0]))
	for _, r := range runs {
		for part := r.box(); part.Min[0] < r.at[0]+r.length; part.Min[0] = part.Max[0] {
			part.Max[0] = min((part.Min[0]/width+1)*width, r.at[0]+r.length)
			middle, count := j.middle(part), float64(part.size()[0])
			cube := [3]int{part.Min[0] / width, int(middle[1] / side), int(middle[2] / side)}
			i, known := cubes[cube]
			if !known {
				if len(points) == most {
					return nil, false
				}
				i, cubes[cube], points, counts = len(points), len(points), append(points, point{}), append(counts, 0)
			}
			counts[i] += count
			points[i] = points[i].plus(middle.plus(points[i], -1), count/counts[i])
		}
	}
	return points, true
}

// shapes returns a field over a level for each class. It is 1 at the class's anchors
// and 0 at the others, and between them it bends as little as it can: it is a sum of
// powers of the distances to the anchors, a spline of Duchon's (1977).
// So outlines on a few slices close into a smooth surface. The fields add up to 1.
func shapes(l *level, anchors []anchor, classes int) [][]float32 {
	weights := fitSpline(anchors, classes, l.side()*anchorSlack)
	sparse := *l
	for axis := range sparse.size {
		if l.size[axis] > shapeStep {
			sparse.factor[axis], sparse.spacing[axis], sparse.size[axis] = shapeStep*l.factor[axis], float64(shapeStep)*l.spacing[axis], l.size[axis]/shapeStep+1
		}
	}
	fields, distances := newFields(classes, product(sparse.size)), make([]float64, len(anchors)+1)
	distances[len(anchors)] = 1
	for p := range fields[ground] {
		at := sparse.centre(position(sparse.size, p))
		for i := range anchors {
			x, y, z := at[0]-anchors[i].point[0], at[1]-anchors[i].point[1], at[2]-anchors[i].point[2]
			distances[i] = basis(math.Sqrt(x*x + y*y + z*z))
		}
		fields[ground][p] = 1
		for class := ground + 1; class < classes; class++ {
			sum := 0.0
			for i, w := range weights[class] {
				sum += w * distances[i]
			}
			fields[class][p] = float32(sum)
			fields[ground][p] -= float32(sum)
		}
	}
	grid := newResampler(&sparse, l, l.all())
	for class, field := range fields {
		fields[class] = make([]float32, product(l.size))
		for y, z := range l.all().rows() {
			row := fields[class][index(l.size, 0, y, z):][:l.size[0]]
			for x := range row {
				row[x] = grid.at(field, [3]int{x, y, z})
			}
		}
	}
	return fields
}

// basis is what an anchor adds at a distance. The power 1 would give the thin-plate
// spline, which comes to a point at a lone anchor; this one is round there.
func basis(distance float64) float64 { return distance * math.Sqrt(distance) }

func newFields(classes, cells int) [][]float32 {
	return slices.Collect(slices.Chunk(make([]float32, classes*cells), cells))
}

// fitSpline returns for each class the weight of each anchor, and then a
// constant. Slack is a length below which the anchors are not taken at their word.
func fitSpline(anchors []anchor, classes int, slack float64) (weights [][]float64) {
	n := len(anchors) + 1
	rows := slices.Collect(slices.Chunk(make([]float64, n*(n+classes)), n+classes))
	for i, a := range anchors {
		for k, b := range anchors {
			rows[i][k] = basis(a.distance(b.point))
		}
		rows[i][i], rows[i][n-1], rows[n-1][i], rows[i][n+int(a.class)] = -basis(slack), 1, 1, 1
	}
	// Gaussian elimination. With slack, the system is never singular.
	for i := range rows {
		pivot := i
		for k := i; k < n; k++ {
			if math.Abs(rows[k][i]) > math.Abs(rows[pivot][i]) {
				pivot = k
			}
		}
		rows[i], rows[pivot] = rows[pivot], rows[i]
		for _, row := range rows[i+1:] {
			factor, from := row[i]/rows[i][i], rows[i][i:]
			row = row[i:][:len(from)]
			for k, v := range from {
				row[k] -= factor * v
			}
		}
	}
	for class := range classes {
		w := make([]float64, n)
		for i, row := range slices.Backward(rows) {
			rest := row[n+class]
			for k := i + 1; k < n; k++ {
				rest -= row[k] * w[k]
			}
			w[i] = rest / row[i]
		}
		weights = append(weights, w)
	}
	return weights
}
