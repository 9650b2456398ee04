package interval

import (
	"math/big"

	"github.com/ALTree/bigfloat"
)

// Exp returns eᵃ, for |a| below about 10⁹.
func (a Interval) Exp() Interval {
	const smallBits, terms = 8, 10

	// Halve a until |t| < 2⁻⁸, sum the series for eᵗ, and square again.
	halvings := max(0, a.Abs().hi.MantExp(nil)+smallBits)
	t := a.Mul(PowerOfTwo(-halvings))
	sum := Between(Int(0), Int(2)) // holds the series' tail, 1 + t/(terms+1) + …
	for n := terms; n > 0; n-- {
		sum = Int(1).Add(sum.Mul(t).Quo(Int(n)))
	}
	for range halvings {
		sum = sum.Mul(sum)
	}
	return sum
}

// Log returns the natural logarithm of a [Interval.Positive] interval.
func (a Interval) Log() Interval { return Between(logarithm(a.lo), logarithm(a.hi)) }

// logarithm widens bigfloat's estimate, which has no error bound, until Exp confirms it.
func logarithm(x *big.Float) Interval {
	estimate := point(bigfloat.Log(x))
	for radius := PowerOfTwo(-90); ; radius = radius.Mul(Int(256)) {
		y := estimate.Widen(radius)
		if y.Lower().Exp().Below(point(x)) && point(x).Below(y.Upper().Exp()) {
			return y
		}
	}
}
