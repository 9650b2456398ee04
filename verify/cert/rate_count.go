package cert

import (
	"context"
	"math/big"
)

const (
	// leadingBits is the number of leading bits of an iteration count that are used in full.
	leadingBits = 256
	// maxEpsilonBits bounds the precision, and so the time, that a count can demand.
	maxEpsilonBits = 1 << 17
)

// checkIterations is condition R10: 0 < ε < 1 and (1−r)^k ≤ ε², or ≤ ε where every step counts.
func (r *rateCheck) checkIterations(context.Context) error {
	k, isInteger := parseInteger(string(r.claim.Iterations))
	if !isInteger || k.Sign() <= 0 {
		return reject("R10", "the iterations are not a positive integer")
	}
	if r.epsilon.Sign() <= 0 || r.epsilon.Cmp(big.NewRat(1, 1)) >= 0 || r.epsilon.Denom().BitLen() > maxEpsilonBits {
		return reject("R10", "epsilon is not between 0 and 1, with a denominator of at most %d bits", maxEpsilonBits)
	}
	target := productOf(r.epsilon, r.epsilon)
	if r.claim.Method == fullyCorrective {
		target = r.epsilon
	}
	if !decaysTo(r.rate, k, target) {
		return reject("R10", "the iterations are not shown to bring the relative error to epsilon")
	}
	return nil
}

// decaysTo reports true only if (1−rate)^k ≤ target, for 0 < rate < 1.
func decaysTo(rate *big.Rat, k *big.Int, target *big.Rat) bool {
	top := new(big.Int).Sub(rate.Denom(), rate.Num()) // 1 − rate is top/bottom
	bottom := rate.Denom()
	targetBits := target.Denom().BitLen()
	if k.IsInt64() && k.Int64() <= int64(targetBits/(bottom.BitLen()-1)) {
		// Only here can the two sides be equal, which rounding could not confirm.
		return atMostRatio(top.Exp(top, k, nil), new(big.Int).Exp(bottom, k, nil), target)
	}
	if shift := k.BitLen() - leadingBits; shift > 0 {
		// Take n = 2^shift steps at a time: (1−r)ⁿ ≤ 1/(1+nr).
		top = rate.Denom()
		bottom = new(big.Int).Lsh(rate.Num(), uint(shift))
		bottom.Add(bottom, rate.Denom())
		k = new(big.Int).Rsh(k, uint(shift))
	}

	// Square and multiply in units of 2^−places. Adding a unit to every quotient rounds it up.
	places := uint(3*leadingBits + 2*targetBits)
	unit := big.NewInt(1)
	one := new(big.Int).Lsh(unit, places)
	base := new(big.Int).Lsh(top, places)
	base.Quo(base, bottom)
	base.Add(base, unit)
	power := new(big.Int).Set(one)
	multiply := func(factor *big.Int) {
		power.Mul(power, factor)
		power.Rsh(power, places)
		power.Add(power, unit)
		if power.Cmp(one) > 0 {
			power.Set(one) // still an upper bound, and one that cannot grow
		}
	}
	for bit := k.BitLen() - 1; bit >= 0; bit-- {
		multiply(power)
		if k.Bit(bit) == 1 {
			multiply(base)
		}
	}
	return atMostRatio(power, one, target)
}

// atMostRatio reports whether top/bottom ≤ x, without reducing the fraction.
func atMostRatio(top, bottom *big.Int, x *big.Rat) bool {
	return new(big.Int).Mul(top, x.Denom()).Cmp(new(big.Int).Mul(bottom, x.Num())) <= 0
}
