// Package interval computes with closed intervals whose ends are dyadic
// rationals of 128 bits. Every end is rounded outwards, so a result holds every
// value that its operands could give, and what [Interval.Below] reports is proved.
package interval

import "math/big"

const precision = 128

// An Interval is immutable. Its zero value is not usable.
type Interval struct{ lo, hi *big.Float }

func down() *big.Float { return new(big.Float).SetPrec(precision).SetMode(big.ToNegativeInf) }
func up() *big.Float   { return new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf) }

func point(x *big.Float) Interval { return Interval{x, x} }

// Of returns the narrowest interval that holds x.
func Of(x *big.Rat) Interval { return Interval{down().SetRat(x), up().SetRat(x)} }

// Int returns [n, n].
func Int(n int) Interval { return point(down().SetInt64(int64(n))) }

// PowerOfTwo returns [2ⁿ, 2ⁿ].
func PowerOfTwo(n int) Interval { return point(down().SetMantExp(Int(1).lo, n)) }

// Between returns the interval from the lower end of a to the upper end of b,
// which must not be below a.
func Between(a, b Interval) Interval { return Interval{a.lo, b.hi} }

// Lower returns the lower end alone.
func (a Interval) Lower() Interval { return point(a.lo) }

// Upper returns the upper end alone.
func (a Interval) Upper() Interval { return point(a.hi) }

// Ends returns both ends exactly.
func (a Interval) Ends() (lower, upper *big.Rat) {
	lower, _ = a.lo.Rat(nil) // the ends are finite, and so convert exactly
	upper, _ = a.hi.Rat(nil)
	return lower, upper
}

// Text returns the midpoint to the given number of significant digits.
func (a Interval) Text(digits int) string {
	sum := up().Add(a.lo, a.hi)
	return sum.SetMantExp(sum, -1).Text('g', digits)
}

// Below reports whether every value of a is less than every value of b.
func (a Interval) Below(b Interval) bool { return a.hi.Cmp(b.lo) < 0 }

// Positive reports whether every value of a is above 0.
func (a Interval) Positive() bool { return a.lo.Sign() > 0 }

// Negative reports whether every value of a is below 0.
func (a Interval) Negative() bool { return a.hi.Sign() < 0 }

// IsZero reports whether a is [0, 0].
func (a Interval) IsZero() bool { return a.lo.Sign() == 0 && a.hi.Sign() == 0 }

// Meet returns the values common to a and b, and false when there are none.
func (a Interval) Meet(b Interval) (Interval, bool) {
	return Interval{greater(a.lo, b.lo), lesser(a.hi, b.hi)}, !a.Below(b) && !b.Below(a)
}

// Widen moves both ends outwards by the upper end of a radius that is not negative.
func (a Interval) Widen(radius Interval) Interval {
	return Interval{down().Sub(a.lo, radius.hi), up().Add(a.hi, radius.hi)}
}

// Min returns min(a, b).
func (a Interval) Min(b Interval) Interval { return Interval{lesser(a.lo, b.lo), lesser(a.hi, b.hi)} }

// Max returns max(a, b).
func (a Interval) Max(b Interval) Interval { return Interval{greater(a.lo, b.lo), greater(a.hi, b.hi)} }

// Neg returns −a.
func (a Interval) Neg() Interval { return Interval{down().Neg(a.hi), up().Neg(a.lo)} }

// Abs returns |a|.
func (a Interval) Abs() Interval { return a.Max(a.Neg()).Max(Int(0)) }

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	return Interval{down().Add(a.lo, b.lo), up().Add(a.hi, b.hi)}
}

// Sub returns a − b.
func (a Interval) Sub(b Interval) Interval {
	return Interval{down().Sub(a.lo, b.hi), up().Sub(a.hi, b.lo)}
}

// Mul returns a·b.
func (a Interval) Mul(b Interval) Interval {
	if a.straddlesZero() {
		a, b = b, a
	}
	if a.straddlesZero() {
		return Interval{
			lesser(down().Mul(a.lo, b.hi), down().Mul(a.hi, b.lo)),
			greater(up().Mul(a.lo, b.lo), up().Mul(a.hi, b.hi)),
		}
	}
	// The sign of a is known, and says which end of b gives which end of the product.
	least, most := b.lo, b.hi
	if a.lo.Sign() < 0 {
		least, most = most, least
	}
	forLeast, forMost := a.lo, a.hi
	if least.Sign() < 0 {
		forLeast = a.hi
	}
	if most.Sign() < 0 {
		forMost = a.lo
	}
	return Interval{down().Mul(forLeast, least), up().Mul(forMost, most)}
}

// Quo returns a/b, for b that is [Interval.Positive] or [Interval.Negative].
func (a Interval) Quo(b Interval) Interval {
	one := Int(1).lo
	return a.Mul(Interval{down().Quo(one, b.hi), up().Quo(one, b.lo)})
}

// Pow returns aⁿ for n ≥ 0.
func (a Interval) Pow(n int) Interval {
	power := Int(1)
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			power = power.Mul(a)
		}
		if n > 1 {
			a = a.Mul(a)
		}
	}
	return power
}

func (a Interval) straddlesZero() bool { return a.lo.Sign() < 0 && a.hi.Sign() > 0 }

func lesser(x, y *big.Float) *big.Float {
	if x.Cmp(y) < 0 {
		return x
	}
	return y
}

func greater(x, y *big.Float) *big.Float {
	if x.Cmp(y) > 0 {
		return x
	}
	return y
}
