package batch

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
)

const barWidth = 30 // in columns

// A Log tells of failures and warnings as they happen, above a bar if there is
// a terminal. It ignores the terminal's errors: they are no reason to stop.
type Log struct {
	w           io.Writer
	stopSpinner func() // of the search for what is done
	bar         *progressbar.ProgressBar
	failures    []Failure
}

// A Failure is a picture that could not be cut.
type Failure struct {
	Image string `json:"image"`
	Error string `json:"error"`
}

// NewLog starts a log that writes to w.
func NewLog(w io.Writer) *Log {
	return &Log{w: w, stopSpinner: progress.Start("checking", nil), failures: []Failure{}}
}

// Warn writes warnings clear of the bar.
func (l *Log) Warn(warnings ...message.Warning) {
	for _, warning := range warnings {
		l.Wipe()
		message.Warn(l.w, warning)
	}
}

// Wipe takes the bar off the terminal, until the next update.
func (l *Log) Wipe() {
	l.stopSpinner()
	l.stopSpinner = func() {}
	if l.bar != nil {
		_ = l.bar.Clear()
	}
}

// Update serves as [Options.Progress]. It moves the bar by pixels, which foretell
// the time left better than pictures do.
func (l *Log) Update(p Progress, entry *Entry) {
	if entry == nil {
		l.start(p)
	} else {
		for _, warning := range entry.Warnings {
			l.Warn(message.Warning{File: entry.Image, Text: warning})
		}
		if entry.Error != "" {
			l.Wipe()
			fmt.Fprintln(l.w, "segcut:", message.OneLine(entry.Error))
			l.failures = append(l.failures, Failure{entry.Image, entry.Error})
		}
	}
	if l.bar != nil {
		l.bar.Describe(fmt.Sprintf("%d/%d", p.Pictures, p.AllPictures))
		_ = l.bar.Set64(p.Pixels)
	}
}

func (l *Log) start(p Progress) {
	l.Wipe()
	if p.AllPictures > 0 && term.IsTerminal(int(os.Stderr.Fd())) {
		l.bar = progressbar.NewOptions64(p.AllPixels+1, // A full bar would refuse to be wiped.
			progressbar.OptionSetWriter(l.w), progressbar.OptionSetWidth(barWidth), progressbar.OptionSetRenderBlankState(true))
	}
}

// A Report is the summary of a run, and its failures.
type Report struct {
	*Summary
	Failures []Failure `json:"failures"`
}

// Report adds to a summary the failures that were logged.
func (l *Log) Report(s *Summary) *Report { return &Report{s, l.failures} }

// Print writes the counts as text. The log has told of the failures.
func (r *Report) Print(w io.Writer) error {
	const tenth = 100 * time.Millisecond
	var text strings.Builder
	took := time.Duration(r.Seconds * float64(time.Second)).Round(tenth)
	fmt.Fprintf(&text, "done     %d in %v\nskipped  %d\nfailed   %d\n", r.Done, took, r.Skipped, r.Failed)
	if r.Left > 0 {
		fmt.Fprintf(&text, "left     %d\n", r.Left)
	}
	for _, set := range r.Sets {
		message.ListFile(&text, "outlines", fmt.Sprintf("%s, with %d of %d pictures", set.Path, set.Pictures, set.AllPictures))
	}
	message.ListFile(&text, "record", r.Record)
	_, err := io.WriteString(w, text.String())
	return err
}
