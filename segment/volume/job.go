package volume

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A job is one call. Inside it, labels are classes: they count from 0, which is the ground.
type job struct {
	ctx     context.Context
	opts    Options
	workers *pixel.Workers

	scan    Scan
	whole   Box
	spacing point // in units of the finest, so that the scan's own unit does not matter

	seeds  []seedRun
	labels []uint8 // of each class
	limit  Box     // outside of which nothing is labelled
	box    Box     // that the object fills, or empty
}

const ground = 0

// A seedRun is a stretch of one row with one seed: a label at first, and then its class.
type seedRun struct {
	at     [3]int
	length int
	class  uint8
}

func (r seedRun) box() Box { return Box{r.at, [3]int{r.at[0] + r.length, r.at[1] + 1, r.at[2] + 1}} }

func newJob(ctx context.Context, scan Scan, hints Hints, opts *Options) (*job, error) {
	if scan == nil {
		return nil, errors.New("the scan is nil: give one")
	}
	size, spacing := scan.Grid()
	if err := checkGrid(size, spacing); err != nil {
		return nil, err
	}
	j := &job{ctx: ctx, scan: scan, whole: Box{Max: size}, limit: Box{Max: size}}
	if opts != nil {
		j.opts = *opts
	}
	if j.opts.Threads < 1 {
		j.opts.Threads = runtime.GOMAXPROCS(0)
	}
	j.workers = pixel.NewWorkers(ctx, j.opts.Threads)
	finest := slices.Min(spacing[:])
	j.spacing = point{spacing[0] / finest, spacing[1] / finest, spacing[2] / finest}
	if hints.Box != (Box{}) {
		if j.limit = j.whole.intersect(hints.Box); j.limit.empty() {
			return nil, fmt.Errorf("the box holds none of the scan's %s voxels: give it in voxels, counted from 0", times(size))
		}
		j.box = j.limit
	}
	return j, j.readSeeds(hints)
}

func (j *job) readSeeds(hints Hints) error {
	size := j.whole.Max
	if hints.Seeds != nil && len(hints.Seeds) != product(size) {
		return fmt.Errorf("%d seeds do not match %s voxels: give one for each", len(hints.Seeds), times(size))
	}
	points := map[[3]int]uint8{}
	for i, at := range slices.Concat(hints.Object, hints.Background) {
		seed := seedRun{at, 1, Object}
		if i >= len(hints.Object) {
			seed.class = Background
		}
		if !j.whole.holds(boxAt(at)) || boxAt(at).empty() {
			return fmt.Errorf("the point %s is outside the scan's %s voxels: give it in voxels, counted from 0", commas(at), times(size))
		}
		if cmp.Or(points[at], seed.class) != seed.class {
			return fmt.Errorf("the point %s is both object and background: drop one", commas(at))
		}
		points[at], j.seeds = seed.class, append(j.seeds, seed)
	}
	for first := 0; first < len(hints.Seeds); first += size[0] {
		row := hints.Seeds[first:][:size[0]]
		if bytes.Count(row, []byte{0}) == len(row) {
			continue
		}
		at, extending := position(size, first), false
		for x, label := range row {
			switch at[0] = x; {
			case label == 0 || points[at] != 0:
				extending = false
			case extending && row[x-1] == label:
				j.seeds[len(j.seeds)-1].length++
			default:
				j.seeds, extending = append(j.seeds, seedRun{at, 1, label}), true
			}
		}
	}
	return nil
}

// takeObject sets the job up for an object and its background.
func (j *job) takeObject() error {
	j.labels = []uint8{0, Object}
	seeded := false
	for i, r := range j.seeds {
		switch {
		case r.class == Background:
			j.seeds[i].class = ground
		case r.class != Object:
			return fmt.Errorf("the seed at %s has the value %d: paint the object 1 and the background 2, or ask for a region for each value", commas(r.at), r.class)
		case !j.limit.holds(r.box()):
			return fmt.Errorf("the object's seeds at %s reach outside the box: widen it, or erase them", commas(r.at))
		default:
			seeded = true
		}
	}
	if !seeded && j.box.empty() {
		return errors.New("nothing marks the object: paint seeds of the value 1 in it, or give a point or a box")
	}
	j.limit = j.whole // What lies round the box shows what the ground is like.
	return nil
}

// takeRegions gives each label a class. The ground is the one whose seeds lie
// furthest from their own middle, or of equals the highest.
func (j *job) takeRegions() error {
	var moments [math.MaxUint8 + 1]struct {
		count, squares float64
		sum            point
	}
	for _, r := range j.seeds {
		if !j.limit.holds(r.box()) {
			return fmt.Errorf("the seeds at %s reach outside the box: widen it, or erase them", commas(r.at))
		}
		m, n, middle := &moments[r.class], float64(r.length), j.middle(r.box())
		along := (n*n - 1) / 12 * j.spacing[0] * j.spacing[0] // the variance within the run
		m.count, m.sum, m.squares = m.count+n, m.sum.plus(middle, n), m.squares+n*(middle.dot(middle)+along)
	}
	const roundoff = 1e-3
	widest := 0.0
	for label, m := range moments {
		if m.count == 0 {
			continue
		}
		j.labels = append(j.labels, uint8(label))
		if spread := (m.squares - m.sum.dot(m.sum)/m.count) / m.count; spread > widest-roundoff {
			last := len(j.labels) - 1
			widest, j.labels[ground], j.labels[last] = spread, j.labels[last], j.labels[ground]
		}
	}
	if len(j.labels) < 2 {
		return errors.New("regions need seeds of two values or more: paint each region, and the background, with its own")
	}
	for i, r := range j.seeds {
		j.seeds[i].class = uint8(slices.Index(j.labels, r.class))
	}
	j.box = Box{}
	return nil
}

func (j *job) middle(b Box) (p point) {
	for axis := range p {
		p[axis] = float64(b.Min[axis]+b.Max[axis]) / 2 * j.spacing[axis]
	}
	return p
}

func (j *job) solverOptions(threads int) *flow.Options {
	return &flow.Options{Solver: j.opts.Solver, Threads: threads}
}

func (j *job) report(fraction float64) {
	if j.opts.Progress != nil {
		j.opts.Progress(fraction)
	}
}

func (j *job) run() (*Result, error) {
	c, err := j.search()
	if err != nil {
		return nil, err
	}
	classes, err := j.refine(c)
	if err != nil {
		return nil, err
	}
	j.report(1)
	return j.result(c, classes), nil
}

// result lays the classes of the window into the scan, as labels.
func (j *job) result(c *coarse, classes []uint8) *Result {
	size, window, width := j.whole.Max, c.window, c.window.size()[0]
	res := &Result{Labels: make([]uint8, product(size)), Background: j.labels[ground], Window: window, Guessed: c.guessed}
	if label := j.labels[ground]; label != 0 {
		row := bytes.Repeat([]byte{label}, j.limit.size()[0])
		for y, z := range j.limit.rows() {
			copy(res.Labels[index(size, j.limit.Min[0], y, z):], row)
		}
	}
	for y, z := range window.rows() {
		row := res.Labels[index(size, window.Min[0], y, z):]
		for x, class := range classes[:width] {
			if class != ground {
				row[x] = j.labels[class]
			}
		}
		classes = classes[width:]
	}
	return res
}
