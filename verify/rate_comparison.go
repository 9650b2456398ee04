package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/rule"
)

// The comparison rule. If dᵀMd ≥ λ‖d‖² along the polytope, then every distance under M is at
// least √λ times the Euclidean Φ. A linear term only adds to it, so the rule needs no
// minimiser, and it works on any polytope whose Φ has a lower bound.

// A comparison is the rule's two halves.
type comparison struct {
	least     *big.Rat        // λ
	equations rational.Matrix // see restrictedMetric
	phi       *rule.Outcome   // nil if f is affine, when neither half is needed

	// closer, if set, looks for a λ that is lost in the rounding of floats. That takes long and
	// gives a tiny rate, so it waits until all else has failed.
	closer func() *big.Rat
}

// compare applies the rule, with a Φ that takes no long walk.
func (j *rateJob) compare(ctx context.Context) (err error) {
	j.enter("the comparison rule")
	j.stretched, err = await(ctx, func() (comparison, error) { return j.leastStretch(), nil })
	switch {
	case err != nil:
		return err
	case j.diameter.squared.Sign() == 0:
		j.offerComparison(nil) // the rate is 1/2, whatever the distance
		return nil
	case j.stretched.least.Sign() == 0:
		return nil
	case j.options.Exact && j.wantsPlainPhi():
		return j.compareWith(ctx, func(walkCost) bool { return j.polytope.atoms == nil })
	}
	// The walk over a whole list is the next stage's to decide on.
	return j.compareWith(ctx, func(cost walkCost) bool { return j.polytope.isDescribed() && cost.worst <= quickWalk })
}

// compareAsLastResort takes more trouble than compare. The Euclidean walk needs no elimination
// on M, and has no linear term to blunt its screen, so it may be in reach when the exact
// distance is not.
func (j *rateJob) compareAsLastResort(ctx context.Context) (err error) {
	if closer := j.stretched.closer; closer != nil {
		j.stretched.least, err = await(ctx, func() (*big.Rat, error) { return closer(), nil })
		if err != nil {
			return err
		}
	}
	if j.stretched.least.Sign() == 0 {
		j.obstacles = append(j.obstacles, "the comparison rule does not apply: f is flat, or all but flat, in some direction along the polytope")
		return nil
	}
	if err := j.compareWith(ctx, j.options.allows); err != nil || j.best != nil {
		return err
	}
	j.obstacles = append(j.obstacles, "the comparison rule does not apply: no rule or affordable walk gives the polytope's own Φ")
	return nil
}

func (j *rateJob) leastStretch() comparison {
	if scalar := scalarOf(j.Metric); scalar != nil {
		return comparison{least: scalar}
	}
	restricted := j.polytope.alongside(j.Metric)
	if j.f.rankBound()+len(restricted.equations) < len(j.Metric) {
		return comparison{least: new(big.Rat)}
	}
	least, closer := restricted.leastStretch()
	return comparison{least: least, equations: restricted.equations, closer: closer}
}

var errWalkDeclined = errors.New("the walk would take too long")

// compareWith finds Φ by the rules, and by those walks over lists that mayWalk allows.
func (j *rateJob) compareWith(ctx context.Context, mayWalk func(walkCost) bool) error {
	options := j.searchOptions()
	options.Metric = nil
	walker := newPlan(options)
	solver := walker.solver()
	solver.Quick = !j.options.Exact || !j.wantsPlainPhi()
	solver.Walk = func(ctx context.Context, list *shape.List) (*rule.Outcome, error) {
		cost, err := estimatePlainWalk(ctx, list.Rows(), options)
		if err != nil {
			return nil, err
		}
		if !mayWalk(cost) {
			return nil, errWalkDeclined
		}
		return walker.walkPart(ctx, list)
	}
	outcome, err := solver.Solve(ctx, j.polytope.shape)
	if errors.Is(err, errWalkDeclined) || errors.Is(err, rule.ErrNoRule) {
		return nil
	}
	if err != nil {
		return err
	}
	if outcome.Lower != nil && outcome.Lower.Sign() > 0 {
		j.offerComparison(outcome)
	}
	return ctx.Err()
}

func (j *rateJob) offerComparison(phi *rule.Outcome) {
	proof := j.stretched
	proof.phi = phi
	d := &distance{basis: ByComparison, measure: j.boundMeasure(), squared: new(big.Rat), diameter: j.diameter, comparison: &proof}
	if phi != nil {
		d.squared.Mul(proof.least, phi.Lower)
		d.witness = Witness{Squared: phi.Upper, DiameterSquared: phi.Diameter.Squared}
	}
	if phi != nil && phi.IsExact() && j.Step == LipschitzStep {
		d.measure = GlobalPhi
	}
	j.offer(d)
	j.settleComparison()
}

// wantsPlainPhi reports whether the theorem's distance is known to be a multiple of the
// Euclidean Φ: the metric is a multiple of the identity, and all faces count.
func (j *rateJob) wantsPlainPhi() bool {
	switch {
	case scalarOf(j.Metric) == nil, j.hasUnknownGradient():
		return false
	case j.Step == LipschitzStep:
		return !j.isRootedAtOptimum() && j.localisingPoint() == nil
	case j.f.isQuadratic():
		return j.optimum != nil && areEqual(j.polytope.domain().Range(j.optimum.mix.Gradient))
	}
	return true
}

// settleComparison notes when the comparison has given the exact distance.
func (j *rateJob) settleComparison() {
	d := j.best
	if d == nil || d.basis != ByComparison || d.comparison.phi == nil || !d.comparison.phi.IsExact() || !j.wantsPlainPhi() {
		return
	}
	d.isBest = true
	if j.Step != LipschitzStep && j.f.isQuadratic() {
		d.measure = ScaledPhi
	}
}

// encodeComparison describes the polytope, unless its diameter was taken from the list.
func encodeComparison(c *cert.Certificate, d *distance, p *polytope) (err error) {
	c.Comparison = &cert.ComparisonProof{Least: "0", Equations: rowsIfAny(d.comparison.equations)}
	c.Atoms = [][]string{}
	var described *cert.Shape
	if p.isDescribed() {
		described, err = rule.Encode(p.shape)
		if err != nil {
			return fmt.Errorf("a certificate cannot state %s: %w", p.shape, err)
		}
	}
	if d.diameter.stretch == nil {
		c.Atoms = p.atoms.Strings()
	} else {
		c.Shape = described
		c.Comparison.Greatest = d.diameter.stretch.RatString()
	}
	if d.comparison.phi == nil {
		return nil
	}
	c.Comparison.Least = d.comparison.least.RatString()
	proof, err := d.comparison.phi.Proof(context.Background())
	c.Rule = &proof
	if described != nil && c.Shape == nil {
		c.Rule = &cert.RuleProof{Name: "same", Shape: described, Parts: []cert.RuleProof{proof}}
	}
	return err
}
