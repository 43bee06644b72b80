package engine

import (
	"context"
	"math"
)

const (
	// pollEvery is the work between two looks at the context: about a millisecond's.
	pollEvery = 1 << 16
	// unlimited is the budget of a run that no other solver can relieve.
	unlimited = math.MaxInt64
)

// A Stop tells a running algorithm that its caller has given up, or that its
// budget of work is spent, at the price of a subtraction. It belongs to one goroutine.
type Stop struct {
	ctx      context.Context
	credit   int   // work until the next look at the context
	granted  int   // what credit was after the last look
	spent    int64 // the work up to that look
	budget   int64
	patience int64 // what is left of it, or 0 for no end
}

// NewStop returns a Stop that follows ctx and has no budget.
func NewStop(ctx context.Context) *Stop { return &Stop{ctx: ctx, budget: unlimited} }

// Context returns the context that s follows.
func (s *Stop) Context() context.Context { return s.ctx }

// Fork returns a Stop with no budget, for another goroutine.
func (s *Stop) Fork() *Stop { return NewStop(s.ctx) }

// Within returns a Stop that also stops after an amount of work.
func (s *Stop) Within(work int64) *Stop { return &Stop{ctx: s.ctx, budget: work} }

// After notes some work, in units of about one arc looked at, and reports
// whether to stop. Once true, it stays true.
func (s *Stop) After(work int) bool {
	s.credit -= work
	return s.credit <= 0 && s.Now()
}

// Now reports whether to stop, without waiting for more work to be done.
//
//go:noinline
func (s *Stop) Now() bool {
	s.spent, s.credit, s.granted = s.Work(), 0, 0
	if s.OverBudget() || s.ctx.Err() != nil {
		return true
	}
	s.granted = int(min(pollEvery, s.budget-s.spent))
	s.credit = s.granted
	return false
}

// Work returns all the work noted so far.
func (s *Stop) Work() int64 { return s.spent + int64(s.granted-s.credit) }

// OverBudget reports whether s has stopped a run for its work.
func (s *Stop) OverBudget() bool { return s.spent >= s.budget }

// Concede gives up the rest of the budget, if there is one. An algorithm calls
// it on seeing that the graph does not suit it.
func (s *Stop) Concede() {
	if s.budget != unlimited {
		s.budget = 0
		s.Now()
	}
}

// Impatient reports whether waste can end this run, and so is worth measuring.
func (s *Stop) Impatient() bool { return s.patience > 0 }

// Falter notes some waste, in the algorithm's own measure. A run that has a
// patience concedes when its waste comes to that.
func (s *Stop) Falter(waste int64) {
	if s.patience == 0 {
		return
	}
	s.patience = max(s.patience-waste, 0)
	if s.patience == 0 {
		s.Concede()
	}
}

// Share is InParallel with a Stop for each part. Any part may use what is left
// of the budget, and the work of all is then noted.
func (s *Stop) Share(parts int, work func(part int, stop *Stop)) {
	stops, before := make([]*Stop, parts), s.Work()
	InParallel(parts, func(part int) {
		stops[part] = &Stop{ctx: s.ctx, spent: before, budget: s.budget}
		work(part, stops[part])
	})
	for _, part := range stops {
		s.spent += part.Work() - before
		s.budget = min(s.budget, part.budget)
	}
	s.Now()
}

// TooDeep reports whether paths of this length are long for a graph of that many
// nodes: longer than the way across it, were it a square. Searches by distance
// pay for each step of such paths again and again, where a pseudoflow does not.
func TooDeep(length, nodes int) bool {
	const alwaysShort = 16
	return length > alwaysShort && int64(length)*int64(length) > 4*int64(nodes)
}
