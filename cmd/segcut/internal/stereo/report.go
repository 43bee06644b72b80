package stereo

import (
	"fmt"
	"io"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/moves"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/cvgraphs"
)

// A Report tells what a run found and wrote.
type Report struct {
	Width          int             `json:"width"`
	Height         int             `json:"height"`
	Model          string          `json:"model"`
	Sweeps         int             `json:"sweeps"`
	Energy         int64           `json:"energy"`
	OccludedPixels int             `json:"occluded_pixels"`
	Seconds        float64         `json:"seconds"`
	Files          Files           `json:"files"`
	Moves          []moves.Summary `json:"moves"`

	message.Warnings `json:"-"`
}

// Print writes the report as text, without its moves and warnings.
func (r *Report) Print(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "model    %s\nsweeps   %d\nenergy   %d\noccluded %.1f%% of %dx%d pixels\n",
		r.Model, r.Sweeps, r.Energy, 100*float64(r.OccludedPixels)/float64(r.Width*r.Height), r.Width, r.Height)
	message.ListFile(&text, "output", r.Files.Output)
	message.ListFile(&text, "colour", r.Files.Colour)
	message.ListFile(&text, "graphs", r.Files.Graphs)
	_, err := io.WriteString(w, text.String())
	return err
}

// A sweepBar shows one progress bar for each sweep, since their number is not known.
type sweepBar struct {
	sweep int
	bar   *progress.Bar // or nil
}

func (b *sweepBar) show(move cvgraphs.StereoMove) {
	if b.bar == nil || move.Sweep != b.sweep {
		b.hide()
		b.sweep, b.bar = move.Sweep, progress.NewBar(fmt.Sprintf("sweep %d", move.Sweep))
	}
	b.bar.Step(move.Index, move.Count)
}

func (b *sweepBar) hide() {
	if b.bar != nil {
		b.bar.Stop()
		b.bar = nil
	}
}
