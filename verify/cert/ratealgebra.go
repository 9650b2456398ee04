package cert

import "math/big"

func identityMatrix(n int) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = zeros(n)
		m[i][i].SetInt64(1)
	}
	return m
}

// outerSum returns aᵀb, the sum of the outer products of their rows.
func outerSum(a, b matrix) matrix {
	sum := make(matrix, len(a[0]))
	for i := range sum {
		sum[i] = zeros(len(b[0]))
		for k, row := range a {
			sum[i] = sum[i].plus(row[i], b[k])
		}
	}
	return sum
}

// plusMatrix returns m + t·other.
func (m matrix) plusMatrix(t *big.Rat, other matrix) matrix {
	sum := make(matrix, len(m))
	for i, row := range m {
		sum[i] = row.plus(t, other[i])
	}
	return sum
}

// times returns t·m.
func (m matrix) times(t *big.Rat) matrix {
	return m.plusMatrix(new(big.Rat).Sub(t, big.NewRat(1, 1)), m)
}

// dominates reports whether m − other is symmetric and positive semidefinite.
func (m matrix) dominates(other matrix) bool {
	_, _, ok := m.plusMatrix(big.NewRat(-1, 1), other).squares()
	return ok
}

func productOf(factors ...*big.Rat) *big.Rat {
	product := big.NewRat(1, 1)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	return product
}
