package volume

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/segcut/segcut/cvgraphs"
)

// A level is cut in tiles, so that memory follows a tile and not the scan. Each is cut
// together with a rim of its neighbours, which leaves no seam.
const tileSide, tileRim = 48, 3

// refine carries a coarse cut to full size, and returns the classes of its window.
func (j *job) refine(c *coarse) ([]uint8, error) {
	l, classes := c.level, c.classes
	for again := j.opts.Exact; again || !l.full(); again = false {
		s := &stage{job: j, coarse: c, level: j.finer(l)}
		grid := newResampler(&l, &s.level, s.all())
		s.start = grid.enlarge(classes)
		for axis, f := range l.factor {
			s.band[axis] = int(float64(f)/float64(s.factor[axis]) + 0.5)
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
	for _, tile := range tiles {
		group.Go(func() error {
			err := s.cut(tile, false, 1)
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
	const bytesPerCell, mebibyte = 160, 1 << 20
	need := int64(product(s.size)) * int64(bytesPerCell+4*len(s.labels))
	if most := s.opts.MaxMemory; most > 0 && need > most {
		return fmt.Errorf("an exact cut of %s voxels needs about %d MiB, and %d can be had: give a tighter box, or do without an exact cut",
			times(s.size), need/mebibyte, most/mebibyte)
	}
	return s.cut(s.all(), true, s.opts.Threads)
}

// tiles returns those that are near a surface.
func (s *stage) tiles() (tiles []Box) {
	var count [3]int
	for axis, length := range s.size {
		count[axis] = (length-1)/tileSide + 1
	}
	for i := range product(count) {
		var tile Box
		for axis, at := range position(count, i) {
			tile.Min[axis], tile.Max[axis] = at*s.size[axis]/count[axis], (at+1)*s.size[axis]/count[axis]
		}
		near := tile.grow(s.band).intersect(s.all())
		first := s.start[index(s.size, near.Min[0], near.Min[1], near.Min[2]):][:1]
		for y, z := range near.rows() {
			if row := s.start[index(s.size, near.Min[0], y, z):][:near.size()[0]]; bytes.Count(row, first) < len(row) {
				tiles = append(tiles, tile)
				break
			}
		}
	}
	return tiles
}

func (s *stage) values(cells Box) []float32 {
	values := s.read(&s.level, cells)
	replaceNaN(values, s.coarse.floor)
	smooth(values, cells.size(), s.level.spacing, fineBlur*s.side())
	return values
}

// crop copies some cells out of a whole level.
func (s *stage) crop(whole []uint8, cells Box) []uint8 {
	part := make([]uint8, 0, product(cells.size()))
	for y, z := range cells.rows() {
		part = append(part, whole[index(s.size, cells.Min[0], y, z):][:cells.size()[0]]...)
	}
	return part
}

// learn measures the noise and the intensities again, in a few tiles: smaller cells are noisier.
func (s *stage) learn(tiles []Box) {
	const mostTiles, every = 24, 3
	var meter noiseMeter
	count := min(len(tiles), mostTiles)
	for i := range count {
		tile := tiles[i*len(tiles)/count]
		values, classes, grid := s.values(tile), s.crop(s.start, tile), newResampler(&s.coarse.level, &s.level, tile)
		meter.add(values, tile.size(), noiseSamples/count)
		for p := 0; p < len(values); p += every {
			at := position(tile.size(), p)
			if classes[p] != ground || s.coarse.nearby[grid[0][at[0]].nearest()+grid[1][at[1]].nearest()+grid[2][at[2]].nearest()] {
				s.coarse.intensities.add(classes[p], values[p])
			}
		}
	}
	s.noise = meter.noise() * s.coarse.roughness
	s.coarse.intensities.fit(s.noise)
}

// cut decides the cells of a tile: all of them, or those in the band.
func (s *stage) cut(tile Box, all bool, threads int) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	cells := tile.grow([3]int{tileRim, tileRim, tileRim}).intersect(s.all())
	size := cells.size()
	values, classes, seeds := s.values(cells), s.crop(s.start, cells), s.crop(s.seeds, cells)
	problem := cvgraphs.Voxels{
		Size: size, Spacing: s.level.spacing, Smoothness: fineSmoothness * s.coarse.side(), Likeness: likeness(values, s.noise),
		Costs: newFields(len(s.labels), len(values)), Fixed: make([]bool, len(values)),
	}
	if !all {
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
	for y, z := range tile.rows() {
		from := index(size, tile.Min[0]-cells.Min[0], y-cells.Min[1], z-cells.Min[2])
		copy(s.classes[index(s.size, tile.Min[0], y, z):], classes[from:][:tile.size()[0]])
	}
	return nil
}

// outsideBand marks the cells that have only their own class within reach along each axis.
func outsideBand(size [3]int, classes []uint8, reach [3]int) []bool {
	outside := make([]bool, len(classes))
	for p := range outside {
		outside[p] = true
	}
	for axis, stride := range strides(size) {
		for first, span := 0, stride*size[axis]; first < len(classes); first += span {
			line, marks := classes[first:][:span], outside[first:][:span]
			for i := stride; i < span; i++ {
				if line[i] == line[i-stride] {
					continue
				}
				for k := i - reach[axis]*stride; k < min(span, i+reach[axis]*stride); k += stride {
					if k >= 0 {
						marks[k] = false
					}
				}
			}
		}
	}
	return outside
}
