package cert

import (
	"math/big"
	"math/bits"
	"slices"
)

// A singular matrix has no Cholesky factor with room to spare. But suppose that r of its rows
// and the same columns make an invertible semidefinite matrix, and that its rank is r. Then the
// Schur complement of those rows is 0, and so the whole is semidefinite.
//
// The rank is at most r if every minor of order r+1 is 0. With the rows made integers, such a
// minor is 0 if it is so modulo primes whose product exceeds Hadamard's bound on it.

// A residue, and mostResidueRows products of residues, add up within a word.
const (
	residueBits     = 26
	mostResidueRows = 1<<(64-2*residueBits) - 1
)

// hasDefiniteCore reports true only if the symmetric m is semidefinite.
func (m matrix) hasDefiniteCore() bool {
	if len(m) > mostResidueRows {
		return false
	}
	rows := make(intMatrix, len(m))
	longest := 0
	for i, row := range m {
		rows[i] = row.scaled().numerators
		longest = max(longest, slices.MaxFunc(rows[i], (*big.Int).CmpAbs).BitLen())
	}
	prime := previousPrime(1 << residueBits)
	basis := rows.basisModulo(prime)
	if len(basis) == len(m) {
		return false
	}
	core := make(matrix, len(basis))
	for k, i := range basis {
		// A factor for a matrix with a positive diagonal shows that it is invertible.
		if m[i][i].Sign() <= 0 {
			return false
		}
		for _, j := range basis {
			core[k] = append(core[k], m[i][j])
		}
	}
	if !slices.ContainsFunc(choleskyPrecisions, core.hasCholeskyFactor) {
		return false
	}

	// Each row of a minor is shorter than √order·2^longest.
	order := len(basis) + 1
	hadamardBits := order * (longest + (bits.Len(uint(order))+1)/2)
	for covered := residueBits - 1; covered < hadamardBits; covered += residueBits - 1 {
		prime = previousPrime(prime)
		if bits.Len64(prime) < residueBits || len(rows.basisModulo(prime)) >= order {
			return false
		}
	}
	return true
}

func previousPrime(n uint64) uint64 {
	for n--; !new(big.Int).SetUint64(n).ProbablyPrime(0); { // documented as exact below 2⁶⁴
		n--
	}
	return n
}

// basisModulo returns the rows that are independent of those before them, modulo a prime.
func (m intMatrix) basisModulo(prime uint64) (basis []int) {
	type pivotRow struct {
		column int
		tail   []uint64 // from that column on, where it is 1; it is 0 before
	}
	var echelon []pivotRow
	modulus := new(big.Int).SetUint64(prime)
	var residue big.Int
	for i, entries := range m {
		sums := make([]uint64, len(entries)) // reduced only when they are read
		for j, x := range entries {
			sums[j] = residue.Mod(x, modulus).Uint64()
		}
		for _, earlier := range echelon {
			tail := sums[earlier.column:]
			factor := prime - tail[0]%prime
			for j, x := range earlier.tail {
				tail[j] += factor * x
			}
		}
		column := slices.IndexFunc(sums, func(x uint64) bool { return x%prime != 0 })
		if column < 0 {
			continue
		}
		tail := sums[column:]
		inverse := residue.ModInverse(residue.SetUint64(tail[0]%prime), modulus).Uint64()
		for j, x := range tail {
			tail[j] = x % prime * inverse % prime
		}
		echelon = append(echelon, pivotRow{column: column, tail: tail})
		basis = append(basis, i)
	}
	return basis
}
