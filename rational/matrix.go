package rational

import (
	"errors"
	"fmt"
	"math/big"
)

// A Matrix is a list of rows of one length. A list of atoms has one atom per row.
type Matrix []Vector

// FromInts returns the matrix with the given integer rows.
func FromInts(rows [][]int64) Matrix {
	m := make(Matrix, len(rows))
	for i, row := range rows {
		m[i] = Ints(row...)
	}
	return m
}

// ParseMatrix reads each entry with [Parse] and validates the result.
func ParseMatrix(rows [][]string) (Matrix, error) {
	m := make(Matrix, len(rows))
	for i, row := range rows {
		var err error
		m[i], err = ParseVector(row...)
		if err != nil {
			return nil, fmt.Errorf("row %d, %w", i+1, err)
		}
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return m, nil
}

// Identity returns the n×n identity matrix.
func Identity(n int) Matrix {
	m := make(Matrix, n)
	for i := range m {
		m[i] = Zeros(n)
		m[i][i].SetInt64(1)
	}
	return m
}

// Validate reports an error if m is empty or ragged, or has a nil entry.
func (m Matrix) Validate() error {
	if m.Columns() == 0 {
		return errors.New("there are no numbers")
	}
	for i, row := range m {
		if err := row.Validate(m.Columns()); err != nil {
			return fmt.Errorf("row %d %w", i+1, err)
		}
	}
	return nil
}

// Columns returns the length of a row, and 0 when there are no rows.
func (m Matrix) Columns() int {
	if len(m) == 0 {
		return 0
	}
	return len(m[0])
}

// Rows returns the matrix made of the rows with the given indices.
func (m Matrix) Rows(indices []int) Matrix {
	rows := make(Matrix, len(indices))
	for i, index := range indices {
		rows[i] = m[index]
	}
	return rows
}

// Transpose returns mᵀ.
func (m Matrix) Transpose() Matrix {
	t := make(Matrix, m.Columns())
	for j := range t {
		t[j] = make(Vector, len(m))
		for i, row := range m {
			t[j][i] = row[j]
		}
	}
	return t
}

// Scale returns t·m.
func (m Matrix) Scale(t *big.Rat) Matrix {
	scaled := make(Matrix, len(m))
	for i, row := range m {
		scaled[i] = row.Scale(t)
	}
	return scaled
}

// MulVec returns m·v.
func (m Matrix) MulVec(v Vector) Vector {
	product := make(Vector, len(m))
	for i, row := range m {
		product[i] = row.Dot(v)
	}
	return product
}

// Combine returns Σ weights[i]·m[i]. For atoms in rows it is the paper's Ax.
func (m Matrix) Combine(weights Vector) Vector {
	sum := Zeros(m.Columns())
	for i, row := range m {
		if weights[i].Sign() != 0 {
			sum = sum.addScaled(weights[i], row)
		}
	}
	return sum
}

// Mul returns m·other.
func (m Matrix) Mul(other Matrix) Matrix {
	product := make(Matrix, len(m))
	for i, row := range m {
		product[i] = other.Combine(row)
	}
	return product
}

// Strings returns the entries in lowest terms.
func (m Matrix) Strings() [][]string {
	texts := make([][]string, len(m))
	for i, row := range m {
		texts[i] = row.Strings()
	}
	return texts
}
