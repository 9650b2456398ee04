package intvec

import (
	"cmp"
	"math"
	"math/big"
)

// A Float is a float64 with an unlimited exponent, so that approximating an
// exact number neither overflows nor underflows. Each operation rounds once,
// and gives the same bits on every machine.
type Float struct {
	mantissa float64
	exponent int
}

func (f Float) normalised() Float {
	mantissa, exponent := math.Frexp(f.mantissa)
	return Float{mantissa, f.exponent + exponent}
}

// Mul returns f·g.
func (f Float) Mul(g Float) Float {
	return Float{f.mantissa * g.mantissa, f.exponent + g.exponent}.normalised()
}

// Quo returns f/g.
func (f Float) Quo(g Float) Float {
	return Float{f.mantissa / g.mantissa, f.exponent - g.exponent}.normalised()
}

// Sqrt returns √f.
func (f Float) Sqrt() Float {
	odd := f.exponent & 1 // an odd exponent gives a factor of 2 to the mantissa
	return Float{math.Sqrt(f.mantissa * float64(1+odd)), f.exponent >> 1}
}

// Cmp compares two positive numbers.
func (f Float) Cmp(g Float) int {
	f = f.normalised()
	g = g.normalised()
	return cmp.Or(cmp.Compare(f.exponent, g.exponent), cmp.Compare(f.mantissa, g.mantissa))
}

// Scaled returns f·2^shift, which may overflow or underflow.
func (f Float) Scaled(shift int) float64 { return math.Ldexp(f.mantissa, f.exponent+shift) }

// Big returns f exactly.
func (f Float) Big() *big.Float {
	x := big.NewFloat(f.mantissa)
	return x.SetMantExp(x, f.exponent)
}

// noMagnitude stands in for the logarithm of 0.
const noMagnitude = -1 << 30

// Magnitude returns the least e with |f| < 2^e, and a very low e for 0.
func (f Float) Magnitude() int {
	if f.mantissa == 0 {
		return noMagnitude
	}
	return f.normalised().exponent
}

// Magnitude returns the greatest magnitude among values.
func Magnitude(values []Float) int {
	greatest := noMagnitude
	for _, f := range values {
		greatest = max(greatest, f.Magnitude())
	}
	return greatest
}

// Norm returns the Euclidean length of values, with a relative error of at most
// len(values)+2 roundings. It orders the facets, so its bits are file format: see
// package workformat.
func Norm(values []Float) Float {
	exponent := Magnitude(values)
	sum := 0.0
	for _, f := range values {
		x := f.Scaled(-exponent)
		sum += float64(x * x) // the conversion forbids a fused multiply-add
	}
	return Float{math.Sqrt(sum), exponent}
}
