package verify

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// A Problem is to minimise a convex function f over the hull of some atoms, by
// Frank-Wolfe with one step rule.
type Problem struct {
	Atoms rational.Matrix // one per row

	// Shape, if set, describes the polytope. Atoms is then its list, or nil if that
	// would be too long.
	Shape shape.Shape

	Objective Objective
	Step      StepRule // zero means the objective's own rule
	Lipschitz *big.Rat // the L that the step rule uses; nil means the least that is known
}

// An Objective is a [Quadratic], a [LeastSquares], a [Logistic] or a [Stated].
// In each of them a nil B is zero, and a nil E is the identity.
type Objective interface {
	// expand validates a function on R^m and writes it in the common form.
	expand(m int) (*expansion, error)
	// encode writes it for a certificate.
	encode() cert.Function
}

// An expansion is an objective h(Eu) + ⟨b,u⟩ multiplied out:
//
//	f(u) = ½⟨u,qu⟩ + ⟨linear,u⟩ + constant + Σ log(1 + exp(−⟨margins[i],u⟩)).
type expansion struct {
	q        rational.Matrix // nil when f is only stated
	linear   rational.Vector
	constant *big.Rat
	margins  rational.Matrix

	rule          StepRule        // the objective's own
	e             rational.Matrix // nil for the identity
	inner         rational.Matrix // the Hessian of h, when it is a given matrix
	mu, lipschitz *big.Rat        // of h, when they are known without eigenvalues
	stated        *Stated
}

func (f *expansion) isQuadratic() bool { return f.q != nil && f.margins == nil }

// Quadratic is f(u) = ½⟨Eu,QEu⟩ + ⟨B,u⟩ + Constant, with Q symmetric and positive
// semidefinite. An indefinite Q gets a [*rational.IndefiniteError], which holds a
// direction that shows it. Its own step rule is [ExactStep].
type Quadratic struct {
	Q, E     rational.Matrix
	B        rational.Vector
	Constant *big.Rat // nil means 0

	// Repair allows adding to Q the least power of ten times the identity that makes it
	// semidefinite, if that is of the size of the rounding in its entries.
	Repair bool
}

func (o Quadratic) expand(m int) (*expansion, error) {
	f := &expansion{q: o.Q, constant: new(big.Rat), rule: ExactStep, e: o.E, inner: o.Q}
	if o.Constant != nil {
		f.constant = o.Constant
	}
	size := m
	if o.E != nil {
		if err := checkColumns("E", o.E, m); err != nil {
			return nil, err
		}
		size = len(o.E)
	}
	if err := o.Q.ValidateMetric(size); err != nil {
		return nil, fmt.Errorf("the matrix Q %w", err)
	}
	if o.E != nil {
		f.q = o.E.Transpose().Mul(o.Q.Mul(o.E))
	}
	return f, f.setLinear(o.B, m)
}

// LeastSquares is f(u) = ½‖Xu − Y‖² + ⟨B,u⟩. Its own step rule is [ExactStep],
// and its E is X.
type LeastSquares struct {
	X    rational.Matrix // one sample per row
	Y, B rational.Vector
}

func (o LeastSquares) expand(m int) (*expansion, error) {
	if err := checkSamples(o.X, o.Y, m); err != nil {
		return nil, err
	}
	one := big.NewRat(1, 1)
	f := &expansion{q: gramOf(o.X), constant: halfOf(o.Y.Dot(o.Y)), rule: ExactStep, e: o.X, mu: one, lipschitz: one}
	if err := f.setLinear(o.B, m); err != nil {
		return nil, err
	}
	f.linear = f.linear.Sub(o.X.Combine(o.Y))
	return f, nil
}

// Logistic is f(u) = Σ log(1 + exp(−Yᵢ⟨Xᵢ,u⟩)) + ½·Ridge·‖Eu‖² + ⟨B,u⟩, with
// labels Yᵢ = ±1 and Ridge > 0. Its own step rule is [CompositeStep].
type Logistic struct {
	X                  rational.Matrix // one sample per row
	Y, B               rational.Vector
	Ridge              *big.Rat
	RidgeOnPredictions bool // E is X, and not the identity
}

func (o Logistic) expand(m int) (*expansion, error) {
	if err := checkSamples(o.X, o.Y, m); err != nil {
		return nil, err
	}
	if o.Ridge == nil || o.Ridge.Sign() <= 0 {
		return nil, errors.New("the ridge must be positive: the logistic loss alone is not strongly convex")
	}
	f := &expansion{q: rational.Identity(m).Scale(o.Ridge), constant: new(big.Rat), rule: CompositeStep}
	if o.RidgeOnPredictions {
		f.q, f.e = gramOf(o.X).Scale(o.Ridge), o.X
		f.mu, f.lipschitz = o.Ridge, new(big.Rat).Add(o.Ridge, big.NewRat(1, 4))
	}
	for i, label := range o.Y {
		if new(big.Rat).Abs(label).Cmp(big.NewRat(1, 1)) != 0 {
			return nil, fmt.Errorf("label %d of y is %s, and must be 1 or -1", i+1, label.RatString())
		}
		f.margins = append(f.margins, o.X[i].Scale(label))
	}
	return f, f.setLinear(o.B, m)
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

func (o Stated) expand(m int) (*expansion, error) {
	switch {
	case o.Mu == nil || o.Mu.Sign() <= 0:
		return nil, errors.New("mu must be positive")
	case o.Lipschitz == nil || o.Lipschitz.Cmp(o.Mu) < 0:
		return nil, errors.New("the Lipschitz constant must be at least mu")
	case o.GradientBound != nil && o.GradientBound.Sign() < 0:
		return nil, errors.New("the gradient bound must not be negative")
	}
	if o.Minimiser != nil {
		if err := o.Minimiser.Validate(m); err != nil {
			return nil, fmt.Errorf("the minimiser %w", err)
		}
	}
	f := &expansion{rule: LipschitzStep, e: o.E, mu: o.Mu, lipschitz: o.Lipschitz, stated: &o}
	if o.E != nil {
		if err := checkColumns("E", o.E, m); err != nil {
			return nil, err
		}
		f.rule = CompositeStep
	}
	return f, f.setLinear(o.B, m)
}

// maxObjectiveSize keeps one long row of data from demanding a vast Hessian.
const maxObjectiveSize = 1000

func (p Problem) expand() (*expansion, error) {
	if err := p.Atoms.Validate(); err != nil {
		return nil, fmt.Errorf("atoms: %w", err)
	}
	m := p.Atoms.Columns()
	if stated, ok := p.Objective.(Stated); m > maxObjectiveSize && (!ok || stated.E != nil) {
		return nil, fmt.Errorf("%d coordinates are past the limit of %d for an objective with a matrix", m, maxObjectiveSize)
	}
	switch p.Objective.(type) {
	case Quadratic, LeastSquares, Logistic, Stated:
		return p.Objective.expand(m)
	}
	return nil, fmt.Errorf("the objective is %T, and must be a Quadratic, LeastSquares, Logistic or Stated value", p.Objective)
}

func (f *expansion) setLinear(b rational.Vector, m int) error {
	if f.linear = b; b == nil {
		f.linear = rational.Zeros(m)
	}
	if err := f.linear.Validate(m); err != nil {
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
	if a.Columns() != m {
		return fmt.Errorf("the matrix %s has %d columns, but the atoms have %d coordinates", name, a.Columns(), m)
	}
	return nil
}

// gramOf returns aᵀa. Nil, the identity, stays nil.
func gramOf(a rational.Matrix) rational.Matrix {
	if a == nil {
		return nil
	}
	// Data have many rows, and in integers their sums need no gcd.
	columns := intvec.Points(a.Transpose())
	gram := make(rational.Matrix, len(columns))
	for i, column := range columns {
		gram[i] = make(rational.Vector, len(columns))
		for j, other := range columns[:i+1] {
			gram[i][j] = intvec.Value(column.Front(), other).Over(column.Last()).Rat()
			gram[j][i] = gram[i][j]
		}
	}
	return gram
}

// plusScaled returns a + t·b.
func plusScaled(a rational.Matrix, t *big.Rat, b rational.Matrix) rational.Matrix {
	sum := make(rational.Matrix, len(a))
	for i := range a {
		sum[i] = a[i].Add(b[i].Scale(t))
	}
	return sum
}

func halfOf(x *big.Rat) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(1, 2)) }
