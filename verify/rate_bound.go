package verify

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// boundScaledPhi bounds Φ̄_g for Theorem 6 without knowing g.
//
// With no linear term, Φ̄_g ≥ Φ(EA), and with no E the linear term is part of h.
// Otherwise let φ = Φ(Ā) and ‖g‖² ≤ γ. A difference (v,s) between a face and the
// other atoms has ‖v‖² + s² ≥ φ². If s² ≤ 4γ‖v‖² then ‖v‖² ≥ φ²/(1+4γ). If not,
// ‖v‖² + |⟨g,v⟩ + s| ≥ ‖v‖² + |s|/2, which is at least φ²/2 or φ/√8.
func (g *Guarantee) boundScaledPhi(ctx context.Context, f *expansion) error {
	if !f.needsGradientBound() {
		return g.measure(ctx, ScaledPhiBound, nil, g.search)
	}
	gamma, err := f.gradientBoundSquared(g.problem.Atoms)
	if err != nil {
		return err
	}
	overMuSquared := new(big.Rat).Inv(new(big.Rat).Mul(g.Mu, g.Mu))
	search := g.search
	search.Metric = plusScaled(g.Metric, overMuSquared, gramOf(rational.Matrix{f.linear}))
	if err := g.measure(ctx, ScaledPhiBound, nil, search); err != nil {
		return err
	}
	phiSquared := g.least.Squared
	gamma.Mul(gamma, overMuSquared).Mul(gamma, big.NewRat(4, 1)).Add(gamma, big.NewRat(1, 1))
	root, _ := rational.SqrtBounds(new(big.Rat).Mul(phiSquared, big.NewRat(1, 8)), 6)
	g.MeasureSquared = slices.MinFunc([]*big.Rat{gamma.Quo(phiSquared, gamma), halfOf(phiSquared), root}, (*big.Rat).Cmp)
	g.DiameterSquared = nil // the walk's is that of Ā, not of EA
	return nil
}

func (f *expansion) needsGradientBound() bool { return f.e != nil && !f.linear.IsZero() }

// gradientBoundSquared bounds ‖∇h‖² at the minimiser. For a logistic loss with
// the ridge μ on the predictions z, |∂h/∂zᵢ| ≤ 1 + μ|zᵢ|.
func (f *expansion) gradientBoundSquared(atoms rational.Matrix) (*big.Rat, error) {
	if f.stated != nil {
		if f.stated.GradientBound == nil {
			return nil, errors.New("with both E and b, Theorem 6 needs a bound on the gradient of h at a minimiser")
		}
		return new(big.Rat).Mul(f.stated.GradientBound, f.stated.GradientBound), nil
	}
	bounds := make(rational.Vector, len(f.e))
	for i, sample := range f.e {
		bounds[i] = new(big.Rat).Mul(f.mu, largestSize(atoms.MulVec(sample)))
		bounds[i].Add(bounds[i], big.NewRat(1, 1))
	}
	return bounds.Dot(bounds), nil
}

// largestSize returns max |vᵢ|.
func largestSize(v rational.Vector) *big.Rat {
	least, greatest := slices.MinFunc(v, (*big.Rat).Cmp), slices.MaxFunc(v, (*big.Rat).Cmp)
	return slices.MaxFunc([]*big.Rat{new(big.Rat).Neg(least), greatest}, (*big.Rat).Cmp)
}

// Proposition3Bound returns the square of Proposition 3(b)'s lower bound on Φ̄_g:
// the facial distance of Â, localised by Theorem 3 to Z(g). It needs a second
// walk, and a guarantee whose measure is [ScaledPhi].
func (g *Guarantee) Proposition3Bound(ctx context.Context) (*big.Rat, error) {
	if g.Measure != ScaledPhi {
		return nil, errors.New("the bound of Proposition 3(b) needs a quadratic objective, and Theorem 5 or 6")
	}
	atoms, linear := g.problem.Atoms, g.Optimum.gradient.Scale(new(big.Rat).Inv(g.Mu))
	levels := atoms.MulVec(linear)
	lowest := slices.MinFunc(levels, (*big.Rat).Cmp)
	search := g.search
	if delta := new(big.Rat).Sub(slices.MaxFunc(levels, (*big.Rat).Cmp), lowest); delta.Sign() > 0 {
		if search.Metric == nil {
			search.Metric = rational.Identity(len(linear))
		}
		search.Metric = plusScaled(search.Metric, delta.Inv(delta), gramOf(rational.Matrix{linear}))

		// The barycentre of Z(g) lies in no smaller face.
		sum, count := rational.Zeros(len(linear)), int64(0)
		for i, level := range levels {
			if level.Cmp(lowest) == 0 {
				sum, count = sum.Add(atoms[i]), count+1
			}
		}
		search.Point = sum.Scale(big.NewRat(1, count))
	}
	bound, err := leastDistance(ctx, atoms, nil, search)
	if err != nil {
		return nil, err
	}
	return bound.Squared, nil
}
