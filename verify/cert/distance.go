package cert

import (
	"context"
	"math/big"
)

// A distanceClaim says that lower ≤ V ≤ upper, where V is the least dᵀMd + cᵀd over
// d in conv(A∖G) − conv(G) and the nonempty proper faces G of the root.
//
// The root is the face where c is least, or the smallest that holds the point, or
// else the whole polytope. At most one of linear and point is set.
type distanceClaim struct {
	atoms, metric matrix // a nil metric is the identity
	linear, point vector // optional
	lower, upper  *big.Rat
}

// checkDistance checks conditions D1 to D10.
func checkDistance(ctx context.Context, claim distanceClaim, proof *DistanceProof, work workload) error {
	if proof == nil {
		return reject("G2", "there is no proof")
	}
	g, err := newGeometry(ctx, claim)
	if err != nil {
		return err
	}
	if err := g.checkRoot(ctx, proof.Root); err != nil {
		return err
	}
	if err := g.checkWitness(proof.Witness); err != nil {
		return err
	}
	if claim.lower.Sign() <= 0 {
		return nil // no face has a negative value
	}
	facets, err := g.checkFacets(ctx, proof.Facets, work.jobs)
	if err != nil {
		return err
	}
	symmetries, err := g.checkGenerators(ctx, proof.Generators, work.jobs)
	if err != nil {
		return err
	}
	bounds, err := g.newBounds(facets, proof)
	if err != nil {
		return err
	}
	if g.rootNormal != nil {
		if err := bounds.checkFace(bounds.newSum(), nil, g.everyPosition()); err != nil {
			return err
		}
	}
	w, err := newWalk(ctx, g, facets, bounds, proof.Walk, symmetries)
	if err != nil {
		return err
	}
	return w.run(ctx, work.jobs)
}
