package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
)

// A rateJob is one call of Rate.
type rateJob struct {
	Constants
	options  RateOptions
	f        *expansion
	polytope *polytope
	diameter diameter

	stretched comparison // its half that does not depend on Φ
	optimum   *Optimum
	best      *distance // nil until a rule or the walk has given one
	obstacles []string  // why each rule did not apply
}

func (o RateOptions) validate() error {
	switch {
	case o.Method != AwaySteps && o.Method != Blended && o.Method != FullyCorrective:
		return fmt.Errorf("%w for the method %s; away, blended and fully-corrective have one", ErrNoRate, o.Method)
	case o.Exact && o.Quick, o.Exact && o.Bounds, o.Quick && o.Bounds:
		return errors.New("at most one of the options Exact, Quick and Bounds may be set")
	}
	return nil
}

func newRateJob(ctx context.Context, problem Problem, options RateOptions) (*rateJob, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	j := &rateJob{options: options}
	j.enter("curvature")
	var err error
	j.f, j.Constants, err = problem.analyse(ctx)
	if err != nil {
		return nil, err
	}
	j.polytope = j.f.polytope
	if err := j.checkTheorem(); err != nil {
		return nil, err
	}
	j.enter("diameter")
	j.diameter, err = j.polytope.diameter(ctx, j.Metric)
	if err != nil {
		return nil, err
	}
	if j.diameter.squared.Sign() == 0 && areEqual(j.polytope.domain().Range(quadratic.VectorOf(j.f.linear))) {
		return nil, fmt.Errorf("%w, as the objective is the same at every point of the polytope", ErrNoRate)
	}
	return j, nil
}

func (j *rateJob) enter(phase string) {
	if j.options.Phase != nil {
		j.options.Phase(phase)
	}
}

// checkTheorem refuses a problem that lacks a premise of its step rule's theorem.
func (j *rateJob) checkTheorem() error {
	theorem := j.Step.Theorem()
	stated := j.f.stated
	switch {
	case j.f.hasNoRidge && j.f.mu.Sign() == 0:
		return fmt.Errorf("%w without a ridge, as margins on the polytope pass %d, where the loss is all but flat", ErrNoRate, maxMargin)
	case j.Mu.Sign() == 0:
		return fmt.Errorf("%w by Theorem %d, as f is not strongly convex; a quadratic has one with exact line search, "+
			"and a composite with the composite step", ErrNoRate, theorem)
	case theorem != 4 && (j.options.Global || stated != nil && stated.Minimiser != nil):
		return fmt.Errorf("only Theorem 4 has a global and a localised form, and this step rule is Theorem %d's", theorem)
	case j.hasUnknownGradient() && stated != nil && stated.GradientBound == nil:
		return errors.New("with both E and b, Theorem 6 needs a bound on the gradient of h at a minimiser")
	}
	return nil
}

// hasUnknownGradient reports whether Φ̄_g depends on a gradient g that cannot be computed.
func (j *rateJob) hasUnknownGradient() bool {
	return j.Step == CompositeStep && !j.f.isQuadratic() && j.f.e != nil && !j.f.linear.IsZero()
}

// isRootedAtOptimum reports whether only the faces at a quadratic's minimiser count.
func (j *rateJob) isRootedAtOptimum() bool { return j.f.isQuadratic() && !j.options.Global }

// run goes from the cheapest rule to the walk, so that a stop leaves the best rate so far.
func (j *rateJob) run(ctx context.Context) error {
	for _, stage := range []func(context.Context) error{j.compare, j.minimise, j.boundBySimplex, j.walkIfWorthwhile} {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := stage(ctx); err != nil {
			return err
		}
	}
	return nil
}

// The seconds that an exact minimiser may take, where there is a rate without it.
const (
	optionalMinimiserLimit = 4  // it would only be shown
	usefulMinimiserLimit   = 40 // it may lead to a better rate
)

func (j *rateJob) minimise(ctx context.Context) error {
	limit := math.Inf(1)
	switch {
	case !j.f.isQuadratic(), j.polytope.atoms == nil && j.best == nil:
		return nil
	case j.polytope.atoms == nil:
		limit = optionalMinimiserLimit
	case j.best != nil && !j.options.Exact:
		limit = usefulMinimiserLimit
	}
	j.enter("minimiser")
	var err error
	j.optimum, err = j.f.minimise(ctx, limit)
	if errors.Is(err, quadratic.ErrTooCostly) {
		return nil
	}
	j.settleComparison()
	return err
}

// offer keeps the distance that gives the greater rate, and of two equals the earlier.
func (j *rateJob) offer(d *distance) {
	if j.best == nil || j.theoremRate(d).Cmp(j.theoremRate(j.best)) > 0 {
		j.best = d
	}
}

// boundMeasure names a mere bound on the theorem's measure.
func (j *rateJob) boundMeasure() Measure {
	if j.Step == LipschitzStep {
		return PhiBound
	}
	return ScaledPhiBound
}

// theoremRate returns min(μΦ²/(c·L·diam²), 1/2), with c = 4 in Theorem 4 and 8 in the others.
//
// After a full correction the Frank-Wolfe gap is the whole pairwise gap, where away and
// blended steps are sure of half of it. The decrease goes with its square, so c is a quarter.
func (j *rateJob) theoremRate(d *distance) *big.Rat {
	half := big.NewRat(1, 2)
	divisor := big.NewRat(8, 1)
	if j.Step == LipschitzStep {
		divisor.SetInt64(4)
	}
	if j.options.Method == FullyCorrective {
		divisor.Mul(divisor, big.NewRat(1, 4))
	}
	divisor.Mul(divisor, j.Lipschitz)
	divisor.Mul(divisor, d.diameter.squared)
	if divisor.Sign() == 0 {
		return half
	}
	rate := new(big.Rat).Mul(j.Mu, d.squared)
	return leastEntry(rational.Vector{rate.Quo(rate, divisor), half})
}

func (j *rateJob) guarantee() *Guarantee {
	d := j.best
	return &Guarantee{
		Rate:            j.theoremRate(d),
		Method:          j.options.Method,
		Constants:       j.Constants,
		Basis:           d.basis,
		Measure:         d.measure,
		MeasureSquared:  d.squared,
		DiameterSquared: d.diameter.squared,
		DiameterIsBound: !d.diameter.exact,
		Optimum:         j.optimum,
		f:               j.f,
		search:          j.searchOptions(),
		distance:        d,
	}
}
