package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"sync"
	"time"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// The estimated seconds of one core that a walk may take.
const (
	quickWalk = 2
	// This leaves room for the estimate's error, and keeps exact whatever takes a minute on
	// two cores.
	affordableWalk = 180
)

// walkIfWorthwhile finds the exact distance, if the options and its cost allow.
func (j *rateJob) walkIfWorthwhile(ctx context.Context) error {
	o := j.options
	isSettled := j.best != nil && j.best.isBest
	switch {
	case j.polytope.atoms == nil && o.Exact && !isSettled:
		return fmt.Errorf("the exact distance needs a list of the atoms, and %s has %w", j.polytope.shape, shape.CheckListable(j.polytope.shape))
	case j.polytope.atoms == nil:
		return j.requireBound(ctx, "a list of the atoms, which are too many")
	case j.best != nil && o.Bounds, j.f.isQuadratic() && j.optimum == nil:
		return nil
	case isSettled && !isSmall(len(j.polytope.atoms), j.polytope.atoms.Columns()):
		return nil
	case isSettled, o.Exact: // the first only for a certificate that every release can check
		return j.walk(ctx)
	}
	j.enter("estimating the walk")
	cost, err := j.estimateWalk(ctx, o.walkLimit())
	if err != nil {
		return err
	}
	if o.allows(cost) {
		return j.walk(ctx)
	}
	return j.requireBound(ctx, cost.obstacle)
}

// requireBound explains a problem for which no rule gives a bound.
func (j *rateJob) requireBound(ctx context.Context, walkNeeds string) error {
	if j.best != nil {
		return nil
	}
	if err := j.compareAsLastResort(ctx); err != nil || j.best != nil {
		return err
	}
	return &OutOfReachError{Reasons: append(j.obstacles, "the exact distance needs "+walkNeeds), CanWalk: j.polytope.atoms != nil}
}

// An OutOfReachError says why no rule bounds a problem's distance, and why it was not
// computed exactly. It wraps [ErrNoRate].
type OutOfReachError struct {
	Reasons []string
	CanWalk bool // [RateOptions.Exact] would try all the same
}

func (e *OutOfReachError) Error() string {
	return fmt.Sprintf("%v within reach:\n  %s", ErrNoRate, strings.Join(e.Reasons, "\n  "))
}

func (e *OutOfReachError) Unwrap() error { return ErrNoRate }

func (j *rateJob) searchOptions() Options {
	search := j.options.Search
	search.Metric = j.Metric
	search.Point = nil
	search.Checkpoint = ""
	search.Inequalities, _ = shape.Inequalities(j.polytope.shape) // the hull has no use for the equations
	return search
}

// A walkQuery is the least distance that a theorem needs.
type walkQuery struct {
	measure Measure
	linear  rational.Vector // nil if there is none
	search  Options
}

func (j *rateJob) walkQuery() walkQuery {
	q := walkQuery{measure: ScaledPhiBound, search: j.searchOptions()}
	switch {
	case j.Step == LipschitzStep:
		q.measure = GlobalPhi
		q.search.Point = j.localisingPoint()
		if q.search.Point != nil {
			q.measure = LocalPhi
		}
	case j.f.isQuadratic():
		q.measure = ScaledPhi
		q.linear = j.optimum.scaledGradient(j.Mu)
	case j.hasUnknownGradient():
		// The metric of Ā, which stacks EA over bᵀA/μ.
		lastRow := j.f.linear.Scale(new(big.Rat).Inv(j.Mu))
		q.search.Metric = plusScaled(j.Metric, big.NewRat(1, 1), gramOf(rational.Matrix{lastRow}))
	}
	return q
}

// localisingPoint returns the point at which Theorem 4 is localised, or nil.
func (j *rateJob) localisingPoint() rational.Vector {
	switch {
	case j.options.Global:
		return nil
	case j.optimum != nil:
		return j.optimum.Point
	case j.f.stated != nil:
		return j.f.stated.Minimiser
	}
	return nil
}

// scaledGradient returns ∇f(u*)/μ.
func (o *Optimum) scaledGradient(mu *big.Rat) rational.Vector {
	return o.mix.Gradient.Rats().Scale(new(big.Rat).Inv(mu))
}

// walk visits the faces. If it is stopped, it offers what the facets alone prove.
func (j *rateJob) walk(ctx context.Context) error {
	j.enter("the walk")
	q := j.walkQuery()
	d := &distance{basis: ByWalk, measure: q.measure, isBest: true, isLocalised: q.measure == LocalPhi, diameter: j.diameter}
	var err error
	if !d.diameter.exact {
		d.diameter, err = j.polytope.listDiameter(ctx, j.Metric)
		if err != nil {
			return err
		}
	}
	d.walk, err = walkPromptly(ctx, j.polytope.atoms, q)
	if d.walk == nil || d.walk.LowerSquared.Sign() <= 0 {
		return err
	}
	d.squared = d.walk.LowerSquared
	d.witness = Witness{Squared: d.walk.UpperSquared, DiameterSquared: d.diameter.squared, Metric: j.Metric}
	if j.hasUnknownGradient() {
		d.squared = j.boundScaledPhi(d.squared)
	}
	if err != nil {
		d.basis = ByStoppedWalk
		d.measure = j.boundMeasure()
		d.isBest = false
	}
	if err != nil || j.f.hasNoRidge && j.hasUnknownGradient() {
		j.offer(d) // a tiny μ can leave boundScaledPhi far below a rule's bound
	} else {
		j.best = d
	}
	return err
}

// walkPromptly is leastDistance, but gives up soon after a stop. One step of exact
// arithmetic can take seconds, and the rate from a rule must not be lost in waiting for it.
func walkPromptly(ctx context.Context, atoms rational.Matrix, q walkQuery) (*Result, error) {
	const patience = 400 * time.Millisecond
	waiting, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(patience, giveUp) })()

	// A walk that is left behind must not go on reporting.
	var reporting sync.Mutex
	if report := q.search.Progress; report != nil {
		q.search.Progress = func(p Progress) {
			reporting.Lock()
			defer reporting.Unlock()
			if waiting.Err() == nil {
				report(p)
			}
		}
	}
	result, err := await(waiting, func() (*Result, error) { return leastDistance(ctx, atoms, q.linear, q.search) })
	reporting.Lock()
	defer reporting.Unlock()
	if waiting.Err() != nil && result == nil {
		return nil, ctx.Err()
	}
	return result, err
}

// boundScaledPhi bounds Φ̄_g² for Theorem 6 without knowing g, from φ² ≤ Φ(Ā)².
//
// Let ‖g‖² ≤ γ. A difference (v,s) between a face and the other atoms has ‖v‖² + s² ≥ φ².
// If s² ≤ 4γ‖v‖² then ‖v‖² ≥ φ²/(1+4γ). If not, ‖v‖² + |⟨g,v⟩ + s| ≥ ‖v‖² + |s|/2, which
// is at least φ²/2 or φ/√8.
func (j *rateJob) boundScaledPhi(phiSquared *big.Rat) *big.Rat {
	divisor := j.f.gradientBoundSquared() // γ·μ², and then 1 + 4γ
	divisor.Quo(divisor, new(big.Rat).Mul(j.Mu, j.Mu))
	divisor.Mul(divisor, big.NewRat(4, 1))
	divisor.Add(divisor, big.NewRat(1, 1))
	root, _ := rational.SqrtBounds(new(big.Rat).Mul(phiSquared, big.NewRat(1, 8)), shortDigits)
	return leastEntry(rational.Vector{new(big.Rat).Quo(phiSquared, divisor), halfOf(phiSquared), root})
}

// gradientBoundSquared bounds ‖∇h‖² at the minimiser. For a logistic loss with a ridge on
// the predictions z, |∂h/∂zᵢ| ≤ 1 + ridge·|zᵢ|.
func (f *expansion) gradientBoundSquared() *big.Rat {
	if f.stated != nil {
		return new(big.Rat).Mul(f.stated.GradientBound, f.stated.GradientBound)
	}
	bounds := f.greatestMargins(f.polytope).Scale(f.objective.(Logistic).Ridge)
	for _, bound := range bounds {
		bound.Add(bound, big.NewRat(1, 1))
	}
	return bounds.Dot(bounds)
}

// Proposition3IsQuick reports whether [Guarantee.Proposition3Bound] applies, and is sure to
// take no more than a few seconds.
func (g *Guarantee) Proposition3IsQuick() bool {
	if g.Measure != ScaledPhi || g.f.polytope.atoms == nil {
		return false
	}
	p := g.f.polytope
	root, _ := p.lowestAtoms(g.Optimum.mix.Gradient)
	if len(root) == len(p.atoms) {
		return true
	}
	rank := rankOf(g.Metric, p.atoms.Columns())
	size := measureRoot(p.atoms.Rows(root), rank)
	return setupCost(p.atoms, g.Metric, rank, true)+size.mostFaces()*secondsPerScreenedFace <= quickWalk
}

// Proposition3Bound returns the square of Proposition 3(b)'s lower bound on Φ̄_g:
// the facial distance of Â, localised by Theorem 3 to Z(g). It needs a second
// walk, and a guarantee whose measure is [ScaledPhi].
func (g *Guarantee) Proposition3Bound(ctx context.Context) (*big.Rat, error) {
	if g.Measure != ScaledPhi || g.Optimum == nil || g.f.polytope.atoms == nil {
		return nil, errors.New("the bound of Proposition 3(b) needs a quadratic objective on listed atoms, and the exact distance of Theorem 5 or 6")
	}
	atoms := g.f.polytope.atoms
	root, _ := g.f.polytope.lowestAtoms(g.Optimum.mix.Gradient)
	if len(root) == len(atoms) {
		return g.MeasureSquared, nil // Â is Ā without its constant last row
	}
	// Â has the metric M + ccᵀ/δ, where δ is the range of c.
	linear := g.Optimum.scaledGradient(g.Mu)
	levels := atoms.MulVec(linear)
	spread := new(big.Rat).Sub(greatestEntry(levels), leastEntry(levels))
	search := g.search
	if search.Metric == nil {
		search.Metric = rational.Identity(len(linear))
	}
	search.Metric = plusScaled(search.Metric, spread.Inv(spread), gramOf(rational.Matrix{linear}))

	// The barycentre of Z(g) lies in no smaller face.
	weights := rational.Zeros(len(atoms))
	for _, i := range root {
		weights[i].SetFrac64(1, int64(len(root)))
	}
	search.Point = atoms.Combine(weights)
	bound, err := walkPromptly(ctx, atoms, walkQuery{search: search})
	if err != nil {
		return nil, err
	}
	return bound.Squared, nil
}
