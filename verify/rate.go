package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// RateOptions tune [Rate].
type RateOptions struct {
	// Global asks Theorem 4 for the rate that does not depend on the minimiser,
	// even where the minimiser is known.
	Global bool
	// Search tunes the walk over the faces. Its Metric, Point and Checkpoint are ignored.
	Search Options
}

// A Measure says which condition measure of the polytope a rate rests on.
type Measure int

// The measures.
const (
	GlobalPhi      Measure = iota // Φ(A), for Theorem 4
	LocalPhi                      // Theorem 3's bound at the minimiser, for Theorem 4
	ScaledPhi                     // Φ̄_g, for Theorems 5 and 6
	ScaledPhiBound                // a lower bound on Φ̄_g, where g is irrational or unknown
)

// A Guarantee is a rate r for Algorithm 1. Started from an atom, and with the
// step rule of the constants, it has f(u_k) − f* ≤ (1−r)^(k/2)·(f(u_0) − f*).
type Guarantee struct {
	Rate *big.Rat
	Constants
	Measure         Measure
	MeasureSquared  *big.Rat
	DiameterSquared *big.Rat // in the metric of the constants
	Optimum         *Optimum // nil unless the objective is quadratic

	problem Problem
	search  Options
	least   *Result // the least distance behind the measure
}

// ErrNoRate marks a valid problem for whose step rule the paper gives no rate.
var ErrNoRate = errors.New("there is no rate")

// Rate returns the rate that the paper's Theorem 4, 5 or 6 gives, according to
// the problem's step rule.
func Rate(ctx context.Context, problem Problem, options RateOptions) (*Guarantee, error) {
	f, constants, err := problem.analyse()
	if err != nil {
		return nil, err
	}
	theorem := constants.Step.Theorem()
	switch {
	case constants.Mu.Sign() == 0:
		return nil, fmt.Errorf("%w by Theorem %d, as f is not strongly convex; a quadratic has one with exact line search, "+
			"and a composite with the composite step", ErrNoRate, theorem)
	case theorem != 4 && (options.Global || f.stated != nil && f.stated.Minimiser != nil):
		return nil, fmt.Errorf("only Theorem 4 has a global and a localised form, and this step rule is Theorem %d's", theorem)
	case isConstantOn(problem.Atoms, constants.Metric, f.linear):
		return nil, fmt.Errorf("%w, as the objective is the same at every point of the polytope", ErrNoRate)
	}
	g := &Guarantee{Constants: constants, problem: problem, search: options.Search}
	g.search.Metric, g.search.Point, g.search.Checkpoint = constants.Metric, nil, ""
	if g.Optimum, err = f.minimise(ctx, problem.Atoms); err != nil {
		return nil, err
	}
	switch {
	case theorem == 4:
		err = g.measurePhi(ctx, f, options.Global)
	case f.isQuadratic():
		err = g.measure(ctx, ScaledPhi, g.Optimum.gradient.Scale(new(big.Rat).Inv(g.Mu)), g.search)
	default:
		err = g.boundScaledPhi(ctx, f)
	}
	if errors.Is(err, ErrStopped) {
		err = ctx.Err() // no bounds come with it
	}
	if err == nil && g.DiameterSquared == nil {
		g.DiameterSquared, err = diameterSquared(ctx, problem.Atoms, g.Metric)
	}
	if err != nil {
		return nil, err
	}
	g.Rate = g.theoremRate()
	return g, nil
}

// isConstantOn reports whether the metric and the linear term see one atom only.
func isConstantOn(atoms, metric rational.Matrix, linear rational.Vector) bool {
	return !slices.ContainsFunc(atoms, func(a rational.Vector) bool {
		d := a.Sub(atoms[0])
		return metric.Form(d, d).Sign() != 0 || linear.Dot(d).Sign() != 0
	})
}

func (g *Guarantee) measure(ctx context.Context, measure Measure, linear rational.Vector, search Options) (err error) {
	if g.least, err = leastDistance(ctx, g.problem.Atoms, linear, search); err != nil {
		return err
	}
	g.Measure, g.MeasureSquared, g.DiameterSquared = measure, g.least.Squared, g.least.DiameterSquared
	return nil
}

func (g *Guarantee) measurePhi(ctx context.Context, f *expansion, global bool) error {
	search := g.search
	if g.Optimum != nil {
		search.Point = g.Optimum.Point
	} else if f.stated != nil {
		search.Point = f.stated.Minimiser
	}
	if global || search.Point == nil {
		return g.measure(ctx, GlobalPhi, nil, g.search)
	}
	return g.measure(ctx, LocalPhi, nil, search)
}

// theoremRate returns min(μΦ²/(c·L·diam²), 1/2), with c = 4 in Theorem 4 and 8 in the others.
func (g *Guarantee) theoremRate() *big.Rat {
	half, divisor := big.NewRat(1, 2), big.NewRat(8, 1)
	if g.Step == LipschitzStep {
		divisor.SetInt64(4)
	}
	if divisor.Mul(divisor, g.Lipschitz).Mul(divisor, g.DiameterSquared); divisor.Sign() == 0 {
		return half
	}
	rate := new(big.Rat).Mul(g.Mu, g.MeasureSquared)
	return slices.MinFunc([]*big.Rat{rate.Quo(rate, divisor), half}, (*big.Rat).Cmp)
}
