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

// negativeDirection diagonalises m by congruence. From row k on, form[i][j] is
// basis[i]ᵀ·m·basis[j], so a bad pivot comes with its direction.
func (m Matrix) negativeDirection() Vector {
	form, basis := slices.Clone(m), Identity(len(m))
	for k := range form {
		pivot := form[k][k]
		if pivot.Sign() < 0 {
			return basis[k]
		}
		for i := k + 1; i < len(form); i++ {
			cross := form[i][k]
			if cross.Sign() == 0 {
				continue
			}
			t := new(big.Rat)
			if pivot.Sign() == 0 {
				// The form is linear along basis[k]: go far enough to reach −1.
				t.Add(form[i][i], big.NewRat(1, 1)).Quo(t, cross).Mul(t, big.NewRat(-1, 2))
				return basis[i].addScaled(t, basis[k])
			}
			t.Quo(cross, pivot).Neg(t)
			form[i], basis[i] = form[i].addScaled(t, form[k]), basis[i].addScaled(t, basis[k])
		}
	}
	return nil
}
