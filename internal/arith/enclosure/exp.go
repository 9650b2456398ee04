package enclosure

import "math"

// Package math states no error bounds, so these functions sum their own series.

// ln2 holds log 2, of which math.Ln2 is the nearest float64.
var ln2 = Interval{lo: nextDown(math.Ln2), hi: nextUp(math.Ln2)}

// reciprocals[n] holds 1/n.
var reciprocals = func() (table [40]Interval) {
	for n := 1; n < len(table); n++ {
		table[n] = Int(1).Quo(Int(n))
	}
	return table
}()

// Exp returns eᵃ, for |a| below about 10⁹.
func (a Interval) Exp() Interval {
	const largest, narrow = 300, 0x1p-20
	switch {
	case a.fine != nil || a.lo < -largest || a.hi > largest:
		return fromFine(a.toFine().Exp())
	case a.hi-a.lo > narrow:
		return Between(a.Lower().Exp(), a.Upper().Exp())
	}
	// eᵃ = 2ᵏ·eᵗ with |t| < 0.35, and eᵗ = 1 + t(1 + t/2·(1 + t/3·(…))).
	const terms = 14
	k := math.Round(a.lo / math.Ln2)
	t := a.Sub(Float(k).Mul(ln2))
	sum := Interval{lo: 0.9, hi: 1.1} // holds the series' tail, 1 + t/(terms+1) + …
	for n := terms; n > 0; n-- {
		sum = Int(1).Add(sum.Mul(reciprocals[n]).Mul(t))
	}
	return sum.Mul(Float(math.Ldexp(1, int(k))))
}

// Log returns the natural logarithm of a [Interval.Positive] interval.
func (a Interval) Log() Interval {
	if a.fine != nil {
		return fromFine(a.fine.Log())
	}
	return Between(logarithm(a.lo), logarithm(a.hi))
}

// logarithm writes x = 2ᵏ·y with 1 ≤ y < 2. Then z = (y−1)/(y+1) is below 1/3, and
// log y = 2z(1 + z²/3 + z⁴/5 + …).
func logarithm(x float64) Interval {
	const terms = 18
	fraction, exponent := math.Frexp(x)
	y := Float(2 * fraction)
	z := y.Sub(Int(1)).Quo(y.Add(Int(1)))
	square := z.Mul(z)
	sum := Interval{lo: 0, hi: 1} // holds the series' tail, 1/(2·terms+1) + …
	for n := terms - 1; n >= 0; n-- {
		sum = reciprocals[2*n+1].Add(sum.Mul(square))
	}
	return Int(exponent - 1).Mul(ln2).Add(z.Add(z).Mul(sum))
}
