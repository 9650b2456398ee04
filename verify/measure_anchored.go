package verify

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// AnchoredPhiSquared returns Φ(A,Z)² from its definition: the least Φ(A,x,z)² over
// all x, and all z for which Az is in the hull of the anchors.
//
// One anchor gives Φ(A,z), which at the origin is the restricted width. The atoms
// themselves give Φ(A). The time is exponential in the dimension; [Phi], with the
// anchors' mean as its point, gives Theorem 3's lower bound far sooner.
func AnchoredPhiSquared(ctx context.Context, atoms, anchors rational.Matrix) (*big.Rat, error) {
	if err := checkAnchors(ctx, atoms, anchors); err != nil {
		return nil, err
	}
	polytope, err := faces.New(ctx, atoms)
	if err != nil {
		return nil, err
	}
	return anchoredPhi(ctx, atoms, anchors, polytope, 0)
}

// anchoredPhi takes each support S of x in turn.
//
// By Proposition 1, Φ(A,x,z) is how far conv(S) − P reaches in the direction d,
// and d ranges over the cone C spanned by conv(S) − AZ. A facet ⟨ν,·⟩ ≤ β stops
// the unit vector d at β/⟨ν,d⟩, and the most that ⟨ν,d⟩ can be is the length of
// ν's projection onto C. S need not span P: moving Ax along d to the boundary of
// conv(S) keeps d, and a smaller S reaches no further.
func anchoredPhi(ctx context.Context, atoms, anchors rational.Matrix, polytope *faces.Polytope, jobs int) (*big.Rat, error) {
	var phi runningMinimum
	vertices := atoms.Rows(polytope.Vertices())
	walls, err := wallsOf(ctx, polytope)
	if err != nil {
		return nil, err
	}
	err = eachSupport(ctx, atoms, polytope.Dimension(), jobs, func(ctx context.Context, support rational.Matrix) error {
		// −d points into P from the centre of S, so the reach is at least the room there.
		_, roomSquared := surroundingsOf(barycentreOf(support), walls)
		if !phi.exceeds(roomSquared) {
			return nil
		}
		body, err := faces.New(ctx, differencesOf(support, vertices))
		if err != nil {
			return err
		}
		return offerReaches(ctx, body.Facets(), differencesOf(support, anchors), &phi)
	})
	if err != nil {
		return nil, err
	}
	return phi.least, nil
}

// offerReaches offers β²/‖ν's projection onto the cone‖² for each facet ⟨ν,·⟩ ≤ β with β > 0.
func offerReaches(ctx context.Context, facets []faces.Facet, cone rational.Matrix, phi *runningMinimum) error {
	for _, facet := range facets {
		if err := ctx.Err(); err != nil {
			return err
		}
		outward := facet.Normal.Scale(big.NewRat(-1, 1))
		offsetSquared := new(big.Rat).Mul(facet.Offset, facet.Offset)
		// A projection is no longer than ν, so most facets cannot matter.
		leastReach := new(big.Rat).Quo(offsetSquared, outward.Dot(outward))
		if offsetSquared.Sign() == 0 || !phi.exceeds(leastReach) {
			continue
		}
		projection, err := projectOntoCone(ctx, outward, cone)
		if err != nil {
			return err
		}
		if !projection.IsZero() {
			phi.offer(new(big.Rat).Quo(offsetSquared, projection.Dot(projection)))
		}
	}
	return nil
}

// projectOntoCone projects v onto ever larger truncations of the cone, until no
// generator makes an acute angle with what is left of v.
func projectOntoCone(ctx context.Context, v rational.Vector, generators rational.Matrix) (rational.Vector, error) {
	origin := rational.Zeros(len(v))
	projection := origin
	for scale := big.NewRat(1<<16, 1); ; scale.Mul(scale, scale) {
		if !slices.ContainsFunc(generators.MulVec(v.Sub(projection)), func(x *big.Rat) bool { return x.Sign() > 0 }) {
			return projection, nil
		}
		truncation := append(generators.Scale(scale), origin)
		nearest, err := exactlp.Nearest(ctx, exactlp.NearestProblem{From: rational.Matrix{v}, To: truncation})
		if err != nil {
			return nil, err
		}
		projection = v.Add(nearest.Difference)
	}
}
