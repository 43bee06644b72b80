package engine

import "maps"

// A Leg is one solver's turn in a relay.
type Leg struct {
	Solver *Solver
	// Work is its budget, in the units of Stop.After. The last leg has none.
	Work int64
	// Patience, if not 0, is the waste that it may report to Stop.Falter.
	Patience int64
	// Mirrored has it move the deficits, not the excesses, if its engine is a Mirrorer.
	// It then cannot tell the cut, so the next leg follows in any case.
	Mirrored bool
	// Unless, if not nil, looks at the engine before it has done anything, and
	// reports whether to pass the leg over.
	Unless func(Engine) bool
	// Afresh has it start from no flow, and not from that of the leg before.
	Afresh bool
}

// A Mirrorer is an engine that can swap the source with the sink, and back, between runs.
type Mirrorer interface{ Mirror() }

// Relay returns a solver that runs the legs in turn until one finishes. A leg
// that spends its budget hands its residual graph to the next, unless that starts afresh.
func Relay(legs ...Leg) *Solver {
	return &Solver{Name: legs[0].Solver.Name, Open: func(p Problem) (Engine, error) {
		e, err := legs[0].Solver.Open(p)
		return &relay{Engine: e, legs: legs, problem: p}, err
	}}
}

type relay struct {
	Engine       // that of legs[0]
	legs   []Leg // those that have not given up

	problem Problem
	begun   bool   // legs[0] has run before
	handed  Counts // of the legs that gave up in the last Run
}

func (r *relay) Run(stop *Stop) error {
	r.handed = Counts{}
	for len(r.legs) > 1 {
		leg := r.legs[0]
		if r.begun || leg.Unless == nil || !leg.Unless(r.Engine) {
			r.begun = true
			done, spent, err := r.runLeg(stop)
			if done || err != nil || stop.Now() {
				return err
			}
			r.handed = r.Counts()
			if spent {
				r.handed["handovers"]++
			}
		}
		unused := !r.begun && leg.Solver == r.legs[1].Solver
		r.legs, r.begun = r.legs[1:], false
		if unused {
			continue // its engine serves
		}
		if err := r.handTo(r.legs[0]); err != nil {
			return err
		}
	}
	return r.Engine.Run(stop)
}

// runLeg reports whether the present leg has found the cut, or else has spent its budget.
func (r *relay) runLeg(stop *Stop) (done, spent bool, err error) {
	leg := r.legs[0]
	limited := stop.Within(leg.Work)
	limited.patience = leg.Patience
	mirrorer, mirrored := r.Engine.(Mirrorer)
	if mirrored = mirrored && leg.Mirrored; mirrored {
		mirrorer.Mirror()
		defer mirrorer.Mirror()
	}
	err = r.Engine.Run(limited)
	if limited.OverBudget() {
		return false, true, nil // whatever the engine made of being stopped
	}
	return !mirrored, false, err
}

func (r *relay) handTo(leg Leg) (err error) {
	next := leg.Solver
	if leg.Afresh {
		r.Engine, err = Reopen(next, r.problem, r.Engine)
		return err
	}
	if next.Inherit != nil {
		if heir := next.Inherit(r.Engine); heir != nil {
			r.Engine = heir
			return nil
		}
	}
	flows := make([]int64, r.problem.Graph.Edges())
	r.EdgeFlows(flows)
	r.Engine = nil // its memory is not needed beside the next one's
	r.Engine, err = Resume(next, r.problem, flows)
	return err
}

// Counts adds up those of all legs.
func (r *relay) Counts() Counts {
	counts := maps.Clone(r.handed)
	for name, count := range r.Engine.Counts() {
		counts[name] += count
	}
	return counts
}

// Runner returns the engine that is at work in e: a relay's present one, or else e.
func Runner(e Engine) Engine {
	if r, ok := e.(*relay); ok {
		return r.Engine
	}
	return e
}

// NameOf returns the name of the solver that finished the work of e, which solver opened.
func NameOf(e Engine, solver *Solver) string {
	switch e := e.(type) {
	case *resumed:
		return NameOf(e.Engine, solver)
	case *relay:
		return NameOf(e.Engine, e.legs[0].Solver)
	}
	return solver.Name
}
