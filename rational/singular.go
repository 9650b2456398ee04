package rational

import (
	"math/big"
	"math/bits"
	"slices"
)

// A singular matrix has no Cholesky factor with room to spare. But if it has rank r, and r of
// its rows and the same columns make a definite matrix, then the Schur complement of those is 0
// and the whole is semidefinite.
//
// The rank is at most r if every minor of order r+1 is 0. A minor that is 0 modulo primes whose
// product exceeds Hadamard's bound on it is 0. So elimination in machine words can prove it.

// primeBits lets mostModularRows products of residues add up in a word.
const (
	primeBits       = 26
	mostModularRows = 1<<(64-2*primeBits) - 1
)

// isSingularSemidefinite reports true only if the symmetric m is semidefinite.
func (m Matrix) isSingularSemidefinite() bool {
	if len(m) > mostModularRows {
		return false
	}
	integers := m.integers()
	prime := primeBelow(1 << primeBits)
	basis := rowBasisModulo(integers, prime)
	if len(basis) == len(m) {
		return false
	}
	// A basis of a symmetric matrix's rows, with the same columns, makes an invertible matrix.
	d, settled := m.Rows(basis).Transpose().Rows(basis).settleInFixedPoint()
	if !settled || d != nil {
		return false
	}
	// Each prime is at least 2^(primeBits−1), and the first has had its turn.
	for needed := minorBits(integers, len(basis)+1) - (primeBits - 1); needed > 0; needed -= primeBits - 1 {
		prime = primeBelow(prime)
		if bits.Len64(prime) < primeBits || len(rowBasisModulo(integers, prime)) > len(basis) {
			return false
		}
	}
	return true
}

func primeBelow(n uint64) uint64 {
	for n--; !new(big.Int).SetUint64(n).ProbablyPrime(0); { // never wrong below 2⁶⁴
		n--
	}
	return n
}

// minorBits returns a b for which every minor of the given order is less than 2^b in size. Each
// of its rows is shorter than √order times 2 to the length of the longest entry.
func minorBits(a [][]*big.Int, order int) int {
	longest := 0
	for _, x := range slices.Concat(a...) {
		longest = max(longest, x.BitLen())
	}
	return order * (longest + (bits.Len(uint(order))+1)/2)
}

// rowBasisModulo returns the rows that are independent of those before them, modulo a prime.
func rowBasisModulo(a [][]*big.Int, prime uint64) (basis []int) {
	modulus := new(big.Int).SetUint64(prime)
	var reduced [][]uint64 // each is 1 at its pivot, and 0 before it
	var pivots []int
	var residue big.Int
	for i, entries := range a {
		row := make([]uint64, len(entries))
		for j, x := range entries {
			row[j] = residue.Mod(x, modulus).Uint64()
		}
		for k, pivot := range pivots {
			factor := prime - row[pivot]%prime
			rest := row[pivot:]
			for j, x := range reduced[k][pivot:] {
				rest[j] += factor * x
			}
		}
		pivot := slices.IndexFunc(row, func(x uint64) bool { return x%prime != 0 })
		if pivot < 0 {
			continue
		}
		inverse := residue.ModInverse(residue.SetUint64(row[pivot]%prime), modulus).Uint64()
		for j, x := range row {
			row[j] = x % prime * inverse % prime
		}
		reduced = append(reduced, row)
		pivots = append(pivots, pivot)
		basis = append(basis, i)
	}
	return basis
}
