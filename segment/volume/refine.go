package volume

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/segcut/segcut/cvgraphs"
)

// refine carries a coarse cut to full size, and returns the classes of its window.
func (j *job) refine(c *coarse) ([]uint8, error) {
	l, classes := c.level, c.classes
	for first := true; first || !l.full(); first = false { // A small window is cut again at its own size.
		s := &stage{job: j, coarse: c, level: j.finer(l)}
		grid := newResampler(&l, &s.level, s.all())
		s.start = grid.enlarge(classes)
		for axis, f := range l.factor {
			if s.band[axis] = (f + s.factor[axis]/2) / s.factor[axis]; s.full() {
				s.band[axis] = (f + 1) / 2
			}
		}
		if err := s.run(); err != nil {
			return nil, err
		}
		l, classes = s.level, s.classes
		if l.full() && !j.opts.Exact {
			s.dropStrays()
		}
	}
	return classes, nil
}

// A stage cuts one level again near the surfaces that the last one found.
type stage struct {
	*job
	level
	coarse *coarse
	band   [3]int // how many cells on each side of a surface are open
	noise  float32

	seeds, start, classes []uint8
}

func (s *stage) run() error {
	s.seeds = s.seedCells(&s.level)
	for p, seed := range s.seeds {
		if seed != 0 {
			s.start[p] = seed - 1
		}
	}
	s.classes = bytes.Clone(s.start)
	tiles := s.tiles()
	s.learn(tiles)
	if s.opts.Exact && s.full() {
		return s.cutAll()
	}
	var group errgroup.Group
	var mutex sync.Mutex
	done, before := 0, float64(product(s.size))/float64(product(s.window.size()))
	group.SetLimit(s.opts.Threads)
	for _, t := range tiles {
		group.Go(func() error {
			err := s.cut(t, false, 1)
			mutex.Lock()
			defer mutex.Unlock()
			done++
			s.report(before * (0.25 + 0.75*float64(done)/float64(len(tiles))))
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return s.ctx.Err()
}

// dropStrays keeps all pieces if the object has no seeds.
func (s *stage) dropStrays() {
	if slices.ContainsFunc(s.job.seeds, func(r seedRun) bool { return r.class != ground }) {
		dropStrays(s.size, s.classes, s.seeds)
	}
}

func (s *stage) cutAll() error {
	const (
		mebibyte = 1 << 20
		// The bytes of a cell: here and in the move, in the graph, in the grid solver, in the
		// pseudoflow that it may hand over to, and in a solver that lists its arcs.
		own, graph, grid, fallback, arcs = 24, 32, 58, 9, 450
		// The grid solver may hand over to one of those too, but only if that takes no more than this.
		mostHandedOver = 256 * mebibyte
	)
	cells := int64(product(s.size))
	listed := cells * arcs
	if solver := s.opts.Solver; solver == nil || solver.Name() == "auto" || solver.Name() == "grid" {
		listed = min(listed, mostHandedOver)
	}
	need := cells*int64(own+4*len(s.labels)+graph+grid+fallback) + listed
	if most := s.opts.MaxMemory; most > 0 && need > most {
		return fmt.Errorf("an exact cut of %s voxels needs about %d MiB, and %d can be had: give a tighter box, or do without an exact cut",
			times(s.size), need/mebibyte, most/mebibyte)
	}
	return s.cut(&tile{own: s.all(), cells: s.all()}, true, s.opts.Threads)
}

// valuesOf reads a tile once.
func (s *stage) valuesOf(t *tile) []float32 {
	if t.values == nil {
		t.values = s.read(&s.level, t.cells)
		replaceNaN(t.values, s.coarse.floor)
	}
	return t.values
}

// learn measures the noise and the intensities again, in a few tiles: smaller cells are noisier.
func (s *stage) learn(tiles []*tile) {
	const mostTiles, every = 24, 3
	var meter noiseMeter
	count := min(len(tiles), mostTiles)
	for i := range count {
		t := tiles[i*len(tiles)/count]
		values, size, grid := s.valuesOf(t), t.cells.size(), newResampler(&s.coarse.level, &s.level, t.cells)
		meter.add(values, size, noiseSamples/count)
		for y, z := range (Box{Max: size}).rows() {
			row, nearby := values[index(size, 0, y, z):], s.coarse.nearby[grid[1][y].nearest()+grid[2][z].nearest():]
			classes := s.start[index(s.size, t.cells.Min[0], t.cells.Min[1]+y, t.cells.Min[2]+z):]
			for x := (y + z) % every; x < size[0]; x += every {
				if classes[x] != ground || nearby[grid[0][x].nearest()] {
					s.coarse.intensities.add(classes[x], row[x])
				}
			}
		}
	}
	s.noise = meter.noise() * s.coarse.roughness
	s.coarse.intensities.fit(s.noise)
}

// cut decides the cells of a tile: all of them, or those in the band.
func (s *stage) cut(t *tile, all bool, threads int) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	cells, size := t.cells, t.cells.size()
	values, classes, seeds := s.valuesOf(t), s.crop(s.start, cells), s.crop(s.seeds, cells)
	t.values = nil // They go with this cut.
	problem := cvgraphs.Voxels{
		Size: size, Spacing: s.level.spacing, Smoothness: fineSmoothness * s.coarse.side(), Likeness: likeness(values, fineContrast*s.noise),
		Costs: newFields(len(s.labels), len(values)),
	}
	if all {
		problem.Fixed = make([]bool, len(values))
	} else {
		problem.Fixed = outsideBand(size, classes, s.band)
	}
	grid, model := newResampler(&s.coarse.level, &s.level, cells), s.coarse.intensities
	for p, v := range values {
		if problem.Fixed[p] = problem.Fixed[p] || seeds[p] != 0; problem.Fixed[p] {
			continue
		}
		at, bin := position(size, p), model.bin(v)
		for class, costs := range problem.Costs {
			costs[p] = grid.at(s.coarse.place[class], at) + float32(fineIntensity*model.costs[class][bin])
		}
	}
	if _, err := problem.Solve(s.ctx, classes, s.solverOptions(threads)); err != nil {
		return err
	}
	for y, z := range t.own.rows() {
		from := index(size, t.own.Min[0]-cells.Min[0], y-cells.Min[1], z-cells.Min[2])
		copy(s.classes[index(s.size, t.own.Min[0], y, z):], classes[from:][:t.own.size()[0]])
	}
	return nil
}
