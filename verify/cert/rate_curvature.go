package cert

import (
	"context"
	"math/big"
)

const (
	// maxMargin bounds the power that condition R11 takes.
	maxMargin = 4096
	// marginSteps is the n in e^(1/n) ≤ (2n+1)/(2n−1).
	marginSteps = 64
)

// checkLossCurvature is condition R11: the second derivative of log(1 + e⁻ᶻ) is at least
// loss_curvature wherever z is a sample's margin on the polytope.
//
// That derivative is t/(t+1)² at t = e^|z|, and it falls as t grows. With R the greatest
// |z|, t is at most (129/127)^⌈64R⌉.
func (r *rateCheck) checkLossCurvature(context.Context) error {
	if !r.f.hasNoRidge() {
		return nil
	}
	claimed, err := parseNumber("loss_curvature", r.claim.LossCurvature)
	if err != nil {
		return err
	}
	margin := r.f.greatestMargins(r.polytope).greatest()
	if margin.Cmp(big.NewRat(maxMargin, 1)) > 0 {
		return reject("R11", "a margin on the polytope is past %d", maxMargin)
	}
	steps := new(big.Int).Mul(margin.Num(), big.NewInt(-marginSteps))
	steps.Neg(steps.Div(steps, margin.Denom())) // Div rounds down
	top := new(big.Int).Exp(big.NewInt(2*marginSteps+1), steps, nil)
	bottom := new(big.Int).Exp(big.NewInt(2*marginSteps-1), steps, nil)
	sum := new(big.Int).Add(top, bottom)
	least := fraction{top: product(top, bottom), bottom: product(sum, sum)}
	if claimed.Sign() <= 0 || fractionOf(claimed).cmp(least) > 0 {
		return reject("R11", "loss_curvature is not shown to be a positive bound on the loss's curvature")
	}
	r.f.innerLeast = matrix{{claimed}}
	return nil
}

// checkCurvature is condition R4: 0 < μ ≤ L, and μM ≼ H and H⁺ ≼ LM for the step rule's metric M.
func (r *rateCheck) checkCurvature(context.Context) error {
	f := r.f
	fault := reject("R4", "mu and lipschitz are not positive bounds on the function's curvature")
	switch {
	case r.mu.Sign() <= 0 || r.mu.Cmp(r.lipschitz) > 0:
		return fault
	case f.isStated(), r.claim.Theorem == 5: // by assumption, or M is the Hessian
		return nil
	case r.claim.Theorem == 6 && f.e != nil && r.areBetween(f.innerLeast, f.innerGreatest, nil):
		return nil // what holds for h holds for h(Eu); its matrices are smaller, and seldom singular
	}
	bits := 0 // of the numbers that will multiply a dense matrix
	if r.metric != nil {
		bits += 2 * bitsOf(r.mu, r.lipschitz)
	}
	if f.hasNoRidge() {
		bits += 2 * bitsOf(f.innerLeast[0][0])
	}
	if err := r.spendOnEach(len(f.q)*len(f.q), bits); err != nil {
		return err
	}
	least, greatest := f.hessianBounds()
	if !r.areBetween(least, greatest, r.metric) {
		return fault
	}
	return nil
}

// areBetween reports whether μ·metric ≼ least and greatest ≼ L·metric. Nil is the identity.
func (r *rateCheck) areBetween(least, greatest, metric matrix) bool {
	if metric == nil {
		metric = identityMatrix(len(least))
	}
	return least.dominates(metric.times(r.mu)) && metric.times(r.lipschitz).dominates(greatest)
}
