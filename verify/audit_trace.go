package verify

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// A Reading is a number as it was printed. The zero Reading is one that was not logged.
type Reading struct {
	Value     *big.Rat
	Allowance *big.Rat // how far printing may have moved it; nil if not at all
}

func (r Reading) isLogged() bool { return r.Value != nil }

// A TraceRow is one iterate of a solver's run. It needs the objective, the weights or the
// point. Rows may differ in what they have.
type TraceRow struct {
	// Iteration counts steps. It may skip, and the last two rows may repeat it.
	Iteration int
	Objective Reading
	Weights   []Reading // one for each atom
	Point     []Reading // the coordinates of u; not read beside weights
	Gap       Reading   // max⟨∇f(u), u − a⟩ over the atoms, as the solver found it
}

func (r TraceRow) hasIterate() bool { return len(r.Weights) > 0 || len(r.Point) > 0 }

// A TraceError says which row makes a trace unfit for an audit.
type TraceError struct {
	Row    int // an index into the trace
	Reason string
}

func (e *TraceError) Error() string { return fmt.Sprintf("row %d of the trace: %s", e.Row+1, e.Reason) }

const (
	// finalRepeats is how often FrankWolfe.jl logs its last iterate again.
	finalRepeats = 2
	// maxIteration keeps (1−r)^k within the exponents of an interval.
	maxIteration = 1<<31 - 1
)

func (a *Auditor) checkTrace(trace []TraceRow) error {
	if len(trace) == 0 {
		return errors.New("the trace has no rows")
	}
	for i, row := range trace {
		reason := a.whyUnfit(row)
		if reason == "" && i > 0 {
			before := trace[i-1].Iteration
			mayRepeat := i >= len(trace)-finalRepeats
			if row.Iteration < before || row.Iteration == before && !mayRepeat {
				reason = fmt.Sprintf("iteration %d follows iteration %d; a trace holds one run, in order", row.Iteration, before)
			}
		}
		if reason != "" {
			return &TraceError{Row: i, Reason: reason}
		}
	}
	return nil
}

// whyUnfit returns "" for a row that can be audited.
func (a *Auditor) whyUnfit(row TraceRow) string {
	atoms := len(a.polytope.atoms)
	coordinates := a.polytope.shape.Coordinates()
	isNegative := func(r Reading) bool { return r.Allowance != nil && r.Allowance.Sign() < 0 }
	isBad := func(r Reading) bool { return !r.isLogged() || isNegative(r) }
	needsObjective := !row.hasIterate() || a.f.stated != nil
	switch {
	case row.Iteration < 0 || row.Iteration > maxIteration:
		return fmt.Sprintf("iteration %d is not between 0 and %d", row.Iteration, maxIteration)
	case len(row.Weights) > 0 && atoms == 0:
		return "there are weights, but the atoms are too many to list"
	case len(row.Weights) > 0 && len(row.Weights) != atoms:
		return fmt.Sprintf("there are %d weights, expected %d", len(row.Weights), atoms)
	case len(row.Point) > 0 && len(row.Point) != coordinates:
		return fmt.Sprintf("there are %d coordinates, expected %d", len(row.Point), coordinates)
	case needsObjective && !row.Objective.isLogged():
		return "the objective has no value"
	case isNegative(row.Objective), isNegative(row.Gap), slices.ContainsFunc(row.Weights, isBad), slices.ContainsFunc(row.Point, isBad):
		return "a reading has no value, or a negative allowance"
	}
	return ""
}
