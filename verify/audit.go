package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/internal/arith/interval"
	"example.com/polycond/rational"
)

// A Reading is a number as it was printed.
type Reading struct {
	Value     *big.Rat
	Allowance *big.Rat // how far printing may have moved it; nil if not at all
}

// A TraceRow is one iterate of a solver's run.
type TraceRow struct {
	// Iteration counts steps. It may skip, and a last row may repeat it.
	Iteration int
	Objective Reading
	Weights   []Reading // one for each atom, in every row or in none
}

// AuditOptions say what a trace is held to.
type AuditOptions struct {
	Method Method
	// Rate is the problem's, from [Rate]. With nil the envelope is not checked.
	Rate *big.Rat
	// AnyStepLength is for solvers with a rule of their own, such as 2/(k+2). It
	// leaves out the checks of the decrease and of the envelope.
	AnyStepLength bool
	// Floor is the relative error allowed to the solver's own arithmetic. Nil
	// means 1e-13, some hundreds of roundings in float64.
	Floor *big.Rat
	// NearOptimum is passed to [OptimalValue]. Only a logistic objective needs it.
	NearOptimum rational.Vector
}

// A Fault names the check that a row fails.
type Fault string

// The faults.
const (
	WrongWeights  Fault = "feasibility" // the weights are not in the simplex
	BelowOptimum  Fault = "optimum"     // the objective is below f*
	WrongValue    Fault = "objective"   // the objective is not f at the weights
	WrongStep     Fault = "step"        // the method would not have moved that way
	AboveEnvelope Fault = "envelope"    // the error is above the certified bound
	PoorDecrease  Fault = "decrease"    // f rose, or fell by less than the step rule ensures
)

// A Violation is a row that no rounding can explain.
type Violation struct {
	Row    int // an index into the trace
	Fault  Fault
	Reason string // for people, so it numbers atoms from 1
}

// A Verdict is the outcome of an audit.
type Verdict struct {
	Violation    *Violation // the first; nil when the trace is consistent
	StepsChecked int        // steps whose choice and decrease were confirmed

	// OptimalLower ≤ f* ≤ OptimalUpper. For a [Stated] objective the first is nil
	// and the second comes from the trace.
	OptimalLower, OptimalUpper *big.Rat
	// Floor is what was allowed on every objective value, besides its digits.
	Floor *big.Rat
	// Delay is 0 for a trace that starts at an atom. Any other may begin with
	// this many extra drop steps, so its envelope starts that much later.
	Delay int
}

// Audit checks a solver's trace against what the theory says of the problem. It
// computes with the interval of values that each reading could stand for, and
// rounds outwards, so a violation is proved. A consistent trace is only not refuted.
func Audit(ctx context.Context, problem Problem, trace []TraceRow, options AuditOptions) (*Verdict, error) {
	f, constants, err := problem.analyse(ctx)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(options.check(), checkTrace(trace, len(problem.Atoms))); err != nil {
		return nil, err
	}
	a := newAuditor(problem.Atoms, f, constants, trace, options)
	verdict := new(Verdict)
	if f.stated != nil {
		verdict.OptimalUpper = a.lowestShown()
	} else {
		verdict.OptimalLower, verdict.OptimalUpper, err = f.bracketOptimum(ctx, options.NearOptimum)
		if err != nil {
			return nil, err
		}
		a.optimumBelow = new(interval.Of(verdict.OptimalLower))
	}
	a.optimumAbove = interval.Of(verdict.OptimalUpper)
	for row := 0; row < len(trace) && verdict.Violation == nil; row++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if verdict.Violation = a.checkRow(row); verdict.Violation != nil {
			verdict.Violation.Row = row
		}
	}
	_, verdict.Floor = a.floor.value.Ends()
	verdict.StepsChecked, verdict.Delay = a.stepsChecked, a.delay
	return verdict, nil
}

func (o AuditOptions) check() error {
	one := big.NewRat(1, 1)
	switch {
	case o.Method < AwaySteps || o.Method > Pairwise:
		return fmt.Errorf("method %d is unknown", o.Method)
	case o.Rate != nil && (o.Rate.Sign() <= 0 || o.Rate.Cmp(one) >= 0):
		return errors.New("the rate must lie strictly between 0 and 1")
	case o.Floor != nil && (o.Floor.Sign() < 0 || o.Floor.Cmp(one) >= 0):
		return errors.New("the floor must be at least 0 and below 1")
	}
	return nil
}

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

func checkTrace(trace []TraceRow, atoms int) error {
	if len(trace) == 0 {
		return errors.New("the trace has no rows")
	}
	if len(trace[0].Weights) == 0 {
		atoms = 0
	}
	for i, row := range trace {
		if row.Iteration < 0 || row.Iteration > maxIteration {
			return &TraceError{i, fmt.Sprintf("iteration %d is not between 0 and %d", row.Iteration, maxIteration)}
		}
		if i > 0 {
			if before := trace[i-1].Iteration; row.Iteration < before || row.Iteration == before && i < len(trace)-finalRepeats {
				return &TraceError{i, fmt.Sprintf("iteration %d follows iteration %d; a trace holds one run, in order", row.Iteration, before)}
			}
		}
		if len(row.Weights) != atoms {
			return &TraceError{i, fmt.Sprintf("there are %d weights, expected %d", len(row.Weights), atoms)}
		}
		for _, reading := range append([]Reading{row.Objective}, row.Weights...) {
			if reading.Value == nil || reading.Allowance != nil && reading.Allowance.Sign() < 0 {
				return &TraceError{i, "a reading has no value, or a negative allowance"}
			}
		}
	}
	return nil
}
