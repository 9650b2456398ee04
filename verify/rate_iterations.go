package verify

import (
	"errors"
	"math/big"

	"github.com/ALTree/bigfloat"
)

const (
	// countBits is the size up to which an iteration count is the least possible.
	countBits = 256
	// estimateBits leaves an estimate of such a count within 1 of the truth, and
	// stays below the precision at which bigfloat.Log has a data race.
	estimateBits = 3 * countBits
)

// Iterations returns the least k with (1−rate)^(k/2) ≤ epsilon: after k steps
// the error is at most epsilon times the first. A count above 2²⁵⁶ suffices, and
// is the least only in its first 30 digits.
func Iterations(rate, epsilon *big.Rat) (*big.Int, error) {
	return iterationsOf(AwaySteps, rate, epsilon)
}

// Iterations is the function [Iterations] for the guarantee's rate and method.
func (g *Guarantee) Iterations(epsilon *big.Rat) (*big.Int, error) {
	return iterationsOf(g.Method, g.Rate, epsilon)
}

func iterationsOf(method Method, rate, epsilon *big.Rat) (*big.Int, error) {
	switch {
	case !isProperFraction(rate):
		return nil, errors.New("the rate must lie strictly between 0 and 1")
	case !isProperFraction(epsilon):
		return nil, errors.New("epsilon must lie strictly between 0 and 1")
	case method == FullyCorrective: // every step counts
		return leastPower(rate, epsilon), nil
	}
	return leastPower(rate, new(big.Rat).Mul(epsilon, epsilon)), nil
}

func isProperFraction(x *big.Rat) bool {
	return x != nil && x.Sign() > 0 && x.Cmp(big.NewRat(1, 1)) < 0
}

// leastPower returns the least k with (1−rate)^k ≤ target. It counts up from an estimate
// that is not above it.
func leastPower(rate, target *big.Rat) *big.Int {
	estimate := minusLog(target)
	estimate.Quo(estimate, minusLog(new(big.Rat).Sub(big.NewRat(1, 1), rate)))
	k, _ := estimate.Int(nil) // it rounds down
	step := big.NewInt(1)
	if k.BitLen() >= countBits {
		step.Rsh(k, countBits/2)
		k.Add(k, step)
	}
	for !decaysTo(rate, k, target) {
		k.Add(k, step)
	}
	return k
}

// minusLog estimates −log x for 0 < x < 1.
func minusLog(x *big.Rat) *big.Float {
	y := new(big.Float).SetPrec(estimateBits)
	y.SetRat(new(big.Rat).Sub(big.NewRat(1, 1), x))
	if y.MantExp(nil) < -estimateBits/2 {
		return y // 1 − x is closer to the logarithm than x can be represented
	}
	return y.Neg(bigfloat.Log(y.SetRat(x)))
}

// decaysTo reports true only if (1−rate)^k ≤ target.
func decaysTo(rate *big.Rat, k *big.Int, target *big.Rat) bool {
	one := big.NewRat(1, 1)
	base := new(big.Rat).Sub(one, rate)
	if k.IsInt64() && k.Int64() <= int64(target.Denom().BitLen()/(base.Denom().BitLen()-1)) {
		// Only here can the two sides be equal, which rounding could not confirm.
		top := new(big.Int).Exp(base.Num(), k, nil)
		bottom := new(big.Int).Exp(base.Denom(), k, nil)
		return top.Mul(top, target.Denom()).Cmp(bottom.Mul(bottom, target.Num())) <= 0
	}
	if shift := k.BitLen() - countBits; shift > 0 {
		// Take n = 2^shift steps at a time: (1−r)ⁿ ≤ 1/(1+nr).
		base.SetInt(new(big.Int).Lsh(big.NewInt(1), uint(shift)))
		base.Inv(base.Add(one, base.Mul(base, rate)))
		k = new(big.Int).Rsh(k, uint(shift))
	}
	precision := uint(2*countBits + target.Denom().BitLen())
	factor := new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf).SetRat(base)
	power := new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf).SetInt64(1)
	for bit := k.BitLen() - 1; bit >= 0; bit-- {
		power.Mul(power, power)
		if k.Bit(bit) == 1 {
			power.Mul(power, factor)
		}
	}
	upper, _ := power.Rat(nil) // a finite float converts exactly
	return upper.Cmp(target) <= 0
}
