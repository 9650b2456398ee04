package cert

import "math/big"

// A square is the term scale·⟨axis,v⟩² of a quadratic form, with a positive scale.
type square struct {
	axis  scaled
	scale *big.Rat
}

// squares writes vᵀmv as a sum of squares. It succeeds exactly when m is square,
// symmetric and positive semidefinite.
//
// It eliminates by Bareiss's method, in which every division is exact. Row i is
// kept, from the diagonal on, as that of the Schur complement times the previous
// pivot and the row's own first denominator.
func (m matrix) squares() (terms []square, ok bool) {
	if !m.isSymmetric() {
		return nil, false
	}
	rows := make([]scaled, len(m))
	for i, row := range m {
		rows[i] = row.scaled()
		for j, x := range rows[i].numerators {
			if rows[i].numerators[j] = new(big.Int); j >= i {
				rows[i].numerators[j].Set(x)
			}
		}
	}
	previous := big.NewInt(1)
	var below, left, right big.Int
	for k, row := range rows {
		pivot := row.numerators[k]
		if pivot.Sign() <= 0 {
			for _, x := range row.numerators {
				if x.Sign() != 0 {
					return nil, false
				}
			}
			continue
		}
		terms = append(terms, square{row, new(big.Rat).SetFrac(row.denominator, product(previous, pivot))})
		for i := k + 1; i < len(rows); i++ {
			below.Quo(left.Mul(row.numerators[i], rows[i].denominator), row.denominator) // entry (i,k), by symmetry
			for j, x := range rows[i].numerators[i:] {
				x.Quo(left.Sub(left.Mul(x, pivot), right.Mul(&below, row.numerators[i+j])), previous)
			}
		}
		previous = pivot
	}
	return terms, true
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
