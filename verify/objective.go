package verify

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// A Problem is to minimise a convex function f over the hull of some atoms, by
// Frank-Wolfe with one step rule.
type Problem struct {
	Atoms rational.Matrix // one per row

	// Shape, if set, describes the polytope. Atoms is then its list, or nil.
	Shape shape.Shape

	Objective Objective
	Step      StepRule // zero means the objective's own rule
	Lipschitz *big.Rat // the L that the step rule uses; nil means the least that is known
}

// An Objective is a [Quadratic], a [LeastSquares], a [Logistic] or a [Stated].
// In each of them a nil B is zero, and a nil E is the identity.
type Objective interface {
	// validate checks a function on R^m, as far as that takes no arithmetic to speak of.
	validate(m int) error
	ownRule() StepRule
	// expand writes a valid and prepared function in the common form.
	expand(p *polytope) *expansion
	// encode writes it for a certificate.
	encode() cert.Function
}

// Quadratic is f(u) = ½⟨Eu,QEu⟩ + ⟨B,u⟩ + Constant, with Q positive semidefinite. A Q
// that is symmetric but for rounding stands for its symmetric part. An indefinite Q gets
// a [*rational.IndefiniteError], which holds a direction that shows it. Its own step rule
// is [ExactStep].
type Quadratic struct {
	Q, E     rational.Matrix
	B        rational.Vector
	Constant *big.Rat // nil means 0

	// Repair allows adding to Q the least power of ten times the identity that makes it
	// semidefinite, if that is of the size of the rounding in its entries.
	Repair bool

	// proved is the first row of a matrix that [Problem.Prepare] has proved semidefinite.
	// The proof stands for as long as Q is that matrix.
	proved *rational.Vector
}

func (Quadratic) ownRule() StepRule { return ExactStep }

func (o Quadratic) validate(m int) error {
	size := m
	if o.E != nil {
		if err := checkColumns("E", o.E, m); err != nil {
			return err
		}
		size = len(o.E)
	}
	if err := checkNearlySymmetric(o.Q, size); err != nil {
		return fmt.Errorf("the matrix Q %w", err)
	}
	return checkLinear(o.B, m)
}

// LeastSquares is f(u) = ½‖Xu − Y‖² + ⟨B,u⟩. Its own step rule is [ExactStep],
// and its E is X.
type LeastSquares struct {
	X    rational.Matrix // one sample per row
	Y, B rational.Vector
}

func (LeastSquares) ownRule() StepRule { return ExactStep }

func (o LeastSquares) validate(m int) error {
	if err := checkSamples(o.X, o.Y, m); err != nil {
		return err
	}
	return checkLinear(o.B, m)
}

// Logistic is f(u) = Σ log(1 + exp(−Yᵢ⟨Xᵢ,u⟩)) + ½·Ridge·‖Eu‖² + ⟨B,u⟩, with
// labels Yᵢ = ±1 and Ridge ≥ 0. Its own step rule is [CompositeStep].
//
// With a Ridge of 0 its E is X, and μ is the loss's least curvature on the polytope.
type Logistic struct {
	X                  rational.Matrix // one sample per row
	Y, B               rational.Vector
	Ridge              *big.Rat
	RidgeOnPredictions bool // E is X, and not the identity
}

func (Logistic) ownRule() StepRule { return CompositeStep }

func (o Logistic) validate(m int) error {
	if err := checkSamples(o.X, o.Y, m); err != nil {
		return err
	}
	if o.Ridge == nil || o.Ridge.Sign() < 0 {
		return errors.New("the ridge must be positive or 0")
	}
	for i, label := range o.Y {
		if new(big.Rat).Abs(label).Cmp(big.NewRat(1, 1)) != 0 {
			return fmt.Errorf("label %d of y is %s, and must be 1 or -1", i+1, numberInMessage(label))
		}
	}
	return checkLinear(o.B, m)
}

// Stated is any f(u) = h(Eu) + ⟨B,u⟩ for which the caller vouches. Its fields
// are assumptions: nothing can check them. Its own step rule is [LipschitzStep],
// or [CompositeStep] when it has an E.
type Stated struct {
	Mu        *big.Rat // h is Mu-strongly convex
	Lipschitz *big.Rat // ∇h is Lipschitz with this constant
	E         rational.Matrix
	B         rational.Vector

	// GradientBound is at least ‖∇h(Eu)‖ at a minimiser u. Theorem 6 needs it
	// when there is an E and B is not zero.
	GradientBound *big.Rat
	// Minimiser, if not nil, localises Theorem 4. Any point will do whose
	// smallest face holds the minimiser.
	Minimiser rational.Vector
}

func (o Stated) ownRule() StepRule {
	if o.E != nil {
		return CompositeStep
	}
	return LipschitzStep
}

func (o Stated) validate(m int) error {
	switch {
	case o.Mu == nil || o.Mu.Sign() <= 0:
		return errors.New("mu must be positive")
	case o.Lipschitz == nil || o.Lipschitz.Cmp(o.Mu) < 0:
		return errors.New("the Lipschitz constant must be at least mu")
	case o.GradientBound != nil && o.GradientBound.Sign() < 0:
		return errors.New("the gradient bound must not be negative")
	}
	if o.Minimiser != nil {
		if err := o.Minimiser.Validate(m); err != nil {
			return fmt.Errorf("the minimiser %w", err)
		}
	}
	if o.E != nil {
		if err := checkColumns("E", o.E, m); err != nil {
			return err
		}
	}
	return checkLinear(o.B, m)
}

// Coordinates returns m, where the polytope lies in R^m.
func (p Problem) Coordinates() int {
	if p.Shape != nil {
		return p.Shape.Coordinates()
	}
	return p.Atoms.Columns()
}

// maxObjectiveSize keeps one long row of data from demanding a vast Hessian.
const maxObjectiveSize = 1000

// Validate checks that the parts of a problem fit together. It is quick at any size,
// because it leaves out what takes exact arithmetic: that Q is semidefinite, and that
// Lipschitz is large enough.
func (p Problem) Validate() error {
	m := p.Coordinates()
	if p.Shape == nil || p.Atoms != nil {
		if err := p.Atoms.Validate(); err != nil {
			return fmt.Errorf("atoms: %w", err)
		}
		if p.Atoms.Columns() != m {
			return fmt.Errorf("the atoms have %d coordinates, but their shape has %d", p.Atoms.Columns(), m)
		}
	}
	hasMatrix := true
	switch o := p.Objective.(type) {
	case Quadratic, LeastSquares, Logistic:
	case Stated:
		hasMatrix = o.E != nil
	default:
		return fmt.Errorf("the objective is %T, and must be a Quadratic, LeastSquares, Logistic or Stated value", p.Objective)
	}
	if hasMatrix && m > maxObjectiveSize {
		return fmt.Errorf("%d coordinates are past the limit of %d for an objective with a matrix", m, maxObjectiveSize)
	}
	if err := p.Objective.validate(m); err != nil {
		return err
	}
	return p.validateStep()
}

func checkLinear(b rational.Vector, m int) error {
	if b == nil {
		return nil
	}
	if err := b.Validate(m); err != nil {
		return fmt.Errorf("the vector b %w", err)
	}
	return nil
}

func checkSamples(x rational.Matrix, y rational.Vector, m int) error {
	if err := checkColumns("X", x, m); err != nil {
		return err
	}
	if err := y.Validate(len(x)); err != nil {
		return fmt.Errorf("the vector y %w, one for each row of X", err)
	}
	return nil
}

func checkColumns(name string, a rational.Matrix, m int) error {
	if err := a.Validate(); err != nil {
		return fmt.Errorf("the matrix %s: %w", name, err)
	}
	if a.Columns() == m {
		return nil
	}
	hint := ""
	if len(a) == m {
		hint = fmt.Sprintf("; it has %d rows, so it may need transposing", m)
	}
	return fmt.Errorf("the matrix %s has %d columns, but the atoms have %d coordinates%s", name, a.Columns(), m, hint)
}

// numberInMessage writes x exactly, unless that is long.
func numberInMessage(x *big.Rat) string {
	const digits = 20 // enough to tell two float64 apart
	if text := x.RatString(); len(text) <= digits {
		return text
	}
	return rational.Decimal(x, digits)
}
