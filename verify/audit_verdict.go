package verify

import (
	"fmt"
	"math/big"
)

// A Fault names the check that a row fails.
type Fault string

// The faults.
const (
	WrongWeights  Fault = "feasibility" // the weights are not in the simplex, or the point is not in the polytope
	BelowOptimum  Fault = "optimum"     // the objective is below f*
	WrongValue    Fault = "objective"   // the objective is not f at the weights or the point
	WrongGap      Fault = "gap"         // the gap is less than f − f*
	WrongStep     Fault = "step"        // the method would not have moved that way
	AboveEnvelope Fault = "envelope"    // the error is above a certified bound
	PoorDecrease  Fault = "decrease"    // f rose, or fell by less than the step rule ensures
)

// A Violation is a row that no rounding can explain.
type Violation struct {
	Row    int // an index into the trace
	Fault  Fault
	Reason string // for people, so it numbers atoms from 1
}

func violated(fault Fault, format string, args ...any) *Violation {
	return &Violation{Fault: fault, Reason: fmt.Sprintf(format, args...)}
}

// A Verdict is the outcome of an audit.
type Verdict struct {
	Violation *Violation // the first; nil when the trace is consistent
	Passed    Checks

	// StepsChecked counts the steps that are the method's, in direction and in decrease, as
	// far as the digits show. StepsConfirmed leaves out those too small for them to show.
	StepsChecked, StepsConfirmed int

	// OptimalLower ≤ f* ≤ OptimalUpper. For a [Stated] objective the first is nil
	// and the second comes from the trace.
	OptimalLower, OptimalUpper *big.Rat
	// FinalError is the last row's objective less OptimalUpper. It is nil for a [Stated]
	// objective.
	FinalError *big.Rat

	// Floor is what was allowed on every objective value, besides its digits.
	Floor *big.Rat
	// StartsAtAtom says that the first row shows an atom, or f at one.
	StartsAtAtom bool
	// Delay is 0 for a trace that starts at an atom. Any other may begin with
	// this many extra drop steps, so its envelope starts that much later.
	Delay int

	// Curvature is at least C = L·diam², on which the O(C/k) envelope rests. It is nil
	// when the trace is not held to that.
	Curvature *big.Rat
	// Rate is the one that the linear envelope had, for this method and step rule, or nil.
	Rate *big.Rat

	History *History // nil unless it was asked for
}

// Checks say on how many rows each check was made and passed.
type Checks struct {
	Rows        int // all checks that apply to them
	Feasibility int // the weights are in the simplex, or the point is in the polytope
	Optimum     int // the objective is not below f*
	Objective   int // the objective is f at the weights or the point
	Gap         int // the gap is at least f − f*
	Descent     int // the objective has not risen
	Decrease    int // it has fallen as much as the step from the last known point ensures
	Sublinear   int // the error is within the O(C/k) envelope
	Linear      int // the error is within the linear envelope
}

// A History has the error and its envelopes at each row, for a plot. All are decimal
// logarithms, and estimates. One that does not exist is NaN or infinite.
type History struct {
	Error, Linear, Sublinear []float64
}
