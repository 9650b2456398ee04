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

// RateOptions tune [Rate]. With the zero value it walks the faces for the exact distance
// if it expects that to take no more than a few minutes, and otherwise proves a bound.
type RateOptions struct {
	// Global asks Theorem 4 for the rate that does not depend on the minimiser,
	// even where the minimiser is known.
	Global bool

	// Method is [AwaySteps], [Blended] or [FullyCorrective].
	Method Method

	// At most one of these is set.
	Exact  bool // walk, whatever it costs
	Quick  bool // walk only if that takes a second or two
	Bounds bool // likewise, and only if no rule gives a bound

	// Search tunes the walk over the faces. Its Metric, Point and Checkpoint are ignored.
	Search Options

	// Phase, if set, is told when each stage begins, in words for people.
	Phase func(string)
}

// A Measure says which condition measure of the polytope a rate rests on.
type Measure int

// The measures.
const (
	GlobalPhi      Measure = iota // Φ(A), for Theorem 4
	LocalPhi                      // Theorem 3's bound at the minimiser, for Theorem 4
	ScaledPhi                     // Φ̄_g, for Theorems 5 and 6
	ScaledPhiBound                // a lower bound on Φ̄_g
	PhiBound                      // a lower bound on Φ(A), or on Theorem 3's bound
)

// String returns the measure's name in words.
func (m Measure) String() string {
	return nameOf("Measure", int(m), "Φ", "localised bound", "scaled Φ", "lower bound on scaled Φ", "lower bound on Φ")
}

// A Basis says how the measure of a rate was found.
type Basis int

// The bases.
const (
	ByWalk        Basis = iota // every face was visited
	ByComparison               // from the Euclidean Φ, and the least curvature along the polytope
	BySimplexRoot              // the minimiser's face is a simplex, and one rule bounds all its faces
	ByStoppedWalk              // from the facets that a stopped walk had found
)

// String returns the name that JSON output uses, such as "comparison".
func (b Basis) String() string {
	return nameOf("Basis", int(b), "walk", "comparison", "simplex", "stopped-walk")
}

func nameOf(enum string, value int, names ...string) string {
	if value < 0 || value >= len(names) {
		return fmt.Sprintf("%s(%d)", enum, value)
	}
	return names[value]
}

// A Guarantee is a rate r for a method. Started from an atom, and with the step rule of
// the constants, it has f(u_k) − f* ≤ (1−r)^(k/2)·(f(u_0) − f*). For [FullyCorrective] the
// exponent is k.
type Guarantee struct {
	Rate   *big.Rat
	Method Method
	Constants
	Basis           Basis
	Measure         Measure
	MeasureSquared  *big.Rat
	DiameterSquared *big.Rat // in the metric of the constants
	DiameterIsBound bool     // it is only an upper bound

	// Optimum is nil unless the objective is quadratic. It may be nil even then, for a rate
	// by comparison, which does not need it and does not wait long for it.
	Optimum *Optimum

	f        *expansion
	search   Options
	distance *distance
}

// IsLocalised reports whether the rate is Theorem 4's for the minimiser's face alone.
func (g *Guarantee) IsLocalised() bool { return g.distance != nil && g.distance.isLocalised }

// UsesGradientBound reports whether the rate rests on a bound on the gradient of h, such as
// [Stated.GradientBound].
func (g *Guarantee) UsesGradientBound() bool {
	return g.distance != nil && g.distance.walk != nil && !areEqual(g.distance.squared, g.distance.walk.LowerSquared)
}

// A Witness is a distance between a face and the other atoms that was met on the way to a
// rate. A tiny one can be a sign of rounded atoms.
type Witness struct {
	Squared         *big.Rat        // nil if the basis gives none
	DiameterSquared *big.Rat        // nil if it is unknown
	Metric          rational.Matrix // of both; nil for the identity
}

// Witness returns the least such distance.
func (g *Guarantee) Witness() Witness {
	if g.distance == nil {
		return Witness{}
	}
	return g.distance.witness
}

// A distance is a proved lower bound on the squared measure of the theorem, with its proof.
type distance struct {
	basis       Basis
	measure     Measure
	squared     *big.Rat
	witness     Witness
	isBest      bool // no walk can improve it
	isLocalised bool // it holds for Theorem 4 at the minimiser's face only
	diameter    diameter

	// One of these, according to the basis.
	walk       *Result
	comparison *comparison
	simplex    *simplexProof
}

// ErrNoRate marks a valid problem for whose step rule the paper gives no rate, or for which
// no rule gives a bound and the exact distance is out of reach.
var ErrNoRate = errors.New("there is no rate")

// Rate returns the rate that the paper's Theorem 4, 5 or 6 gives, according to the
// problem's step rule. The choice between the exact distance and a bound on it depends on
// the problem and the options alone.
//
// If ctx ends once there is a bound, Rate returns its Guarantee, and an error that wraps
// both [ErrStopped] and the context's error.
func Rate(ctx context.Context, problem Problem, options RateOptions) (*Guarantee, error) {
	j, err := newRateJob(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	err = j.run(ctx)
	switch stopped := ctx.Err() != nil && errors.Is(err, ctx.Err()); {
	case err == nil:
		return j.guarantee(), nil
	case stopped && j.best != nil:
		return j.guarantee(), fmt.Errorf("%w: %w", ErrStopped, ctx.Err())
	case stopped:
		return nil, ctx.Err()
	}
	return nil, err
}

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
