package volume

import (
	"bytes"
	"math"

	"github.com/segcut/segcut/cvgraphs"
)

// A coarse is the cut of a reduced window, with what the finer levels need of it.
type coarse struct {
	level
	values      []float32
	floor       float32 // the lowest value, which stands for NaN
	noise       float32
	roughness   float32 // the factor by which the objects raise the noise
	shapes      [][]float32
	distances   [][]float32
	place       [][]float32 // what each class costs each cell, whatever its intensity
	nearby      []bool      // the cells that show what the ground is like round the others
	expected    int         // how many cells the shapes alone would take from the ground
	intensities *intensityModel

	// These hold a class plus 1, or 0. Sources are the seeds and what is guessed from them.
	seeds, sources []uint8
	classes        []uint8
}

// cutCoarse cuts a window. The anchors must include one of each class.
func (j *job) cutCoarse(window Box, anchors []anchor) (*coarse, error) {
	const mostShares = 12 // Each region but the ground brings its share of cells.
	c := &coarse{level: j.reduced(window, coarseCells*min(len(j.labels)-1, mostShares))}
	c.values = j.read(&c.level, c.all())
	c.floor = lowest(c.values)
	replaceNaN(c.values, c.floor)
	var meter noiseMeter
	meter.add(c.values, c.size, noiseSamples)
	c.noise, c.seeds = meter.noise(), j.seedCells(&c.level)
	c.shapes = shapes(&c.level, anchors, len(j.labels))
	c.guessSources(c.shapes)
	// Where light is counted, as in PET and microscopes, a bright object is rougher than its ground.
	c.roughness = float32(math.Pow(float64(max(1, min(c.ownNoise()/c.noise, math.MaxInt16))), roughnessPower))
	c.noise *= c.roughness
	c.distances, c.nearby = j.distances(c), make([]bool, len(c.values))
	for p, f := range c.shapes[ground] {
		c.nearby[p] = f < nearGround || c.seeds[p] != 0
		if f < 1-surfaceHeight {
			c.expected++
		}
	}
	c.price(shapeWeight, surfaceHeight)
	if err := j.ctx.Err(); err != nil {
		return nil, err
	}
	return c, j.settle(c)
}

// seedCells returns the class plus 1 of each cell that is decided, and 0 for the
// others. A cell with seeds of several classes is not decided.
func (j *job) seedCells(l *level) []uint8 {
	seeds := make([]uint8, product(l.size))
	if !j.box.empty() {
		seeds = bytes.Repeat([]byte{ground + 1}, len(seeds))
		inside := l.cells(j.box)
		for y, z := range inside.rows() {
			clear(seeds[index(l.size, inside.Min[0], y, z):][:inside.size()[0]])
		}
	}
	var disputed []int
	for _, r := range j.seeds {
		touched := l.cells(r.box())
		for x := touched.Min[0]; x < touched.Max[0]; x++ {
			p := index(l.size, x, touched.Min[1], touched.Min[2])
			if seeds[p] != 0 && seeds[p] != r.class+1 {
				disputed = append(disputed, p)
			}
			seeds[p] = r.class + 1
		}
	}
	for _, p := range disputed {
		seeds[p] = 0
	}
	return seeds
}

// guessSources adds to the seeds that all well beyond the ground's anchors is ground,
// and that a class without a cell of its own has the core of its shape.
func (c *coarse) guessSources(fields [][]float32) {
	const coreDepth = 0.1
	c.sources = bytes.Clone(c.seeds)
	for class := len(fields) - 1; class >= ground; class-- {
		mark := uint8(class + 1)
		seeded := bytes.IndexByte(c.seeds, mark) >= 0
		if seeded && class != ground {
			continue
		}
		peak := float32(math.Inf(-1))
		for p, f := range fields[class] {
			if c.sources[p] == 0 {
				peak = max(peak, f)
			}
		}
		core := peak - coreDepth
		if class == ground && (seeded || core > sureGround) {
			core = sureGround
		}
		for p, f := range fields[class] {
			if f >= core && c.sources[p] == 0 {
				c.sources[p] = mark
			}
		}
	}
}

// ownNoise returns how much neighbours differ at the objects' sources.
func (c *coarse) ownNoise() float32 {
	const fewest = 8
	var steps []float32
	for axis, stride := range strides(c.size) {
		for p, source := range c.sources {
			if source > ground+1 && position(c.size, p)[axis] > 0 {
				steps = append(steps, abs(c.values[p]-c.values[p-stride]))
			}
		}
	}
	if len(steps) < fewest {
		return 0
	}
	return quantile(steps, 0.5)
}

// price works out what each class costs each cell for where it lies, given the weight
// of the shapes and the height in them at which a surface is expected.
func (c *coarse) price(weight, height float32) {
	c.place = newFields(len(c.shapes), len(c.values))
	addRemoteness(c.place, c.distances)
	for class := ground + 1; class < len(c.shapes); class++ {
		for p, f := range c.shapes[class] {
			c.place[class][p] += float32(weight * (height - max(lowestShape, min(f, 1))))
		}
	}
}

// review returns what a cut says of the shapes. The more of its surface follows
// edges, the less they are needed. And where it does, it shows how close round the
// object this user paints the ground.
func (c *coarse) review(likeness func(p, q int) float32) (weight, height float32) {
	const fewEdges = 0.1 // the share of a surface below which its edges say little
	var faces, alike, edges, heights float64
	for axis, stride := range strides(c.size) {
		for q := stride; q < len(c.classes); q++ {
			p := q - stride
			if (c.classes[p] == ground) == (c.classes[q] == ground) || position(c.size, q)[axis] == 0 {
				continue
			}
			l := float64(likeness(p, q))
			edge, above := (1-l)*(1-l), float64(1-(c.shapes[ground][p]+c.shapes[ground][q])/2-surfaceHeight)
			faces, alike, edges, heights = faces+1, alike+l, edges+edge, heights+edge*above
		}
	}
	if faces == 0 {
		return shapeWeight, surfaceHeight
	}
	return float32(shapeWeight * math.Pow(alike/faces/usualLikeness, likenessPower)), float32(surfaceHeight + heightTrust*heights/(edges+fewEdges*faces))
}

// settle learns the intensities from the sources, and cuts. Later rounds learn from the last cut.
func (j *job) settle(c *coarse) error {
	c.intensities, c.classes = newIntensityModel(c.values, c.sources, len(j.labels)), make([]uint8, len(c.values))
	problem := cvgraphs.Voxels{
		Size: c.size, Spacing: c.spacing, Smoothness: smoothness * c.side(), Likeness: likeness(c.values, c.noise),
		Costs: newFields(len(j.labels), len(c.values)), Fixed: make([]bool, len(c.values)),
	}
	for p, seed := range c.seeds {
		if seed != 0 {
			problem.Fixed[p], c.classes[p] = true, seed-1
		}
	}
	for round := range rounds {
		for p, v := range c.values {
			if source := c.sources[p]; round == 0 && source != 0 && (c.nearby[p] || source != ground+1) {
				c.intensities.add(source-1, v)
			} else if round > 0 && (c.nearby[p] || c.classes[p] != ground) {
				c.intensities.add(c.classes[p], v)
			}
		}
		c.intensities.fit(c.noise)
		if round > 0 {
			c.price(c.review(problem.Likeness))
		}
		for p, v := range c.values {
			bin := c.intensities.bin(v)
			for class, costs := range problem.Costs {
				costs[p] = c.place[class][p] + c.intensities.costs[class][bin]
			}
		}
		startCheapest(&problem, c.classes)
		if _, err := problem.Solve(j.ctx, c.classes, j.solverOptions(j.opts.Threads)); err != nil {
			return err
		}
		dropStrays(c.size, c.classes, c.sources)
	}
	return nil
}

// startCheapest gives each free cell its cheapest class, from where few expansions are needed.
func startCheapest(problem *cvgraphs.Voxels, classes []uint8) {
	for class, costs := range problem.Costs {
		for p, cost := range costs {
			if !problem.Fixed[p] && cost < problem.Costs[classes[p]][p] {
				classes[p] = uint8(class)
			}
		}
	}
}

// found returns the cells that are not ground: their bounds, their number, and how many of them are seeds.
func (c *coarse) found() (bounds Box, cells, seeded int) {
	for p, class := range c.classes {
		if class != ground {
			bounds, cells, seeded = bounds.union(boxAt(position(c.size, p))), cells+1, seeded+int(min(c.seeds[p], 1))
		}
	}
	return bounds, cells, seeded
}
