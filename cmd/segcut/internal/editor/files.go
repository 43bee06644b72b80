package editor

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/segment"
)

// A Request names the files of one run of the editor. All but Image may be empty,
// and are then beside it.
type Request struct {
	Image        string
	Hints        string // to start from
	Mask, Cutout string
	SaveHints    string
	Prior        segment.Prior
	MaxPixels    int64
	Channels     []int
}

// Load checks every input and destination, reads the pictures and makes the first
// preview. The document saves through a [job.Job], as segcut segment would.
func Load(ctx context.Context, request Request) (*Document, []message.Warning, error) {
	j, err := request.job(ctx)
	if err != nil {
		return nil, nil, err
	}
	plan, err := j.Plan()
	if err != nil {
		return nil, nil, err
	}
	if plan.Outputs.UsesStdout() {
		return nil, nil, message.Usagef("standard output carries the editor's address: save to files")
	}
	in, err := j.Read(ctx)
	if err != nil {
		return nil, nil, err
	}
	doc, err := Open(ctx, Config{
		Name: filepath.Base(j.Image), Picture: in.Picture, Options: j.CutOptions(), Hints: *j.Hints, Loaded: in.Hints,
		Files:     Files{Mask: j.Files.Mask, Cutout: j.Files.Cutout, Hints: j.SaveHints},
		CheckRoom: func(box image.Rectangle) error { return j.CheckMemory(in.Picture.Image.Bounds(), box) },
		Save: func(ctx context.Context, result *segment.Result, hints *hintfile.File) error {
			_, err := j.Save(ctx, in, hints, result) // The user sees the mask, and needs no report.
			return err
		},
	})
	if err != nil {
		return nil, nil, j.Hints.Blame(err, cmp.Or(j.HintsFile, j.Image))
	}
	return doc, append(in.Warnings, output.Lost(*in.Picture, j.Files.Cutout)...), nil
}

// job fills in the names that were left out, and opens the hints: those that were
// named, or else those that an earlier run saved.
func (r Request) job(ctx context.Context) (*job.Job, error) {
	beside, hintsBeside := job.Beside(r.Image), input.Stem(r.Image)+".hints.json"
	j := &job.Job{
		Settings: job.Settings{Options: segment.Options{Prior: r.Prior}, MaxPixels: r.MaxPixels, Channels: r.Channels}, InEditor: true,
		Image: r.Image, Hints: new(hintfile.File), HintsFile: r.Hints,
		Files:     job.Files{Mask: cmp.Or(r.Mask, beside.Mask), Cutout: cmp.Or(r.Cutout, beside.Cutout)},
		SaveHints: cmp.Or(r.SaveHints, hintsBeside),
	}
	if slices.Contains([]string{r.Image, r.Hints, r.SaveHints, r.Mask, r.Cutout}, input.Stream) {
		return nil, message.Usagef("the editor cannot use standard input or output: replace %s with a file name", input.Stream)
	}
	for _, name := range []string{j.SaveHints, hintsBeside} {
		if j.HintsFile == "" && isFile(name) {
			j.HintsFile = name
		}
	}
	if j.HintsFile != "" {
		hints, err := hintfile.Open(ctx, j.HintsFile)
		if err != nil {
			return nil, err
		}
		if hints.Objects != nil {
			return nil, fmt.Errorf("%s: the editor marks one object, and these hints list several: cut them with segcut segment --hints", j.HintsFile)
		}
		j.Hints = hints
	}
	switch {
	case !isFile(j.SaveHints) || input.SameFile(j.HintsFile, j.SaveHints):
		return j, nil
	case r.SaveHints == "":
		return nil, fmt.Errorf("%s: saving would replace these hints, which were not opened: say where to save with --save-hints FILE", j.SaveHints)
	default: // Only hints may be replaced by hints.
		_, err := hintfile.Open(ctx, j.SaveHints)
		return j, err
	}
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}
