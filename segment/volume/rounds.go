package volume

import (
	"iter"

	"github.com/segcut/segcut/cvgraphs"
)

// settle learns the intensities from the sources, and cuts. Later rounds learn from the last cut.
func (j *job) settle(c *coarse) error {
	c.intensities, c.classes = newIntensityModel(c.values, c.sources, len(j.labels)), make([]uint8, len(c.values))
	problem := cvgraphs.Voxels{
		Size: c.size, Spacing: c.spacing, Smoothness: smoothness * c.side(), Likeness: likeness(c.values, edgeContrast*c.noise),
		Costs: newFields(len(j.labels), len(c.values)), Fixed: make([]bool, len(c.values)),
	}
	for p, seed := range c.seeds {
		if seed != 0 {
			problem.Fixed[p], c.classes[p] = true, seed-1
		}
	}
	c.place = newFields(len(j.labels), len(c.values))
	weight, height := float32(shapeWeight), c.trust.height
	for round := range c.trust.rounds {
		if round == 0 {
			c.learnFromSources()
		} else {
			c.learnFromCut()
			overran := j.box.empty() && c.trust == painted() && c.retractSources()
			if overran {
				c.remoteness = remoteness(j.distances(c))
			}
			c.fixFarCells(problem.Fixed, overran)
		}
		c.price(min(weight, c.trust.mostWeight), height)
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
		edgeHeight := c.review(problem.Likeness)
		weight = shapeWeight * float32(c.alike/usualLikeness)
		if j.box.empty() {
			height = mix(c.trust.height, edgeHeight, heightTrust)
		} else {
			height -= float32(boxPull * (boxFill - c.span(j.box)))
		}
	}
	return nil
}

func (c *coarse) learnFromSources() {
	for p, v := range c.values {
		if source := c.sources[p]; source > ground+1 || source != 0 && c.nearby[p] {
			c.intensities.add(source-1, v)
		}
		for class := ground + 1; class < len(c.shapes); class++ {
			if c.sources[p] == 0 && c.shapes[class][p] > c.trust.core {
				c.intensities.add(uint8(class), v)
			}
		}
	}
	c.intensities.fit(c.noise)
}

func (c *coarse) learnFromCut() {
	for p, v := range c.values {
		if c.nearby[p] || c.classes[p] != ground {
			c.intensities.add(c.classes[p], v)
		}
	}
	c.intensities.fit(c.noise)
}

// retractSources is for objects that have overrun a guessed source of the ground, as a vessel
// does that winds out of its loops. It takes back each guess whose intensity is an object's alone.
func (c *coarse) retractSources() (overran bool) {
	guessed := func(p int) bool { return c.sources[p] == ground+1 && c.seeds[p] == 0 }
	for p, class := range c.classes {
		overran = overran || class != ground && guessed(p)
	}
	for p := 0; overran && p < len(c.values); p++ {
		if guessed(p) && c.intensities.costs[ground][c.intensities.bin(c.values[p])] > decisiveWeight {
			c.sources[p] = 0
		}
	}
	return overran
}

// fixFarCells leaves open only the cells round the objects of the last cut, which makes the next graph
// small. Objects that are guessed, overran a guess or came out too small may have further to go.
func (c *coarse) fixFarCells(fixed []bool, overran bool) {
	bounds, cells, _ := c.found()
	open := bounds.grow(each(roundReach)).intersect(c.all())
	if overran || c.trust != painted() || 2*cells <= c.expected {
		open = c.all()
	}
	for p := range fixed {
		fixed[p] = true
	}
	for y, z := range open.rows() {
		for p := index(c.size, open.Min[0], y, z); p < index(c.size, open.Max[0], y, z); p++ {
			fixed[p] = c.seeds[p] != 0
		}
	}
}

// price works out what each class costs each cell for where it lies, given the weight
// of the shapes and the height in them at which a surface is expected.
func (c *coarse) price(weight, height float32) {
	copy(c.place[ground], c.remoteness[ground])
	for class := ground + 1; class < len(c.shapes); class++ {
		for p, f := range c.shapes[class] {
			c.place[class][p] = c.remoteness[class][p] + float32(weight*(height-max(lowestShape, min(f, 1))))
		}
	}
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

// review notes how far a cut's surface follows edges: the more, the less the shapes are needed.
// It returns the height of those edges, which shows how close round the object this user paints.
func (c *coarse) review(likeness func(p, q int) float32) (height float32) {
	const fewEdges = 0.1 // the share of a surface below which its edges say little
	var faces, alike, edges, heights float64
	for p, q := range c.faces() {
		l := float64(likeness(p, q))
		edge, above := (1-l)*(1-l), float64(1-(c.shapes[ground][p]+c.shapes[ground][q])/2-surfaceHeight)
		faces, alike, edges, heights = faces+1, alike+l, edges+edge, heights+edge*above
	}
	if faces == 0 {
		c.alike = 1
		return surfaceHeight
	}
	c.alike = alike / faces
	return surfaceHeight + float32(heights/(edges+fewEdges*faces))
}

// faces yields the cells on both sides of each face between the ground and another class.
func (c *coarse) faces() iter.Seq2[int, int] {
	return func(yield func(p, q int) bool) {
		for axis, stride := range strides(c.size) {
			for q := range classChanges(c.size, axis, c.classes) {
				if p := q - stride; min(c.classes[p], c.classes[q]) == ground && !yield(p, q) {
					return
				}
			}
		}
	}
}

// thin reports whether the objects have much surface for their cells.
func (c *coarse) thin() bool {
	faces := 0
	for range c.faces() {
		faces++
	}
	_, cells, _ := c.found()
	return float64(faces) > thinFaces*float64(cells)
}
