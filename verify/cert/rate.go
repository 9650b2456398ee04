package cert

import (
	"context"
	"math/big"
)

// A rateCheck holds what the conditions so far have read and established.
type rateCheck struct {
	certificate *Certificate
	claim       *RateClaim
	work        workload
	budget

	polytope rateDomain
	f        *function

	rate, epsilon, mu, lipschitz, diameter, distance *big.Rat

	metric       matrix   // the step rule's M; nil for the identity
	form         form     // M again, in integers
	equationGram matrix   // KᵀK of a comparison, or nil
	minimiser    scaled   // of a quadratic, if the claim has one
	gradient     scaled   // there
	width        *big.Rat // at most Φ² for Theorem 4, and at most Φ̄_g² for the others
}

func checkRate(ctx context.Context, c *Certificate, work workload) (Claim, error) {
	if c.RateClaim == nil {
		return Claim{}, reject("G1", "a rate certificate needs a rate")
	}
	r := &rateCheck{certificate: c, claim: c.RateClaim, work: work}
	for _, condition := range []func(context.Context) error{
		r.parse,
		r.checkTheorem,
		r.checkKeys,
		r.checkLossCurvature,
		r.checkCurvature,
		r.checkMinimiser,
		r.checkOptimalValue,
		r.checkEquations,
		r.checkDiameter,
		r.checkScaledBound,
		r.checkFormula,
		r.checkIterations,
		r.checkDistance,
	} {
		if err := ctx.Err(); err != nil {
			return Claim{}, err
		}
		if err := condition(ctx); err != nil {
			return Claim{}, err
		}
	}
	return Claim{Statement: r.statement(), Assumptions: r.assumptions()}, nil
}

func (r *rateCheck) parse(ctx context.Context) (err error) {
	r.polytope, err = r.parseDomain()
	if err != nil {
		return err
	}
	for _, field := range []struct {
		name, text string
		value      **big.Rat
	}{
		{"rate", r.claim.Rate, &r.rate},
		{"epsilon", r.claim.Epsilon, &r.epsilon},
		{"mu", r.claim.Mu, &r.mu},
		{"lipschitz", r.claim.Lipschitz, &r.lipschitz},
		{"diameter_squared", r.claim.DiameterSquared, &r.diameter},
		{"distance_squared", r.claim.DistanceSquared, &r.distance},
	} {
		*field.value, err = parseNumber(field.name, field.text)
		if err != nil {
			return err
		}
	}
	r.f, err = r.parseFunction(ctx, &r.claim.Function, r.polytope.coordinates)
	return err
}

// isByWalk reports whether the distance is left to the certificate's Proof.
func (r *rateCheck) isByWalk() bool { return r.claim.Simplex == nil && r.claim.Comparison == nil }

// hasUnknownGradient reports whether Φ̄_g depends on a gradient g that is unknown.
func (r *rateCheck) hasUnknownGradient() bool {
	return r.claim.Theorem == 6 && !r.f.isQuadratic() && r.f.e != nil && !r.f.b.equal(zeros(len(r.f.b)))
}

// needsScaledBound reports whether the distance is Φ(Ā)², and not yet a bound on Φ̄_g².
func (r *rateCheck) needsScaledBound() bool { return r.hasUnknownGradient() && r.isByWalk() }

// A requirement is one line of condition R3.
type requirement struct {
	holds bool
	text  string
}

func requireAll(requirements ...requirement) error {
	for _, need := range requirements {
		if !need.holds {
			return reject("R3", "the claim breaks the rule that %s", need.text)
		}
	}
	return nil
}

// checkTheorem is the half of condition R3 that says that the theorem applies to the
// function and the method. It sets the step rule's metric.
func (r *rateCheck) checkTheorem(ctx context.Context) (err error) {
	c := r.claim
	f := r.f
	if err := requireAll(
		requirement{c.Theorem >= 4 && c.Theorem <= 6, "the theorem is 4, 5 or 6"},
		requirement{methodsInWords[c.Method] != "", `the method is absent, "blended" or "fully-corrective"`},
		requirement{c.Theorem != 5 || f.isQuadratic() && c.Mu == "1" && c.Lipschitz == "1",
			"Theorem 5 needs a quadratic, with mu and lipschitz both 1"},
		requirement{c.Theorem != 4 || !f.isStated() || f.e == nil, "Theorem 4 takes no stated E"},
		requirement{!c.Localised || c.Theorem == 4 && c.Comparison == nil && (f.isQuadratic() || f.minimiser != nil && r.isByWalk()),
			"only Theorem 4 is localised, at a minimiser that its proof can use"},
	); err != nil {
		return err
	}
	switch {
	case c.Theorem == 5:
		r.metric = f.q
	case c.Theorem == 6 && f.e != nil:
		r.metric, err = r.compositeMetric(ctx)
		if err != nil {
			return err
		}
	}
	r.form, err = r.formOf(r.metric)
	return err
}

// checkKeys is the other half of R3: the claim has the keys that it needs, and no others.
func (r *rateCheck) checkKeys(context.Context) error {
	c := r.claim
	f := r.f
	whole := r.certificate
	hasMinimiser := c.Minimiser != nil
	return requireAll(
		requirement{c.Simplex == nil || c.Comparison == nil, "simplex and comparison do not go together"},
		requirement{r.isByWalk() || whole.Proof == nil && c.DistanceUpperSquared == "",
			"proof and distance_upper_squared go with neither simplex nor comparison"},
		requirement{whole.Rule == nil || c.Comparison != nil, "a rule serves only a comparison"},
		requirement{(whole.Shape != nil) == r.isStretched(), "a shape goes with a comparison that has the key greatest"},
		requirement{f.minimiser == nil || c.Localised, "a stated minimiser serves only a localised claim"},
		requirement{f.isQuadratic() == hasMinimiser || f.isQuadratic() && c.Comparison != nil,
			"only a quadratic has a minimiser, and only a comparison can do without it"},
		requirement{hasMinimiser == (c.OptimalValue != ""), "an optimal value comes with a minimiser"},
		requirement{(c.MinimiserAtoms != nil) == (hasMinimiser && whole.Shape != nil), "minimiser_atoms goes with a minimiser on a shape"},
		requirement{f.hasNoRidge() == (c.LossCurvature != ""), "loss_curvature is given exactly when a logistic loss has no ridge"},
		requirement{r.needsScaledBound() == (c.ScaledBound != ""), "scaled_bound is given exactly when a walk meets an unknown g"},
		requirement{!f.isStated() || r.needsScaledBound() == (f.gradientBound != nil), "a stated gradient_bound goes with scaled_bound"},
	)
}

// checkScaledBound is condition R8: with φ² the distance and ‖g‖² ≤ γ, the bound
// is at most each of φ²/(1+4γ), φ²/2 and φ/√8.
func (r *rateCheck) checkScaledBound(context.Context) (err error) {
	if !r.needsScaledBound() {
		r.width = r.distance
		return nil
	}
	r.width, err = parseNumber("scaled_bound", r.claim.ScaledBound)
	if err != nil {
		return err
	}
	gamma := r.f.gradientBoundSquared(r.polytope)
	gamma.Quo(gamma, productOf(r.mu, r.mu))
	for _, factor := range []*big.Rat{
		new(big.Rat).Add(big.NewRat(1, 1), productOf(big.NewRat(4, 1), gamma)),
		big.NewRat(2, 1),
		productOf(big.NewRat(8, 1), r.width),
	} {
		if productOf(r.width, factor).Cmp(r.distance) > 0 {
			return reject("R8", "scaled_bound does not follow from the distance")
		}
	}
	return nil
}

// checkFormula is condition R9: the rate is positive, and is min(1/2, μW/(nLD²)).
func (r *rateCheck) checkFormula(context.Context) error {
	n := int64(8)
	if r.claim.Theorem == 4 {
		n = 4
	}
	if r.claim.Method == fullyCorrective {
		n /= 4
	}
	top := productOf(r.mu, r.width)
	bottom := productOf(big.NewRat(n, 1), r.lipschitz, r.diameter)
	want := big.NewRat(1, 2)
	if bottom.Sign() > 0 && top.Cmp(productOf(want, bottom)) < 0 {
		want.Quo(top, bottom)
	}
	if r.rate.Sign() <= 0 || r.rate.Cmp(want) != 0 {
		return reject("R9", "the rate is not the one that Theorem %d gives", r.claim.Theorem)
	}
	return nil
}

// checkDistance shows that the least distance that the theorem needs is at least the claim's.
func (r *rateCheck) checkDistance(ctx context.Context) (err error) {
	switch {
	case r.claim.Comparison != nil:
		return r.checkComparison(ctx)
	case r.claim.Simplex != nil:
		return r.checkSimplexRoot(ctx)
	}
	claim := distanceClaim{atoms: r.polytope.rows, metric: r.metric, lower: r.distance, upper: r.distance}
	if r.claim.DistanceUpperSquared != "" {
		claim.upper, err = parseNumber("distance_upper_squared", r.claim.DistanceUpperSquared)
		if err != nil {
			return err
		}
	}
	inverse := new(big.Rat).Inv(r.mu)
	m := r.polytope.coordinates
	switch {
	case r.claim.Localised && r.f.isStated():
		claim.point = r.f.minimiser
	case r.claim.Localised:
		claim.point = r.minimiser.vector()
	case r.hasLinearTerm():
		// The walk's metric has a product of each two entries.
		if err := r.spendOnEach(m*m, r.gradient.longestBits()+bitsOf(r.mu)); err != nil {
			return err
		}
		claim.linear = zeros(m).plus(inverse, r.gradient.vector())
	case r.needsScaledBound():
		if err := r.spendOnEach(m*m, 2*(bitsOf(r.f.b...)+bitsOf(r.mu))); err != nil {
			return err
		}
		claim.metric = r.metric.plusMatrix(productOf(inverse, inverse), outerSum(matrix{r.f.b}, matrix{r.f.b}))
	}
	return checkDistance(ctx, claim, r.certificate.Proof, r.work)
}

// hasLinearTerm reports whether the distance has the linear term ∇f(u*)/μ.
func (r *rateCheck) hasLinearTerm() bool { return r.claim.Theorem != 4 && r.f.isQuadratic() }
