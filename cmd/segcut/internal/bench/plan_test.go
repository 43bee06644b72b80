package bench

import (
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

func TestThesisHasEveryFormOfItsAlgorithms(t *testing.T) {
	for _, name := range solve.Names() {
		if (strings.HasPrefix(name, "gt") || strings.HasPrefix(name, "kr")) && !slices.Contains(strings.Split(thesis, ","), name) {
			t.Errorf("%s is missing", name)
		}
	}
}

func TestSuitesNameWhatExists(t *testing.T) {
	for _, name := range SuiteNames() {
		if plan, err := NewPlan(Request{Suite: name, Timeout: "1m"}); err != nil || len(plan.heats) == 0 {
			t.Errorf("%s has no heats: %v", name, err)
		}
	}
}
