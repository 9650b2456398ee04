package exactlp

import (
	"fmt"
	"math/big"

	"example.com/polycond/rational"
)

// A Problem is the linear program
//
//	minimise (or maximise)  Constant + Σ Costⱼ·xⱼ
//
// with each variable xⱼ, and each constraint's sum of terms, within its bounds.
type Problem struct {
	Maximise    bool
	Constant    *big.Rat // nil means 0
	Variables   []Variable
	Constraints []Constraint
}

// A Variable is one unknown. Its zero value is free and costs nothing.
type Variable struct {
	Name   string   // optional
	Cost   *big.Rat // nil means 0
	Bounds Bounds
}

// A Constraint bounds a sum of terms. Terms in the same variable add up.
type Constraint struct {
	Name   string // optional
	Terms  []Term
	Bounds Bounds
}

// A Term is a multiple of a variable.
type Term struct {
	Variable    int // an index into [Problem.Variables]
	Coefficient *big.Rat
}

// Terms returns the terms of Σ coefficients[j]·xⱼ.
func Terms(coefficients rational.Vector) []Term {
	terms := make([]Term, len(coefficients))
	for j, coefficient := range coefficients {
		terms[j] = Term{Variable: j, Coefficient: coefficient}
	}
	return terms
}

// Bounds is a closed interval. A nil end is infinite.
type Bounds struct {
	Lower, Upper *big.Rat
}

// AtLeast returns the interval [x, ∞).
func AtLeast(x *big.Rat) Bounds { return Bounds{Lower: x} }

// AtMost returns the interval (−∞, x].
func AtMost(x *big.Rat) Bounds { return Bounds{Upper: x} }

// EqualTo returns the interval [x, x].
func EqualTo(x *big.Rat) Bounds { return Bounds{Lower: x, Upper: x} }

func (b Bounds) empty() bool { return b.Lower != nil && b.Upper != nil && b.Lower.Cmp(b.Upper) > 0 }
func (b Bounds) fixed() bool { return b.Lower != nil && b.Upper != nil && b.Lower.Cmp(b.Upper) == 0 }

func (p Problem) validate() error {
	for i, constraint := range p.Constraints {
		for k, term := range constraint.Terms {
			if term.Variable < 0 || term.Variable >= len(p.Variables) {
				return fmt.Errorf("exactlp: Constraints[%d].Terms[%d] uses variable %d, but there are %d variables, indexed from 0",
					i, k, term.Variable, len(p.Variables))
			}
			if term.Coefficient == nil {
				return fmt.Errorf("exactlp: Constraints[%d].Terms[%d] has a nil coefficient", i, k)
			}
		}
	}
	return nil
}

// A Status is the outcome of a linear program.
type Status string

// The three outcomes.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
)

func (s Status) String() string { return string(s) }

// A Solution is an outcome with its witness. Fields that the outcome does not use
// are nil.
//
// Write A for the constraints' coefficients and c for the costs. For any y, the
// identity cᵀx = yᵀ(Ax) + (c − Aᵀy)ᵀx and the bounds on Ax and on x give a bound
// on cᵀx. Dual and Farkas are such vectors y.
type Solution struct {
	Status Status

	// Objective is the optimal value, the constant included.
	Objective *big.Rat

	// Primal is a feasible point: an optimal one, or where Ray starts.
	Primal rational.Vector

	// Dual has one shadow price for each constraint. The bound that it gives
	// equals Objective.
	Dual rational.Vector

	// Farkas proves infeasibility: with c = 0, the lower bound that it gives is
	// positive. It is zero if some lower bound is simply above its upper bound.
	Farkas rational.Vector

	// Ray is a direction that stays feasible and improves the objective without end.
	Ray rational.Vector
}
