package rational

import "math/big"

// Exact elimination on n rows makes numbers n times as long as the entries. A matrix
// that is not close to singular can be settled with short ones, by Cholesky's method
// in fixed point with b bits.
//
// Scale the rows and columns by powers of two, to a matrix S with its diagonal just
// below 2^(2b). Row by row, with s = n·2^b, put
//
//	Lᵢⱼ = (⌊Sᵢⱼ⌋ − Σₖ LᵢₖLⱼₖ) / Lⱼⱼ, rounded toward 0,   for k < j < i,
//	Lᵢᵢ = ⌊√(⌊Sᵢᵢ⌋ − s − Σₖ Lᵢₖ²)⌋,                      for k < i.
//
// The sums are exact, so S = LLᵀ + sI + E, where E holds just what was rounded off. On
// its diagonal that is not negative. Elsewhere it is less than 1 for the floor, plus a
// remainder of at most Lⱼⱼ − 1 < 2^b. So sI + E is diagonally dominant, and if every
// Lᵢᵢ is positive then S is positive definite.
//
// Where a pivot is not positive, the rows so far suggest a direction in which the form
// is negative. That is confirmed exactly.

// choleskyBits are the precisions to try. The first settles condition numbers up to
// about 1e13, and the second what is singular but for the rounding of float64.
var choleskyBits = []int{limbBits, 2 * limbBits, 8 * limbBits}

// A fixedCholesky is the factorisation of one symmetric matrix.
type fixedCholesky struct {
	matrix Matrix
	bits   int
	axes   []int      // the rows with a positive diagonal entry
	shifts []int      // S is the matrix with row and column axes[i] times 2^shifts[i]
	lower  []*limbRow // the rows of L so far
}

// settleInFixedPoint tries to decide whether a symmetric matrix is semidefinite. If it
// is shown not to be, direction has a negative form.
func (m Matrix) settleInFixedPoint() (direction Vector, settled bool) {
	var axes []int
	for i, row := range m {
		switch {
		case row[i].Sign() > 0:
			axes = append(axes, i)
		case !row.IsZero():
			return m.negativeBeside(i), true
		}
	}
	for _, bits := range choleskyBits {
		c := fixedCholesky{matrix: m, bits: bits, axes: axes}
		if c.factor() {
			return nil, true
		}
		if d := c.suspectDirection(); m.Form(d, d).Sign() < 0 {
			return d, true
		}
	}
	return nil, false
}

// negativeBeside returns a negative direction, given a row that is not zero and whose
// diagonal entry is not positive.
func (m Matrix) negativeBeside(i int) Vector {
	d := Zeros(len(m))
	if m[i][i].Sign() < 0 {
		d[i].SetInt64(1)
		return d
	}
	// At eⱼ + t·eᵢ the form is mⱼⱼ + 2t·mᵢⱼ. Take t = −(|mⱼⱼ| + |mᵢⱼ|)/mᵢⱼ.
	j := m[i].leading()
	d[j].SetInt64(1)
	d[i].Add(new(big.Rat).Abs(m[j][j]), new(big.Rat).Abs(m[i][j]))
	d[i].Quo(d[i], m[i][j])
	d[i].Neg(d[i])
	return d
}

// factor reports whether every pivot is positive. If not, the last row of L is the one
// that failed, without its diagonal entry.
func (c *fixedCholesky) factor() bool {
	allowance := new(big.Int).Lsh(big.NewInt(int64(len(c.axes))), uint(c.bits))
	for i, axis := range c.axes {
		diagonal := c.matrix[axis][axis]
		magnitude := diagonal.Num().BitLen() - diagonal.Denom().BitLen() + 1 // diagonal < 2^magnitude
		c.shifts = append(c.shifts, c.bits-(magnitude+1)>>1)

		row := newLimbRow(c.bits / limbBits)
		c.lower = append(c.lower, row)
		for j := range i {
			rest := c.rest(i, j)
			row.append(rest.Quo(rest, c.lower[j].entries[j]))
		}
		pivot := c.rest(i, i)
		if pivot.Cmp(allowance) <= 0 {
			return false
		}
		row.append(pivot.Sqrt(pivot.Sub(pivot, allowance)))
	}
	return true
}

// rest returns ⌊Sᵢⱼ⌋ − Σₖ LᵢₖLⱼₖ over k < j.
func (c *fixedCholesky) rest(i, j int) *big.Int {
	rest := floorShifted(c.matrix[c.axes[i]][c.axes[j]], c.shifts[i]+c.shifts[j])
	return rest.Sub(rest, c.lower[i].dot(c.lower[j], j))
}

// floorShifted returns ⌊x·2^shift⌋.
func floorShifted(x *big.Rat, shift int) *big.Int {
	z := new(big.Int)
	if shift < 0 {
		return z.Div(x.Num(), z.Lsh(x.Denom(), uint(-shift)))
	}
	return z.Div(z.Lsh(x.Num(), uint(shift)), x.Denom())
}

// suspectDirection returns the direction whose form is the failed pivot, but for
// rounding. It solves Lᵀd = 0 by back substitution, with the last entry of d fixed.
func (c *fixedCholesky) suspectDirection() Vector {
	last := len(c.lower) - 1
	scaled := make([]big.Int, last+1)
	scaled[last].Lsh(big.NewInt(1), uint(c.bits))
	var term big.Int
	for j := last - 1; j >= 0; j-- {
		for i := j + 1; i <= last; i++ {
			scaled[j].Sub(&scaled[j], term.Mul(c.lower[i].entries[j], &scaled[i]))
		}
		scaled[j].Quo(&scaled[j], c.lower[j].entries[j])
	}
	d := Zeros(len(c.matrix))
	for i := range scaled {
		unit := powerOfTwo(c.shifts[i] - c.shifts[last] - c.bits)
		d[c.axes[i]].Mul(new(big.Rat).SetInt(&scaled[i]), unit)
	}
	return d
}

func powerOfTwo(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent))))
	if exponent < 0 {
		return power.Inv(power)
	}
	return power
}
