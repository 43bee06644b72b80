package volume

import (
	"bytes"
	"math"
)

// A coarse is the cut of a reduced window, with what the finer levels need of it.
type coarse struct {
	level
	trust       trust
	values      []float32
	floor       float32 // the lowest value, which stands for NaN
	noise       float32
	roughness   float32 // the factor by which the objects raise the noise
	shapes      [][]float32
	remoteness  [][]float32 // what each class costs each cell for the way to its sources
	place       [][]float32 // what each class costs each cell, whatever its intensity
	nearby      []bool      // the cells that show what the ground is like round the others
	expected    int         // how many cells the shapes alone would take from the ground
	intensities *intensityModel

	// These hold a class plus 1, or 0. Sources are the seeds and what is guessed from them.
	seeds, sources []uint8
	classes        []uint8
	alike          float64 // the mean likeness across the cut's surface
	guessed        bool    // Neither seeds nor edges show where much of it lies.
}

// A trust says how far a cut relies on its shapes.
type trust struct {
	rounds     int
	height     float32 // at which a surface is first expected
	mostWeight float32
	core       float32 // the height above which a shape shows its class's intensities
}

// painted is the trust in shapes through seeds.
func painted() trust {
	return trust{height: surfaceHeight, rounds: 3, mostWeight: mostShapeWeight, core: math.MaxFloat32}
}

// cutCoarse cuts a window. The anchors must include one of each class. Thinner is how
// often the objects have proved too thin for such a cut.
func (j *job) cutCoarse(window Box, anchors []anchor, t trust, thinner int) (*coarse, error) {
	const mostShares = 12 // Each region but the ground brings its share of cells.
	c := &coarse{level: j.reduced(window, (coarseCells<<(thinGrowth*thinner))*min(len(j.labels)-1, mostShares)), trust: t}
	c.values = j.read(&c.level, c.all())
	c.floor = lowest(c.values)
	replaceNaN(c.values, c.floor)
	var meter noiseMeter
	meter.add(c.values, c.size, noiseSamples)
	c.noise, c.seeds = meter.noise(), j.seedCells(&c.level)
	c.shapes = shapes(&c.level, anchors, len(j.labels))
	c.guessSources()
	// Where light is counted, as in PET and microscopes, a bright object is rougher than its ground.
	// Within a thin one, the steps are its edges and no noise.
	c.roughness = 1
	if thinner == 0 {
		c.roughness = float32(math.Pow(float64(max(1, min(c.ownNoise()/c.noise, math.MaxInt16))), roughnessPower))
	}
	c.noise *= c.roughness
	c.remoteness, c.nearby = remoteness(j.distances(c)), make([]bool, len(c.values))
	for p, f := range c.shapes[ground] {
		c.nearby[p] = f < nearGround || c.seeds[p] != 0 || !j.box.empty()
		if f < 1-surfaceHeight {
			c.expected++
		}
	}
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
func (c *coarse) guessSources() {
	const coreDepth = 0.1
	c.sources = bytes.Clone(c.seeds)
	for class := len(c.shapes) - 1; class >= ground; class-- {
		mark := uint8(class + 1)
		seeded := bytes.IndexByte(c.seeds, mark) >= 0
		if seeded && class != ground {
			continue
		}
		peak := float32(math.Inf(-1))
		for p, f := range c.shapes[class] {
			if c.sources[p] == 0 {
				peak = max(peak, f)
			}
		}
		core := peak - coreDepth
		if class == ground && (seeded || core > sureGround) {
			core = sureGround
		}
		for p, f := range c.shapes[class] {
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

// found returns the cells that are not ground: their bounds, their number, and how many of them are seeds.
func (c *coarse) found() (bounds Box, cells, seeded int) {
	for y, z := range c.all().rows() {
		row, first, last := index(c.size, 0, y, z), -1, -1
		for x, class := range c.classes[row:][:c.size[0]] {
			if class == ground {
				continue
			}
			cells, seeded, last = cells+1, seeded+int(min(c.seeds[row+x], 1)), x
			if first < 0 {
				first = x
			}
		}
		if first >= 0 {
			bounds = bounds.union(Box{[3]int{first, y, z}, [3]int{last + 1, y + 1, z + 1}})
		}
	}
	return bounds, cells, seeded
}

// volume returns about how many voxels are not ground.
func (c *coarse) volume() float64 {
	_, cells, _ := c.found()
	return float64(cells * product(c.factor))
}
