// Package progress shows a long job's progress on standard error, if that is a terminal.
package progress

import (
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	quietStart = 300 * time.Millisecond // A shorter job shows nothing.
	redraw     = 100 * time.Millisecond
	steps      = 100
)

// Start shows a bar that follows fraction, or a spinner if fraction is nil, until
// stop is called and wipes it. Another goroutine calls fraction.
func Start(label string, fraction func() float64) (stop func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func() {}
	}
	quit, wiped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(wiped)
		select {
		case <-quit:
		case <-time.After(quietStart):
			draw(label, fraction, quit)
		}
	}()
	return func() {
		close(quit)
		<-wiped
	}
}

// A Bar shows the fraction that it was last told, from any goroutine.
type Bar struct {
	percent atomic.Int64
	stop    func()
}

// NewBar is [Start] for work that reports its own progress.
func NewBar(label string) *Bar {
	b := new(Bar)
	b.stop = Start(label, func() float64 { return float64(b.percent.Load()) / steps })
	return b
}

// Set moves the bar to a fraction from 0 to 1.
func (b *Bar) Set(fraction float64) { b.percent.Store(int64(steps * fraction)) }

// Step moves the bar to done out of total.
func (b *Bar) Step(done, total int) { b.Set(float64(done) / float64(total)) }

// Stop wipes the bar. Call it once.
func (b *Bar) Stop() { b.stop() }

// draw ignores the terminal's errors: they are no reason to stop the job.
func draw(label string, fraction func() float64, quit <-chan struct{}) {
	total := steps
	if fraction == nil {
		total, fraction = -1, func() float64 { return 0 }
	}
	bar := progressbar.NewOptions(total,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionSetSpinnerChangeInterval(0))
	for {
		_ = bar.Set(min(int(fraction()*steps), steps-1))
		select {
		case <-quit:
			_ = bar.Clear()
			return
		case <-time.After(redraw):
		}
	}
}
