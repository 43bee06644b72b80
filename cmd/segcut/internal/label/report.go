package label

import (
	"fmt"
	"image/color"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A Report tells what a job found and wrote.
type Report struct {
	Width      int      `json:"width"`
	Height     int      `json:"height"`
	Regions    []Region `json:"regions"`
	Rounds     int      `json:"rounds"`
	Moves      int      `json:"moves"`
	Smoothness *float64 `json:"smoothness,omitempty"` // of an array
	CutSeconds float64  `json:"cut_seconds"`
	Files      struct {
		Output  string `json:"output,omitempty"`
		Overlay string `json:"overlay,omitempty"`
	} `json:"files"`

	message.Warnings `json:"-"`
}

// A Region is an entry of the palette.
type Region struct {
	Color  string `json:"color"`
	Pixels int    `json:"pixels"`
}

func (p *Plan) report(took time.Duration) *Report {
	regions := p.result.Regions
	r := &Report{
		Width: regions.Rect.Dx(), Height: regions.Rect.Dy(), Rounds: p.result.Rounds, Moves: p.result.Moves,
		CutSeconds: took.Seconds(), Warnings: message.Warnings(p.warnings),
	}
	r.Files.Output, r.Files.Overlay = p.job.Files.Output, p.job.Files.Overlay
	if p.job.Array != "" {
		r.Smoothness = &p.result.Smoothness
	}
	for _, entry := range regions.Palette {
		c := color.RGBAModel.Convert(entry).(color.RGBA)
		r.Regions = append(r.Regions, Region{Color: fmt.Sprintf("%02x%02x%02x", c.R, c.G, c.B)})
	}
	for _, index := range regions.Pix {
		r.Regions[index].Pixels++
	}
	return r
}

// Print writes the report as text, without its warnings. Strokes' regions go by their
// colours, and an array's by their numbers, if they have any pixels.
func (r *Report) Print(w io.Writer) error {
	var text strings.Builder
	for i, region := range r.Regions {
		name := region.Color
		if r.Smoothness != nil {
			name = "label " + strconv.Itoa(i)
		}
		if r.Smoothness == nil || region.Pixels > 0 {
			fmt.Fprintf(&text, "%-8s %.1f%%\n", name, 100*float64(region.Pixels)/float64(r.Width*r.Height))
		}
	}
	if r.Smoothness != nil {
		fmt.Fprintf(&text, "smoothness %.3g\n", *r.Smoothness)
	}
	message.ListFile(&text, "regions", r.Files.Output)
	message.ListFile(&text, "overlay", r.Files.Overlay)
	_, err := io.WriteString(w, text.String())
	return err
}
