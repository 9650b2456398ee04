package cert

import (
	"context"
	"fmt"
)

// checkPhi checks a certificate of kind phi or bounds.
func checkPhi(ctx context.Context, c *Certificate, work workload) (Claim, error) {
	claim, err := parseDistanceClaim(c)
	if err != nil {
		return Claim{}, err
	}
	if err := checkDistance(ctx, claim, c.Proof, work); err != nil {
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
