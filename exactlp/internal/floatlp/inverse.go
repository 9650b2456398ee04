package floatlp

import (
	"math"

	"example.com/polycond/internal/arith/lu"
)

// maxUpdates bounds the rounding error that builds up between factorisations.
const maxUpdates = 100

// An inverse is B⁻¹ in product form: the factors of an earlier basis, and one
// update for each pivot since.
type inverse struct {
	factors *lu.Factors[float64]
	updates []update
	budget  int // entries that updates may add before refactoring is cheaper
}

// An update is the tableau column that entered in one row.
type update struct {
	row    int
	pivot  float64
	others Column
}

func newInverse(factors *lu.Factors[float64]) inverse {
	return inverse{factors: factors, budget: 6 * factors.Nonzeros()}
}

func (b *inverse) overgrown() bool { return len(b.updates) >= maxUpdates || b.budget < 0 }

func (b *inverse) replace(row int, column []float64) {
	u := update{row: row, pivot: column[row]}
	for i, value := range column {
		if i != row && math.Abs(value) > negligible/1000 {
			u.others = append(u.others, lu.Entry[float64]{Index: i, Value: value})
		}
	}
	b.updates = append(b.updates, u)
	b.budget -= len(u.others)
}

// solve sets x to B⁻¹·rhs, and overwrites rhs.
func (b *inverse) solve(x, rhs []float64) {
	b.factors.Solve(x, rhs)
	for _, u := range b.updates {
		if x[u.row] == 0 {
			continue
		}
		t := x[u.row] / u.pivot
		x[u.row] = t
		for _, e := range u.others {
			x[e.Index] -= t * e.Value
		}
	}
}

// solveTransposed sets y to B⁻ᵀ·rhs, and overwrites rhs.
func (b *inverse) solveTransposed(y, rhs []float64) {
	for k := len(b.updates) - 1; k >= 0; k-- {
		u := &b.updates[k]
		rhs[u.row] = (rhs[u.row] - dot(u.others, rhs)) / u.pivot
	}
	b.factors.SolveTransposed(y, rhs)
}

func dot(sparse Column, dense []float64) (sum float64) {
	for _, e := range sparse {
		sum += e.Value * dense[e.Index]
	}
	return sum
}
