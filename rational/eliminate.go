package rational

import (
	"math/big"
	"slices"
)

// echelon returns the nonzero rows of the reduced row echelon form of m, in no
// particular order, and the pivot column of each.
func (m Matrix) echelon() (rows Matrix, pivots []int) {
	for _, row := range m {
		if len(rows) == len(row) {
			break
		}
		for k, pivot := range pivots {
			row = row.clear(pivot, rows[k])
		}
		pivot := row.leading()
		if pivot < 0 {
			continue
		}
		row = row.Scale(new(big.Rat).Inv(row[pivot]))
		for k := range rows {
			rows[k] = rows[k].clear(pivot, row)
		}
		rows = append(rows, row)
		pivots = append(pivots, pivot)
	}
	return rows, pivots
}

// leading returns the index of the first entry that is not 0, or −1.
func (v Vector) leading() int {
	return slices.IndexFunc(v, func(x *big.Rat) bool { return x.Sign() != 0 })
}

// clear subtracts the multiple of unit that zeroes v[column], where unit[column] is 1.
func (v Vector) clear(column int, unit Vector) Vector {
	if v[column].Sign() == 0 {
		return v
	}
	return v.addScaled(new(big.Rat).Neg(v[column]), unit)
}

// Rank returns the dimension of the row space.
func (m Matrix) Rank() int {
	_, pivots := m.echelon()
	return len(pivots)
}

// NullSpace returns, in rows, a basis of {x : m·x = 0}.
func (m Matrix) NullSpace() Matrix {
	rows, pivots := m.echelon()
	var basis Matrix
	for free := range m.Columns() {
		if slices.Contains(pivots, free) {
			continue
		}
		x := Zeros(m.Columns())
		x[free].SetInt64(1)
		for k, pivot := range pivots {
			x[pivot].Neg(rows[k][free])
		}
		basis = append(basis, x)
	}
	return basis
}

// Solve returns one solution of m·x = b, or false when there is none.
func (m Matrix) Solve(b Vector) (Vector, bool) {
	x, ok := m.solveAll(Matrix{b}.Transpose())
	if !ok {
		return nil, false
	}
	solution := make(Vector, len(x))
	for i, row := range x {
		solution[i] = row[0]
	}
	return solution, true
}

// Inverse returns m⁻¹, or false when m is singular or not square.
func (m Matrix) Inverse() (Matrix, bool) {
	if len(m) != m.Columns() {
		return nil, false
	}
	return m.solveAll(Identity(len(m)))
}

// solveAll returns one solution of m·X = b.
func (m Matrix) solveAll(b Matrix) (Matrix, bool) {
	augmented := make(Matrix, len(m))
	for i, row := range m {
		augmented[i] = slices.Concat(row, b[i])
	}
	x := make(Matrix, m.Columns())
	for j := range x {
		x[j] = Zeros(b.Columns())
	}
	rows, pivots := augmented.echelon()
	for k, pivot := range pivots {
		if pivot >= len(x) {
			return nil, false
		}
		x[pivot] = rows[k][len(x):]
	}
	return x, true
}
