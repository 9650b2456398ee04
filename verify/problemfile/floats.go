package problemfile

import (
	"context"
	"errors"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"example.com/polycond/floatsolver"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// Floats rounds a problem and its step rule to float64. It is the one bridge
// from the exact packages to the float solver.
func Floats(p verify.Problem) (floatsolver.Problem, floatsolver.StepRule, error) {
	constants, err := p.Constants()
	if err != nil {
		return floatsolver.Problem{}, nil, err
	}
	rounded := floatsolver.Problem{Atoms: dense(p.Atoms)}
	var e rational.Matrix
	switch o := p.Objective.(type) {
	case verify.Quadratic:
		if e = o.E; e != nil {
			o.Q = e.Transpose().Mul(o.Q.Mul(e))
		}
		rounded.Objective = floatsolver.Quadratic{Q: dense(o.Q), B: floats(o.B), Constant: float(o.Constant)}
	case verify.LeastSquares:
		e = o.X
		rounded.Objective = floatsolver.LeastSquares{X: dense(o.X), Y: floats(o.Y), B: floats(o.B)}
	case verify.Logistic:
		if o.RidgeOnPredictions {
			e = o.X
		}
		rounded.Objective = floatsolver.Logistic{
			X: dense(o.X), Y: floats(o.Y), B: floats(o.B), Ridge: float(o.Ridge), RidgeOnPredictions: o.RidgeOnPredictions,
		}
	default:
		return floatsolver.Problem{}, nil, errors.New("a stated objective has constants but no formula, so it cannot be run")
	}
	switch {
	case constants.Step == verify.ExactStep:
		return rounded, nil, nil
	case constants.Step == verify.CompositeStep && e != nil:
		return rounded, floatsolver.CompositeStep{E: dense(e), L: float(constants.Lipschitz)}, nil
	}
	return rounded, floatsolver.LipschitzStep{L: float(constants.Lipschitz)}, nil
}

func dense(m rational.Matrix) *mat.Dense {
	rounded := mat.NewDense(len(m), m.Columns(), nil)
	for i, row := range m {
		rounded.SetRow(i, row.Floats())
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
	if x == nil {
		return 0
	}
	rounded, _ := x.Float64()
	return rounded
}

// NearOptimum proposes weights at which a logistic objective is nearly least, for
// [verify.OptimalValue]. It returns nil for other objectives, or if floats fail.
func NearOptimum(ctx context.Context, p verify.Problem) rational.Vector {
	const enough = 100_000
	if _, ok := p.Objective.(verify.Logistic); !ok {
		return nil
	}
	rounded, step, err := Floats(verify.Problem{Atoms: p.Atoms, Objective: p.Objective})
	if err != nil {
		return nil
	}
	last, err := floatsolver.Minimise(ctx, rounded, floatsolver.Settings{Step: step, Iterations: enough})
	if err != nil {
		return nil
	}
	weights := rational.Zeros(len(p.Atoms))
	for i, weight := range last.Weights {
		weights[i].SetFloat64(weight)
	}
	return weights
}
