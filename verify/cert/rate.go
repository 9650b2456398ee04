package cert

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
)

// A RateClaim is the part of a certificate that belongs to [KindRate]. It says
// that Algorithm 1 has f(u_k) − f* ≤ (1−Rate)^(k/2)·(f(u_0) − f*). Its
// conditions are specified in docs/certificate-rate.md.
type RateClaim struct {
	Theorem    int         `json:"theorem"` // 4, 5 or 6, which fixes the step rule
	Rate       string      `json:"rate"`
	Epsilon    string      `json:"epsilon"`
	Iterations json.Number `json:"iterations"` // steps that bring the relative error to Epsilon

	Function  Function `json:"function"`
	Mu        string   `json:"mu"`
	Lipschitz string   `json:"lipschitz"`

	OptimalValue string   `json:"optimal_value,omitempty"` // for a quadratic
	Minimiser    []Weight `json:"minimiser,omitempty"`     // for a quadratic
	Localised    bool     `json:"localised,omitempty"`     // Theorem 4 at the minimiser's face

	DiameterSquared string `json:"diameter_squared"`
	DistanceSquared string `json:"distance_squared"`       // what the certificate's proof is about
	ScaledBound     string `json:"scaled_bound,omitempty"` // at most Φ̄_g², where g is unknown
}

// A rateCheck holds what the conditions so far have read and established.
type rateCheck struct {
	claim *RateClaim
	atoms matrix
	f     *function

	rate, epsilon, mu, lipschitz, diameter, distance *big.Rat

	metric    matrix   // the step rule's; nil for the identity
	minimiser vector   // nil when unknown
	gradient  vector   // at the minimiser of a quadratic
	width     *big.Rat // Φ² for Theorem 4, and at most Φ̄_g² for the others
}

func checkRate(ctx context.Context, c *Certificate, work workload) (Claim, error) {
	r, err := parseRate(c)
	if err != nil {
		return Claim{}, err
	}
	for _, condition := range []func() error{
		r.checkTheorem,
		r.checkCurvature,
		r.checkMinimiser,
		r.checkOptimalValue,
		func() error { return r.checkDiameter(ctx, work) },
		r.checkScaledBound,
		r.checkFormula,
		r.checkIterations,
		func() error { return checkDistance(ctx, r.distanceClaim(), c.Proof, work) },
	} {
		if err := ctx.Err(); err != nil {
			return Claim{}, err
		}
		if err := condition(); err != nil {
			return Claim{}, err
		}
	}
	return Claim{Statement: r.statement(), Assumptions: r.assumptions()}, nil
}

func parseRate(c *Certificate) (r *rateCheck, err error) {
	if c.RateClaim == nil {
		return nil, reject("G1", "a rate certificate needs a rate")
	}
	r = &rateCheck{claim: c.RateClaim}
	if r.atoms, err = parseMatrix("atoms", c.Atoms); err != nil {
		return nil, err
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
		if *field.value, err = parseNumber(field.name, field.text); err != nil {
			return nil, err
		}
	}
	r.f, err = parseFunction(&r.claim.Function, len(r.atoms[0]))
	return r, err
}

// needsScaledBound reports whether Φ̄_g depends on a gradient g that is unknown.
func (r *rateCheck) needsScaledBound() bool {
	return r.claim.Theorem == 6 && !r.f.isQuadratic() && r.f.e != nil && !r.f.b.equal(zeros(len(r.f.b)))
}

// checkTheorem is condition R3: the theorem applies to the function, and the
// claim has the fields that this pair needs and no others.
func (r *rateCheck) checkTheorem() error {
	c, f, one := r.claim, r.f, big.NewRat(1, 1)
	for _, rule := range []struct {
		holds bool
		text  string
	}{
		{c.Theorem >= 4 && c.Theorem <= 6, "the theorem is 4, 5 or 6"},
		{c.Theorem != 5 || f.isQuadratic() && r.mu.Cmp(one) == 0 && r.lipschitz.Cmp(one) == 0,
			"Theorem 5 needs a quadratic, with mu and lipschitz both 1"},
		{c.Theorem != 4 || f.q != nil || f.e == nil, "Theorem 4 takes no stated E"},
		{!c.Localised || c.Theorem == 4 && (f.isQuadratic() || f.minimiser != nil),
			"only Theorem 4 is localised, and only at a known minimiser"},
		{f.minimiser == nil || c.Localised, "a stated minimiser serves only a localised claim"},
		{f.isQuadratic() == (c.Minimiser != nil), "a minimiser comes with a quadratic, and with nothing else"},
		{f.isQuadratic() == (c.OptimalValue != ""), "an optimal value comes with a quadratic, and with nothing else"},
		{r.needsScaledBound() == (c.ScaledBound != ""), "scaled_bound is given exactly when g is unknown"},
		{f.q != nil || r.needsScaledBound() == (f.gradientBound != nil), "a stated gradient_bound goes with scaled_bound"},
	} {
		if !rule.holds {
			return reject("R3", "the claim breaks the rule that %s", rule.text)
		}
	}
	switch {
	case c.Theorem == 5:
		r.metric = f.q
	case c.Theorem == 6 && f.e != nil:
		r.metric = outerSum(f.e, f.e)
	}
	r.minimiser = f.minimiser
	return nil
}

// checkCurvature is condition R4: 0 < μ ≤ L and μM ≼ ∇²f ≼ LM for the step rule's metric M.
func (r *rateCheck) checkCurvature() error {
	holds := r.mu.Sign() > 0 && r.mu.Cmp(r.lipschitz) <= 0
	if holds && r.f.q != nil {
		metric := r.metric
		if metric == nil {
			metric = identityMatrix(len(r.f.q))
		}
		holds = r.f.q.dominates(metric.times(r.mu)) && metric.times(r.lipschitz).dominates(r.f.greatestHessian())
	}
	if !holds {
		return reject("R4", "mu and lipschitz are not positive bounds on the function's curvature")
	}
	return nil
}

// checkMinimiser is condition R5: the weights are convex, and from their point
// no atom lies downhill.
func (r *rateCheck) checkMinimiser() error {
	if !r.f.isQuadratic() {
		return nil
	}
	point, total, holds := zeros(len(r.atoms[0])), new(big.Rat), true
	for _, term := range r.claim.Minimiser {
		weight, err := parseNumber("minimiser", term.Weight)
		if err != nil {
			return err
		}
		if holds = holds && weight.Sign() > 0 && term.Atom >= 1 && term.Atom <= len(r.atoms); holds {
			point = point.plus(weight, r.atoms[term.Atom-1])
			total.Add(total, weight)
		}
	}
	r.minimiser, r.gradient = point, r.f.q.apply(point).plus(big.NewRat(1, 1), r.f.linear)
	level := r.gradient.dot(point)
	if !holds || total.Cmp(big.NewRat(1, 1)) != 0 ||
		slices.ContainsFunc(r.atoms, func(a vector) bool { return r.gradient.dot(a).Cmp(level) < 0 }) {
		return reject("R5", "the minimiser is not a convex combination of atoms at which the function is least")
	}
	return nil
}

// checkOptimalValue is condition R6.
func (r *rateCheck) checkOptimalValue() error {
	if !r.f.isQuadratic() {
		return nil
	}
	claimed, err := parseNumber("optimal_value", r.claim.OptimalValue)
	if err != nil {
		return err
	}
	value := r.f.linear.plus(big.NewRat(1, 2), r.f.q.apply(r.minimiser)).dot(r.minimiser)
	if value.Add(value, r.f.constant).Cmp(claimed) != 0 {
		return reject("R6", "optimal_value is not the function's value at the minimiser")
	}
	return nil
}

// checkDiameter is condition R7.
func (r *rateCheck) checkDiameter(ctx context.Context, work workload) error {
	n := len(r.atoms)
	points, images, norms := make([]scaled, n), make([]scaled, n), make([]fraction, n)
	for i, a := range r.atoms {
		points[i], images[i] = a.scaled(), r.metric.apply(a).scaled()
		norms[i] = points[i].dot(images[i])
	}
	farthest := make(vector, n) // from each atom, among those before it
	if err := forEach(ctx, work.jobs, n, func(i int) error {
		greatest := fractionOf(new(big.Rat))
		for j := range i {
			cross := points[i].dot(images[j])
			if squared := norms[i].minus(cross).minus(cross.minus(norms[j])); squared.cmp(greatest) > 0 {
				greatest = squared
			}
		}
		farthest[i] = greatest.rat()
		return nil
	}); err != nil {
		return err
	}
	if slices.MaxFunc(farthest, (*big.Rat).Cmp).Cmp(r.diameter) != 0 {
		return reject("R7", "diameter_squared is not the greatest squared distance between two atoms")
	}
	return nil
}

// checkScaledBound is condition R8: with φ² the distance and ‖g‖² ≤ γ, the bound
// is at most each of φ²/(1+4γ), φ²/2 and φ/√8.
func (r *rateCheck) checkScaledBound() (err error) {
	if r.width = r.distance; !r.needsScaledBound() {
		return nil
	}
	if r.width, err = parseNumber("scaled_bound", r.claim.ScaledBound); err != nil {
		return err
	}
	gamma := r.f.gradientBoundSquared(r.atoms)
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

// checkFormula is condition R9: the rate is positive, and is the theorem's.
func (r *rateCheck) checkFormula() error {
	want, divisor := big.NewRat(1, 2), big.NewRat(8, 1)
	if r.claim.Theorem == 4 {
		divisor = big.NewRat(4, 1)
	}
	top, bottom := productOf(r.mu, r.width), productOf(divisor, r.lipschitz, r.diameter)
	if bottom.Sign() > 0 && top.Cmp(productOf(want, bottom)) < 0 {
		want = top.Quo(top, bottom)
	}
	if r.rate.Sign() <= 0 || r.rate.Cmp(want) != 0 {
		return reject("R9", "the rate is not the one that Theorem %d gives", r.claim.Theorem)
	}
	return nil
}

// distanceClaim says which least distance the theorem needs.
func (r *rateCheck) distanceClaim() distanceClaim {
	claim := distanceClaim{atoms: r.atoms, metric: r.metric, lower: r.distance, upper: r.distance}
	switch inverse := new(big.Rat).Inv(r.mu); {
	case r.claim.Localised:
		claim.point = r.minimiser
	case r.claim.Theorem != 4 && r.f.isQuadratic():
		claim.linear = zeros(len(r.gradient)).plus(inverse, r.gradient)
	case r.needsScaledBound():
		claim.metric = r.metric.plusMatrix(productOf(inverse, inverse), outerSum(matrix{r.f.b}, matrix{r.f.b}))
	}
	return claim
}

func (r *rateCheck) statement() string {
	c, optimum := r.claim, ""
	if r.f.isQuadratic() {
		optimum = " with f* = " + c.OptimalValue
	}
	step := map[int]string{
		4: "the step from L = " + c.Lipschitz,
		5: "exact line search",
		6: "the composite step from L = " + c.Lipschitz,
	}[c.Theorem]
	return fmt.Sprintf("%s iterations reach a relative error of %s: Frank-Wolfe with away steps and %s, started from an atom, "+
		"has the rate r = %s by Theorem %d, for the %s function%s on %d atoms in R^%d",
		c.Iterations, c.Epsilon, step, c.Rate, c.Theorem, c.Function.Type, optimum, len(r.atoms), len(r.atoms[0]))
}

func (r *rateCheck) assumptions() []string {
	if r.f.q != nil {
		return nil
	}
	c, h := r.claim, "f"
	var assumed []string
	if r.f.e != nil {
		h, assumed = "h", []string{"f(u) = h(Eu) + <b,u> for the certificate's E and b"}
	}
	assumed = append(assumed,
		fmt.Sprintf("%s is strongly convex with mu = %s", h, c.Mu),
		fmt.Sprintf("the gradient of %s is Lipschitz with L = %s", h, c.Lipschitz))
	if r.f.gradientBound != nil {
		assumed = append(assumed, "at a minimiser the gradient of h has length at most "+c.Function.GradientBound)
	}
	if r.f.minimiser != nil {
		assumed = append(assumed, fmt.Sprintf("the minimiser lies in the smallest face that holds %v", c.Function.Minimiser))
	}
	return assumed
}

// usesVersion2 reports whether the claim has anything that version 1 lacks.
func (r *RateClaim) usesVersion2() bool { return false }
