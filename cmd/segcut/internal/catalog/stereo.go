package catalog

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow/families"
	"github.com/segcut/segcut/flow/graphio"
)

// The sample pair's size, and a bound on its disparities.
const pairWidth, pairHeight, pairDisparity = 741, 500, 63

// A sweep is the first sweep of expansion moves over the sample pair at one size.
// The scaling and the preset are all in integers, so every platform agrees.
type sweep struct {
	model                cvgraphs.StereoModel
	width, height, moves int
}

// stereo returns a family whose moves have about that many nodes and arcs for each pixel.
func stereo(name, about string, model cvgraphs.StereoModel, nodes, arcs int) family {
	const leastWidth, leastHeight, leastDisparity, largestSquare = 8, 2, 3, 1 << 30
	size := func(p params) sweep {
		pixels := divide(p["nodes"], nodes)
		width := max(power(int(min(int64(pixels)*pairWidth/pairHeight, largestSquare)), 1, 2), leastWidth)
		return sweep{model, width, max(divide(pixels, width), leastHeight), 1 + max(divide(pairDisparity*width, pairWidth), leastDisparity)}
	}
	plan := func(p params) (job, error) {
		s, only := size(p), p["move"]
		held := s.moves
		if only > 0 {
			held = 1
		}
		switch {
		case only > s.moves:
			return nil, fmt.Errorf("--move cannot be %d: this size has the moves 1 to %d", only, s.moves)
		case s.width*s.height > families.MaxArcs/arcs/held:
			return nil, fmt.Errorf("--nodes %d is over the limit of %d arcs for %d of its moves: give fewer", p["nodes"], families.MaxArcs, held)
		}
		return func(ctx context.Context, _ uint64) ([]*graphio.Problem, error) { return s.collect(ctx, only) }, nil
	}
	return family{name: name, about: about, defaults: params{"move": 0}, plan: plan, sweep: size}
}

// Moves returns the length of spec's whole sequence of moves, or 0 if its family
// has none or spec is wrong.
func Moves(spec Spec) int {
	s, _ := sweepOf(spec)
	return s.moves
}

// EachMove visits the whole sequence, and holds only one move at a time.
func EachMove(ctx context.Context, spec Spec, visit func(cvgraphs.StereoMove) error) error {
	s, err := sweepOf(spec)
	if err != nil {
		return err
	}
	return s.run(ctx, visit)
}

func sweepOf(spec Spec) (sweep, error) {
	f, err := lookup(spec.Family)
	if err != nil {
		return sweep{}, err
	}
	if f.sweep == nil {
		return sweep{}, fmt.Errorf("%s is not a sequence of moves", f.name)
	}
	p, err := f.resolve(spec)
	if err != nil {
		return sweep{}, err
	}
	return f.sweep(p), nil
}

// collect returns the move with a number from 1, or all for 0.
func (s sweep) collect(ctx context.Context, only int) ([]*graphio.Problem, error) {
	var problems []*graphio.Problem
	enough := errors.New("enough moves")
	err := s.run(ctx, func(move cvgraphs.StereoMove) error {
		if move.Index < only {
			return nil
		}
		problem, err := listArcs(ctx, move.Graph)
		problems = append(problems, problem)
		if err == nil && only > 0 {
			return enough
		}
		return err
	})
	if err != nil && !errors.Is(err, enough) {
		return nil, err
	}
	return problems, nil
}

func (s sweep) run(ctx context.Context, visit func(cvgraphs.StereoMove) error) error {
	var pair [2]image.Image
	for i, name := range []string{"motorcycle_left.png", "motorcycle_right.png"} {
		sample, err := loadSample(name)
		if err != nil {
			return err
		}
		pair[i] = sample.scale(image.Rect(0, 0, pairWidth, pairHeight), s.width, s.height).image()
	}
	_, err := cvgraphs.Stereo(ctx, pair[0], pair[1],
		&cvgraphs.StereoOptions{Model: s.model, MaxDisparity: s.moves - 1, Preset: "uwo", OnMove: visit})
	return err
}
