package verify

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
)

// Bounds on eigenvalues. Floats propose a short number, which users can type into their
// solvers, and an exact test of semidefiniteness decides.

// shortDigits is the length of such a number.
const shortDigits = 6

// shortNearest rounds x to shortDigits.
func shortNearest(x *big.Rat) *big.Rat {
	short, _ := new(big.Rat).SetString(rational.Decimal(x, shortDigits))
	if short == nil { // the exponent is beyond what can be written
		return x
	}
	return short
}

// shortBelow rounds x down to shortDigits.
func shortBelow(x *big.Rat) *big.Rat {
	if x.Sign() == 0 {
		return x
	}
	unit := powerOfTenAbove(new(big.Rat).Abs(x))
	unit.Mul(unit, tenToThe(-shortDigits))
	units := new(big.Rat).Quo(x, unit)
	units.SetInt(new(big.Int).Div(units.Num(), units.Denom()))
	return units.Mul(units, unit)
}

// A spectrum is what floats make of the eigenvalues of a symmetric matrix.
type spectrum struct {
	matrix rational.Matrix
	least  *big.Rat
	noise  *big.Rat // about the greatest error in least
}

func estimateSpectrum(a rational.Matrix) spectrum {
	// Dividing by the greatest entry brings all within the range of float64.
	n := len(a)
	form := quadratic.FormOf(a)
	greatest := big.NewInt(1)
	for _, row := range form {
		if x := slices.MaxFunc(row.Numerators, (*big.Int).CmpAbs); x.CmpAbs(greatest) > 0 {
			greatest.Abs(x)
		}
	}
	scaled := mat.NewSymDense(n, nil)
	for i, row := range form {
		for j, x := range row.Numerators[:i+1] {
			scaled.SetSym(i, j, quadratic.Quotient(x, greatest))
		}
	}
	values := []float64{-float64(n)} // a true bound, should the iteration fail
	var eigen mat.EigenSym
	if eigen.Factorize(scaled, false) { //nolint:misspell // gonum's name
		values = eigen.Values(nil)
	}
	unit := new(big.Rat).SetFrac(greatest, form[0].Denominator)
	unscaled := func(x float64) *big.Rat { return new(big.Rat).Mul(unit, new(big.Rat).SetFloat64(x)) }
	norm := max(-slices.Min(values), slices.Max(values))
	return spectrum{matrix: a, least: unscaled(slices.Min(values)), noise: unscaled(1e-15 * math.Sqrt(float64(n)) * norm)}
}

// isBound proves that no eigenvalue is below bound.
func (s spectrum) isBound(bound *big.Rat) bool {
	return plusIdentity(s.matrix, new(big.Rat).Neg(bound)).ValidateMetric(len(s.matrix)) == nil
}

// isResolved reports whether floats have the least eigenvalue to the given number of digits.
func (s spectrum) isResolved(digits int) bool {
	return new(big.Rat).Mul(s.noise, tenToThe(digits)).Cmp(new(big.Rat).Abs(s.least)) < 0
}

// sharpBound returns the least eigenvalue if that is a short number or on the diagonal, and
// otherwise a short number just below it, or nil.
//
// Proving an eigenvalue itself takes exact elimination, so a large matrix gets only bounds
// that floats can tell from it.
func (s spectrum) sharpBound() *big.Rat {
	const affordable = 120 // seconds
	highest := new(big.Rat).Sub(s.least, s.noise)
	if eliminationCost(s.matrix, len(s.matrix)) <= affordable {
		highest.Add(s.least, new(big.Rat).Mul(s.noise, big.NewRat(100, 1)))
	}
	lower := new(big.Rat).Mul(new(big.Rat).Abs(s.least), tenToThe(1-shortDigits))
	lower.Sub(s.least, lower)
	for _, bound := range []*big.Rat{leastEntry(diagonalOf(s.matrix)), shortNearest(s.least), shortNearest(lower)} {
		if bound.Cmp(highest) <= 0 && s.isBound(bound) {
			return bound
		}
	}
	return nil
}

// clearBound returns a short number below the eigenvalues, by more than the noise.
func (s spectrum) clearBound() *big.Rat {
	for margin := s.noise; ; margin = new(big.Rat).Mul(margin, big.NewRat(100, 1)) {
		if bound := shortBelow(new(big.Rat).Sub(s.least, margin)); s.isBound(bound) {
			return bound
		}
	}
}

// positiveBound is clearBound for a semidefinite matrix. If the noise hides the least
// eigenvalue, it tries two powers of ten below the noise, and then settles for 0.
func (s spectrum) positiveBound() *big.Rat {
	if s.noise.Sign() == 0 {
		return new(big.Rat)
	}
	if s.isResolved(0) {
		if bound := s.clearBound(); bound.Sign() > 0 {
			return bound
		}
	}
	for _, exponent := range []int{-2, -6} {
		if bound := new(big.Rat).Mul(powerOfTenAbove(s.noise), tenToThe(exponent)); s.isBound(bound) {
			return bound
		}
	}
	return new(big.Rat)
}

// aboveEigenvalues returns the greatest eigenvalue of a positive semidefinite matrix, or a
// short number just above it.
func aboveEigenvalues(a rational.Matrix) *big.Rat {
	if isDiagonal(a) {
		return greatestEntry(diagonalOf(a))
	}
	opposite := estimateSpectrum(negated(a))
	bound := opposite.sharpBound()
	if bound == nil {
		bound = opposite.clearBound()
	}
	return new(big.Rat).Neg(bound)
}

// belowEigenvalues is aboveEigenvalues for the least eigenvalue.
func belowEigenvalues(a rational.Matrix) *big.Rat {
	const affordable = 60 // seconds of elimination, which the inverse takes several times
	if isDiagonal(a) {
		return leastEntry(diagonalOf(a))
	}
	s := estimateSpectrum(a)
	if !s.isResolved(shortDigits+2) && eliminationCost(a, len(a)) <= affordable {
		// Floats see the greatest eigenvalue accurately, so go through the exact inverse.
		inverse, isInvertible := a.Inverse()
		if !isInvertible {
			return new(big.Rat)
		}
		s.least = estimateSpectrum(negated(inverse)).least
		s.least.Neg(s.least.Inv(s.least))
		s.noise = new(big.Rat).Mul(s.least, tenToThe(-12))
	}
	if s.isResolved(shortDigits) {
		if bound := s.sharpBound(); bound != nil && bound.Sign() > 0 {
			return bound
		}
	}
	return s.positiveBound()
}
