package lu

import (
	"math"
	"math/bits"
)

// An Entry is one term of a sparse vector.
type Entry[T any] struct {
	Index int
	Value T
}

// A Number is an element of one of the two fields.
type Number interface{ float64 | uint64 }

// A Field is the arithmetic of a factorisation. The vector operations are here so
// that a solve makes one indirect call for each column, not for each entry.
type Field[T Number] interface {
	product(a, b T) T
	inverse(a T) T
	// minusProduct returns a − b·c.
	minusProduct(a, b, c T) T
	// minusDot returns a − ⟨sparse,dense⟩.
	minusDot(a T, sparse []Entry[T], dense []T) T
	// subtractScaled sets dense to dense − t·sparse.
	subtractScaled(dense []T, t T, sparse []Entry[T])
	// size ranks pivots. One of size 0 is never taken.
	size(a T) float64
}

// Reals is float64 arithmetic, for matrices scaled so that their entries are near 1.
type Reals struct{}

func (Reals) product(a, b float64) float64         { return a * b }
func (Reals) inverse(a float64) float64            { return 1 / a }
func (Reals) minusProduct(a, b, c float64) float64 { return a - b*c }

func (Reals) minusDot(a float64, sparse []Entry[float64], dense []float64) float64 {
	for _, e := range sparse {
		a -= e.Value * dense[e.Index]
	}
	return a
}

func (Reals) subtractScaled(dense []float64, t float64, sparse []Entry[float64]) {
	for _, e := range sparse {
		dense[e.Index] -= t * e.Value
	}
}

func (Reals) size(a float64) float64 {
	const roundingNoise = 1e-11
	if size := math.Abs(a); size > roundingNoise {
		return size
	}
	return 0
}

// Modulo is exact arithmetic modulo a prime below 2⁶³, on reduced residues.
type Modulo uint64

func (p Modulo) product(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, remainder := bits.Div64(high, low, uint64(p))
	return remainder
}

// inverse is a^(p−2), by Fermat's little theorem.
func (p Modulo) inverse(a uint64) uint64 {
	power := uint64(1)
	for exponent := p - 2; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			power = p.product(power, a)
		}
		a = p.product(a, a)
	}
	return power
}

func (p Modulo) minusProduct(a, b, c uint64) uint64 {
	difference, borrow := bits.Sub64(a, p.product(b, c), 0)
	return difference + uint64(p)&-borrow // −borrow is all ones if the difference was negative
}

func (p Modulo) minusDot(a uint64, sparse []Entry[uint64], dense []uint64) uint64 {
	for _, e := range sparse {
		a = p.minusProduct(a, e.Value, dense[e.Index])
	}
	return a
}

func (p Modulo) subtractScaled(dense []uint64, t uint64, sparse []Entry[uint64]) {
	for _, e := range sparse {
		dense[e.Index] = p.minusProduct(dense[e.Index], t, e.Value)
	}
}

func (Modulo) size(a uint64) float64 { return float64(min(a, 1)) }
