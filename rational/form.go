package rational

import (
	"fmt"
	"math/big"
	"slices"
)

// Form returns vᵀ·m·w. A nil matrix stands for the identity, so that a metric
// can be optional.
func (m Matrix) Form(v, w Vector) *big.Rat {
	if m == nil {
		return v.Dot(w)
	}
	return v.Dot(m.MulVec(w))
}

// An IndefiniteError shows that a symmetric matrix M is not positive semidefinite.
type IndefiniteError struct {
	Direction Vector   // a vector d with dᵀMd < 0
	Value     *big.Rat // dᵀMd
}

func (e *IndefiniteError) Error() string {
	return fmt.Sprintf("is not positive semidefinite: its form is %s in the direction %s",
		e.Value.RatString(), e.Direction)
}

// ValidateMetric reports an error unless m is n×n, symmetric and positive
// semidefinite. In the last case the error is an [*IndefiniteError]. The text
// continues a sentence that starts with the matrix's name.
func (m Matrix) ValidateMetric(n int) error {
	if len(m) != n {
		return fmt.Errorf("has %d rows, expected %d", len(m), n)
	}
	for i, row := range m {
		if err := row.Validate(n); err != nil {
			return fmt.Errorf("row %d %w", i+1, err)
		}
		for j := range i {
			if row[j].Cmp(m[j][i]) != 0 {
				return fmt.Errorf("is not symmetric: entry (%d,%d) is %s and entry (%d,%d) is %s",
					j+1, i+1, m[j][i].RatString(), i+1, j+1, row[j].RatString())
			}
		}
	}
	if d := m.negativeDirection(); d != nil {
		return &IndefiniteError{Direction: d, Value: m.Form(d, d)}
	}
	return nil
}

// negativeDirection eliminates by Bareiss's method, which keeps each entry an integer
// and a positive multiple of the Schur complement. A bad pivot there is a bad
// direction among the later coordinates, which the pivots before it then complete.
func (m Matrix) negativeDirection() Vector {
	form, previous := m.integers(), big.NewInt(1)
	var pivots []int
	var term big.Int
	for k, row := range form { // only the entries from the diagonal on are kept up to date
		if row[k].Sign() > 0 {
			for i := k + 1; i < len(form); i++ {
				for j := i; j < len(form); j++ {
					x := form[i][j]
					x.Mul(x, row[k]).Sub(x, term.Mul(row[i], row[j])).Quo(x, previous)
				}
			}
			previous, pivots = row[k], append(pivots, k)
			continue
		}
		d := Zeros(len(m))
		if row[k].Sign() < 0 {
			d[k].SetInt64(1)
			return m.minimiseOver(pivots, d)
		}
		for i := k + 1; i < len(form); i++ {
			if row[i].Sign() != 0 {
				// The form is linear along coordinate k: go far enough to make it negative.
				d[i].SetInt64(1)
				d[k].SetFrac(term.Add(term.Abs(form[i][i]), previous), row[i]).Neg(d[k])
				return m.minimiseOver(pivots, d)
			}
		}
	}
	return nil
}

// integers returns a positive multiple of m, in new storage.
func (m Matrix) integers() [][]*big.Int {
	common := big.NewInt(1)
	for _, x := range slices.Concat(m...) {
		missing := new(big.Int).GCD(nil, nil, common, x.Denom())
		common.Mul(common, missing.Quo(x.Denom(), missing))
	}
	rows := make([][]*big.Int, len(m))
	for i, row := range m {
		for _, x := range row {
			factor := new(big.Int).Quo(common, x.Denom())
			rows[i] = append(rows[i], factor.Mul(factor, x.Num()))
		}
	}
	return rows
}

// minimiseOver sets the given coordinates of d, which are 0 and on which m is
// positive definite, so that the form is least.
func (m Matrix) minimiseOver(coordinates []int, d Vector) Vector {
	rows := m.Rows(coordinates)
	if len(rows) == 0 {
		return d
	}
	x, _ := rows.Transpose().Rows(coordinates).Solve(rows.MulVec(d))
	for i, j := range coordinates {
		d[j].Neg(x[i])
	}
	return d
}
