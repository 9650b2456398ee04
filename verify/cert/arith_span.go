package cert

import (
	"math/big"
	"slices"
)

// A rowSpan is the linear span of some integer vectors. Each of its rows is 0 in the pivot
// columns of the rows before it, and not in its own.
type rowSpan struct {
	rows   [][]*big.Int
	pivots []int
}

// extend adds a vector, and reports whether it was outside the span.
//
// It eliminates by Bareiss's method: after each step every entry is a minor of the
// vectors, so dividing by the pivot before is exact.
func (s *rowSpan) extend(vector []*big.Int) bool {
	v := make([]*big.Int, len(vector))
	for j, x := range vector {
		v[j] = new(big.Int).Set(x)
	}
	previous := big.NewInt(1)
	var lead, left, right big.Int
	for k, row := range s.rows {
		pivot := row[s.pivots[k]]
		lead.Set(v[s.pivots[k]])
		if lead.Sign() == 0 && pivot.Cmp(previous) == 0 {
			continue // the step would change nothing
		}
		for j, x := range v {
			if x.Sign() == 0 && row[j].Sign() == 0 {
				continue
			}
			left.Mul(x, pivot)
			right.Mul(&lead, row[j])
			left.Sub(&left, &right)
			x.QuoRem(&left, previous, &right)
		}
		previous = pivot
	}
	pivot := slices.IndexFunc(v, func(x *big.Int) bool { return x.Sign() != 0 })
	if pivot < 0 {
		return false
	}
	s.rows = append(s.rows, v)
	s.pivots = append(s.pivots, pivot)
	return true
}
