package bench

import (
	"cmp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A Request is what the user asks for. Its fields are written as the flags of the
// same names take them, and are empty where those were not given.
type Request struct {
	Files []string
	Sum   bool
	Suite string

	Families, Nodes, Seeds      []string
	Params                      map[string]int64
	Solvers, Threads, Externals []string

	Runs               int
	Timeout, MaxMemory string

	CSV, Plot, Profile string // the outputs
	Version            string // of segcut, for the report
}

// chooseSuite returns the named suite, or one that stands for the other flags.
func (r *Request) chooseSuite() (Suite, error) {
	switch name, names := r.Suite, SuiteNames(); {
	case name != "" && !slices.Contains(names, name):
		return Suite{}, message.Usagef("unknown suite %q: %sthe suites are %s", name, message.Suggest(name, names), strings.Join(names, ", "))
	case name != "" && len(r.Families) > 0:
		return Suite{}, message.Usagef("a suite has its own families: leave out --suite or --family")
	case name != "":
		return Suites[slices.Index(names, name)], nil
	case len(r.Families) > 0:
		return Suite{Runs: DefaultRuns, Experiments: []Experiment{{Solvers: DefaultSolvers}}}, nil
	case len(r.Files) == 0:
		return Suites[0], nil
	case len(r.Nodes) > 0 || len(r.Seeds) > 0 || len(r.Params) > 0:
		return Suite{}, message.Usagef("sizes, seeds and generators' parameters do not apply to files: add --family")
	}
	return Suite{Runs: DefaultRuns}, nil
}

func parseExternals(values []string) (externals []Contestant, err error) {
	for _, value := range values {
		name, command, _ := strings.Cut(value, "=")
		if name == "" || strings.TrimSpace(command) == "" {
			return nil, message.Usagef("--external %q: write NAME=COMMAND, such as 'mine=./mine {}'", value)
		}
		if slices.ContainsFunc(externals, func(c Contestant) bool { return c.Name == name }) {
			return nil, message.Usagef("--external %q: the name is used twice: choose another", name)
		}
		externals = append(externals, Contestant{Name: name, Command: command})
	}
	return externals, nil
}

// sizesOf returns the sizes for a family. They are just 0 if its parameters settle the size.
func (r *Request) sizesOf(spec catalog.Spec, ofSuite string) ([]uint64, error) {
	if len(r.Nodes) == 0 && catalog.Check(spec) == nil {
		return []uint64{0}, nil
	}
	usual := DefaultNodes
	if slices.Contains(splitList(nil, DenseFamilies), spec.Family) {
		usual = DenseNodes
	}
	return parseNumbers("nodes", splitList(r.Nodes, cmp.Or(ofSuite, usual)), doubling)
}

func (r *Request) options(suite Suite) (Options, error) {
	runs := cmp.Or(r.Runs, suite.Runs)
	if runs > maxRuns {
		return Options{}, message.Usagef("--runs %d: give at most %d", runs, maxRuns)
	}
	timeout, err := time.ParseDuration(r.Timeout)
	if err != nil { // A bare number is seconds.
		timeout, err = time.ParseDuration(r.Timeout + "s")
	}
	if err != nil || timeout <= 0 {
		return Options{}, message.Usagef("--timeout %s: give a time such as 500ms, 30s or 2m", r.Timeout)
	}
	memory, err := limit.Parse(r.MaxMemory)
	return Options{Runs: runs, Timeout: timeout, MaxMemory: memory}, err
}

// threadCounts returns the distinct counts, with one for each core in place of 0.
func (r *Request) threadCounts() (counts []int, err error) {
	numbers, err := parseNumbers("threads", splitList(r.Threads, "0"), counting)
	for _, n := range numbers {
		if count := cmp.Or(int(n), runtime.GOMAXPROCS(0)); !slices.Contains(counts, count) {
			counts = append(counts, count)
		}
	}
	return counts, err
}
