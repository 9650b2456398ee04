package verify

import (
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// Ranks for the estimate of cost. Modulo a prime they take no long numbers, and are almost
// always right. Nothing that is proved rests on them.

// modulus is a prime whose residues multiply within a word.
const modulus = 1<<31 - 1

func residuesOf(v rational.Vector) []uint64 {
	prime := big.NewInt(modulus)
	var residue big.Int
	residues := make([]uint64, len(v))
	for i, x := range v {
		if x.Sign() == 0 {
			continue
		}
		residues[i] = residue.Mod(x.Num(), prime).Uint64()
		if !x.IsInt() {
			residues[i] = residues[i] * inverseResidue(residue.Mod(x.Denom(), prime).Uint64()) % modulus
		}
	}
	return residues
}

// inverseResidue returns x^(p−2), which is 1/x by Fermat's little theorem, or 0 for 0.
func inverseResidue(x uint64) uint64 {
	power := uint64(1)
	for exponent := modulus - 2; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			power = power * x % modulus
		}
		x = x * x % modulus
	}
	return power
}

func minusResidues(v, w []uint64) []uint64 {
	difference := make([]uint64, len(v))
	for i := range v {
		difference[i] = (v[i] + modulus - w[i]) % modulus
	}
	return difference
}

// rankOf returns the rank of a metric, given that it is no more than most. Nil has that rank.
func rankOf(metric rational.Matrix, most int) int {
	if metric == nil {
		return most
	}
	rows := make([][]uint64, len(metric))
	for i, row := range metric {
		rows[i] = residuesOf(row)
	}
	return rankOfResidues(rows, most)
}

// rankOfResidues returns the rank or most, whichever is less. It overwrites the rows.
func rankOfResidues(rows [][]uint64, most int) int {
	var basis [][]uint64 // each is 1 at its pivot, and 0 before it
	var pivots []int
	for _, row := range rows {
		if len(basis) >= most {
			break
		}
		for k, pivot := range pivots {
			if row[pivot] == 0 {
				continue
			}
			factor := modulus - row[pivot]
			for j := pivot; j < len(row); j++ {
				row[j] = (row[j] + factor*basis[k][j]) % modulus
			}
		}
		pivot := slices.IndexFunc(row, func(x uint64) bool { return x != 0 })
		if pivot < 0 {
			continue
		}
		inverse := inverseResidue(row[pivot])
		for j := range row {
			row[j] = row[j] * inverse % modulus
		}
		basis = append(basis, row)
		pivots = append(pivots, pivot)
	}
	return len(basis)
}
