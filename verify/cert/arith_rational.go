package cert

import (
	"math/big"
	"slices"
)

// The checker has its own linear algebra so that it shares no fault with the
// solver. No method changes its operands.
type (
	vector []*big.Rat
	matrix []vector
)

func zeros(n int) vector {
	v := make(vector, n)
	for i := range v {
		v[i] = new(big.Rat)
	}
	return v
}

func (v vector) dot(w vector) *big.Rat {
	sum := new(big.Rat)
	var term big.Rat
	for i := range v {
		if v[i].Sign() != 0 && w[i].Sign() != 0 {
			sum.Add(sum, term.Mul(v[i], w[i]))
		}
	}
	return sum
}

// plus returns v + t·w.
func (v vector) plus(t *big.Rat, w vector) vector {
	sum := slices.Clone(v)
	for i, x := range w {
		if x.Sign() != 0 && t.Sign() != 0 {
			term := new(big.Rat).Mul(t, x)
			sum[i] = term.Add(term, v[i])
		}
	}
	return sum
}

func (v vector) minus(w vector) vector { return v.plus(big.NewRat(-1, 1), w) }

func (v vector) equal(w vector) bool {
	return slices.EqualFunc(v, w, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// apply returns m·v. A nil matrix is the identity.
func (m matrix) apply(v vector) vector {
	if m == nil {
		return v
	}
	product := make(vector, len(m))
	for i, row := range m {
		product[i] = row.dot(v)
	}
	return product
}
