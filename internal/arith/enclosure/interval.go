// Package enclosure is interval arithmetic at the speed of float64. Every end is rounded
// outwards, so a result holds every value that its operands could give, and what
// [Interval.Below] reports is proved.
//
// Where float64 will not do, an interval falls back on the 128-bit ends of package
// interval: when an end leaves the safe range, or when an operand was made [Fine].
package enclosure

import (
	"math"
	"math/big"

	"example.com/polycond/internal/arith/interval"
)

// A float64 end is 0 or has a size in this range. So no product or quotient of two ends
// overflows or underflows, and neither does its rounding error.
const (
	leastSize    = 0x1p-450
	greatestSize = 0x1p450
)

// An Interval is immutable. Its zero value is [0, 0].
type Interval struct {
	lo, hi float64
	fine   *interval.Interval // if not nil, it stands in for lo and hi
}

// A Precision says how closely exact numbers are enclosed. What is computed from them
// inherits it.
type Precision int

// The precisions.
const (
	Fast Precision = iota // 53 bits
	Fine                  // 128 bits, and some fifty times slower
)

// Of returns the narrowest interval of this precision that holds x, or nearly so.
func (p Precision) Of(x *big.Rat) Interval {
	if x.Sign() == 0 {
		return Interval{}
	}
	if p == Fast {
		nearest, exact := x.Float64()
		switch {
		case nearest == 0 || !isSafe(nearest):
		case exact:
			return Interval{lo: nearest, hi: nearest}
		default:
			return between(nextDown(nearest), nextUp(nearest))
		}
	}
	return fromFine(interval.Of(x))
}

// Float returns [x, x], for a finite x.
func Float(x float64) Interval { return between(x, x) }

// Int returns [n, n], for |n| ≤ 2⁵³.
func Int(n int) Interval { return Float(float64(n)) }

// Between returns the interval from the lower end of a to the upper end of b, which must
// not be below a.
func Between(a, b Interval) Interval {
	if eitherIsFine(a, b) {
		return fromFine(interval.Between(a.toFine(), b.toFine()))
	}
	return Interval{lo: a.lo, hi: b.hi}
}

func isSafe(x float64) bool {
	size := math.Abs(x)
	return size <= greatestSize && (size >= leastSize || size == 0)
}

func between(lo, hi float64) Interval {
	a := Interval{lo: lo, hi: hi}
	if isSafe(lo) && isSafe(hi) {
		return a
	}
	return fromFine(a.toFine())
}

func fromFine(a interval.Interval) Interval { return Interval{fine: &a} }

func (a Interval) toFine() interval.Interval {
	if a.fine != nil {
		return *a.fine
	}
	lower, upper := a.Ends()
	return interval.Between(interval.Of(lower), interval.Of(upper))
}

func eitherIsFine(a, b Interval) bool { return a.fine != nil || b.fine != nil }

// Lower returns the lower end alone.
func (a Interval) Lower() Interval {
	if a.fine != nil {
		return fromFine(a.fine.Lower())
	}
	return Interval{lo: a.lo, hi: a.lo}
}

// Upper returns the upper end alone.
func (a Interval) Upper() Interval {
	if a.fine != nil {
		return fromFine(a.fine.Upper())
	}
	return Interval{lo: a.hi, hi: a.hi}
}

// Ends returns both ends exactly.
func (a Interval) Ends() (lower, upper *big.Rat) {
	if a.fine != nil {
		return a.fine.Ends()
	}
	return new(big.Rat).SetFloat64(a.lo), new(big.Rat).SetFloat64(a.hi)
}

// Estimate returns about the midpoint, which proves nothing. It may be infinite.
func (a Interval) Estimate() float64 {
	if a.fine == nil {
		return (a.lo + a.hi) / 2
	}
	lower, upper := a.Ends()
	sum, _ := lower.Add(lower, upper).Float64() // an estimate need not be exact
	return sum / 2
}

// Text returns the midpoint to the given number of significant digits.
func (a Interval) Text(digits int) string { return a.toFine().Text(digits) }

// Below reports whether every value of a is less than every value of b.
func (a Interval) Below(b Interval) bool {
	if eitherIsFine(a, b) {
		return a.toFine().Below(b.toFine())
	}
	return a.hi < b.lo
}

// Overlaps reports whether a and b have a value in common.
func (a Interval) Overlaps(b Interval) bool { return !a.Below(b) && !b.Below(a) }

// Positive reports whether every value of a is above 0.
func (a Interval) Positive() bool {
	if a.fine != nil {
		return a.fine.Positive()
	}
	return a.lo > 0
}

// Negative reports whether every value of a is below 0.
func (a Interval) Negative() bool {
	if a.fine != nil {
		return a.fine.Negative()
	}
	return a.hi < 0
}

// HoldsZero reports whether 0 is a value of a.
func (a Interval) HoldsZero() bool { return !a.Positive() && !a.Negative() }

// IsZero reports whether a is [0, 0].
func (a Interval) IsZero() bool {
	if a.fine != nil {
		return a.fine.IsZero()
	}
	return a.lo == 0 && a.hi == 0
}

// Meet returns the values common to a and b, and false when there are none.
func (a Interval) Meet(b Interval) (Interval, bool) {
	return Between(a.Max(b), a.Min(b)), a.Overlaps(b)
}

// Hull returns the least interval that holds a and b.
func (a Interval) Hull(b Interval) Interval { return Between(a.Min(b), a.Max(b)) }

// Widen moves both ends outwards by the upper end of a radius that is not negative.
func (a Interval) Widen(radius Interval) Interval { return a.Add(Between(radius.Neg(), radius)) }

// Min returns min(a, b).
func (a Interval) Min(b Interval) Interval {
	if eitherIsFine(a, b) {
		return fromFine(a.toFine().Min(b.toFine()))
	}
	return Interval{lo: min(a.lo, b.lo), hi: min(a.hi, b.hi)}
}

// Max returns max(a, b).
func (a Interval) Max(b Interval) Interval {
	if eitherIsFine(a, b) {
		return fromFine(a.toFine().Max(b.toFine()))
	}
	return Interval{lo: max(a.lo, b.lo), hi: max(a.hi, b.hi)}
}

// Neg returns −a.
func (a Interval) Neg() Interval {
	if a.fine != nil {
		return fromFine(a.fine.Neg())
	}
	return Interval{lo: -a.hi, hi: -a.lo}
}

// Abs returns |a|.
func (a Interval) Abs() Interval { return a.Max(a.Neg()).Max(Interval{}) }

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	if eitherIsFine(a, b) {
		return fromFine(a.toFine().Add(b.toFine()))
	}
	return between(-sumUp(-a.lo, -b.lo), sumUp(a.hi, b.hi))
}

// Sub returns a − b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Interval) Mul(b Interval) Interval {
	if eitherIsFine(a, b) {
		return fromFine(a.toFine().Mul(b.toFine()))
	}
	if a.lo >= 0 && b.lo >= 0 {
		return between(-productUp(-a.lo, b.lo), productUp(a.hi, b.hi))
	}
	return between(-greatestProduct(a.Neg(), b), greatestProduct(a, b))
}

func greatestProduct(a, b Interval) float64 {
	return max(productUp(a.lo, b.lo), productUp(a.lo, b.hi), productUp(a.hi, b.lo), productUp(a.hi, b.hi))
}

// Half returns a/2.
func (a Interval) Half() Interval { return a.Mul(Interval{lo: 0.5, hi: 0.5}) }

// Quo returns a/b, for b that is [Interval.Positive] or [Interval.Negative].
func (a Interval) Quo(b Interval) Interval {
	if eitherIsFine(a, b) {
		return fromFine(a.toFine().Quo(b.toFine()))
	}
	return a.Mul(between(nextDown(1/b.hi), nextUp(1/b.lo)))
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

// sumUp returns the least float64 that is at least x + y. Knuth's two-sum gives the
// rounding error exactly.
func sumUp(x, y float64) float64 {
	sum := x + y
	yRounded := sum - x
	lost := (x - (sum - yRounded)) + (y - yRounded)
	if lost > 0 {
		return nextUp(sum)
	}
	return sum
}

// productUp returns the least float64 that is at least x·y. A fused multiply-add gives the
// rounding error exactly.
func productUp(x, y float64) float64 {
	product := float64(x * y) // the conversion keeps the compiler from fusing this one
	if math.FMA(x, y, -product) > 0 {
		return nextUp(product)
	}
	return product
}

// nextUp returns the float64 after x, which is finite and not 0.
func nextUp(x float64) float64 {
	if x > 0 {
		return math.Float64frombits(math.Float64bits(x) + 1)
	}
	return math.Float64frombits(math.Float64bits(x) - 1)
}

func nextDown(x float64) float64 { return -nextUp(-x) }
