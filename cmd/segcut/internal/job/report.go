package job

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"math"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// A Report tells what a job found and wrote.
type Report struct {
	Width        int     `json:"width"`
	Height       int     `json:"height"`
	ObjectPixels int     `json:"object_pixels"`
	EachObject   []int   `json:"objects,omitzero"` // the pixels of each, if there may be several
	UnsurePixels *int    `json:"unsure_pixels,omitempty"`
	Crop         []int   `json:"crop,omitempty"` // X, Y, W, H
	Prior        string  `json:"prior"`
	Certainty    float64 `json:"certainty"`
	Rounds       int     `json:"rounds"`
	Solver       string  `json:"solver"`
	Flow         int64   `json:"flow"`
	CutSeconds   float64 `json:"cut_seconds"`
	Files        Files   `json:"files"`

	// Hints, from [Plan.Run], give the same cut without the job's Boxes.
	Hints *hintfile.File `json:"-"`
	// Warnings has those about the inputs, and then those about the mask.
	message.Warnings `json:"-"`
	// Faults tells of the boxes that [Job.SpareSound] let pass.
	Faults []error `json:"-"`
}

func (j *Job) report(c *cut) *Report {
	result, bounds := c.result, c.result.Mask.Rect
	r := &Report{
		Width: bounds.Dx(), Height: bounds.Dy(), ObjectPixels: countWhite(result.Mask),
		Prior: string(result.Prior), Rounds: result.Rounds, Solver: result.Solver, Flow: result.Flow, Files: j.Files,
		Certainty: result.Certainty, EachObject: c.pixels, Faults: c.faults, Warnings: c.warnings,
	}
	if result.Unsure != nil {
		r.UnsurePixels = new(countWhite(result.Unsure))
	}
	if j.Crop {
		area := c.framed.Mask.Rect.Sub(bounds.Min)
		r.Crop = []int{area.Min.X, area.Min.Y, area.Dx(), area.Dy()}
	}
	r.Warnings = append(r.Warnings, output.Lost(c.source, j.Files.Cutout, j.Files.Overlay)...)
	if r.EachObject != nil && r.ObjectPixels == 0 {
		return r // Each object has its own warning.
	}
	if doubt := c.doubt(); doubt != "" {
		r.Warnings = append(r.Warnings, message.Warning{File: input.Name(j.Image), Text: doubt})
	}
	return r
}

func countWhite(mask *image.Gray) int { return bytes.Count(mask.Pix, []byte{math.MaxUint8}) }

// Print writes the report as text, without its warnings.
func (r *Report) Print(w io.Writer) error {
	percent := func(pixels int) float64 { return 100 * float64(pixels) / float64(r.Width*r.Height) }
	var text strings.Builder
	fmt.Fprintf(&text, "object   %.1f%% of %dx%d pixels", percent(r.ObjectPixels), r.Width, r.Height)
	if len(r.EachObject) > 1 {
		fmt.Fprintf(&text, ", as %d objects", len(r.EachObject))
	}
	text.WriteString("\n")
	if r.UnsurePixels != nil {
		fmt.Fprintf(&text, "in doubt %.1f%%\n", percent(*r.UnsurePixels))
	}
	if r.Crop != nil {
		fmt.Fprintf(&text, "crop     %d,%d,%d,%d\n", r.Crop[0], r.Crop[1], r.Crop[2], r.Crop[3])
	}
	for _, kind := range kinds {
		message.ListFile(&text, kind.label, *kind.file(&r.Files))
	}
	_, err := io.WriteString(w, text.String())
	return err
}
