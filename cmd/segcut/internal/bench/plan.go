package bench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/report"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

// A Plan is the work of a request, checked before any of it starts. It serves once.
type Plan struct {
	// Outputs only checks the outputs against each other. [Plan.Save] writes them.
	Outputs *output.Set

	request   Request
	heats     []Heat
	options   Options
	threads   []int
	externals []Contestant

	results     *report.Report
	rows, plots *output.Set
}

// NewPlan checks a request, and lays out its heats.
func NewPlan(request Request) (*Plan, error) {
	suite, errSuite := request.chooseSuite()
	options, errOptions := request.options(suite)
	threads, errThreads := request.threadCounts()
	externals, errExternals := parseExternals(request.Externals)
	if err := cmp.Or(errSuite, errOptions, errThreads, errExternals); err != nil {
		return nil, err
	}
	p := &Plan{request: request, options: options, threads: threads, externals: externals}
	if err := p.addFiles(); err != nil {
		return nil, err
	}
	for _, experiment := range suite.Experiments {
		if err := p.addExperiment(experiment); err != nil {
			return nil, err
		}
	}
	p.results = &report.Report{Machine: report.ThisMachine(request.Version, slices.Max(threads))}
	return p, p.addOutputs()
}

// contestants returns each solver at each thread count, and then the external programs.
func (p *Plan) contestants(fallback string) (field []Contestant, err error) {
	names := splitList(p.request.Solvers, fallback)
	if slices.Contains(names, "all") {
		names = solve.Names()
	}
	for _, name := range names {
		if _, err := solve.Lookup(name); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(p.externals, func(c Contestant) bool { return c.Name == name }) {
			return nil, message.Usagef("--external %q: a solver in this run has that name: choose another", name)
		}
		for _, threads := range p.threads {
			field = append(field, Contestant{Name: name, Threads: threads})
		}
	}
	return append(field, p.externals...), nil
}

func (p *Plan) addFiles() error {
	if len(p.request.Files) == 0 {
		return nil
	}
	field, err := p.contestants(DefaultSolvers)
	if err != nil {
		return err
	}
	instances, err := Find(p.request.Files, p.request.Sum)
	for _, instance := range instances {
		p.heats = append(p.heats, Heat{Instance: instance, Contestants: field})
	}
	return err
}

// addExperiment adds an experiment, in which each flag that was given overrides its field.
func (p *Plan) addExperiment(e Experiment) error {
	field, fieldErr := p.contestants(e.Solvers)
	seeds, seedsErr := parseNumbers("seed", splitList(p.request.Seeds, cmp.Or(e.Seeds, "1")), counting)
	if err := cmp.Or(fieldErr, seedsErr); err != nil {
		return err
	}
	params := map[string]int64{}
	maps.Copy(params, e.Params)
	maps.Copy(params, p.request.Params)
	families := splitList(p.request.Families, e.Families)
	if slices.Contains(families, "all") {
		families = catalog.Names()
	}
	for _, family := range families {
		sizes, err := p.request.sizesOf(catalog.Spec{Family: family, Params: params}, e.Nodes)
		if err != nil {
			return err
		}
		for _, nodes := range sizes {
			for _, seed := range seeds {
				if err := p.addMember(catalog.Spec{Family: family, Nodes: int(nodes), Seed: seed, Params: params}, field); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (p *Plan) addMember(spec catalog.Spec, field []Contestant) error {
	if err := catalog.Check(spec); err != nil {
		return err
	}
	name := spec.Family
	if spec.Nodes > 0 {
		name += fmt.Sprintf("-%d", spec.Nodes)
	}
	for _, param := range slices.Sorted(maps.Keys(spec.Params)) {
		name += fmt.Sprintf("-%s=%d", param, spec.Params[param])
	}
	if spec.Seed != 1 {
		name += fmt.Sprintf("-seed=%d", spec.Seed)
	}
	if !slices.ContainsFunc(p.heats, func(h Heat) bool { return h.Spec != nil && h.Name == name }) {
		p.heats = append(p.heats, Heat{Instance: Instance{Name: name, Spec: &spec}, Contestants: field})
	}
	return nil
}
