// Package catalog names the families of graphs that segcut can generate, and
// turns a size into each generator's own parameters.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/flow/graphio"
)

// A Spec asks for one member of a family.
type Spec struct {
	Family string `json:"family"`
	// Nodes picks the nearest size. It may be 0 if Params settle the size.
	Nodes int    `json:"nodes,omitempty"`
	Seed  uint64 `json:"seed"`
	// Params holds the generator's own parameters by flag name. They override the size.
	Params map[string]int64 `json:"params,omitempty"`
}

// params are a generator's parameters by flag name.
type params map[string]int

type family struct {
	name, about string
	// shape returns the parameters that come nearest to n nodes. If it is nil, the
	// only measure of size is the parameter "nodes".
	shape func(n int) params
	// defaults are the parameters that do not affect the size.
	defaults params
	// plan checks the parameters, and returns the work without doing it.
	plan func(p params) (job, error)
	// sweep is nil unless the family is a sequence of moves.
	sweep func(p params) sweep
}

type job func(ctx context.Context, seed uint64) ([]*graphio.Problem, error)

// Names lists the families.
func Names() []string {
	var names []string
	for _, f := range table() {
		names = append(names, f.name)
	}
	return names
}

// Describe returns a line about a family, and the flags of its own parameters.
func Describe(name string) (about string, flags []string) {
	f, err := lookup(name)
	if err != nil {
		return "", nil
	}
	return f.about, f.flags()
}

// Check returns what is wrong with spec, without generating anything.
func Check(spec Spec) error {
	_, err := plan(spec)
	return err
}

// Generate returns one problem, or a sequence of moves.
func Generate(ctx context.Context, spec Spec) ([]*graphio.Problem, error) {
	generate, err := plan(spec)
	if err != nil {
		return nil, err
	}
	return generate(ctx, spec.Seed)
}

func plan(spec Spec) (job, error) {
	f, err := lookup(spec.Family)
	if err != nil {
		return nil, err
	}
	var generate job
	p, err := f.resolve(spec)
	if err == nil {
		generate, err = f.plan(p)
	}
	if err != nil {
		return nil, message.Usagef("%s: %w", f.name, err)
	}
	return generate, nil
}

func lookup(name string) (family, error) {
	for _, f := range table() {
		if f.name == name {
			return f, nil
		}
	}
	return family{}, message.Usagef("unknown family %q: %ssegcut gen lists them", name, message.Suggest(name, Names()))
}

// flags lists the family's own parameters, those of size first.
func (f family) flags() []string {
	var names []string
	if f.shape != nil {
		names = slices.Sorted(maps.Keys(f.shape(1)))
	}
	names = append(names, slices.Sorted(maps.Keys(f.defaults))...)
	for i := range names {
		names[i] = "--" + names[i]
	}
	return names
}

// resolve returns a value for each of the family's parameters.
func (f family) resolve(spec Spec) (params, error) {
	if spec.Nodes < 0 || spec.Nodes > math.MaxInt32 {
		return nil, fmt.Errorf("--nodes cannot be %d: give 1 to %d", spec.Nodes, math.MaxInt32)
	}
	size := params{"nodes": spec.Nodes}
	if f.shape != nil {
		size = f.shape(max(spec.Nodes, 1))
	}
	p := maps.Clone(size)
	maps.Copy(p, f.defaults)
	for _, name := range slices.Sorted(maps.Keys(spec.Params)) {
		value := spec.Params[name]
		if flags := f.flags(); !slices.Contains(flags, "--"+name) {
			return nil, fmt.Errorf("--%s does not apply: use %s", name, strings.Join(append(flags, "--nodes"), ", "))
		}
		if value < 0 || value > math.MaxInt32 {
			return nil, fmt.Errorf("--%s cannot be %d: it is out of range", name, value)
		}
		p[name] = int(value)
		delete(size, name)
	}
	switch {
	case spec.Nodes > 0 || len(size) == 0:
		return p, nil
	case f.shape == nil:
		return nil, errors.New("the size is missing: give --nodes")
	}
	return nil, fmt.Errorf("the size is missing: give --nodes, or --%s", strings.Join(slices.Sorted(maps.Keys(size)), " and --"))
}
