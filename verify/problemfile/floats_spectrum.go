package problemfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
)

// These are relative to the size of a matrix.
const (
	noise           = 1e-14 // what float64 does to an eigenvalue
	printedRounding = 1e-5  // what single precision, or six digits, may have done
)

// convexPart returns the symmetric part of Q, unless that is indefinite by more than rounding.
// With repair it adds the least power of ten times I that makes up for the rounding.
func convexPart(q *mat.Dense, repair bool) (*mat.Dense, error) {
	symmetric := new(mat.Dense)
	symmetric.Apply(func(i, j int, x float64) float64 { return x/2 + q.At(j, i)/2 }, q)
	size := mat.Norm(symmetric, 2)
	if math.IsInf(size, 0) || math.IsNaN(size) {
		return nil, errors.New("the matrix Q is not finite in float64")
	}
	if size == 0 || isDefinite(plusIdentity(symmetric, noise*size)) {
		return symmetric, nil
	}
	least := slices.Min(eigenvalues(symmetric))
	if least < -printedRounding*size {
		return nil, fmt.Errorf("the matrix Q is not positive semidefinite: it has an eigenvalue of about %.3g", least)
	}
	if repair && least < 0 {
		return plusIdentity(symmetric, math.Pow10(int(math.Ceil(math.Log10(-least))))), nil
	}
	return symmetric, nil
}

// aboveEigenvalues returns the greatest eigenvalue of a symmetric matrix if that stands on its
// diagonal, and otherwise six digits that are just above it. Package verify proves the same
// number, so an audit holds a run to the L that it used.
func aboveEigenvalues(a *mat.Dense) float64 {
	greatest := slices.Max(eigenvalues(a))
	n, _ := a.Dims()
	onDiagonal := 0.0
	for i := range n {
		onDiagonal = max(onDiagonal, a.At(i, i))
	}
	for _, candidate := range []float64{onDiagonal, sixDigits(greatest)} {
		if candidate >= greatest*(1-noise) {
			return candidate
		}
	}
	return sixDigits(greatest * (1 + 1e-5))
}

func sixDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64) // it reads its own format
	return rounded
}

// eigenvalues returns one NaN for a matrix that is not finite, which the solver then refuses.
func eigenvalues(a *mat.Dense) []float64 {
	var eigen mat.EigenSym
	size := mat.Norm(a, 1)
	if math.IsInf(size, 0) || math.IsNaN(size) || !eigen.Factorize(upperTriangle(a), false) { //nolint:misspell // gonum's name
		return []float64{math.NaN()}
	}
	return eigen.Values(nil)
}

// isAbove reports whether a − b is positive semidefinite, up to noise.
func isAbove(a, b *mat.Dense) bool {
	var difference mat.Dense
	difference.Sub(a, b)
	return isDefinite(plusIdentity(&difference, noise*mat.Norm(b, 2)))
}

func isDefinite(a *mat.Dense) bool {
	return new(mat.Cholesky).Factorize(upperTriangle(a)) //nolint:misspell // gonum's name
}

func upperTriangle(a *mat.Dense) *mat.SymDense {
	n, _ := a.Dims()
	return mat.NewSymDense(n, mat.DenseCopyOf(a).RawMatrix().Data)
}

// scaledGram returns t·xᵀx.
func scaledGram(t float64, x *mat.Dense) *mat.Dense {
	var gram mat.SymDense
	gram.SymOuterK(t, x.T())
	return mat.DenseCopyOf(&gram)
}

// plusIdentity returns a + tI.
func plusIdentity(a *mat.Dense, t float64) *mat.Dense {
	sum := mat.DenseCopyOf(a)
	n, _ := sum.Dims()
	for i := range n {
		sum.Set(i, i, sum.At(i, i)+t)
	}
	return sum
}
