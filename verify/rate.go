package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/rational"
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
