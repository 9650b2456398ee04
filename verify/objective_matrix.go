package verify

import (
	"context"
	"math/big"
	"runtime"
	"slices"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/rational"
)

// gramOf returns aᵀa. Nil, the identity, stays nil.
func gramOf(a rational.Matrix) rational.Matrix {
	if a == nil {
		return nil
	}
	columns, denominator := dense.FromRationals(a.Transpose())
	return overSquare(symmetricProduct(columns, columns), denominator, big.NewInt(1))
}

// pullBack returns eᵀqe for a symmetric q.
func pullBack(q, e rational.Matrix) rational.Matrix {
	columns, denominator := dense.FromRationals(e.Transpose())
	inner, innerDenominator := dense.FromRationals(q)
	images, _ := dense.MulTransposed(context.Background(), runtime.GOMAXPROCS(0), columns, inner) // only the context can fail it
	return overSquare(symmetricProduct(columns, images), denominator, innerDenominator)
}

// symmetricProduct returns a·bᵀ, which must be symmetric.
func symmetricProduct(a, b dense.Matrix) dense.Matrix {
	product, _ := dense.MulSymmetric(context.Background(), runtime.GOMAXPROCS(0), a, b) // only the context can fail it
	return product
}

// overSquare divides a symmetric matrix by twice²·once.
func overSquare(a dense.Matrix, twice, once *big.Int) rational.Matrix {
	denominator := new(big.Int).Mul(twice, twice)
	denominator.Mul(denominator, once)
	quotient := scalarMatrix(len(a), new(big.Rat))
	for i, row := range a {
		for j, x := range row[:i+1] {
			if x.Sign() != 0 {
				quotient[i][j] = new(big.Rat).SetFrac(x, denominator)
				quotient[j][i] = quotient[i][j]
			}
		}
	}
	return quotient
}

// plusScaled returns a + t·b for symmetric matrices.
func plusScaled(a rational.Matrix, t *big.Rat, b rational.Matrix) rational.Matrix {
	sum := make(rational.Matrix, len(a))
	for i := range a {
		sum[i] = slices.Clone(a[i])
		for j, x := range b[i][:i+1] {
			if x.Sign() != 0 {
				term := new(big.Rat).Mul(t, x)
				sum[i][j] = term.Add(term, a[i][j])
				sum[j][i] = term
			}
		}
	}
	return sum
}

// plusIdentity returns a + t·I.
func plusIdentity(a rational.Matrix, t *big.Rat) rational.Matrix {
	return plusScaled(a, t, scalarMatrix(len(a), big.NewRat(1, 1)))
}

// negated returns −a for a symmetric matrix.
func negated(a rational.Matrix) rational.Matrix {
	return plusScaled(scalarMatrix(len(a), new(big.Rat)), big.NewRat(-1, 1), a)
}

// scalarMatrix returns t·I. Its zeros share one value.
func scalarMatrix(n int, t *big.Rat) rational.Matrix {
	zero := rational.Ints(0)
	m := make(rational.Matrix, n)
	for i := range m {
		m[i] = slices.Repeat(zero, n)
		m[i][i] = t
	}
	return m
}

func diagonalOf(a rational.Matrix) rational.Vector {
	diagonal := make(rational.Vector, len(a))
	for i := range a {
		diagonal[i] = a[i][i]
	}
	return diagonal
}

// isDiagonal takes a symmetric matrix.
func isDiagonal(a rational.Matrix) bool {
	for i, row := range a {
		if !row[:i].IsZero() {
			return false
		}
	}
	return true
}

func sumOf(v rational.Vector) *big.Rat {
	sum := new(big.Rat)
	for _, x := range v {
		sum.Add(sum, x)
	}
	return sum
}

func leastEntry(v rational.Vector) *big.Rat { return slices.MinFunc(v, (*big.Rat).Cmp) }

func greatestEntry(v rational.Vector) *big.Rat { return slices.MaxFunc(v, (*big.Rat).Cmp) }

// largestSize returns max |vᵢ|.
func largestSize(v rational.Vector) *big.Rat {
	return greatestEntry(rational.Vector{new(big.Rat).Neg(leastEntry(v)), greatestEntry(v)})
}

func halfOf(x *big.Rat) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(1, 2)) }
