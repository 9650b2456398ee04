package cert

import "math/big"

// isSemidefinite reports whether m is square, symmetric and positive semidefinite.
//
// Elimination decides that, but on n rows its numbers grow n times as long as the entries.
// So two quicker proofs come first, and only a singular matrix needs it.
func (m matrix) isSemidefinite() bool {
	if !m.isSymmetric() {
		return false
	}
	if m.hasDominantDiagonal() {
		return true
	}
	// The second precision suffices for a matrix that is singular but for the rounding of float64.
	for _, bits := range []int{62, 126, 510} {
		if m.hasCholeskyFactor(bits) {
			return true
		}
	}
	_, holds := m.squares()
	return holds
}

// hasDominantDiagonal reports whether mᵢᵢ ≥ Σ |mᵢⱼ| over j ≠ i, in every row.
func (m matrix) hasDominantDiagonal() bool {
	var size big.Rat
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

// hasCholeskyFactor reports true only if the symmetric m is semidefinite. It runs Cholesky's
// method in fixed point with b bits, on the rows that are not zero.
//
// Scale the n rows and columns by powers of two, to a matrix S whose diagonal is below
// 2^(2b). Let [x] be x rounded toward 0, and s = n·2^b. Row by row, put
//
//	Lᵢⱼ = [([Sᵢⱼ] − Σₖ LᵢₖLⱼₖ) / Lⱼⱼ]      over k < j < i,
//	Lᵢᵢ = [√([Sᵢᵢ] − s − Σₖ Lᵢₖ²)] < 2^b   over k < i.
//
// The sums are exact, so S = LLᵀ + sI + E, where E holds just what was rounded off. On its
// diagonal that is not negative. Elsewhere it is less than 1 from [Sᵢⱼ], plus a remainder of
// at most Lⱼⱼ − 1, and so less than 2^b. Thus sI + E has a dominant diagonal, and S is a sum
// of two semidefinite matrices.
func (m matrix) hasCholeskyFactor(bits int) bool {
	var axes, shifts []int
	for i, row := range m {
		if row[i].Sign() > 0 {
			axes = append(axes, i)
			shifts = append(shifts, bits-(fractionOf(row[i]).magnitude()+1)>>1)
		} else if !row.equal(zeros(len(row))) {
			return false
		}
	}
	allowance := new(big.Int).Lsh(big.NewInt(int64(len(axes))), uint(bits))
	lower := make([][]big.Int, len(axes))
	var term big.Int
	for i := range axes {
		row := make([]big.Int, i+1)
		lower[i] = row
		for j := range i + 1 {
			rest := fractionOf(m[axes[i]][axes[j]]).truncate(shifts[i] + shifts[j])
			for k := range j {
				if row[k].Sign() != 0 {
					rest.Sub(rest, term.Mul(&row[k], &lower[j][k]))
				}
			}
			switch {
			case j < i && rest.BitLen() <= 2*bits+1:
				row[j].Quo(rest, &lower[j][j])
			case j == i && rest.Cmp(allowance) > 0:
				row[i].Sqrt(rest.Sub(rest, allowance))
			default: // the pivot is not positive, or this entry is too great for it to be
				return false
			}
		}
	}
	return true
}
