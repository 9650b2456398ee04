package cert

import (
	"context"
	"math/big"
	"slices"
)

// A square is the term scale·⟨axis,v⟩² of a quadratic form, with a positive scale.
type square struct {
	axis  scaled
	scale *big.Rat
}

// squares is squaresUnder for a matrix so small that nothing need stop it.
func (m matrix) squares() (terms []square, ok bool) { return m.squaresUnder(context.Background()) }

// squaresUnder writes vᵀmv as a sum of squares. It succeeds exactly when m is square,
// symmetric and positive semidefinite, unless ctx ends.
//
// If the first diagonal entry a is positive and r is its row, then m is rrᵀ/a plus a Schur
// complement, which is semidefinite exactly when m is. If a is 0, the whole row must be.
//
// It eliminates by Bareiss's method, in which every division is exact. Row i is
// kept, from the diagonal on, as that of the Schur complement times the previous
// pivot and the row's own first denominator.
func (m matrix) squaresUnder(ctx context.Context) (terms []square, ok bool) {
	if !m.isSymmetric() {
		return nil, false
	}
	rows := make([]scaled, len(m))
	for i, row := range m {
		if ctx.Err() != nil {
			return nil, false
		}
		rows[i] = row.scaled().copyFrom(i)
	}
	previous := big.NewInt(1)
	var below, left, right big.Int
	for k, row := range rows {
		pivot := row.numerators[k]
		if pivot.Sign() <= 0 {
			if slices.ContainsFunc(row.numerators, func(x *big.Int) bool { return x.Sign() != 0 }) {
				return nil, false
			}
			continue
		}
		scale := new(big.Rat).SetFrac(row.denominator, product(previous, pivot))
		terms = append(terms, square{axis: row, scale: scale})
		for i := k + 1; i < len(rows); i++ {
			if ctx.Err() != nil {
				return nil, false
			}
			// Entry (i,k) is entry (k,i), over row i's denominator.
			left.Mul(row.numerators[i], rows[i].denominator)
			below.Quo(&left, row.denominator)
			for j := i; j < len(rows); j++ {
				x := rows[i].numerators[j]
				left.Mul(x, pivot)
				right.Mul(&below, row.numerators[j])
				left.Sub(&left, &right)
				x.Quo(&left, previous)
			}
		}
		previous = pivot
	}
	return terms, true
}

// copyFrom returns v with 0 before entry i, in numerators of its own.
func (v scaled) copyFrom(i int) scaled {
	numerators := make([]*big.Int, len(v.numerators))
	for j, x := range v.numerators {
		numerators[j] = new(big.Int)
		if j >= i {
			numerators[j].Set(x)
		}
	}
	return scaled{numerators: numerators, denominator: v.denominator}
}

func (m matrix) isSymmetric() bool {
	for i, row := range m {
		if len(row) != len(m) {
			return false
		}
		for j := range i {
			if row[j].Cmp(m[j][i]) != 0 {
				return false
			}
		}
	}
	return true
}
