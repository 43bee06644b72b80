package scan

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment/volume"
)

// A Report tells what a run found and wrote.
type Report struct {
	Size       [3]int     `json:"size"`
	Spacing    [3]float64 `json:"spacing"`
	Unit       string     `json:"unit"`
	Frames     int        `json:"frames"`
	Regions    []Region   `json:"regions"`
	CutSeconds float64    `json:"cut_seconds"`
	Files      Files      `json:"files"`

	message.Warnings `json:"-"`

	several bool
}

// A Region is the voxels of one label.
type Region struct {
	Label  int     `json:"label"`
	Name   string  `json:"name,omitempty"`
	Voxels int     `json:"voxels"`
	Volume float64 `json:"volume"` // in the report's unit, cubed
}

func (p *Plan) report(took time.Duration) *Report {
	s, counts := p.scan, countValues(p.result.Labels, p.scan.Size[0])
	r := &Report{Size: s.Size, Spacing: s.Spacing, Unit: s.Unit, Frames: s.Frames, CutSeconds: took.Seconds(), Files: p.Files, several: p.several}
	if p.backgroundLabel != 0 && p.Files.Labels != "" {
		counts[p.backgroundLabel], r.several = counts[0], true
	}
	for label := 1; label < len(counts); label++ {
		if voxels := counts[label]; voxels > 0 || label == volume.Object && !p.several {
			size := float64(voxels) * s.Spacing[0] * s.Spacing[1] * s.Spacing[2]
			r.Regions = append(r.Regions, Region{label, p.seeds.Regions[uint8(label)].Name, voxels, size})
		}
	}
	switch {
	case !p.several && counts[volume.Object] <= len(p.Hints.Object):
		p.warn(p.Scan, "nothing was found that stands out from its surroundings: paint --seeds in and round the object")
	case p.result.Guessed:
		p.warn(p.Scan, "much of the outline follows no edge, and is a guess: %s", p.advice())
	}
	r.Warnings = p.warnings
	return r
}

// advice names the hint that would help most.
func (p *Plan) advice() string {
	const loops = "a stroke inside the object and a loop round it, on three crossing slices"
	switch {
	case p.Seeds != "":
		return "paint " + loops
	case p.Hints.Box == volume.Box{}:
		return "add a tight --box, or --seeds with " + loops
	case p.Hints.Object == nil:
		return "make the box tight and add --fg in the object, or add --seeds with " + loops
	default:
		return "add --seeds with " + loops
	}
}

// Print writes the report as text, without its warnings.
func (r *Report) Print(w io.Writer) error {
	var text strings.Builder
	unit, cubed := " "+r.Unit, r.Unit+"³"
	if r.Unit == "" {
		unit, cubed = ", with no unit", "cubic units"
	}
	fmt.Fprintf(&text, "scan     %dx%dx%d voxels of %.4gx%.4gx%.4g%s\n", r.Size[0], r.Size[1], r.Size[2], r.Spacing[0], r.Spacing[1], r.Spacing[2], unit)
	for _, region := range r.Regions {
		title := "object"
		if r.several {
			title = fmt.Sprint("label ", region.Label)
		}
		fmt.Fprintf(&text, "%-8s %d voxels, %s %s", title, region.Voxels, rounded(region.Volume), cubed)
		if r.Unit == "mm" {
			const perMillilitre = 1000
			fmt.Fprintf(&text, " (%s mL)", rounded(region.Volume/perMillilitre))
		}
		if region.Name != "" {
			text.WriteString(": " + message.OneLine(region.Name))
		}
		text.WriteString("\n")
	}
	message.ListFile(&text, "mask", r.Files.Mask)
	message.ListFile(&text, "labels", r.Files.Labels)
	message.ListFile(&text, "preview", r.Files.Preview)
	_, err := io.WriteString(w, text.String())
	return err
}

// rounded keeps four digits, or all that come before the point.
func rounded(x float64) string {
	const digits = 4
	if x >= math.Pow10(digits-1) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}
