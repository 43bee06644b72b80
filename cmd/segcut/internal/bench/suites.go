package bench

// An Experiment runs solvers on families. The fields are written as the flags of
// the same names take them.
type Experiment struct {
	Families, Nodes, Seeds, Solvers string
	Params                          map[string]int64
}

// A Suite is a named set of experiments, sized for a few minutes on two cores.
type Suite struct {
	Name        string
	Runs        int
	Experiments []Experiment
}

// The defaults of --solver, --nodes and --runs.
const (
	DefaultSolvers = "auto,bk,eibfs,hpf,hi-pr,dinic"
	DefaultNodes   = "1024..16384"
	DefaultRuns    = 5
	// DenseNodes stands in for DefaultNodes in the DenseFamilies.
	DenseNodes    = "128..1024"
	DenseFamilies = "ac,cre,crh,cd"
)

const (
	adjacency = "fma,fs,fs-1-2,fs-4-5,fs1,dinic,q-prf,hi-pr"
	preflow   = "fma,fmap,q-prf,hi-pr"
	scaling   = "shortest-path,capacity-scaling,two-phase-scaling"
	sorting   = "sorting-flow,dinic,hi-pr"
	thesis    = "edmonds-karp,dinic,dinic-d,gt,gt-grc,gt-grp,gt-grn,gt-d,gt-d-grc,gt-d-grp,gt-d-grn," +
		"kr-d,kr-d-grc,kr-d-grp,kr-lm,kr-lm-grc,kr-lm-grp,kr-lm-grn,kr-lm-d,kr-lm-d-grc,kr-lm-d-grp,kr-lm-d-grn,goldberg-rao"
	// thesisRelabelling has those that relabel globally, and so reach larger sizes.
	thesisRelabelling = "dinic,gt-grc,gt-grp,gt-grn,gt-d-grc,gt-d-grp,gt-d-grn,kr-lm-grn,kr-lm-d-grn"
	// fiveSeeds is what both papers on maximum adjacency average, one run each.
	fiveSeeds = "1..5"
)

// Suites lists the suites. The first runs when nothing is named.
var Suites = []Suite{
	{"default", 3, []Experiment{
		{Families: "photo", Nodes: "16384..131072", Solvers: DefaultSolvers},
		{Families: "bvz,kz2", Nodes: "4096,16384", Solvers: DefaultSolvers},
		{Families: "genrmf-long,genrmf-wide,washington-long,washington-wide,ak", Nodes: "2048..16384", Solvers: DefaultSolvers},
	}},
	{"fujishige-isotani", 1, []Experiment{
		{Families: "genrmf-long,genrmf-wide", Nodes: "1024..8192", Seeds: fiveSeeds, Solvers: adjacency, Params: map[string]int64{"c2": 100}},
	}},
	{"matsuoka-fujishige", 1, []Experiment{
		{Families: "genrmf-long,genrmf-longer,genrmf-wide,washington-long,washington-wide", Nodes: "1024..16384", Seeds: fiveSeeds, Solvers: preflow},
		{Families: "ak", Nodes: "1024..16384", Solvers: preflow},
	}},
	{"sedeno-noda", 3, []Experiment{
		{Families: "genrmf-long,genrmf-wide,washington-long,washington-wide", Nodes: "1024..16384", Solvers: scaling},
		{Families: "ac", Nodes: "128..512", Solvers: scaling},
	}},
	{"thesis", 3, []Experiment{
		{Families: "ak,genrmf-long,genrmf-wide,genrmf-square,washington-long,washington-wide", Nodes: "256,1024", Solvers: thesis},
		{Families: "ak,genrmf-long,genrmf-wide,genrmf-square,washington-long,washington-wide", Nodes: "4096", Solvers: thesisRelabelling},
		{Families: "cre,crh", Nodes: "64..256", Solvers: thesis},
		{Families: "cd", Nodes: "32..128", Solvers: thesis},
		{Families: "photo", Nodes: "16384,65536", Solvers: "gt-grn,bk"},
		{Families: "bvz,kz2", Nodes: "4096,16384", Solvers: "gt-grn,bk"},
	}},
	{"awkward", 3, []Experiment{
		{Families: "corridor,strip,rod,chain,sites,hub", Nodes: "4096,16384", Solvers: "auto,eibfs,hpf,hi-pr,dinic"},
	}},
	{"sorting-flow", 3, []Experiment{
		{Families: "genrmf-long,genrmf-wide,washington-long,washington-wide,ak,photo", Nodes: "1024..16384", Solvers: sorting},
		{Families: "ac,crh,cd", Nodes: "64..512", Solvers: sorting},
	}},
}

// SuiteNames lists the names of the suites.
func SuiteNames() (names []string) {
	for _, suite := range Suites {
		names = append(names, suite.Name)
	}
	return names
}
