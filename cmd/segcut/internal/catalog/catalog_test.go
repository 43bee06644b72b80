package catalog

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/flow/graphio"
)

func generate(t *testing.T, spec Spec) *graphio.Problem {
	t.Helper()
	problems, err := Generate(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return problems[0]
}

// The tables are those of Fujishige and Isotani (2003) and Matsuoka and Fujishige (2005).
func TestPublishedSizes(t *testing.T) {
	check := func(spec Spec, want [2]int) {
		if p := generate(t, spec); [2]int{p.Nodes + 2, len(p.Arcs)} != want {
			t.Errorf("%+v: %d nodes and %d arcs, want %v", spec, p.Nodes+2, len(p.Arcs), want)
		}
	}
	// Row i is for 2^(12+i) nodes. The Washington tables share one column of arcs,
	// and each row is checked for the shapes that it can be true of.
	for name, rows := range map[string][][2]int{
		"genrmf-long": {{4096, 18368}, {9100, 41760}, {15488, 71687}, {30589, 143364}, {65536, 311040},
			{130682, 625537}, {270848, 1306607}},
		"genrmf-longer": {{4096, 16368}, {8192, 32752}, {16384, 65520}, {32768, 131056}, {65536, 262128},
			{131072, 524272}, {262144, 1048560}},
		"genrmf-wide": {{3920, 18256}, {8214, 38813}, {16807, 80262}, {32768, 157696}, 6: {259308, 1267875}},
		"washington-long": {{4098, 12224}, {8194, 24512}, {16386, 49088}, {32770, 98240}, {65538, 196544},
			6: {262146, 786368}},
		"washington-wide": {{4098, 12224}, 5: {131074, 391168}},
	} {
		for i, want := range rows {
			if want[0] > 0 {
				check(Spec{Family: name, Nodes: 4096 << i}, want)
			}
		}
	}
	check(Spec{Family: "genrmf-long", Params: map[string]int64{"a": 9, "b": 91}}, [2]int{7371, 33498})
	check(Spec{Family: "genrmf-wide", Params: map[string]int64{"a": 85, "b": 9}}, [2]int{65025, 314840})
	check(Spec{Family: "genrmf-wide", Params: map[string]int64{"a": 111, "b": 10}}, [2]int{123210, 599289})
	for _, want := range [][2]int{{4102, 6151}, {8198, 12295}, {16390, 24583}, {32774, 49159}, {65542, 98311},
		{131078, 196615}, {262150, 393223}} {
		check(Spec{Family: "ak", Nodes: want[0]}, want)
	}
}

// A changed hash means that results published for that family cannot be repeated.
func TestBytesNeverChange(t *testing.T) {
	for _, golden := range []struct {
		family string
		seed   uint64
		hash   string
	}{
		{"genrmf-long", 1, "ad115f67ba854071"},
		{"genrmf-longer", 1, "6989cfe27809212c"},
		{"genrmf-wide", 1, "376ab599a4e0e862"},
		{"genrmf-square", 1, "54e89503a966f0f7"},
		{"washington-long", 1, "3b0b146a78fa6f27"},
		{"washington-wide", 1, "4bd16823b9508224"},
		{"ak", 1, "1bb474c9af13662a"},
		{"ac", 1, "5eefdb7df3230e93"},
		{"cre", 1, "d3ee778168319497"},
		{"crh", 1, "12555be9438764d9"},
		{"cd", 1, "ae0497cfe322ae7e"},
		{"photo", 1, "dbfa40043a6fae34"},
		{"photo", 2, "2253c4c323ddb576"},
		{"photo", 3, "d59d5661bbee5b25"},
		{"volume", 1, "154adcc384139bae"},
		{"corridor", 1, "a8104db511e7ce7a"},
		{"strip", 1, "dd9ddc15a5de89ba"},
		{"rod", 1, "1e8491d197181e33"},
		{"chain", 1, "d5fbd5f5bd569372"},
		{"sites", 1, "a288c26baac2b04d"},
		{"hub", 1, "ec12f311f6e7a378"},
		{"bvz", 1, "66ea90896d73020e"},
		{"kz2", 1, "d9a00471aa1a4b43"},
	} {
		hash := sha256.New()
		problems, err := Generate(t.Context(), Spec{Family: golden.family, Nodes: 500, Seed: golden.seed})
		for _, problem := range problems {
			err = errors.Join(err, problem.WriteDIMACS(hash))
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != golden.hash {
			t.Errorf("%s, seed %d: hash %s, want %s", golden.family, golden.seed, got, golden.hash)
		}
	}
}

func TestEveryFamilyHasASmallestMemberAndALimit(t *testing.T) {
	for _, name := range Names() {
		if _, err := generate(t, Spec{Family: name, Nodes: 1}).Build(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, nodes := range []int{-1, 0, 2_000_000_000} {
			if Check(Spec{Family: name, Nodes: nodes}) == nil {
				t.Errorf("%s accepts %d nodes", name, nodes)
			}
		}
	}
	if err := Check(Spec{Family: "volume", Params: map[string]int64{"width": 256, "height": 256, "depth": 128}}); err != nil {
		t.Error(err)
	}
}

func TestVisionFamiliesAreGridsWithAnObject(t *testing.T) {
	for i := range 6 {
		spec := Spec{Family: []string{"photo", "volume"}[i%2], Nodes: 30000, Seed: uint64(i)}
		g, err := generate(t, spec).Build()
		if _, isGrid := g.(*flow.Grid); err != nil || !isGrid {
			t.Fatalf("%+v: %T, %v", spec, g, err)
		}
		result, err := flow.Solve(t.Context(), g, nil)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Contains(result.SourceSide, true) || !slices.Contains(result.SourceSide, false) {
			t.Errorf("%+v: the cut is trivial", spec)
		}
	}
}
