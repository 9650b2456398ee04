package rational

import (
	"fmt"
	"math"
	"math/big"
	"strings"
)

// Decimal returns x correctly rounded (half to even) to the given number of
// significant digits, without trailing zeros, such as "0.3333" or "-2.5e-31".
func Decimal(x *big.Rat, digits int) string {
	text := SqrtDecimal(new(big.Rat).Mul(x, x), digits)
	if x.Sign() < 0 {
		return "-" + text
	}
	return text
}

// SqrtDecimal is [Decimal] for √x. It returns "NaN" when x is negative.
func SqrtDecimal(x *big.Rat, digits int) string {
	switch x.Sign() {
	case -1:
		return "NaN"
	case 0:
		return "0"
	}
	shift := digitShift(x, digits)
	scaled := new(big.Rat).Mul(x, powerOfTen(2*shift))
	text := nearestSqrt(scaled).String()
	return layOut(strings.TrimRight(text, "0"), len(text)-1-shift)
}

// digitShift returns the s for which √x·10^s has the given number of digits before its point.
func digitShift(x *big.Rat, digits int) int { return max(digits, 1) - 1 - rootMagnitude(x) }

// nearestSqrt rounds √x to an integer, half to even. With r = ⌊√x⌋, the root is past
// the half exactly when x > (r + ½)².
func nearestSqrt(x *big.Rat) *big.Int {
	root := floorSqrt(x)
	half := new(big.Rat).SetInt(root)
	half.Add(half, big.NewRat(1, 2))
	half.Mul(half, half)
	side := x.Cmp(half)
	if side > 0 || side == 0 && root.Bit(0) == 1 {
		root.Add(root, big.NewInt(1))
	}
	return root
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	value := new(big.Rat).SetInt(power)
	if exponent < 0 {
		value.Inv(value)
	}
	return value
}

// rootMagnitude returns ⌊log₁₀ √x⌋ for x > 0. Floats give a guess, which is then corrected.
func rootMagnitude(x *big.Rat) int {
	magnitude := int(float64(x.Num().BitLen()-x.Denom().BitLen()) * math.Log10(2) / 2)
	for x.Cmp(powerOfTen(2*magnitude)) < 0 {
		magnitude--
	}
	for x.Cmp(powerOfTen(2*magnitude+2)) >= 0 {
		magnitude++
	}
	return magnitude
}

// layOut writes d.ddd × 10^exponent, plainly where that is short.
func layOut(digits string, exponent int) string {
	switch {
	case exponent < -5 || exponent > 20:
		return fmt.Sprintf("%se%+d", strings.TrimSuffix(digits[:1]+"."+digits[1:], "."), exponent)
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + digits
	case len(digits) <= exponent+1:
		return digits + strings.Repeat("0", exponent+1-len(digits))
	}
	return digits[:exponent+1] + "." + digits[exponent+1:]
}

func floorSqrt(x *big.Rat) *big.Int {
	root := new(big.Int).Quo(x.Num(), x.Denom())
	return root.Sqrt(root)
}

// SqrtBounds returns lower ≤ √x ≤ upper, agreeing to the given number of
// significant digits. They are equal exactly when √x is rational. A negative x
// counts as 0.
func SqrtBounds(x *big.Rat, digits int) (lower, upper *big.Rat) {
	if x.Sign() <= 0 {
		return new(big.Rat), new(big.Rat)
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(x.Num()), new(big.Int).Sqrt(x.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(x) == 0 {
		return root, new(big.Rat).Set(root)
	}
	shift := digitShift(x, digits)
	step := powerOfTen(-shift)
	lower = new(big.Rat).SetInt(floorSqrt(new(big.Rat).Mul(x, powerOfTen(2*shift))))
	lower.Mul(lower, step)
	return lower, new(big.Rat).Add(lower, step)
}
