package lifting

import "math/big"

// reconstruct finds fractions congruent to the residues whose numerators and
// common denominator are below √(modulus/2). Such fractions are unique.
//
// Multiplying each residue by the denominator so far leaves Euclid's algorithm
// only the new factor to find, and usually there is none.
func reconstruct(residues []big.Int, modulus *big.Int) (Vector, bool) {
	bits := (modulus.BitLen() - 2) / 2
	x := Vector{Numerators: make([]big.Int, len(residues)), Denominator: big.NewInt(1)}
	for i := range residues {
		numerator := &x.Numerators[i]
		numerator.Mul(&residues[i], x.Denominator).Mod(numerator, modulus)
		if numerator.BitLen() <= bits {
			continue
		}
		top, bottom := smallFraction(numerator, modulus, bits)
		numerator.Set(top)
		if bottom.BitLen() == 1 {
			continue
		}
		if x.Denominator.Mul(x.Denominator, bottom).BitLen() > bits {
			return Vector{}, false
		}
		for k := range i {
			x.Numerators[k].Mul(&x.Numerators[k], bottom)
		}
	}
	return x, true
}

// smallFraction returns top ≡ bottom·residue with bottom positive, from the first
// remainder of Euclid's algorithm that fits in the given bits.
func smallFraction(residue, modulus *big.Int, bits int) (top, bottom *big.Int) {
	previousTop, top := new(big.Int).Set(modulus), new(big.Int).Set(residue)
	previousBottom, bottom := new(big.Int), big.NewInt(1)
	var quotient, term big.Int
	for top.BitLen() > bits {
		quotient.QuoRem(previousTop, top, previousTop)
		previousBottom.Sub(previousBottom, term.Mul(&quotient, bottom))
		previousTop, top = top, previousTop
		previousBottom, bottom = bottom, previousBottom
	}
	if bottom.Sign() < 0 {
		return top.Neg(top), bottom.Neg(bottom)
	}
	return top, bottom
}
