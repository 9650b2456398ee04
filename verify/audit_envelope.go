package verify

import (
	"math"
	"math/big"

	"example.com/polycond/internal/arith/enclosure"
)

// linearRate returns the rate of the method's linear envelope, or nil if it has none.
//
// The paper's r comes from a step whose slope is at least half of the pairwise gap, and a step
// lowers f by the square of its slope over its curvature. A blended step has 1/(1+K) of that
// gap. Backtracking multiplies the curvature by τ. A complete correction would give 4r, but one
// that ends when no away step is steeper than the regular one gives only r.
func (o AuditOptions) linearRate() *big.Rat {
	if o.Rate == nil || o.Lazy || o.AnyStepLength {
		return nil
	}
	rate := new(big.Rat).Quo(o.Rate, o.Backtracking)
	if o.Method == Blended {
		share := halfOf(new(big.Rat).Add(o.SparsityControl, big.NewRat(1, 1)))
		rate.Quo(rate, share.Mul(share, share))
	}
	return rate
}

// halfPowers returns twice the power of 1−r in the linear envelope at a row. Half of the steps
// may be drop steps, except in the fully corrective method.
func (in *inspection) halfPowers(row int) int {
	steps := min(in.trace[row].Iteration-in.trace[0].Iteration, maxIteration/2)
	steps = max(0, steps-in.verdict.Delay)
	if in.Method == FullyCorrective {
		return 2 * steps
	}
	return steps
}

// checkLinearEnvelope compares squares, to avoid the root in (1−r)^(k/2).
func (in *inspection) checkLinearEnvelope(row int, value enclosure.Interval) *Violation {
	if in.verdict.Rate == nil {
		return nil
	}
	halfPowers := in.halfPowers(row)
	excess := in.errorOf(value)
	if in.Method == FullyCorrective && !in.exceedsCorrectionTolerance(excess) {
		return nil
	}
	if excess.Positive() {
		first := in.errorOf(in.firstValue).Max(enclosure.Int(0))
		decay := enclosure.Int(1).Sub(in.precision.Of(in.verdict.Rate)).Pow(halfPowers)
		if decay.Mul(first.Mul(first)).Below(excess.Mul(excess)) {
			return violated(AboveEnvelope, "the error f − f* is %s, more than (1−r)^(%d/2) times the first error of %s",
				excess.Text(6), halfPowers, first.Text(6))
		}
	}
	if halfPowers > 0 {
		in.verdict.Passed.Linear++
	}
	return nil
}

// history estimates the error and both envelopes at every row, also past a violation.
func (in *inspection) history() *History {
	h := new(History)
	start := in.anchorAt(0, nil, in.firstValue)
	for row, logged := range in.trace {
		h.Error = append(h.Error, decimalLog(new(big.Rat).Sub(in.centralValue(row), in.verdict.OptimalUpper)))
		linear := math.NaN()
		if in.verdict.Rate != nil {
			rate, _ := in.verdict.Rate.Float64() // a plot needs no more
			linear = h.Error[0] + float64(in.halfPowers(row))/2*math.Log1p(-rate)/math.Ln10
		}
		h.Linear = append(h.Linear, linear)
		sublinear := math.NaN()
		if first := in.errorOf(start.value); in.verdict.Curvature != nil && first.Positive() {
			goodSteps := in.goodSteps(start, logged.Iteration, in.errorOf(in.valueAt(row)))
			_, bound := in.sublinearBound(first.Upper(), goodSteps).Ends()
			sublinear = decimalLog(bound)
		}
		h.Sublinear = append(h.Sublinear, sublinear)
	}
	return h
}

// decimalLog estimates log₁₀ x, also beyond the range of float64.
func decimalLog(x *big.Rat) float64 {
	mantissa := new(big.Float).SetPrec(53).SetRat(x)
	exponent := mantissa.MantExp(mantissa)
	fraction, _ := mantissa.Float64() // exact, at 53 bits
	return math.Log10(fraction) + float64(exponent)*math.Log10(2)
}
