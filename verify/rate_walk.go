package verify

import (
	"context"
	"math/big"
	"sync"
	"time"

	"example.com/polycond/rational"
)

func (j *rateJob) searchOptions() Options {
	search := j.options.Search
	search.Metric = j.Metric
	search.Point = nil
	search.Checkpoint = ""
	search.Source = j.polytope.shape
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
