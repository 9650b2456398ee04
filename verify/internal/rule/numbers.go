package rule

import (
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

func plus(x, y *big.Rat) *big.Rat  { return new(big.Rat).Add(x, y) }
func minus(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func times(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func over(x, y *big.Rat) *big.Rat  { return new(big.Rat).Quo(x, y) }
func whole(n int) *big.Rat         { return big.NewRat(int64(n), 1) }

// filled returns a vector whose n entries share one value.
func filled(n int, x *big.Rat) rational.Vector { return slices.Repeat(rational.Vector{x}, n) }

// reciprocals returns 1/x for each entry, and 0 for 0.
func reciprocals(v rational.Vector) rational.Vector {
	inverted := slices.Clone(v)
	for i, x := range v {
		if x.Sign() != 0 {
			inverted[i] = new(big.Rat).Inv(x)
		}
	}
	return inverted
}

// sum adds neighbours, round after round. With unrelated denominators a running sum
// would reduce a long fraction for every term.
func sum(terms rational.Vector) *big.Rat {
	for len(terms) > 1 {
		var sums rational.Vector
		for pair := range slices.Chunk(terms, 2) {
			if len(pair) == 2 {
				pair = rational.Vector{plus(pair[0], pair[1])}
			}
			sums = append(sums, pair[0])
		}
		terms = sums
	}
	if len(terms) == 0 {
		return new(big.Rat)
	}
	return terms[0]
}

func squaredLength(v rational.Vector) *big.Rat {
	squares := make(rational.Vector, len(v))
	for i, x := range v {
		squares[i] = times(x, x)
	}
	return sum(squares)
}

// roundedDown returns a positive x with at most 17 significant digits.
func roundedDown(x *big.Rat) *big.Rat {
	const digits, digitsPerBit = 16, 0.30103
	exponent := digits - int(digitsPerBit*float64(x.Num().BitLen()-x.Denom().BitLen()))
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		power.Inv(power)
	}
	scaled := times(x, power)
	floor := new(big.Int).Quo(scaled.Num(), scaled.Denom())
	return over(new(big.Rat).SetInt(floor), power)
}
