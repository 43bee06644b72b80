// Package stereo carries a rectified pair of pictures from files to files of disparities.
package stereo

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/moves"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cvgraphs"
)

// A Request names a pair, and says what to make of it.
type Request struct {
	Left, Right string
	MaxPixels   int64
	Options     cvgraphs.StereoOptions

	Files          Files
	Scale          int  // grey levels to a pixel of disparity; at least 1
	MarkOcclusions bool // Occluded pixels are left blank.
	ListMoves      bool // The report tells of every move.
}

// A Plan is a request whose inputs exist and whose outputs can be written. It serves once.
type Plan struct {
	Outputs *output.Set

	request Request
	view    disparityView // The outputs are planned first, and read this when they are written.
	dump    *moves.Folder // or nil
}

// NewPlan checks every input and destination. The caller must close the plan.
func NewPlan(r Request) (*Plan, error) {
	if err := input.Check(r.Left, r.Right); err != nil {
		return nil, err
	}
	p := &Plan{Outputs: output.NewSet(r.Left, r.Right), request: r, view: disparityView{scale: r.Scale, mark: r.MarkOcclusions}}
	if r.Files.Graphs != "" { // This comes first, since the other outputs may lie in the folder that it makes.
		folder, err := moves.OpenFolder(r.Files.Graphs)
		if err != nil {
			return nil, err
		}
		p.dump = folder
	}
	if err := p.addOutputs(); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// Close removes the moves that a failed run left behind.
func (p *Plan) Close() {
	if p.dump != nil {
		p.dump.Close()
	}
}

// Run reads the pictures, matches them and writes.
func (p *Plan) Run(ctx context.Context) (*Report, error) {
	var warnings input.Warnings
	left, right, err := p.request.read(warnings.Collect(ctx))
	if err != nil {
		return nil, err
	}
	size := left.Bounds().Size()
	report := &Report{Width: size.X, Height: size.Y, Model: string(p.request.Options.Model), Files: p.request.Files}
	report.Warnings = message.Warnings(warnings)
	start := time.Now()
	disparity, summaries, err := p.match(ctx, left, right)
	if err != nil {
		return nil, err
	}
	report.Seconds, report.Sweeps, report.Energy, report.Moves = time.Since(start).Seconds(), disparity.Sweeps, disparity.Energy, summaries
	for _, occluded := range disparity.Occluded {
		if occluded {
			report.OccludedPixels++
		}
	}
	p.view.Disparity = disparity
	if err := p.Outputs.Commit(ctx); err != nil || p.dump == nil {
		return report, err
	}
	return report, p.dump.Publish()
}

// read returns the two pictures, if they have one size.
func (r *Request) read(ctx context.Context) (left, right image.Image, err error) {
	left, err = input.Image(ctx, r.Left, r.MaxPixels)
	if err != nil {
		return nil, nil, err
	}
	right, err = input.Image(ctx, r.Right, r.MaxPixels)
	if err != nil {
		return nil, nil, err
	}
	size, other := left.Bounds().Size(), right.Bounds().Size()
	if size != other {
		return nil, nil, fmt.Errorf("%s has %dx%d pixels and %s has %dx%d: give a rectified pair of one size",
			input.Name(r.Left), size.X, size.Y, input.Name(r.Right), other.X, other.Y)
	}
	return left, right, nil
}

// match finds the disparities. On the way it lists and stores the moves, if asked.
func (p *Plan) match(ctx context.Context, left, right image.Image) (*cvgraphs.Disparity, []moves.Summary, error) {
	var (
		bar       sweepBar
		summaries []moves.Summary
		dumpErr   error
	)
	defer bar.hide()
	options := p.request.Options
	options.OnMove = func(move cvgraphs.StereoMove) error {
		bar.show(move)
		if p.request.ListMoves {
			summaries = append(summaries, moves.Summarise(move))
		}
		if p.dump != nil {
			dumpErr = p.dump.Add(ctx, move)
		}
		return dumpErr
	}
	disparity, err := cvgraphs.Stereo(ctx, left, right, &options)
	if err != nil {
		return nil, nil, cmp.Or(dumpErr, fmt.Errorf("%s: %w", input.Name(p.request.Left), err))
	}
	return disparity, summaries, nil
}
