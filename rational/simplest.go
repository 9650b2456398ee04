package rational

import "math/big"

// Simplest returns the fraction with the least denominator that is within
// |tolerance| of x. Where several integers are, it returns the one nearest 0.
func Simplest(x, tolerance *big.Rat) *big.Rat {
	size := new(big.Rat).Abs(x)
	radius := new(big.Rat).Abs(tolerance)
	if size.Cmp(radius) <= 0 {
		return new(big.Rat)
	}
	simplest := simplestBetween(new(big.Rat).Sub(size, radius), new(big.Rat).Add(size, radius))
	if x.Sign() < 0 {
		simplest.Neg(simplest)
	}
	return simplest
}

// simplestBetween returns the simplest fraction in [low, high], where 0 < low ≤ high.
//
// If the interval holds an integer, that is the least one. Otherwise both ends have the
// same integer part n, and the answer is n + 1/y for the simplest y in
// [1/(high−n), 1/(low−n)]. So the n are the terms of the answer's continued fraction.
func simplestBetween(low, high *big.Rat) *big.Rat {
	lower := unreduced(low)
	upper := unreduced(high)
	// The convergents obey pₖ = nₖ·pₖ₋₁ + pₖ₋₂ and qₖ = nₖ·qₖ₋₁ + qₖ₋₂, from 0/1 and 1/0.
	previous := ratio{top: big.NewInt(0), bottom: big.NewInt(1)}
	latest := ratio{top: big.NewInt(1), bottom: big.NewInt(0)}
	var term, product big.Int
	for {
		term.Quo(lower.top, lower.bottom)
		lower.top.Sub(lower.top, product.Mul(&term, lower.bottom))
		upper.top.Sub(upper.top, product.Mul(&term, upper.bottom))
		holdsInteger := lower.top.Sign() == 0
		if !holdsInteger && upper.top.Cmp(upper.bottom) >= 0 {
			holdsInteger = true
			term.Add(&term, big.NewInt(1))
		}
		previous.top.Add(previous.top, product.Mul(&term, latest.top))
		previous.bottom.Add(previous.bottom, product.Mul(&term, latest.bottom))
		previous, latest = latest, previous
		if holdsInteger {
			return new(big.Rat).SetFrac(latest.top, latest.bottom)
		}
		lower, upper = upper.inverse(), lower.inverse()
	}
}

// A ratio is a fraction that is changed in place, and spared the reductions of [big.Rat].
type ratio struct{ top, bottom *big.Int }

func unreduced(x *big.Rat) ratio {
	return ratio{top: new(big.Int).Set(x.Num()), bottom: new(big.Int).Set(x.Denom())}
}

func (r ratio) inverse() ratio { return ratio{top: r.bottom, bottom: r.top} }
