package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
)

// AuditOptions say what a trace is held to.
type AuditOptions struct {
	Method Method
	// Rate is the problem's for away steps, from [Rate]. The audit derives those of
	// [Blended] and [FullyCorrective] from it. With nil there is no linear envelope.
	Rate *big.Rat

	// AnyStepLength is for solvers with a rule of their own, such as 2/(k+2). It
	// leaves out the checks of the decrease and the envelopes.
	AnyStepLength bool
	// Backtracking is a τ ≥ 1 for which the solver's estimate of L never passes τL. The
	// trace is then held to the step rule with τL. Nil means 1.
	Backtracking *big.Rat
	// Lazy is for solvers that make do with an atom that is good enough. Their steps may
	// go anywhere downhill, or nowhere, and their gap is an estimate.
	Lazy bool
	// SparsityControl is the K ≥ 1 of blended and lazy methods: they take a step whose
	// slope is 1/K of the gap, or of its estimate. Nil means 2, as in FrankWolfe.jl.
	SparsityControl *big.Rat

	// Floor is the relative error allowed to the solver's own arithmetic. Nil
	// means 1e-13, some hundreds of roundings in float64.
	Floor *big.Rat
	// NearOptimum is passed to [OptimalValue]. It may be nil.
	NearOptimum rational.Vector
	// History asks for [Verdict.History].
	History bool
}

func (o AuditOptions) withDefaults() AuditOptions {
	o.Backtracking = cmp.Or(o.Backtracking, big.NewRat(1, 1))
	o.SparsityControl = cmp.Or(o.SparsityControl, big.NewRat(2, 1))
	o.Floor = cmp.Or(o.Floor, big.NewRat(1, 1e13))
	return o
}

// check needs the defaults to be filled in.
func (o AuditOptions) check() error {
	one := big.NewRat(1, 1)
	switch {
	case !o.Method.isKnown():
		return fmt.Errorf("method %d is unknown", o.Method)
	case o.Rate != nil && (o.Rate.Sign() <= 0 || o.Rate.Cmp(one) >= 0):
		return errors.New("the rate must lie strictly between 0 and 1")
	case o.Floor.Sign() < 0 || o.Floor.Cmp(one) >= 0:
		return errors.New("the floor must be at least 0 and below 1")
	case o.Backtracking.Cmp(one) < 0:
		return errors.New("the backtracking factor must be at least 1")
	case o.SparsityControl.Cmp(one) < 0:
		return errors.New("the sparsity control must be at least 1")
	}
	return nil
}

// neededPrecision keeps the audit's own rounding from swamping the floor.
func (o AuditOptions) neededPrecision() enclosure.Precision {
	if o.Floor.Cmp(big.NewRat(1, 1e14)) < 0 {
		return enclosure.Fine
	}
	return enclosure.Fast
}

// Audit checks a solver's trace against what the theory says of the problem. It
// computes with the interval of values that each reading could stand for, and
// rounds outwards, so a violation is proved. A consistent trace is only not refuted.
//
// If ctx ends among the rows, the verdict on those before comes with its error.
func Audit(ctx context.Context, problem Problem, trace []TraceRow, options AuditOptions) (*Verdict, error) {
	auditor, err := NewAuditor(ctx, problem)
	if err != nil {
		return nil, err
	}
	return auditor.Audit(ctx, trace, options)
}

// An Auditor makes several audits on one problem, and finds f* and the diameter only once.
// It is not safe for concurrent use.
type Auditor struct {
	f         *expansion
	constants Constants
	polytope  *polytope

	// These are found when an audit first needs them.
	optimalLower, optimalUpper *big.Rat
	diameterSquared            *big.Rat
	enclosed                   map[enclosure.Precision]*enclosedProblem
}

// NewAuditor validates a problem, and proves the constants of its step rule.
func NewAuditor(ctx context.Context, problem Problem) (*Auditor, error) {
	f, constants, err := problem.analyse(ctx)
	if err != nil {
		return nil, err
	}
	return &Auditor{
		f:         f,
		constants: constants,
		polytope:  f.polytope,
		enclosed:  make(map[enclosure.Precision]*enclosedProblem),
	}, nil
}

// Constants returns those of the step rule that traces are held to.
func (a *Auditor) Constants() Constants { return a.constants }

// Audit is the function [Audit] for the auditor's problem.
func (a *Auditor) Audit(ctx context.Context, trace []TraceRow, options AuditOptions) (*Verdict, error) {
	options = options.withDefaults()
	if err := errors.Join(options.check(), a.checkTrace(trace)); err != nil {
		return nil, err
	}
	if err := a.prepare(ctx, options); err != nil {
		return nil, err
	}
	in, err := a.newInspection(ctx, trace, options)
	if err != nil {
		return nil, err
	}
	err = in.checkRows(ctx)
	return in.conclude(), err
}

// prepare finds what these options need and no earlier audit has found.
func (a *Auditor) prepare(ctx context.Context, options AuditOptions) error {
	if a.f.stated == nil && (a.optimalUpper == nil || options.NearOptimum != nil) {
		lower, upper, err := a.f.bracketOptimum(ctx, options.NearOptimum)
		if err != nil {
			return err
		}
		a.optimalLower = lower
		a.optimalUpper = upper
	}
	if a.diameterSquared == nil && !options.AnyStepLength {
		found, err := a.polytope.diameter(ctx, a.constants.Metric)
		if err != nil {
			return err
		}
		a.diameterSquared = found.squared
	}
	precision := options.neededPrecision()
	if a.enclosed[precision] == nil {
		a.enclosed[precision] = a.enclose(precision)
	}
	return nil
}
