package batch

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// UseJobs has each picture cut by a [job.Job] with these settings. It reads once
// what all the pictures share, so that a fault there is one error, and returns the
// warnings about that.
func (o *Options) UseJobs(ctx context.Context, settings job.Settings) ([]message.Warning, error) {
	var warnings input.Warnings
	background, err := settings.Background.Load(warnings.Collect(ctx), settings.MaxPixels)
	if err != nil {
		return nil, err
	}
	settings.Background = background
	o.Settings, o.BytesPerPixel = settings.Shaping(), settings.BytesPerPixel()
	o.Cut = func(ctx context.Context, task Task) (*Result, []string, error) { return runJob(ctx, settings, task) }
	if file := background.File(); file != "" {
		o.Settings["background"], err = Digest(ctx, file)
	}
	return warnings, err
}

func runJob(ctx context.Context, settings job.Settings, task Task) (*Result, []string, error) {
	settings.Options.Threads = cmp.Or(settings.Options.Threads, task.Threads)
	j := &job.Job{
		Settings: settings, Image: task.Path, Hints: task.Hints, HintsFile: task.HintsPath,
		Files: job.FilesByKind(task.Outputs), Owner: task.Owner,
		Boxes: task.boxes, HintsRule: task.hintsRule, SpareSound: true, OutlineFormat: task.outline.format,
		Share: annotation.Share{Picture: task.image, Classes: task.outline.classes},
	}
	if task.mended {
		j.Options.Prior = cmp.Or(j.Hints.Prior, j.Options.Prior) // Corrections mend the cut of one prior.
	}
	plan, err := j.Plan()
	if err != nil {
		return nil, nil, err
	}
	r, err := plan.Run(ctx, nil)
	if err != nil {
		return nil, nil, err
	}
	var warnings []string
	for _, warning := range r.Warnings {
		warnings = append(warnings, strings.TrimPrefix(warning.String(), message.OneLine(task.Path)+": ")) // The entry names it already.
	}
	if len(r.Faults) > 0 {
		err = partial(r.Faults)
	}
	return &Result{
		Width: r.Width, Height: r.Height, ObjectPixels: r.ObjectPixels, Objects: r.EachObject, Crop: r.Crop,
		Certainty: &r.Certainty, hints: r.Hints,
	}, warnings, err
}

// partial is the faults of the boxes that a picture's outputs were written without.
type partial []error

func (p partial) Error() string {
	if len(p) == 1 {
		return p[0].Error()
	}
	return fmt.Sprintf("%v (%d boxes of this picture are of no use)", p[0], len(p))
}
