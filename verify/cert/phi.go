package cert

import (
	"context"
	"fmt"
	"math/big"
)

// checkPhi checks a certificate of kind phi or bounds.
func checkPhi(ctx context.Context, c *Certificate, jobs int) (Claim, error) {
	claim, err := parseDistanceClaim(c)
	if err != nil {
		return Claim{}, err
	}
	if err := checkDistance(ctx, claim, c.Proof, jobs); err != nil {
		return Claim{}, err
	}
	quantity, setting := "Φ²", ""
	if c.Point != nil {
		quantity, setting = "the squared localised bound (Theorem 3)", " at the stated point"
	}
	if c.Metric != nil {
		setting += " in the stated metric"
	}
	relation := fmt.Sprintf("%s = %s", quantity, claim.lower.RatString())
	if c.Kind == KindBounds {
		relation = fmt.Sprintf("%s ≤ %s ≤ %s", c.LowerSquared, quantity, c.UpperSquared)
	}
	return Claim{Statement: fmt.Sprintf("%s for %d atoms in R^%d%s", relation, len(c.Atoms), len(c.Atoms[0]), setting)}, nil
}

func parseDistanceClaim(c *Certificate) (claim distanceClaim, err error) {
	if claim.atoms, err = parseMatrix("atoms", c.Atoms); err != nil {
		return claim, err
	}
	if c.Metric != nil {
		if claim.metric, err = parseMatrix("metric", c.Metric); err != nil {
			return claim, err
		}
	}
	if c.Point != nil {
		if claim.point, err = parseVector("point", c.Point, len(claim.atoms[0])); err != nil {
			return claim, err
		}
	}
	if c.Kind == KindPhi {
		// G1 has left at most one of the two.
		claim.lower, err = parseNumber("the claim", c.PhiSquared+c.LocalPhiSquared)
		claim.upper = claim.lower
		return claim, err
	}
	if claim.lower, err = parseNumber("lower_squared", c.LowerSquared); err != nil {
		return claim, err
	}
	claim.upper, err = parseNumber("upper_squared", c.UpperSquared)
	return claim, err
}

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
func checkDistance(ctx context.Context, claim distanceClaim, proof *DistanceProof, jobs int) error {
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
	facets, err := g.checkFacets(ctx, proof.Facets, jobs)
	if err != nil {
		return err
	}
	symmetries, err := g.checkGenerators(ctx, proof.Generators, jobs)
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
	return w.run(ctx, jobs)
}
