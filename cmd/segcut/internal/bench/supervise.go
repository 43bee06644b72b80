package bench

import (
	"context"
	"errors"
	"io"
	"math"
	"os/exec"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

const (
	pipePatience   = 200 * time.Millisecond // What a process left running may hold its pipes open.
	longestPause   = 20 * time.Millisecond  // between looks at its memory
	complaintBytes = 4096                   // of its standard error are kept
)

// usage is what a process took.
type usage struct {
	wall time.Duration
	peak int64
}

// supervise runs cmd in a process group of its own, which is dead when it returns.
// It kills the group if ctx ends, if its memory passes the limit, or if the clock
// rings. The clock is stopped until read, which gets the standard output, sets it.
// If the command may start processes, their memory counts too.
func (r *runner) supervise(ctx context.Context, cmd *exec.Cmd, spawns bool, read func(io.Reader, *time.Timer)) (used usage, err error) {
	if err := ctx.Err(); err != nil {
		return used, err
	}
	var complaint opening
	out, sink := io.Pipe()
	cmd.Stdout, cmd.Stderr = sink, &complaint
	cmd.WaitDelay = pipePatience
	isolate(cmd)
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return used, err
	}
	clock := time.NewTimer(math.MaxInt64)
	defer clock.Stop()
	exited, drained := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(drained)
		read(out, clock)
		_, _ = io.Copy(io.Discard, out)
	}()
	var exit error
	go func() {
		defer close(exited)
		exit = cmd.Wait()
		used.wall = time.Since(began)
		_ = sink.Close()
	}()
	gauge := newGauge(cmd.Process.Pid, spawns)
	err = r.watch(ctx, gauge, clock, exited)
	killGroup(cmd.Process, err != nil)
	<-exited
	<-drained
	used.peak = gauge.peak(cmd.ProcessState)
	if err == nil && exit != nil && !errors.Is(exit, exec.ErrWaitDelay) {
		err = crash(exit, string(complaint))
	}
	return used, err
}

// watch returns nil when the process exits, or the reason to kill it.
func (r *runner) watch(ctx context.Context, gauge *gauge, clock *time.Timer, exited <-chan struct{}) error {
	limit := r.memoryLimit()
	// Looking is frequent at first, to see a short process, and then rare, to disturb it little.
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		select {
		case <-exited:
			return nil
		case <-ctx.Done():
			return failf(report.Interrupted, "the run was stopped")
		case <-clock.C:
			return failf(report.Timeout, "over the limit of %v", r.Timeout)
		case <-time.After(pause):
			if gauge.look() > limit {
				return r.overMemory()
			}
		}
	}
}

// crash explains the end of a process that we did not kill.
func crash(exit error, complaint string) error {
	if exit.Error() == "signal: killed" {
		return failf(report.Memory, "the system killed it, as it does when memory runs out")
	}
	status := report.Failed
	if strings.Contains(complaint, "out of memory") || strings.Contains(complaint, "bad_alloc") {
		status = report.Memory
	}
	if line, _, _ := strings.Cut(strings.TrimSpace(complaint), "\n"); line != "" {
		return failf(status, "%v: %.200s", exit, strings.TrimSpace(line))
	}
	return failf(status, "%v", exit)
}

// An opening keeps the start of what is written to it.
type opening []byte

func (o *opening) Write(text []byte) (int, error) {
	*o = append(*o, text[:min(len(text), complaintBytes-len(*o))]...)
	return len(text), nil
}
