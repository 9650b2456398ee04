package cert

import "math/big"

// The types of this file save the gcd that big.Rat takes after every operation. Their
// values share integers freely, so nothing changes an integer that it did not make.

// A scaled is a rational vector as integers over one positive denominator.
type scaled struct {
	numerators  []*big.Int
	denominator *big.Int
}

// includeFactor replaces common by its least common multiple with factor.
func includeFactor(common, factor *big.Int) {
	missing := new(big.Int).GCD(nil, nil, common, factor)
	missing.Quo(factor, missing)
	common.Mul(common, missing)
}

func (v vector) scaled() scaled {
	s := scaled{numerators: make([]*big.Int, len(v)), denominator: big.NewInt(1)}
	for _, x := range v {
		if !x.IsInt() {
			includeFactor(s.denominator, x.Denom())
		}
	}
	isIntegral := s.denominator.BitLen() == 1
	for i, x := range v {
		if isIntegral {
			s.numerators[i] = x.Num()
			continue
		}
		factor := new(big.Int).Quo(s.denominator, x.Denom())
		s.numerators[i] = factor.Mul(factor, x.Num())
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
	wDenominator := product(w.denominator, t.top)
	shared := new(big.Int).GCD(nil, nil, v.denominator, wDenominator)
	vFactor := new(big.Int).Quo(wDenominator, shared)
	wFactor := product(new(big.Int).Quo(v.denominator, shared), t.bottom)
	sum := scaled{numerators: make([]*big.Int, len(v.numerators)), denominator: product(v.denominator, vFactor)}
	for i, x := range v.numerators {
		sum.numerators[i] = new(big.Int).Add(product(x, vFactor), product(w.numerators[i], wFactor))
	}
	return sum
}

func (v scaled) dot(w scaled) fraction { return new(dotScratch).dot(v, w) }

// A dotScratch is the memory for one inner product after another.
type dotScratch struct {
	sum, term big.Int
}

// dot returns ⟨v,w⟩, whose numerator is valid until the next call.
func (s *dotScratch) dot(v, w scaled) fraction {
	s.sum.SetInt64(0)
	var small int64 // fewer than 2³¹ products, each below 2³²
	for i, x := range v.numerators {
		y := w.numerators[i]
		switch {
		case y.Sign() == 0 || x.Sign() == 0:
		case x.BitLen()+y.BitLen() <= 32:
			small += x.Int64() * y.Int64()
		default:
			s.sum.Add(&s.sum, s.term.Mul(x, y))
		}
	}
	s.sum.Add(&s.sum, s.term.SetInt64(small))
	return fraction{&s.sum, product(v.denominator, w.denominator)}
}

// applyRows returns the product of a matrix, given by its rows, with v.
func applyRows(rows []scaled, v scaled) vector {
	var scratch dotScratch
	entries := make(vector, len(rows))
	for i, row := range rows {
		entries[i] = scratch.dot(row, v).rat()
	}
	return entries
}

// A fraction has a positive denominator and is not reduced.
type fraction struct {
	top, bottom *big.Int
}

func fractionOf(x *big.Rat) fraction { return fraction{x.Num(), x.Denom()} }

// product returns x·y, which is x itself if y is 1.
func product(x, y *big.Int) *big.Int {
	if y.BitLen() == 1 && y.Sign() > 0 {
		return x
	}
	return new(big.Int).Mul(x, y)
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
	top := new(big.Int).Sub(product(x.top, y.bottom), product(y.top, x.bottom))
	return fraction{top, product(x.bottom, y.bottom)}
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

// magnitude returns an e with 2^(e−2) < |x| < 2^e, unless x is 0.
func (x fraction) magnitude() int { return x.top.BitLen() - x.bottom.BitLen() + 1 }
