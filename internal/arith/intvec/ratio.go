package intvec

import "math/big"

// A Ratio is a fraction with a positive denominator. Unlike big.Rat it is never
// reduced, which suits values that are compared once and dropped.
type Ratio struct {
	Num, Den Int
}

// RatioOf returns x as a Ratio. The caller must not change x afterwards.
func RatioOf(x *big.Rat) Ratio {
	if x.IsInt() {
		return Ratio{OfBig(x.Num()), Of(1)}
	}
	return Ratio{OfBig(x.Num()), OfBig(x.Denom())}
}

// Whole returns x/1.
func Whole(x Int) Ratio { return Ratio{x, Of(1)} }

// Cmp returns the sign of r − s.
func (r Ratio) Cmp(s Ratio) int {
	if r.Den.Cmp(s.Den) == 0 {
		return r.Num.Cmp(s.Num)
	}
	return r.Num.Mul(s.Den).Cmp(s.Num.Mul(r.Den))
}

// Sub returns r − s.
func (r Ratio) Sub(s Ratio) Ratio {
	if r.Den.Cmp(s.Den) == 0 {
		return Ratio{r.Num.Sub(s.Num), r.Den}
	}
	return Ratio{r.Num.Mul(s.Den).Sub(s.Num.Mul(r.Den)), r.Den.Mul(s.Den)}
}

// Mul returns r·s.
func (r Ratio) Mul(s Ratio) Ratio { return Ratio{r.Num.Mul(s.Num), r.Den.Mul(s.Den)} }

// Quo returns r/s for a positive s.
func (r Ratio) Quo(s Ratio) Ratio { return r.Mul(Ratio{s.Den, s.Num}) }

// Over returns r/x for a positive x.
func (r Ratio) Over(x Int) Ratio { return Ratio{r.Num, r.Den.Mul(x)} }

// Neg returns −r.
func (r Ratio) Neg() Ratio { return Ratio{r.Num.Neg(), r.Den} }

// Rat returns r in lowest terms.
func (r Ratio) Rat() *big.Rat {
	if r.Num.wide != nil || r.Den.wide != nil {
		return new(big.Rat).SetFrac(r.Num.Big(), r.Den.Big())
	}
	if r.Num.word%r.Den.word == 0 {
		return new(big.Rat).SetInt64(r.Num.word / r.Den.word)
	}
	return big.NewRat(r.Num.word, r.Den.word)
}

// Float returns r with a relative error below 3·2⁻⁵²: twice that of
// [Int.Float], and half as much for the division.
func (r Ratio) Float() Float { return r.Num.Float().Quo(r.Den.Float()) }
