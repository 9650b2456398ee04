package rational

import "math/big"

// Simplest returns the fraction with the least denominator that is within
// |tolerance| of x. Where several integers are, it returns the one nearest 0.
func Simplest(x, tolerance *big.Rat) *big.Rat {
	size, radius := new(big.Rat).Abs(x), new(big.Rat).Abs(tolerance)
	if size.Cmp(radius) <= 0 {
		return new(big.Rat)
	}
	simplest := simplestBetween(new(big.Rat).Sub(size, radius), new(big.Rat).Add(size, radius))
	if x.Sign() < 0 {
		simplest.Neg(simplest)
	}
	return simplest
}

// simplestBetween expands 0 < low ≤ high as continued fractions until an integer
// fits between them, and ends the expansion with that integer. It consumes both.
func simplestBetween(low, high *big.Rat) *big.Rat {
	a, b := low.Num(), new(big.Int).Set(low.Denom())
	c, d := high.Num(), new(big.Int).Set(high.Denom())
	p, q := big.NewInt(1), big.NewInt(0) // the latest convergent
	previousP, previousQ := big.NewInt(0), big.NewInt(1)
	term, rest, product := new(big.Int), new(big.Int), new(big.Int)
	for {
		term.QuoRem(a, b, rest)
		a.Set(rest)
		c.Sub(c, product.Mul(term, d))
		done := a.Sign() == 0
		if !done && c.Cmp(d) >= 0 {
			term.Add(term, big.NewInt(1))
			done = true
		}
		p, previousP = previousP.Add(previousP, product.Mul(term, p)), p
		q, previousQ = previousQ.Add(previousQ, product.Mul(term, q)), q
		if done {
			return new(big.Rat).SetFrac(p, q)
		}
		a, b, c, d = d, c, b, a // [a/b, c/d] becomes [d/c, b/a]
	}
}
