package polycond_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp" //nolint:misspell // gonum's path

	"example.com/polycond/exactlp"
	"example.com/polycond/floatsolver"
	"example.com/polycond/rational"
)

func denseOf(m rational.Matrix) *mat.Dense {
	return mat.NewDense(len(m), m.Columns(), slices.Concat(m...).Floats())
}

func wantClose(what string, estimate, exact float64) error {
	if !(math.Abs(estimate-exact) <= 1e-8*(1+math.Abs(exact))) {
		return fmt.Errorf("%s: %g in floats, %g exactly", what, estimate, exact)
	}
	return nil
}

func TestPhiAgreesWithTheFloatEstimate(t *testing.T) {
	forSamples(t, 300, polytopes(5, 12), func(s sample) error {
		squared, _ := phiOf(t, s.atoms()).Squared.Float64()
		return wantClose("Φ", must(floatsolver.EstimatePhi(t.Context(), denseOf(s.atoms()))), math.Sqrt(squared))
	})
}

// The program is to minimise cᵀx subject to Ax = b and x ≥ 0, with the atoms as the
// columns of A. gonum's method needs independent rows and no zero column, and may
// cycle on a degenerate vertex, which a right-hand side of large numbers avoids.
func TestSimplexAgreesWithGonum(t *testing.T) {
	var optimal, infeasible, unbounded atomic.Bool
	t.Cleanup(func() {
		if !t.Failed() && (!optimal.Load() || !infeasible.Load() || !unbounded.Load()) {
			t.Error("the samples do not reach all three outcomes")
		}
	})
	forSamples(t, 400, polytopes(4, 10), func(s sample) error {
		columns := slices.DeleteFunc(s.atoms(), rational.Vector.IsZero)
		a := columns.Transpose()
		if a.Rank() < len(a) || len(a) == len(columns) {
			return nil
		}
		random := s.random()
		b := randomVector(random, len(a), 1e6).Scale(big.NewRat(1, 1e5))
		c := randomVector(random, len(columns), 1000)
		var p exactlp.Problem
		for _, cost := range c {
			p.Variables = append(p.Variables, exactlp.Variable{Cost: cost, Bounds: exactlp.AtLeast(new(big.Rat))})
		}
		for i, row := range a {
			p.Constraints = append(p.Constraints, exactlp.Constraint{Terms: exactlp.Terms(row), Bounds: exactlp.EqualTo(b[i])})
		}
		exact := must(exactlp.Solve(t.Context(), p))
		value, _, err := lp.Simplex(c.Floats(), denseOf(a), b.Floats(), 1e-9, nil)
		switch {
		case exact.Status == exactlp.Optimal && err == nil:
			optimal.Store(true)
			want, _ := exact.Objective.Float64()
			return wantClose("the optimum", value, want)
		case exact.Status == exactlp.Infeasible && errors.Is(err, lp.ErrInfeasible):
			infeasible.Store(true)
		case exact.Status == exactlp.Unbounded && errors.Is(err, lp.ErrUnbounded):
			unbounded.Store(true)
		default:
			return fmt.Errorf("with b = %v and c = %v the program is %s, but gonum gives %g, %w", b, c, exact.Status, value, err)
		}
		return nil
	})
}
