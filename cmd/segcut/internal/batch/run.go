package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
)

// Options describes a run.
type Options struct {
	Out     string
	Shard   Shard
	Force   bool // Nothing counts as done.
	Version string

	Hints    hintfile.File     // for every picture
	Endings  map[string]string // of the outputs' names, by kind
	Settings map[string]string // the Options of each entry

	Jobs          int
	MaxMemory     int64
	BytesPerPixel int64

	// Cut writes a task's outputs. It is called from Jobs goroutines.
	Cut func(context.Context, Task) (result *Result, warnings []string, err error)
	// Progress is told of the start of the cutting, with a nil entry, and then of
	// each new entry. Calls do not overlap.
	Progress func(Progress, *Entry)
}

// A Task is a picture that is ready to be cut.
type Task struct {
	*Item
	Hints   *hintfile.File
	Outputs map[string]string // paths, by kind
	Threads int
	Owner   string // of the temporary files
}

// Progress counts the pictures that needed cutting, and their pixels.
type Progress struct {
	Pictures, AllPictures int
	Pixels, AllPixels     int64
}

// A Summary counts the pictures of a shard. Left are those that a stopped run did not reach.
type Summary struct {
	Pictures int     `json:"pictures"`
	Done     int     `json:"done"`
	Skipped  int     `json:"skipped"`
	Failed   int     `json:"failed"`
	Left     int     `json:"left"`
	Seconds  float64 `json:"seconds"`
	Record   string  `json:"record"`
	// Sets lists the COCO files that were written.
	Sets []SetFile `json:"sets,omitempty"`
	// Inherited counts the skipped pictures that another release cut.
	Inherited int `json:"-"`
}

// An assignment is an item of this shard.
type assignment struct {
	*Item
	last    *Entry // the newest that the records have, until it has been checked
	since   time.Time
	pixels  int64
	skipped bool
	foreign bool // It is skipped, and another release cut it.
}

type runner struct {
	Options
	memory *semaphore.Weighted
	source string // of each entry

	mutex    sync.Mutex // guards the rest
	record   *record
	summary  Summary
	progress Progress
}

// Run cuts the pictures of a shard that are not done. A picture that fails is no
// error; a full disk or a record that cannot be kept is. Once the work has begun
// there is a summary, even with an error.
func (l *List) Run(ctx context.Context, opts Options) (*Summary, error) {
	start := time.Now()
	if err := makeFolder(opts.Out); err != nil {
		return nil, err
	}
	release, err := claim(ctx, opts.Out, opts.Shard.owner())
	if err != nil {
		return nil, err
	}
	defer release()
	r := &runner{Options: opts, memory: semaphore.NewWeighted(opts.MaxMemory), source: l.source(opts.Out)}
	assigned, err := r.choose(l.items)
	if err != nil {
		return nil, err
	}
	s := &r.summary
	s.Pictures, s.Record = len(assigned), filepath.Join(opts.Out, opts.Shard.owner()+recordEnding)
	r.record, err = openRecord(s.Record)
	if err != nil {
		return nil, err
	}
	err = r.each(ctx, assigned, r.survey)
	if err == nil {
		err = r.each(ctx, r.queue(assigned), r.work)
	}
	if err == nil {
		err = r.assemble(ctx, l)
	}
	s.Left, s.Seconds = s.Pictures-s.Done-s.Skipped-s.Failed, time.Since(start).Seconds()
	return s, cmp.Or(err, r.record.close())
}

func makeFolder(name string) error { return cannot("make the folder", name, os.MkdirAll(name, 0o777)) }

// each hands the items, in order, to a fixed number of goroutines.
func (r *runner) each(ctx context.Context, assigned []*assignment, do func(context.Context, *assignment) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(r.Jobs, len(assigned)) {
		group.Go(func() (err error) {
			for i := next.Add(1); i <= int64(len(assigned)) && err == nil; i = next.Add(1) {
				err = groupCtx.Err()
				if err == nil {
					err = do(groupCtx, assigned[i-1])
				}
			}
			return err
		})
	}
	return group.Wait()
}

// queue returns the items that are not done. The largest go first, so that no core
// waits at the end for another to finish a large picture.
func (r *runner) queue(assigned []*assignment) []*assignment {
	for _, a := range assigned {
		if a.foreign {
			r.summary.Inherited++
		}
	}
	assigned = slices.DeleteFunc(assigned, func(a *assignment) bool { return a.skipped })
	slices.SortStableFunc(assigned, func(a, b *assignment) int { return cmp.Compare(b.pixels, a.pixels) })
	r.summary.Skipped, r.progress.AllPictures = r.summary.Pictures-len(assigned), len(assigned)
	for _, a := range assigned {
		r.progress.AllPixels += a.pixels
	}
	r.Progress(r.progress, nil)
	return assigned
}

// work cuts one picture when there is memory for it, and records the outcome.
func (r *runner) work(ctx context.Context, a *assignment) error {
	entry := &Entry{Version: recordVersion, Image: a.image, Name: a.name, Status: statusDone, Warnings: a.warnings, Segcut: r.Version}
	need := baseBytes + a.pixels*r.BytesPerPixel
	share := min(need, r.MaxMemory)
	if err := r.memory.Acquire(ctx, share); err != nil {
		return err
	}
	start := time.Now()
	err := r.cut(ctx, a, r.threads(share), entry)
	r.memory.Release(share)
	switch {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT):
		return fmt.Errorf("%s: the disk is full: make room and run the batch again, which keeps what is done", r.Out)
	case err != nil:
		entry.Status, entry.Error, entry.Result, entry.Outputs = statusFailed, err.Error(), nil, nil
	case need > share:
		entry.Warnings = append(entry.Warnings, fmt.Sprintf("it needs about %d MiB, more than --max-memory, so it was cut alone", need/mebibyte))
	}
	entry.Seconds = time.Since(start).Round(time.Millisecond).Seconds()
	return r.finish(a, entry)
}

// threads gives a picture the cores that no other can use, for lack of pictures or of memory.
func (r *runner) threads(share int64) int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	abreast := min(int64(r.progress.AllPictures-r.progress.Pictures), r.MaxMemory/share)
	return max(1, int(int64(r.Jobs)/abreast))
}

// cut takes the inputs' digests first, so that a file which changes meanwhile is cut again next time.
func (r *runner) cut(ctx context.Context, a *assignment, threads int, entry *Entry) (err error) {
	if a.err != nil {
		return a.err
	}
	task := Task{Item: a.Item, Outputs: r.outputs(a.Item), Threads: threads, Owner: r.Shard.owner()}
	task.Hints, entry.Inputs, err = r.inputs(ctx, a.Item)
	if err != nil {
		return err
	}
	for _, path := range task.Outputs {
		if err := makeFolder(filepath.Dir(path)); err != nil {
			return err
		}
	}
	result, warnings, err := r.Cut(ctx, task)
	if err != nil && !errors.As(err, new(partial)) {
		return err
	}
	if err != nil {
		entry.Status, entry.Error = statusFailed, err.Error()
	}
	entry.Result, entry.Warnings, entry.Options = result, slices.Concat(entry.Warnings, warnings), r.Settings
	entry.Source = r.source
	entry.Hints, err = storeHints(result.hints, r.Out)
	if err != nil {
		return err
	}
	entry.Outputs, err = r.digestOutputs(context.WithoutCancel(ctx), a.Item) // What is written is worth recording.
	return err
}

func (r *runner) finish(a *assignment, entry *Entry) error {
	// The entry must be the newest, even if the last was written by a clock that runs ahead.
	entry.Time = time.Now().UTC().Truncate(time.Millisecond)
	if !entry.Time.After(a.since) {
		entry.Time = a.since.Add(time.Millisecond)
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if err := r.record.add(entry); err != nil {
		return err
	}
	if entry.Status == statusDone {
		r.summary.Done++
	} else {
		r.summary.Failed++
	}
	r.progress.Pictures++
	r.progress.Pixels += a.pixels
	r.Progress(r.progress, entry)
	return nil
}
