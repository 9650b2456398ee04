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
	// Over common denominators a row's sum needs one gcd, and not one for each term.
	right, rightDenominator := w.overCommonDenominator()
	sum := new(big.Rat)
	var product big.Int
	for i, x := range v {
		if x.Sign() == 0 {
			continue
		}
		row, denominator := m[i].overCommonDenominator()
		total := new(big.Int)
		for j, entry := range row {
			total.Add(total, product.Mul(entry, right[j]))
		}
		term := new(big.Rat).SetFrac(total, denominator.Mul(denominator, rightDenominator))
		sum.Add(sum, term.Mul(term, x))
	}
	return sum
}

// overCommonDenominator returns v as integers over its least denominator, in new storage.
func (v Vector) overCommonDenominator() (numerators []*big.Int, common *big.Int) {
	common = big.NewInt(1)
	var factor, remainder big.Int
	for _, x := range v {
		factor.QuoRem(common, x.Denom(), &remainder)
		if remainder.Sign() != 0 {
			factor.GCD(nil, nil, common, x.Denom())
			common.Mul(common, factor.Quo(x.Denom(), &factor))
		}
	}
	for _, x := range v {
		factor.QuoRem(common, x.Denom(), &remainder)
		numerators = append(numerators, new(big.Int).Mul(&factor, x.Num()))
	}
	return numerators, common
}

// An IndefiniteError shows that a symmetric matrix M is not positive semidefinite.
type IndefiniteError struct {
	Direction Vector   // a vector d with dᵀMd < 0
	Value     *big.Rat // dᵀMd
}

// longestInMessage is the length of the longest vector or number that an error spells out.
const longestInMessage = 80

// Error gives the direction if it is short, and otherwise what it shows of the eigenvalues.
func (e *IndefiniteError) Error() string {
	direction := e.Direction.String()
	if len(direction) > longestInMessage {
		quotient := new(big.Rat).Quo(e.Value, e.Direction.Dot(e.Direction))
		return fmt.Sprintf("is not positive semidefinite: it has an eigenvalue of %s or less", Decimal(quotient, 2))
	}
	return fmt.Sprintf("is not positive semidefinite: its form is %s in the direction %s", forMessage(e.Value), direction)
}

// forMessage writes x exactly, unless that is long.
func forMessage(x *big.Rat) string {
	const digits = 20 // enough to tell two float64 apart
	if text := x.RatString(); len(text) <= digits {
		return text
	}
	return Decimal(x, digits)
}

// ValidateMetric reports an error unless m is n×n, symmetric and positive
// semidefinite. In the last case the error is an [*IndefiniteError]. The text
// continues a sentence that starts with the matrix's name.
//
// The decision is exact. It takes about n³/6 operations on short numbers, or some
// ten times as long if m is singular.
func (m Matrix) ValidateMetric(n int) error {
	if len(m) != n {
		return fmt.Errorf("has %d rows, expected %d", len(m), n)
	}
	for i, row := range m {
		if err := row.Validate(n); err != nil {
			return fmt.Errorf("row %d %w", i+1, err)
		}
		for j := range i {
			if !equal(row[j], m[j][i]) {
				return fmt.Errorf("is not symmetric: entry (%d,%d) is %s and entry (%d,%d) is %s",
					j+1, i+1, forMessage(m[j][i]), i+1, j+1, forMessage(row[j]))
			}
		}
	}
	if d := m.negativeDirection(); d != nil {
		return &IndefiniteError{Direction: d, Value: m.Form(d, d)}
	}
	return nil
}

// equal spares the two products of Cmp, as fractions are in lowest terms.
func equal(x, y *big.Rat) bool { return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 }

// negativeDirection returns a direction in which a symmetric matrix has a negative
// form, or nil if there is none.
func (m Matrix) negativeDirection() Vector {
	// On a few rows elimination is as quick, and its directions are simpler.
	const fewRows = 8
	if len(m) > fewRows {
		if m.isDiagonallyDominant() {
			return nil
		}
		if d, settled := m.settleInFixedPoint(); settled {
			return d
		}
		if m.isSingularSemidefinite() {
			return nil
		}
	}
	return m.negativeByElimination()
}

// isDiagonallyDominant reports whether mᵢᵢ ≥ Σⱼ |mᵢⱼ| over j ≠ i, in every row. That
// proves semidefinite even a singular matrix, such as the Laplacian of a graph.
func (m Matrix) isDiagonallyDominant() bool {
	size := new(big.Rat)
	for i, row := range m {
		slack := new(big.Rat).Set(row[i])
		for j, x := range row {
			if j != i && x.Sign() != 0 {
				slack.Sub(slack, size.Abs(x))
			}
			if slack.Sign() < 0 {
				return false
			}
		}
	}
	return true
}

// negativeByElimination uses Bareiss's method, which keeps each entry an integer and a
// positive multiple of the Schur complement. A bad pivot there is a bad direction among
// the later coordinates, which the pivots before it then complete.
func (m Matrix) negativeByElimination() Vector {
	form := m.integers() // only the entries from the diagonal on are kept up to date
	previous := big.NewInt(1)
	var pivots []int
	for k, row := range form {
		if row[k].Sign() > 0 {
			eliminateBelow(form, k, previous)
			previous = row[k]
			pivots = append(pivots, k)
			continue
		}
		d := Zeros(len(m))
		if row[k].Sign() < 0 {
			d[k].SetInt64(1)
			return m.minimiseOver(pivots, d)
		}
		for i := k + 1; i < len(form); i++ {
			if row[i].Sign() == 0 {
				continue
			}
			// The form is linear along coordinate k: go far enough to make it negative.
			height := new(big.Int).Abs(form[i][i])
			height.Add(height, previous)
			d[i].SetInt64(1)
			d[k].SetFrac(height.Neg(height), row[i])
			return m.minimiseOver(pivots, d)
		}
	}
	return nil
}

// eliminateBelow sets aᵢⱼ to (aᵢⱼ·aₖₖ − aₖᵢ·aₖⱼ)/previous for k < i ≤ j. Division by the
// previous pivot is exact.
func eliminateBelow(a [][]*big.Int, k int, previous *big.Int) {
	var kept, removed big.Int
	for i := k + 1; i < len(a); i++ {
		for j := i; j < len(a); j++ {
			kept.Mul(a[i][j], a[k][k])
			removed.Mul(a[k][i], a[k][j])
			a[i][j].Quo(kept.Sub(&kept, &removed), previous)
		}
	}
}

// integers returns a positive multiple of m, in new storage.
func (m Matrix) integers() [][]*big.Int {
	entries, _ := slices.Concat(m...).overCommonDenominator() // any multiple will do
	return slices.Collect(slices.Chunk(entries, max(m.Columns(), 1)))
}

// minimiseOver sets the given coordinates of d, which are 0 and on which m is
// positive definite, so that the form is least.
func (m Matrix) minimiseOver(coordinates []int, d Vector) Vector {
	rows := m.Rows(coordinates)
	if len(rows) == 0 {
		return d
	}
	x, _ := rows.Transpose().Rows(coordinates).Solve(rows.MulVec(d)) // a definite system has a solution
	for i, j := range coordinates {
		d[j].Neg(x[i])
	}
	return d
}
