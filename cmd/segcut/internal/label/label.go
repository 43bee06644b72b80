// Package label does the work of segcut label: it carries strokes or an array of costs
// from files to a picture of regions.
package label

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/imageio"
)

// A Job has an Image and Scribbles, or an Array and perhaps an Image.
type Job struct {
	Image, Scribbles, Array    string
	Probabilities, LabelsFirst bool
	MaxPixels                  int64
	Channels                   []int
	Options                    segment.CostOptions
	Files                      Files
}

// Files names the outputs. An empty name is not written.
type Files struct{ Output, Overlay string }

// A Plan is a job whose inputs exist and whose outputs can be written. It serves once.
type Plan struct {
	Outputs *output.Set

	job      Job
	source   imageio.Picture
	result   *segment.Labelling
	warnings input.Warnings
}

// Plan checks every input and destination before any is read.
func (j *Job) Plan() (*Plan, error) {
	inputs := slices.DeleteFunc([]string{j.Image, j.Scribbles, j.Array}, func(name string) bool { return name == "" })
	if err := input.Check(inputs...); err != nil {
		return nil, err
	}
	p := &Plan{job: *j, Outputs: output.NewSet(inputs...)}
	regions := output.Picture{Name: j.Files.Output, Render: func() image.Image { return p.result.Regions }, Exact: true}
	if err := p.Outputs.AddPicture(regions); err != nil {
		return nil, err
	}
	overlay := output.Picture{Name: j.Files.Overlay, Render: func() image.Image { return p.result.Overlay() }, Source: &p.source}
	return p, p.Outputs.AddPicture(overlay)
}

// Run reads, labels under a progress bar, and writes all the outputs or none.
func (p *Plan) Run(ctx context.Context) (*Report, error) {
	j, bar := &p.job, progress.NewBar("labelling")
	defer bar.Stop()
	ctx, j.Options.Progress = p.warnings.Collect(ctx), bar.Step
	var picture image.Image
	if j.Image != "" {
		file, err := input.Photo(ctx, j.Image, j.MaxPixels, j.Channels)
		if err != nil {
			return nil, err
		}
		picture, p.source = file.Image, *file
		p.warnings = append(p.warnings, output.Lost(*file, j.Files.Overlay)...)
	}
	label := p.byStrokes
	if j.Array != "" {
		label = p.byArray
	}
	took, err := label(ctx, picture)
	if err != nil {
		return nil, err
	}
	if err := p.Outputs.Commit(ctx); err != nil {
		return nil, err
	}
	return p.report(took), nil
}

func (p *Plan) byStrokes(ctx context.Context, picture image.Image) (time.Duration, error) {
	j := &p.job
	scribbles, err := input.Image(ctx, j.Scribbles, j.MaxPixels)
	if err != nil {
		return 0, err
	}
	start := time.Now()
	p.result, err = segment.Label(ctx, picture, scribbles, &j.Options.LabelOptions)
	if fault, ok := errors.AsType[*segment.HintError](err); ok {
		return 0, fmt.Errorf("%s: %w", input.Name(j.Scribbles), fault.Err)
	} else if err != nil {
		return 0, fmt.Errorf("%s: %w", input.Name(j.Image), err)
	}
	return time.Since(start), nil
}

// bytesPerValue leaves room for the moves and for a copy, beside the four of the value itself.
const bytesPerValue = 8

func (p *Plan) byArray(ctx context.Context, picture image.Image) (time.Duration, error) {
	j := &p.job
	costs, err := input.Read(ctx, j.Array, func(r io.Reader) (*segment.Costs, error) {
		return segment.ReadCosts(r, &segment.ReadCostsOptions{
			Probabilities: j.Probabilities, LabelsFirst: j.LabelsFirst, MaxValues: limit.Memory() / bytesPerValue,
		})
	})
	if err != nil {
		return 0, j.advise(err)
	}
	if pixels := int64(costs.Width * costs.Height); j.MaxPixels > 0 && pixels > j.MaxPixels {
		return 0, fmt.Errorf("%s: it has %d pixels: scale it down, or raise --max-pixels", input.Name(j.Array), pixels)
	}
	if picture == nil && !j.LabelsFirst && costs.Height > 1 && costs.Height < min(costs.Width, costs.Labels) {
		p.warnings = append(p.warnings, message.Warning{File: input.Name(j.Array), Text: fmt.Sprintf(
			"it was read as %d rows of %d labels: if the labels come first, add --labels-first", costs.Height, costs.Labels)})
	}
	start := time.Now()
	p.result, err = segment.LabelCosts(ctx, picture, costs, &j.Options)
	if err != nil {
		return 0, j.advise(fmt.Errorf("%s: %w", input.Name(j.Array), err))
	}
	return time.Since(start), nil
}

func (j *Job) advise(err error) error {
	switch {
	case !errors.Is(err, segment.ErrLabelsFirst):
		return err
	case j.LabelsFirst:
		return fmt.Errorf("%w once the axes are turned: leave out --labels-first", err)
	}
	return fmt.Errorf("%w: add --labels-first, or save it as height × width × labels", err)
}
