package catalog

// A Parameter is a number that some generator takes, as the help describes it.
type Parameter struct{ Name, Default, Usage string }

const bySize = "by --nodes"

// Parameters lists the parameters of all the families.
var Parameters = []Parameter{
	{"a", bySize, "genrmf: each frame is `N` by N"},
	{"b", bySize, "genrmf: `N` frames"},
	{"c1", "1", "genrmf: capacities between frames start at `N`"},
	{"c2", "10000", "genrmf: capacities between frames end at `N`"},
	{"k", bySize, "ak: 4`N`+6 nodes"},
	{"levels", bySize, "washington: `N` levels"},
	{"width", bySize, "washington, volume: `N` nodes across"},
	{"height", bySize, "volume: `N` nodes high"},
	{"depth", bySize, "volume: `N` slices"},
	{"move", "the middle one in gen, all in bench", "bvz, kz2: only the `N`th move"},
	{"capacity", "10000", "washington, ac, cre, crh: capacities run from 1 to `N`"},
}
