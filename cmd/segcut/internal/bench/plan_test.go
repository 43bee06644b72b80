package bench

import "testing"

func TestSuitesNameWhatExists(t *testing.T) {
	for _, name := range SuiteNames() {
		if plan, err := NewPlan(Request{Suite: name, Timeout: "1m"}); err != nil || len(plan.heats) == 0 {
			t.Errorf("%s has no heats: %v", name, err)
		}
	}
}
