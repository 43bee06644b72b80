// Package job carries one picture from files, through a cut, to files. The commands
// segment, batch and edit all work through it, so they write the same bytes.
//
// [Job.Plan] checks every name before any picture is read. [Plan.Run] then reads,
// cuts and writes. The editor, which cuts many times between reading and writing,
// calls [Job.Read] and [Job.Save] instead. Nothing here prints: what the user should
// know comes back in a [Report], warnings included.
//
// An option is a field of [Settings] and a row in [Settings.Shaping]. An output is
// a field of [Files] and a row in kinds. A warning about masks is a row in doubts.
package job

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/imageio"
)

// A Job says what to make of one picture. Only OpenBoxes changes it, and Read given HintsRule.
type Job struct {
	Settings
	Image     string
	Hints     *hintfile.File
	HintsFile string // where Hints were read, if anywhere
	Files     Files

	// Boxes, if not nil, gives the first objects of Hints their boxes and their fields in
	// outlines: see [hintfile.File.AfterBoxes]. BoxesFile is where they were read.
	Boxes     *annotation.Picture
	BoxesFile string
	// HintsRule says instead that Hints are all the objects, as the editor saves them.
	// One that fits a box has that box's fields.
	HintsRule bool
	// SpareSound lets the other boxes be cut if some are of no use: see [Report.Faults].
	SpareSound bool
	// OutlineFormat is that of Files.Outline, which may be a Share of a data set.
	OutlineFormat annotation.Format
	Share         annotation.Share

	// SaveHints names an output for the hints themselves. It may be the HintsFile.
	SaveHints string
	// Owner, if set, makes the outputs safe against a crash: see [output.Set.Unattended].
	Owner string
	// InEditor keeps flags that the editor lacks out of the advice in errors.
	InEditor bool
}

// A Plan is a job whose inputs exist and whose outputs can be written. It serves once.
type Plan struct {
	Outputs *output.Set

	job *Job
	cut cut // The outputs are planned first, and read this when they are written.
}

// A cut is all that the outputs and the report are made from.
type cut struct {
	hints    *hintfile.File
	source   imageio.Picture
	backdrop image.Image
	result   *segment.Result
	framed   *segment.Result // the part of result that the cut-out shows
	objects
}

// Plan checks every input and destination, so that a bad name costs no work.
func (j *Job) Plan() (*Plan, error) {
	if err := j.checkInputs(); err != nil {
		return nil, err
	}
	return j.planOutputs()
}

// CutOptions returns the job's options, with the hints' prior unless they name one.
func (j *Job) CutOptions() segment.Options {
	options := j.Options
	options.Prior = cmp.Or(options.Prior, j.Hints.Prior)
	return options
}

// Run reads the pictures, cuts, and writes all the outputs or none. It tells
// progress, which may be nil, of each step of the cut.
func (p *Plan) Run(ctx context.Context, progress func(done, total int)) (*Report, error) {
	j := p.job
	in, err := j.Read(ctx)
	if err != nil {
		return nil, err
	}
	if err := j.CheckMemory(in.Picture.Image.Bounds(), in.largestBox()); err != nil {
		return nil, fmt.Errorf("%s: %w", input.Name(j.Image), err)
	}
	options := j.CutOptions()
	options.Progress = progress
	start := time.Now()
	result, err := j.cut(ctx, in, &options)
	if err != nil {
		return nil, err
	}
	seconds, warnings := time.Since(start).Seconds(), in.Warnings
	report, err := p.write(ctx, in, j.Hints, result)
	if err != nil {
		return nil, err
	}
	report.CutSeconds, report.Warnings = seconds, append(warnings, report.Warnings...)
	report.Hints, err = j.hintsAsCut(result.Mask.Rect.Size())
	return report, err
}

// Save writes all the outputs, or none, of a cut that the caller made from these
// hints. It checks the destinations afresh, and needs no input to be there still.
func (j *Job) Save(ctx context.Context, in *Inputs, hints *hintfile.File, result *segment.Result) (*Report, error) {
	p, err := j.planOutputs()
	if err != nil {
		return nil, err
	}
	return p.write(ctx, in, hints, result)
}

func (p *Plan) write(ctx context.Context, in *Inputs, hints *hintfile.File, result *segment.Result) (*Report, error) {
	p.cut = cut{hints: hints, source: *in.Picture, backdrop: in.backdrop, result: result}
	framed, err := p.job.frame(ctx, result)
	if err != nil {
		return nil, err
	}
	p.cut.framed = framed
	p.cut.objects, err = p.job.describe(ctx, hints, result)
	if err != nil {
		return nil, err
	}
	if err := p.Outputs.Commit(ctx); err != nil {
		return nil, err
	}
	return p.job.report(&p.cut), nil
}

// frame softens and crops the cut-out, if one is wanted. With no object there is
// nothing to crop to, and the picture keeps its size.
func (j *Job) frame(ctx context.Context, result *segment.Result) (*segment.Result, error) {
	if !j.Files.Framed() {
		return result, nil
	}
	limit.Reclaim(result.Mask.Rect)
	defer limit.Reclaim(result.Mask.Rect)
	if err := result.Soften(ctx); err != nil || !j.Crop {
		return result, err
	}
	extent, size := result.Extent(), result.Mask.Rect.Size()
	if extent.Empty() {
		return result, nil
	}
	padding := min(j.Padding, max(size.X, size.Y)) // More could overflow, and would add nothing.
	return result.Crop(extent.Inset(-padding)), nil
}
