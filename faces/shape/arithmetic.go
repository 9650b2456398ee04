package shape

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// An arithmetic lets one oracle serve both exact numbers and floats. No operation
// changes its operands.
type arithmetic[T any] struct {
	zero, one     T
	add, sub, mul func(x, y T) T
	compare       func(x, y T) int
	dot           func(v, w []T) T
	fromExact     func(rational.Vector) []T
	toExact       func([]T) rational.Vector
}

var rationals = arithmetic[*big.Rat]{
	zero:      big.NewRat(0, 1),
	one:       big.NewRat(1, 1),
	add:       func(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) },
	sub:       func(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) },
	mul:       func(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) },
	compare:   (*big.Rat).Cmp,
	dot:       func(v, w []*big.Rat) *big.Rat { return rational.Vector(v).Dot(w) },
	fromExact: func(v rational.Vector) []*big.Rat { return v },
	toExact:   func(v []*big.Rat) rational.Vector { return v },
}

var floats = arithmetic[float64]{
	zero:      0,
	one:       1,
	add:       func(x, y float64) float64 { return x + y },
	sub:       func(x, y float64) float64 { return x - y },
	mul:       func(x, y float64) float64 { return x * y },
	compare:   cmp.Compare[float64],
	dot:       dotFloats,
	fromExact: rational.Vector.Floats,
	toExact:   exactFloats,
}

func dotFloats(v, w []float64) float64 {
	sum := 0.0
	for i, x := range v {
		sum += x * w[i]
	}
	return sum
}

// exactFloats takes an entry that is not finite for 0.
func exactFloats(v []float64) rational.Vector {
	exact := origin(len(v))
	for i, x := range v {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			exact[i] = new(big.Rat).SetFloat64(x)
		}
	}
	return exact
}

func (a arithmetic[T]) zeros(n int) []T { return slices.Repeat([]T{a.zero}, n) }

func (a arithmetic[T]) negate(x T) T { return a.sub(a.zero, x) }

func (a arithmetic[T]) isPositive(x T) bool { return a.compare(x, a.zero) > 0 }

func (a arithmetic[T]) isNegative(x T) bool { return a.compare(x, a.zero) < 0 }

// minusAbs returns −|x|.
func (a arithmetic[T]) minusAbs(x T) T {
	if a.isPositive(x) {
		return a.negate(x)
	}
	return x
}

// firstLeast returns the first i < n at which value is least, and that value.
func (a arithmetic[T]) firstLeast(n int, value func(i int) T) (int, T) {
	best := 0
	least := value(0)
	for i := 1; i < n; i++ {
		if x := value(i); a.compare(x, least) < 0 {
			best = i
			least = x
		}
	}
	return best, least
}

// increasingOrder returns the indices of v, least entry first. Ties keep their order.
func (a arithmetic[T]) increasingOrder(v []T) []int {
	order := upTo(len(v))
	slices.SortStableFunc(order, func(i, j int) int { return a.compare(v[i], v[j]) })
	return order
}

// indicator returns the 0/1 vector of R^n with the given ones.
func indicator[T any](a arithmetic[T], n int, ones []int) []T {
	v := a.zeros(n)
	for _, i := range ones {
		v[i] = a.one
	}
	return v
}
