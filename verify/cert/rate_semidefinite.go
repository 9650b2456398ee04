package cert

import (
	"math/big"
	"slices"
)

// choleskyPrecisions are in bits. The second suffices for a matrix that is singular but for
// the rounding of float64.
var choleskyPrecisions = []int{limbBits, 2 * limbBits, 8 * limbBits}

// isSemidefinite reports whether m is square, symmetric and positive semidefinite.
//
// Elimination decides that, but on n rows its numbers grow n times as long as the entries. So
// three quicker proofs come first, and leave it little but the matrices that fail.
func (m matrix) isSemidefinite() bool {
	if !m.isSymmetric() {
		return false
	}
	if m.hasDominantDiagonal() || slices.ContainsFunc(choleskyPrecisions, m.hasCholeskyFactor) || m.hasDefiniteCore() {
		return true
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
// of two semidefinite matrices. As L is invertible, so is S.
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
	if len(axes) > mostLimbColumns {
		return false
	}
	allowance := new(big.Int).Lsh(big.NewInt(int64(len(axes))), uint(bits))
	lower := make([]limbRow, len(axes))
	for i := range axes {
		row := &lower[i]
		row.limbs = make([][]int64, bits/limbBits)
		for j := range i + 1 {
			// Row i has j entries so far, so this is the sum over k < j.
			rest := fractionOf(m[axes[i]][axes[j]]).truncate(shifts[i] + shifts[j])
			rest.Sub(rest, row.dot(lower[j]))
			switch {
			case j < i:
				rest.Quo(rest, lower[j].entries[j])
			case rest.Cmp(allowance) > 0:
				rest.Sqrt(rest.Sub(rest, allowance))
			default:
				return false
			}
			if rest.BitLen() > bits { // its square exceeds the diagonal entry
				return false
			}
			row.extend(rest)
		}
	}
	return true
}

// extend appends an entry that fits the row's limbs.
func (r *limbRow) extend(x *big.Int) {
	mask := big.NewInt(1<<limbBits - 1)
	size := new(big.Int).Abs(x)
	var part big.Int
	for k := range r.limbs {
		r.limbs[k] = append(r.limbs[k], int64(x.Sign())*part.And(size, mask).Int64())
		size.Rsh(size, limbBits)
	}
	r.entries = append(r.entries, x)
	r.to++
}
