package catalog

import (
	"context"
	"math/big"
	"sort"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow/families"
	"github.com/segcut/segcut/flow/graphio"
)

const defaultCapacity = 10000

func table() []family {
	return []family{
		genrmf("genrmf-long", "grids in a row: a = N^(1/4), b = N^(1/2)",
			func(n int) (a, b int) { return power(n, 1, 4), power(n, 1, 2) }),
		genrmf("genrmf-longer", "grids in a row: a = 4, b = N/16",
			func(n int) (a, b int) { return 4, divide(n, 16) }),
		genrmf("genrmf-wide", "grids in a row: a = N^(2/5), b = N^(1/5)",
			func(n int) (a, b int) { return power(n, 2, 5), power(n, 1, 5) }),
		genrmf("genrmf-square", "grids in a row: a = b",
			func(n int) (a, b int) { return power(n, 1, 3), power(n, 1, 3) }),
		washington("washington-long", "random levels of 64 nodes",
			func(n int) params { return params{"width": 64, "levels": max(divide(n-2, 64), 1)} }),
		washington("washington-wide", "64 random levels",
			func(n int) params { return params{"width": max(divide(n-2, 64), 3), "levels": 64} }),
		{
			name: "ak", about: "hard for both push-relabel and Dinic",
			shape: func(n int) params { return params{"k": max(divide(n-6, 4), 1)} },
			plan:  func(p params) (job, error) { return standard(families.AK{K: p["k"]}) },
		},
		{
			name: "ac", about: "complete and acyclic", defaults: params{"capacity": defaultCapacity},
			plan: func(p params) (job, error) {
				return standard(families.AC{Nodes: max(p["nodes"], 2), Capacity: int64(p["capacity"])})
			},
		},
		complete("cre", "complete, and easy for push-relabel", false),
		complete("crh", "complete, and hard for push-relabel", true),
		{name: "cd", about: "dense, with about N phases for Dinic", plan: planCD},
		{name: "photo", about: "a sample photograph's segmentation, 8 neighbours", plan: planPhoto},
		stereo("bvz", "stereo moves on the sample pair, as grids", cvgraphs.StereoBVZ, 1, 5),
		stereo("kz2", "stereo moves with occlusions on the sample pair", cvgraphs.StereoKZ2, 2, 14),
		{
			name: "volume", about: "a noisy synthetic scan's segmentation, 6 neighbours",
			shape: func(n int) params {
				side := power(n, 1, 3)
				return params{"width": side, "height": side, "depth": max(divide(n, side*side), 1)}
			},
			plan: func(p params) (job, error) {
				return standard(families.Volume{Width: p["width"], Height: p["height"], Depth: p["depth"]})
			},
		},
		awkward("corridor", "a grid walled into one winding way, seeded at its ends"),
		awkward("strip", "a grid 16 high, seeded at its ends"),
		awkward("rod", "a volume 12 by 12, seeded at its ends"),
		awkward("chain", "supplies and later demands along one path"),
		awkward("sites", "people with two choices among 20 sites"),
		awkward("hub", "a picture, and one node joined to every pixel"),
	}
}

func genrmf(name, about string, shape func(n int) (a, b int)) family {
	return family{
		name: name, about: about, defaults: params{"c1": 1, "c2": defaultCapacity},
		shape: func(n int) params {
			a, b := shape(n)
			return params{"a": a, "b": max(b, 2)}
		},
		plan: func(p params) (job, error) {
			return standard(families.Genrmf{A: p["a"], B: p["b"], C1: int64(p["c1"]), C2: int64(p["c2"])})
		},
	}
}

func washington(name, about string, shape func(n int) params) family {
	return family{
		name: name, about: about, shape: shape, defaults: params{"capacity": defaultCapacity},
		plan: func(p params) (job, error) {
			return standard(families.Washington{Width: p["width"], Levels: p["levels"], Capacity: int64(p["capacity"])})
		},
	}
}

func awkward(name, about string) family {
	return family{
		name: name, about: about,
		plan: func(p params) (job, error) { return standard(families.Awkward{Shape: name, Nodes: p["nodes"]}) },
	}
}

func complete(name, about string, hard bool) family {
	return family{
		name: name, about: about, defaults: params{"capacity": defaultCapacity},
		plan: func(p params) (job, error) {
			return standard(families.CR{Nodes: max(p["nodes"], 3), Capacity: int64(p["capacity"]), Hard: hard})
		},
	}
}

func planCD(p params) (job, error) {
	inner := 2
	for inner < 1<<30 && p["nodes"]-2 >= inner+inner/2 {
		inner *= 2
	}
	return standard(families.CD{Nodes: inner + 2})
}

func standard(g families.Generator) (job, error) {
	return func(ctx context.Context, seed uint64) ([]*graphio.Problem, error) {
		problem, err := families.Generate(ctx, g, seed)
		if err != nil {
			return nil, err
		}
		return []*graphio.Problem{problem}, nil
	}, families.Check(g)
}

// divide returns n/d, rounded.
func divide(n, d int) int { return int((int64(n) + int64(d/2)) / int64(d)) }

// power returns n^(p/q), rounded, for p ≤ q. It uses integers, since math.Pow
// differs between platforms: the answer is the least r with (2r+1)^q > 2^q·n^p.
func power(n, p, q int) int {
	raise := func(base int64, exponent int) *big.Int {
		return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(exponent)), nil)
	}
	bound := new(big.Int).Lsh(raise(int64(n), p), uint(q))
	return sort.Search(n, func(r int) bool { return raise(2*int64(r)+1, q).Cmp(bound) > 0 })
}
