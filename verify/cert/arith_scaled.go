package cert

import "math/big"

// A scaled is a rational vector as integers over one positive denominator, which
// saves a gcd in every operation of the inner loops.
type scaled struct {
	numerators  []*big.Int
	denominator *big.Int
}

// includeFactor replaces common by its least common multiple with factor.
func includeFactor(common, factor *big.Int) {
	missing := new(big.Int).GCD(nil, nil, common, factor)
	common.Mul(common, missing.Quo(factor, missing))
}

func (v vector) scaled() scaled {
	s := scaled{make([]*big.Int, len(v)), big.NewInt(1)}
	for _, x := range v {
		if !x.IsInt() {
			includeFactor(s.denominator, x.Denom())
		}
	}
	for i, x := range v {
		if s.numerators[i] = x.Num(); s.denominator.BitLen() > 1 {
			factor := new(big.Int).Quo(s.denominator, x.Denom())
			s.numerators[i] = factor.Mul(factor, x.Num())
		}
	}
	return s
}

func (v scaled) vector() vector {
	entries := make(vector, len(v.numerators))
	for i, x := range v.numerators {
		entries[i] = fraction{x, v.denominator}.rat()
	}
	return entries
}

// plus returns v + w/t for a positive t, over the least common denominator.
func (v scaled) plus(w scaled, t fraction) scaled {
	other := product(w.denominator, t.top)
	common := new(big.Int).GCD(nil, nil, v.denominator, other)
	own := new(big.Int).Quo(other, common)
	factor := product(common.Quo(v.denominator, common), t.bottom)
	sum := scaled{make([]*big.Int, len(v.numerators)), product(v.denominator, own)}
	for i, x := range v.numerators {
		sum.numerators[i] = new(big.Int).Add(product(x, own), product(w.numerators[i], factor))
	}
	return sum
}

// A fraction has a positive denominator and is not reduced.
type fraction struct {
	top, bottom *big.Int
}

func fractionOf(x *big.Rat) fraction { return fraction{x.Num(), x.Denom()} }

func product(x, y *big.Int) *big.Int {
	if y.BitLen() == 1 && y.Sign() > 0 {
		return x
	}
	return new(big.Int).Mul(x, y)
}

func (v scaled) dot(w scaled) fraction {
	var term big.Int
	sum := new(big.Int)
	for i, x := range v.numerators {
		if y := w.numerators[i]; x.Sign() != 0 && y.Sign() != 0 {
			sum.Add(sum, term.Mul(x, y))
		}
	}
	return fraction{sum, product(v.denominator, w.denominator)}
}

func (x fraction) cmp(y fraction) int {
	if x.bottom.Cmp(y.bottom) == 0 {
		return x.top.Cmp(y.top)
	}
	return product(x.top, y.bottom).Cmp(product(y.top, x.bottom))
}

func (x fraction) minus(y fraction) fraction {
	if x.bottom.Cmp(y.bottom) == 0 {
		return fraction{new(big.Int).Sub(x.top, y.top), x.bottom}
	}
	return fraction{new(big.Int).Sub(product(x.top, y.bottom), product(y.top, x.bottom)), product(x.bottom, y.bottom)}
}

func (x fraction) times(y fraction) fraction {
	return fraction{product(x.top, y.top), product(x.bottom, y.bottom)}
}

// over divides by a positive y.
func (x fraction) over(y fraction) fraction { return x.times(fraction{y.bottom, y.top}) }

func (x fraction) rat() *big.Rat { return new(big.Rat).SetFrac(x.top, x.bottom) }

// truncate returns x·2^shift rounded toward zero.
func (x fraction) truncate(shift int) *big.Int {
	z := new(big.Int)
	if shift < 0 {
		return z.Quo(x.top, z.Lsh(x.bottom, uint(-shift)))
	}
	return z.Quo(z.Lsh(x.top, uint(shift)), x.bottom)
}

// magnitude returns an e with |x| < 2^e that is at most 2 too high, unless x is 0.
func (x fraction) magnitude() int { return x.top.BitLen() - x.bottom.BitLen() + 1 }
