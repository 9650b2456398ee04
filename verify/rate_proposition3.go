package verify

import (
	"context"
	"errors"
	"math/big"

	"example.com/polycond/rational"
)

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
