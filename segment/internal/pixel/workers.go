package pixel

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// StripPixels is the work that pays for a goroutine, and after which a long loop
// should look at its context.
const StripPixels = 1 << 17

// Workers share out the rows of a picture. Nil works alone and never stops.
type Workers struct {
	threads int
	err     func() error // of the context
}

// NewWorkers returns workers that stop when ctx ends. Threads is the most that
// work at once, and 0 stands for GOMAXPROCS.
func NewWorkers(ctx context.Context, threads int) *Workers {
	if threads < 1 {
		threads = runtime.GOMAXPROCS(0)
	}
	return &Workers{threads, ctx.Err}
}

// Stopped reports whether the context has ended.
func (w *Workers) Stopped() bool { return w != nil && w.err() != nil }

// Strips calls work on strips that together cover the rows once, given what a row
// costs in pixels. Once the context has ended it skips the rest, so the caller
// must look at the context before it trusts the outcome.
func (w *Workers) Strips(rows, cost int, work func(top, bottom int)) {
	step := 1 + StripPixels/max(cost, 1)
	if w == nil || rows <= step {
		work(0, rows)
		return
	}
	w.Each((rows+step-1)/step, func(strip int) { work(strip*step, min((strip+1)*step, rows)) })
}

// Each does some tasks that are each worth a goroutine. Like Strips, it skips the rest
// once the context has ended.
func (w *Workers) Each(tasks int, work func(task int)) {
	var group errgroup.Group
	group.SetLimit(1)
	if w != nil {
		group.SetLimit(w.threads)
	}
	for task := 0; task < tasks && !w.Stopped(); task++ {
		group.Go(func() error {
			work(task)
			return nil
		})
	}
	_ = group.Wait() // No task fails.
}
