package bench

import (
	"bufio"
	"context"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

// fileVariable carries the file's name to the shell, which so never reads it as code.
const fileVariable = "SEGCUT_FILE"

// A printout is what an external program said of one problem, or of an instance.
type printout struct {
	sample
	flow              int64
	hasFlow, hasClock bool
}

// external measures a program. Each run is a new process for each problem.
func (r *runner) external(ctx context.Context, c Contestant, ready prepared) (e entry) {
	e.Status = report.OK
	var samples []sample
	for run := 0; len(samples) < r.Runs; run++ {
		sum, err := r.runOnAll(ctx, c.Command, ready.Plain, &e.PeakBytes)
		if err == nil && run > 0 && sum.flow != e.Flow {
			err = failf(report.Wrong, "two runs gave flows of %d and %d", e.Flow, sum.flow)
		}
		if err != nil {
			e.fail(err)
			return e
		}
		e.Flow = sum.flow
		if run == 0 {
			samples, e.Detail = counted(sum.sample), "its own clock"
		} else {
			samples = append(samples, sum.sample)
		}
		if !sum.hasClock {
			e.Detail = "wall time, with reading"
		}
	}
	summarise(&e.Row, samples)
	return e
}

func (r *runner) runOnAll(ctx context.Context, command string, files []string, peak *int64) (printout, error) {
	sum := printout{hasClock: true}
	for _, name := range files {
		p, err := r.runOn(ctx, command, name, peak)
		if err != nil {
			return sum, err
		}
		sum.add(p.sample)
		sum.flow, sum.hasClock = sum.flow+p.flow, sum.hasClock && p.hasClock
	}
	return sum, nil
}

// runOn runs a command once, and raises peak to its memory.
func (r *runner) runOn(ctx context.Context, command, name string, peak *int64) (p printout, err error) {
	cmd := shell(strings.NewReplacer(`"{}"`, fileWord, "'{}'", fileWord, "{}", fileWord).Replace(command))
	cmd.Env = append(os.Environ(), fileVariable+"="+name)
	file, err := os.Open(name)
	if err != nil {
		return p, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	cmd.Stdin = file
	used, err := r.supervise(ctx, cmd, true, func(out io.Reader, clock *time.Timer) {
		clock.Reset(r.Timeout)
		p = parsePrintout(out)
	})
	*peak = max(*peak, used.peak)
	switch {
	case err != nil:
		return p, err
	case used.peak > r.memoryLimit():
		return p, r.overMemory()
	case !p.hasFlow:
		return p, failf(report.Failed, `it printed no line "s FLOW"`)
	case !p.hasClock:
		p.sample = sample{solve: used.wall.Seconds()}
	}
	return p, nil
}

// parsePrintout reads to the end, and passes over whatever it does not know.
func parsePrintout(out io.Reader) (p printout) {
	lines := bufio.NewReader(out)
	for continued := false; ; {
		line, more, err := lines.ReadLine()
		if err != nil {
			return p
		}
		if !continued && !more {
			p.note(strings.Fields(string(line)))
		}
		continued = more
	}
}

func (p *printout) note(words []string) {
	if len(words) == 2 && words[0] == "s" {
		if value, err := strconv.ParseInt(words[1], 10, 64); err == nil {
			p.flow, p.hasFlow = value, true
		}
	}
	if len(words) != 3 || words[0] != "c" {
		return
	}
	switch seconds, err := strconv.ParseFloat(words[2], 64); {
	case err != nil || seconds < 0 || math.IsNaN(seconds) || seconds > math.MaxInt32:
	case words[1] == "build_seconds":
		p.build = seconds
	case words[1] == "solve_seconds":
		p.solve, p.hasClock = seconds, true
	}
}
