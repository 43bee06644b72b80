package report

import (
	"regexp"
	"testing"
)

func TestTableEndsWithTheMeanOfSeeds(t *testing.T) {
	r := &Report{Rows: []Row{
		{Instance: "ac-9", Family: "ac", Seed: 1, Solver: "a", Status: OK, Seconds: 1},
		{Instance: "ac-9", Family: "ac", Seed: 1, Solver: "b", Status: OK, Seconds: 1},
		{Instance: "ac-9-seed=2", Family: "ac", Seed: 2, Solver: "a", Status: OK, Seconds: 4},
		{Instance: "ac-9-seed=2", Family: "ac", Seed: 2, Solver: "b", Status: Timeout},
		{Instance: "ac-20", Family: "ac", Seed: 1, Solver: "a", Status: OK, Seconds: 9},
	}}
	want := regexp.MustCompile(`\nac-9: the mean of 2 seeds\n.*\n  a .* 2500\.000 +1\.00 +120% .*ok\n  b .*timeout\n$`)
	if table := output(t, r.WriteTable).String(); !want.MatchString(table) {
		t.Error(table)
	}
}
