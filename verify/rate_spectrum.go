package verify

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/polycond/rational"
)

// checkAbove proves that a − b is positive semidefinite.
func checkAbove(a, b rational.Matrix) error {
	return plusScaled(a, big.NewRat(-1, 1), b).ValidateMetric(len(a))
}

// aboveEigenvalues returns the greatest eigenvalue of a positive semidefinite
// matrix, or a short number just above it. Floats propose, checkAbove decides.
func aboveEigenvalues(a rational.Matrix) *big.Rat {
	exactIfDiagonal := slices.MaxFunc(diagonalOf(a), (*big.Rat).Cmp)
	for _, bound := range append(rational.Vector{exactIfDiagonal}, shortNumbersNear(estimateTopEigenvalue(a), 1)...) {
		if checkAbove(rational.Identity(len(a)).Scale(bound), a) == nil {
			return bound
		}
	}
	return traceOf(a)
}

// belowEigenvalues is aboveEigenvalues for the least eigenvalue. It goes through
// the exact inverse, since floats see only the greatest eigenvalue accurately.
func belowEigenvalues(a rational.Matrix) *big.Rat {
	inverse, ok := a.Inverse()
	if !ok {
		return new(big.Rat)
	}
	exactIfDiagonal := slices.MinFunc(diagonalOf(a), (*big.Rat).Cmp)
	estimate := new(big.Rat).Inv(estimateTopEigenvalue(inverse))
	for _, bound := range append(rational.Vector{exactIfDiagonal}, shortNumbersNear(estimate, -1)...) {
		if checkAbove(a, rational.Identity(len(a)).Scale(bound)) == nil {
			return bound
		}
	}
	return new(big.Rat).Inv(traceOf(inverse))
}

func estimateTopEigenvalue(a rational.Matrix) *big.Rat {
	trace := traceOf(a)
	if trace.Sign() == 0 {
		return trace
	}
	// Dividing by the trace brings every entry within the range of float64.
	var entries []float64
	for _, row := range a.Scale(new(big.Rat).Inv(trace)) {
		entries = append(entries, row.Floats()...)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(len(a), entries), false) { //nolint:misspell // gonum's name
		return trace
	}
	return trace.Mul(trace, new(big.Rat).SetFloat64(slices.Max(eigen.Values(nil))))
}

// shortNumbersNear returns x to six digits, which users can type into their
// solvers, and then such a number on the given side of x.
func shortNumbersNear(x *big.Rat, side int64) (numbers rational.Vector) {
	for _, y := range []*big.Rat{x, new(big.Rat).Mul(x, big.NewRat(1e5+side, 1e5))} {
		if short, err := rational.Parse(rational.Decimal(y, 6)); err == nil {
			numbers = append(numbers, short)
		}
	}
	return numbers
}

func diagonalOf(a rational.Matrix) rational.Vector {
	diagonal := make(rational.Vector, len(a))
	for i := range a {
		diagonal[i] = a[i][i]
	}
	return diagonal
}

func traceOf(a rational.Matrix) *big.Rat {
	trace := new(big.Rat)
	for _, x := range diagonalOf(a) {
		trace.Add(trace, x)
	}
	return trace
}
