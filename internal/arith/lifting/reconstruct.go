package lifting

import "math/big"

// marginBits keeps fractions below the size at which they stop being unique, so
// that a residue with too few digits behind it seldom passes for one.
const marginBits = 8

// reconstruct guesses the fractions that are congruent to the residues. It is
// right once the modulus is well above the square of every numerator and of the
// common denominator.
//
// Multiplying each residue by the denominator so far leaves Euclid's algorithm
// only the new factor to find, and usually there is none. A system that falls into
// blocks has a common denominator far longer than any entry's, so a few fresh
// starts are allowed.
func reconstruct(residues []big.Int, modulus *big.Int) (Vector, bool) {
	bits := max(modulus.BitLen()/2-marginBits, 1)
	numerators := make([]big.Int, len(residues))
	denominators := make([]*big.Int, len(residues))
	running := big.NewInt(1) // the denominator so far
	restarts := len(residues) / 16
	for i := range residues {
		top := &numerators[i]
		top.Mul(&residues[i], running)
		top.Mod(top, modulus)
		if newFactor := toFraction(top, modulus, bits); newFactor.BitLen() > 1 {
			running = newFactor.Mul(newFactor, running)
		}
		if running.BitLen() > bits && restarts > 0 {
			running = toFraction(top.Set(&residues[i]), modulus, bits)
			restarts--
		}
		if running.BitLen() > bits {
			return Vector{}, false
		}
		denominators[i] = running
	}
	return OverCommonDenominator(numerators, denominators), true
}

// toFraction replaces a residue by top and returns a positive bottom, with
// top ≡ bottom·residue. Top is the first remainder of Euclid's algorithm that
// fits in the given bits.
func toFraction(residue, modulus *big.Int, bits int) (bottom *big.Int) {
	if residue.BitLen() <= bits {
		return big.NewInt(1)
	}
	// Both pairs keep top ≡ bottom·residue.
	previousTop := new(big.Int).Set(modulus)
	previousBottom := new(big.Int)
	top := residue
	bottom = big.NewInt(1)
	var quotient, term big.Int
	for top.BitLen() > bits {
		quotient.QuoRem(previousTop, top, previousTop)
		previousBottom.Sub(previousBottom, term.Mul(&quotient, bottom))
		previousTop, top = top, previousTop
		previousBottom, bottom = bottom, previousBottom
	}
	residue.Set(top)
	if bottom.Sign() < 0 {
		residue.Neg(residue)
	}
	return bottom.Abs(bottom)
}

// OverCommonDenominator rescales the numerators in place. Neighbours that share
// one *big.Int as their denominator cost one division. A zero needs no denominator.
func OverCommonDenominator(numerators []big.Int, denominators []*big.Int) Vector {
	common := big.NewInt(1)
	var factor big.Int
	var last *big.Int
	for i, d := range denominators {
		if numerators[i].Sign() != 0 && d != last {
			last = d
			if factor.Rem(common, d).Sign() != 0 {
				factor.GCD(nil, nil, &factor, d)
				common.Mul(common, factor.Quo(d, &factor))
			}
		}
	}
	last = nil
	for i, d := range denominators {
		if numerators[i].Sign() == 0 {
			continue
		}
		if d != last {
			factor.Quo(common, d)
		}
		last = d
		numerators[i].Mul(&numerators[i], &factor)
	}
	return Vector{Numerators: numerators, Denominator: common}
}
