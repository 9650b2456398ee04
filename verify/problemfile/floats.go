package problemfile

import (
	"errors"
	"fmt"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"example.com/polycond/floatsolver"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// Floats rounds a problem and its step rule to float64. It is the one bridge from the exact
// packages to the float solver, and does no exact work: it finds L, and judges Q, in floats.
//
// The step rule is nil for exact line search. The result has no Atoms if the problem lists
// none; [floatsolver.MinimiseOver] then takes the shape's float oracle.
func Floats(p verify.Problem) (floatsolver.Problem, floatsolver.StepRule, error) {
	if err := p.Validate(); err != nil {
		return floatsolver.Problem{}, nil, err
	}
	f, err := roundObjective(p.Objective)
	if err != nil {
		return floatsolver.Problem{}, nil, err
	}
	step, err := f.stepRule(p.StepRule(), p.Lipschitz)
	if err != nil {
		return floatsolver.Problem{}, nil, err
	}
	return floatsolver.Problem{Atoms: dense(p.Atoms), Objective: f.objective}, step, nil
}

// A roundedObjective is h(Eu) + ⟨b,u⟩ in floats. Its costly parts are found on demand.
type roundedObjective struct {
	objective floatsolver.Objective
	e         *mat.Dense        // nil for the identity
	innerL    func() float64    // the Lipschitz constant of ∇h, if there is an E
	hessian   func() *mat.Dense // at least ∇²f
}

func roundObjective(objective verify.Objective) (roundedObjective, error) {
	switch o := objective.(type) {
	case verify.Quadratic:
		return roundQuadratic(o)
	case verify.LeastSquares:
		x := dense(o.X)
		return roundedObjective{
			objective: floatsolver.LeastSquares{X: x, Y: floats(o.Y), B: floats(o.B)},
			e:         x,
			innerL:    func() float64 { return 1 },
			hessian:   func() *mat.Dense { return scaledGram(1, x) },
		}, nil
	case verify.Logistic:
		return roundLogistic(o), nil
	}
	return roundedObjective{}, errors.New("a stated objective has constants but no formula, so it cannot be run")
}

func roundQuadratic(o verify.Quadratic) (roundedObjective, error) {
	inner, err := convexPart(dense(o.Q), o.Repair)
	if err != nil {
		return roundedObjective{}, err
	}
	q := inner
	e := dense(o.E)
	if e != nil {
		q = new(mat.Dense)
		q.Product(e.T(), inner, e)
	}
	return roundedObjective{
		objective: floatsolver.Quadratic{Q: q, B: floats(o.B), Constant: float(o.Constant)},
		e:         e,
		innerL:    func() float64 { return aboveEigenvalues(inner) },
		hessian:   func() *mat.Dense { return q },
	}, nil
}

// roundLogistic uses that log(1 + eᶻ) has a curvature of at most 1/4.
func roundLogistic(o verify.Logistic) roundedObjective {
	x := dense(o.X)
	ridge := float(o.Ridge)
	f := roundedObjective{
		objective: floatsolver.Logistic{X: x, Y: floats(o.Y), B: floats(o.B), Ridge: ridge, RidgeOnPredictions: o.RidgeOnPredictions},
		hessian:   func() *mat.Dense { return plusIdentity(scaledGram(0.25, x), ridge) },
	}
	if o.RidgeOnPredictions || ridge == 0 {
		f.e = x
		f.innerL = func() float64 { return ridge + 0.25 }
		f.hessian = func() *mat.Dense { return scaledGram(ridge+0.25, x) }
	}
	return f
}

// stepRule takes the caller's L, or nil for the least that is known.
func (f roundedObjective) stepRule(rule verify.StepRule, given *big.Rat) (floatsolver.StepRule, error) {
	if rule == verify.ExactStep {
		return nil, nil
	}
	if rule == verify.LipschitzStep || f.e == nil {
		hessian := f.hessian()
		m, _ := hessian.Dims()
		lipschitz, err := chooseLipschitz(aboveEigenvalues(hessian), given, func(l float64) bool {
			return isAbove(plusIdentity(mat.NewDense(m, m, nil), l), hessian)
		})
		return floatsolver.LipschitzStep{L: lipschitz}, err
	}
	lipschitz, err := chooseLipschitz(f.innerL(), given, func(l float64) bool {
		return isAbove(scaledGram(l, f.e), f.hessian())
	})
	return floatsolver.CompositeStep{E: f.e, L: lipschitz}, err
}

func chooseLipschitz(known float64, given *big.Rat, suffices func(float64) bool) (float64, error) {
	if given == nil {
		return known, nil
	}
	lipschitz := float(given)
	if lipschitz < known && !suffices(lipschitz) {
		return 0, fmt.Errorf("the constant L = %v is too small; %v will do", lipschitz, known)
	}
	return lipschitz, nil
}

// dense and the next two keep nil as it is, or as 0.
func dense(m rational.Matrix) *mat.Dense {
	if m == nil {
		return nil
	}
	rounded := mat.NewDense(len(m), m.Columns(), nil)
	for i, row := range m {
		for j, x := range row {
			rounded.Set(i, j, float(x))
		}
	}
	return rounded
}

func floats(v rational.Vector) []float64 {
	if v == nil {
		return nil
	}
	return v.Floats()
}

func float(x *big.Rat) float64 {
	if x == nil || x.Sign() == 0 {
		return 0
	}
	rounded, _ := x.Float64() // rounding is the purpose
	return rounded
}
