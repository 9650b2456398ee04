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
	sum, right := make(matrix, len(a[0])), b.scaledColumns()
	for i, left := range a.scaledColumns() {
		for _, column := range right {
			sum[i] = append(sum[i], left.dot(column).rat())
		}
	}
	return sum
}

func (m matrix) scaledColumns() []scaled {
	columns := make([]scaled, len(m[0]))
	for j := range columns {
		column := make(vector, len(m))
		for i, row := range m {
			column[i] = row[j]
		}
		columns[j] = column.scaled()
	}
	return columns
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
	_, ok := m.plusMatrix(big.NewRat(-1, 1), other).squares()
	return ok
}

func productOf(factors ...*big.Rat) *big.Rat {
	product := big.NewRat(1, 1)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	return product
}
