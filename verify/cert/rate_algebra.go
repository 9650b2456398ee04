package cert

import (
	"context"
	"math/big"
	"slices"
)

func identityMatrix(n int) matrix {
	zero := zeros(1)
	m := make(matrix, n)
	for i := range m {
		m[i] = slices.Repeat(zero, n)
		m[i][i] = big.NewRat(1, 1)
	}
	return m
}

// outerSum returns aᵀb, the sum of the outer products of their rows.
func outerSum(a, b matrix) matrix {
	right := b.scaledColumns()
	sum := make(matrix, len(a[0]))
	for i, column := range a.scaledColumns() {
		left := column.sparse()
		for _, other := range right {
			sum[i] = append(sum[i], left.times(other).rat())
		}
	}
	return sum
}

// spendOnEach counts some entries that each gain so many bits. One long number in the file can
// be multiplied into a million.
func (b *budget) spendOnEach(entries, bits int) error {
	const most = 1<<31 - 1 // what an int holds on every machine
	for total := int64(entries) * int64(bits); total > 0; total -= most {
		if err := b.spendBits(int(min(total, most))); err != nil {
			return err
		}
	}
	return nil
}

// bitsOf returns the length of the longest number.
func bitsOf(numbers ...*big.Rat) (longest int) {
	for _, x := range numbers {
		longest = max(longest, x.Num().BitLen()+x.Denom().BitLen())
	}
	return longest
}

// productOfRows returns a·bᵀ, in machine words.
func (r *rateCheck) productOfRows(ctx context.Context, a, b matrix) (matrix, error) {
	left, leftDenominator, err := a.overOneDenominator(&r.budget)
	if err != nil {
		return nil, err
	}
	right, rightDenominator, err := b.overOneDenominator(&r.budget)
	if err != nil {
		return nil, err
	}
	integers, err := left.timesTransposed(ctx, right, r.work.jobs)
	if err != nil {
		return nil, err
	}
	denominator := product(leftDenominator, rightDenominator)
	if err := r.spendOnEach(len(a)*len(b), denominator.BitLen()); err != nil {
		return nil, err
	}
	return overDenominator(integers, denominator), nil
}

// gramOfColumns returns aᵀa.
func (r *rateCheck) gramOfColumns(ctx context.Context, a matrix) (matrix, error) {
	columns, denominator, err := a.columns().overOneDenominator(&r.budget)
	if err != nil {
		return nil, err
	}
	integers, err := columns.gram(ctx, r.work.jobs)
	if err != nil {
		return nil, err
	}
	square := product(denominator, denominator)
	if err := r.spendOnEach(len(columns)*len(columns)/2, square.BitLen()); err != nil {
		return nil, err
	}
	gram := make(matrix, len(integers))
	for i, row := range integers {
		gram[i] = make(vector, len(row))
		for j, x := range row[:i+1] {
			gram[i][j] = fraction{top: x, bottom: square}.rat()
			gram[j][i] = gram[i][j]
		}
	}
	return gram, nil
}

func overDenominator(m intMatrix, denominator *big.Int) matrix {
	quotient := make(matrix, len(m))
	for i, row := range m {
		quotient[i] = scaled{numerators: row, denominator: denominator}.vector()
	}
	return quotient
}

func (m matrix) columns() matrix {
	columns := make(matrix, len(m[0]))
	for _, row := range m {
		for j, x := range row {
			columns[j] = append(columns[j], x)
		}
	}
	return columns
}

func (m matrix) scaledColumns() []scaled {
	var columns []scaled
	for _, column := range m.columns() {
		columns = append(columns, column.scaled())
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
	multiple := make(matrix, len(m))
	for i, row := range m {
		multiple[i] = slices.Clone(row)
		for j, x := range row {
			if x.Sign() != 0 {
				multiple[i][j] = new(big.Rat).Mul(t, x)
			}
		}
	}
	return multiple
}

// dominates reports whether m − other is symmetric and positive semidefinite.
func (m matrix) dominates(other matrix) bool {
	return m.plusMatrix(big.NewRat(-1, 1), other).isSemidefinite()
}

func productOf(factors ...*big.Rat) *big.Rat {
	product := big.NewRat(1, 1)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	return product
}

func (v vector) greatest() *big.Rat { return slices.MaxFunc(v, (*big.Rat).Cmp) }
