package bench

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/report"
	"github.com/segcut/segcut/flow"
)

// A measurement is the job of one row of a built-in solver. It passes over the
// problems three times, and sends the row after each pass.
type measurement struct {
	Files         []string
	Solver        string
	Threads, Runs int
	MaxMemory     int64

	send    func(event)
	options flow.Options
	row     report.Row
	answers []answer // of the first pass, which every later solve must repeat
}

type answer struct {
	Flow int64
	Cut  [sha256.Size]byte
}

func answerOf(res *flow.Result) answer {
	side := make([]byte, (len(res.SourceSide)+7)/8)
	for node, withSource := range res.SourceSide {
		if withSource {
			side[node/8] |= 1 << (node % 8)
		}
	}
	return answer{res.Flow, sha256.Sum256(side)}
}

func (m *measurement) do(ctx context.Context, send func(event)) error {
	solver, err := flow.Lookup(m.Solver)
	if err != nil {
		return err
	}
	m.send, m.options = send, flow.Options{Solver: solver, Threads: m.Threads, MaxMemory: m.MaxMemory}
	m.row = report.Row{Status: report.OK, Counts: map[string]int64{}}
	first, err := m.firstPass(ctx)
	if err != nil {
		return err
	}
	cut := sha256.New()
	if err := binary.Write(cut, binary.LittleEndian, m.answers); err != nil {
		return err
	}
	update := event{Row: &m.row, Cut: string(cut.Sum(nil))}
	summarise(&m.row, []sample{first})
	send(update)

	samples := counted(first)
	repeats, err := m.repeat(ctx, max(m.Runs-len(samples), 0))
	if err != nil {
		return err
	}
	if len(repeats) > 0 {
		summarise(&m.row, append(samples, repeats...))
	}
	update.Timed = true
	send(update)

	if err := m.verify(ctx); err != nil {
		return err
	}
	m.row.Verified = true
	send(update)
	return nil
}

// firstPass is the warm-up. It does what a program that only solves would do, with
// no list of arcs and no flows, so the process's peak after it is the solver's.
func (m *measurement) firstPass(ctx context.Context) (first sample, err error) {
	for _, name := range m.Files {
		debug.FreeOSMemory()
		file, err := readFile(ctx, name, false)
		if err != nil {
			return first, err
		}
		debug.FreeOSMemory()
		res, err := m.solve(ctx, file.Graph)
		if err != nil {
			return first, err
		}
		first.add(sampleOf(file.BuildTime, res))
		m.answers = append(m.answers, answerOf(res))
		m.row.ReadSeconds += file.ReadTime.Seconds()
		m.row.Flow += res.Flow
		if m.row.Flow < 0 {
			return first, flow.ErrOverflow
		}
		if res.Solver != m.Solver {
			m.row.Ran = res.Solver
		}
		for operation, count := range res.Counts {
			m.row.Counts[operation] += count
		}
	}
	m.row.PeakBytes = ownPeak()
	return first, nil
}

// repeat times building from the list of arcs, and solving.
func (m *measurement) repeat(ctx context.Context, runs int) ([]sample, error) {
	if runs == 0 {
		return nil, nil
	}
	samples := make([]sample, runs)
	for i, name := range m.Files {
		file, err := readFile(ctx, name, true)
		if err != nil {
			return nil, err
		}
		file.Graph = nil
		for run := range samples {
			debug.FreeOSMemory() // so that each run pays for its pages, as an external program does
			began := time.Now()
			g, err := file.Build()
			building := time.Since(began)
			if err != nil {
				return nil, err
			}
			res, err := m.solveAgain(ctx, g, i)
			if err != nil {
				return nil, err
			}
			samples[run].add(sampleOf(building, res))
		}
	}
	return samples, nil
}

// verify solves with flows, which prove the answer that the timed solves gave.
func (m *measurement) verify(ctx context.Context) error {
	m.options.Flows = true
	for i, name := range m.Files {
		runtime.GC()
		file, err := readFile(ctx, name, false)
		if err != nil {
			return err
		}
		res, err := m.solveAgain(ctx, file.Graph, i)
		if err != nil {
			return err
		}
		if err := flow.Verify(ctx, file.Graph, res); err != nil {
			return failf(report.Wrong, "the verifier says: %v", err)
		}
	}
	return nil
}

func (m *measurement) solve(ctx context.Context, g flow.Graph) (*flow.Result, error) {
	m.send(event{Solving: true})
	defer m.send(event{})
	return flow.Solve(ctx, g, &m.options)
}

func (m *measurement) solveAgain(ctx context.Context, g flow.Graph, problem int) (*flow.Result, error) {
	res, err := m.solve(ctx, g)
	if err == nil && answerOf(res) != m.answers[problem] {
		return nil, failf(report.Wrong, "two solves gave different cuts, with flows of %d and %d", m.answers[problem].Flow, res.Flow)
	}
	return res, err
}

func sampleOf(building time.Duration, res *flow.Result) sample {
	return sample{(building + res.BuildTime).Seconds(), res.SolveTime.Seconds()}
}
