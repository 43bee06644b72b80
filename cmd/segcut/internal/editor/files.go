package editor

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"sync/atomic"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/job"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A Request is what one run of the editor works on.
type Request struct {
	// Image is a picture, a folder of them, or the output folder of a batch.
	Image string
	job.Settings
	// OutlineFormat, if it is set, asks for outlines even of a single object.
	OutlineFormat annotation.Format

	// These are for a single picture. All may be empty, and the outputs are then beside it.
	Hints     string // to start from
	Files     job.Files
	SaveHints string

	// Pictures is the folder of a batch's pictures, where its record does not say.
	Pictures string
}

// Files names the outputs, to show.
type Files struct {
	Mask    string `json:"mask"`
	Cutout  string `json:"cutout"`
	Hints   string `json:"hints"`
	Objects string `json:"objects,omitempty"`
	Outline string `json:"outline,omitempty"`
}

// A sheet is one picture of a desk, open or not.
type sheet struct {
	index     int
	name      string // to show
	certainty *float64
	// plan returns the picture's job, with the hints to start from.
	plan func(context.Context) (*job.Job, error)
	// extra names the outputs that are added for several objects.
	extra job.Files

	done, drafted atomic.Bool
	problem       atomic.Pointer[string] // why it could not be opened
}

// files returns the outputs of some hints.
func (d *document) files(hints *hintfile.File) job.Files {
	files := d.job.Files
	if d.several || hints.Objects != nil {
		files.Objects, files.Outline = cmp.Or(files.Objects, d.extra.Objects), cmp.Or(files.Outline, d.extra.Outline)
	}
	return files
}

func (d *document) shownFiles(hints *hintfile.File) Files {
	files := d.files(hints)
	return Files{Mask: files.Mask, Cutout: files.Cutout, Hints: d.job.SaveHints, Objects: files.Objects, Outline: files.Outline}
}

// newJob returns a job without hints, whose outputs start with stem unless the request
// names them, and the outputs that several objects add to those.
func (r Request) newJob(picture, stem string) (j *job.Job, extra job.Files) {
	format := cmp.Or(r.OutlineFormat, annotation.COCO)
	extra = job.Files{Objects: stem + ".objects.png", Outline: stem + ".outlines" + format.Ending()}
	j = &job.Job{
		Settings: r.Settings, InEditor: true, Image: picture, Hints: new(hintfile.File), Files: r.Files,
		OutlineFormat: format, SaveHints: cmp.Or(r.SaveHints, stem+".hints.json"),
	}
	j.Files.Mask, j.Files.Cutout = cmp.Or(j.Files.Mask, stem+".mask.png"), cmp.Or(j.Files.Cutout, stem+".cutout.png")
	if r.OutlineFormat != "" {
		j.Files.Outline = cmp.Or(j.Files.Outline, extra.Outline)
	}
	return j, extra
}

// openHints gives a single picture's job the hints that were named, or else those that
// an earlier run saved.
func (r Request) openHints(ctx context.Context, j *job.Job) error {
	if slices.Contains([]string{r.Image, r.Hints, r.SaveHints, r.Files.Mask, r.Files.Cutout, r.Files.Objects, r.Files.Outline}, input.Stream) {
		return message.Usagef("the editor cannot use standard input or output: replace %s with a file name", input.Stream)
	}
	j.HintsFile = r.Hints
	for _, name := range []string{j.SaveHints, job.HintsBeside(r.Image)} {
		if j.HintsFile == "" && isFile(name) {
			j.HintsFile = name
		}
	}
	if j.HintsFile != "" {
		hints, err := hintfile.Open(ctx, j.HintsFile)
		if err != nil {
			return err
		}
		j.Hints = hints
	}
	switch {
	case !isFile(j.SaveHints) || input.SameFile(j.HintsFile, j.SaveHints):
		return nil
	case r.SaveHints == "":
		return fmt.Errorf("%s: saving would replace these hints, which were not opened: say where to save with --save-hints FILE", j.SaveHints)
	default: // Only hints may be replaced by hints.
		_, err := hintfile.Open(ctx, j.SaveHints)
		return err
	}
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}
