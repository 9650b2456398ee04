// Package dense multiplies dense matrices of big integers exactly.
//
// With entries of a few words, math/big spends most of a product on bookkeeping. Here
// each row is cut into word-sized digits, so that the inner loop is a plain dot
// product of words.
package dense

import (
	"context"
	"math"
	"math/big"

	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// A Matrix is a list of rows of integers, which are read-only. A row may be short,
// as in a triangular matrix: the entries that it lacks are 0.
type Matrix [][]*big.Int

// FromRationals returns the integer matrix denominator·m, for the least such denominator.
func FromRationals(m rational.Matrix) (numerators Matrix, denominator *big.Int) {
	denominator = big.NewInt(1)
	var scratch big.Int
	for _, row := range m {
		for _, x := range row {
			if !x.IsInt() && scratch.Rem(denominator, x.Denom()).Sign() != 0 {
				scratch.GCD(nil, nil, denominator, x.Denom())
				denominator.Mul(denominator, scratch.Quo(x.Denom(), &scratch))
			}
		}
	}
	numerators = make(Matrix, len(m))
	for i, row := range m {
		numerators[i] = make([]*big.Int, len(row))
		for j, x := range row {
			numerators[i][j] = x.Num()
			if x.Sign() != 0 && denominator.BitLen() > 1 {
				numerators[i][j] = new(big.Int).Mul(x.Num(), scratch.Quo(denominator, x.Denom()))
			}
		}
	}
	return numerators, denominator
}

// MulTransposed returns a·bᵀ. The only error is the context's.
func MulTransposed(ctx context.Context, jobs int, a, b Matrix) (Matrix, error) {
	return rowProducts(ctx, jobs, a, b, func(int) int { return len(b) })
}

// MulSymmetric is [MulTransposed] at half the cost, for a product that is known to be
// symmetric.
func MulSymmetric(ctx context.Context, jobs int, a, b Matrix) (Matrix, error) {
	product, err := rowProducts(ctx, jobs, a, b, func(i int) int { return i + 1 })
	if err != nil {
		return nil, err
	}
	for i := range product {
		for j := i + 1; j < len(product); j++ {
			product[i][j] = product[j][i]
		}
	}
	return product, nil
}

// Gram returns a·aᵀ.
func Gram(ctx context.Context, jobs int, a Matrix) (Matrix, error) {
	return MulSymmetric(ctx, jobs, a, a)
}

// rowProducts fills the first wanted(i) entries of row i of a·bᵀ.
func rowProducts(ctx context.Context, jobs int, a, b Matrix, wanted func(i int) int) (Matrix, error) {
	width := digitWidth(min(a.columns(), b.columns()))
	right := make([]cutRow, len(b))
	for j, row := range b {
		right[j] = cut(row, width)
	}
	product := make(Matrix, len(a))
	err := parallel.For(ctx, jobs, len(a), 1, func(i int) {
		left := cut(a[i], width)
		multiplier := rowMultiplier{width: width}
		product[i] = make([]*big.Int, len(b))
		for j := range wanted(i) {
			product[i][j] = multiplier.dot(left, right[j])
		}
	})
	return product, err
}

func (m Matrix) columns() int {
	longest := 0
	for _, row := range m {
		longest = max(longest, len(row))
	}
	return longest
}

// Transpose returns mᵀ, with each row cut after its last entry that m has.
func (m Matrix) Transpose() Matrix {
	zero := new(big.Int)
	transposed := make(Matrix, m.columns())
	for i, row := range m {
		for j, x := range row {
			for len(transposed[j]) < i {
				transposed[j] = append(transposed[j], zero)
			}
			transposed[j] = append(transposed[j], x)
		}
	}
	return transposed
}

// Floats returns m·2^−exponent, roughly, with an even exponent that brings the
// greatest entry near 1.
func (m Matrix) Floats() (entries [][]float64, exponent int) {
	for _, row := range m {
		for _, x := range row {
			exponent = max(exponent, x.BitLen())
		}
	}
	exponent += exponent % 2
	entries = make([][]float64, len(m))
	for i, row := range m {
		entries[i] = make([]float64, len(row))
		for j, x := range row {
			entries[i][j] = Float(x, -exponent)
		}
	}
	return entries, exponent
}

// Float returns x·2^shift, roughly, however large x is.
func Float(x *big.Int, shift int) float64 {
	const keptBits = 62
	dropped := max(x.BitLen()-keptBits, 0)
	leading := new(big.Int).Rsh(x, uint(dropped))
	return math.Ldexp(float64(leading.Int64()), shift+dropped)
}

// Integer returns a finite x·2^shift, rounded toward zero.
func Integer(x float64, shift int) *big.Int {
	scaled := big.NewFloat(x)
	rounded, _ := scaled.SetMantExp(scaled, shift).Int(nil) // the accuracy is of no interest
	return rounded
}

// Strings returns the entries in decimal.
func (m Matrix) Strings() [][]string {
	texts := make([][]string, len(m))
	for i, row := range m {
		texts[i] = make([]string, len(row))
		for j, x := range row {
			texts[i][j] = x.String()
		}
	}
	return texts
}
